package dev.obol.tool.internal;

import dev.obol.internal.Spelling;
import dev.obol.tool.Arg;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One component of an argument record, as callers see it. */
public record Argument(
    String name,
    Type type,
    String description,
    String byDefault,
    long min,
    long max,
    List<String> aliases,
    boolean required) {

  private static final ClassValue<List<Argument>> OF_RECORD =
      new ClassValue<>() {
        @Override
        protected List<Argument> computeValue(Class<?> type) {
          List<Argument> arguments = new ArrayList<>();
          for (RecordComponent component : type.getRecordComponents()) {
            if (component.isAnnotationPresent(Inline.class)) {
              arguments.addAll(of(component.getType()));
            } else {
              arguments.add(describe(component));
            }
          }
          return List.copyOf(arguments);
        }
      };

  /** Returns the arguments of a record, in the order of its components. See {@link Inline}. */
  public static List<Argument> of(Class<?> recordType) {
    return OF_RECORD.get(recordType);
  }

  private static Argument describe(RecordComponent component) {
    String name = Spelling.snakeCase(component.getName());
    Type type = component.getGenericType();
    Arg arg = component.getAnnotation(Arg.class);
    boolean required =
        (arg == null || arg.byDefault().isEmpty())
            && !component.getAnnotatedType().isAnnotationPresent(Nullable.class);
    return arg == null
        ? new Argument(name, type, "", "", Long.MIN_VALUE, Long.MAX_VALUE, List.of(), required)
        : new Argument(
            name,
            type,
            arg.value(),
            arg.byDefault(),
            arg.min(),
            arg.max(),
            List.of(arg.aliases()),
            required);
  }
}
