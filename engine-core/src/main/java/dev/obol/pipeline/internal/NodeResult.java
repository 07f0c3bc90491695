package dev.obol.pipeline.internal;

import dev.obol.internal.Json;
import dev.obol.job.Failure;
import dev.obol.net.Trust;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The stored end of one node, or of one item of its fan-out.
 *
 * @param trust what URLs in the data may reach
 * @param skipped why it did not run, if it did not
 * @param errors failures that did not stop the pipeline, by task
 */
record NodeResult(
    JsonNode data,
    JsonNode metadata,
    Trust trust,
    @Nullable String skipped,
    Map<String, Failure> errors) {
  static NodeResult skipped(String reason, Scope scope) {
    return new NodeResult(NullNode.getInstance(), passedOn(scope), scope.trust(), reason, Map.of());
  }

  static NodeResult failed(String task, Failure failure, Scope scope) {
    return new NodeResult(
        NullNode.getInstance(), passedOn(scope), scope.trust(), null, Map.of(task, failure));
  }

  static String nameOf(String node) {
    return "node:" + node;
  }

  /** Returns a copy with more metadata, unless a service gave some that is no object. */
  NodeResult noting(Consumer<ObjectNode> more) {
    JsonNode copy = metadata.deepCopy();
    if (copy instanceof ObjectNode fields) {
      more.accept(fields);
    }
    return new NodeResult(data, copy, trust, skipped, errors);
  }

  /** Whether it left a gap where its data would be. */
  boolean isGap() {
    return skipped != null || (data.isNull() && !errors.isEmpty());
  }

  /** The next node may still want to load the page that this one would have. */
  private static JsonNode passedOn(Scope scope) {
    return scope.sourceUrl().isEmpty()
        ? Json.object()
        : Json.object().put("url", scope.sourceUrl());
  }
}
