package dev.obol.pipeline;

import dev.obol.tool.internal.Binder;
import java.util.List;
import java.util.function.BiFunction;
import tools.jackson.databind.JsonNode;

/**
 * One kind of pipeline node. Its parameters are a record, declared and validated like a tool's
 * arguments; a node's {@code url} arrives as the parameter {@code url}.
 *
 * <pre>{@code
 * record Greeting(String name) {}
 * pipelines.register(new Service<>(List.of("greet"), Greeting.class,
 *     (given, call) -> ServiceOutput.of("Hello, " + given.name(), Map.of())));
 * }</pre>
 *
 * @param kinds the names that pipelines use for it, the main one first
 * @param handler runs on many threads at once. It fails the node by throwing an {@code
 *     ObolException}; one with the code {@code UNAVAILABLE} skips the node instead
 */
public record Service<P extends Record>(
    List<String> kinds, Class<P> parameterType, BiFunction<P, ServiceCall, ServiceOutput> handler) {
  /** Requires at least one kind. */
  public Service {
    kinds = List.copyOf(kinds);
    if (kinds.isEmpty()) {
      throw new IllegalArgumentException("A service needs at least one kind.");
    }
  }

  /** Runs it once by itself. Throws {@code invalid_argument} for parameters that do not fit. */
  public ServiceOutput run(JsonNode parameters, ServiceCall call) {
    return handler.apply(Binder.bind(parameters, parameterType), call);
  }
}
