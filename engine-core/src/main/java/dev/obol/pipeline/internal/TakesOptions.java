package dev.obol.pipeline.internal;

import dev.obol.engine.Engine;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/**
 * A service's parameter record whose component {@code options} collects the parameters that it does
 * not declare. Such a service takes a whole list at once, and cannot fan out.
 */
public interface TakesOptions {
  /** The options as they will be passed on, and the record that will read them. */
  record Passed(ObjectNode options, Class<? extends Record> type) {}

  /**
   * Says where the options go, unless a template decides that. Throws if they go nowhere.
   *
   * @param service the main kind of the node's service
   */
  Optional<Passed> passedOn(Engine engine, String service);
}
