package dev.obol.sink;

import java.util.List;
import java.util.function.BiFunction;

/**
 * One kind of sink. Its parameters are a record, declared and validated like a tool's arguments. A
 * destination such as {@code s3://bucket/folder} picks the kind by its scheme, and arrives as the
 * parameter {@code url}.
 *
 * @param kinds its names and URL schemes, the main one first
 */
public record SinkType<P extends Record>(
    List<String> kinds, Class<P> parameterType, BiFunction<P, SinkContext, Sink> opener) {
  /** Requires at least one kind. */
  public SinkType {
    kinds = List.copyOf(kinds);
    if (kinds.isEmpty()) {
      throw new IllegalArgumentException("A sink needs at least one kind.");
    }
  }
}
