package dev.obol.tool.internal;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/**
 * Turns JSON into an argument record. It accepts what models often send (values as JSON strings,
 * one item for a list, null for a missing argument) and otherwise says exactly what is wrong.
 */
public final class Binder {
  private static final int LONGEST_QUOTE = 60;
  private static final int LONGEST_NUMBER = 100;

  private Binder() {}

  /** Returns the record, or throws {@code invalid_argument} naming the argument at fault. */
  public static <R extends Record> R bind(JsonNode json, Class<R> type) {
    return type.cast(convert(json, type, ""));
  }

  /** Throws {@code invalid_argument} if {@code object} has a name that is none of these. */
  public static void requireKnown(JsonNode object, List<Argument> arguments) {
    byCanonicalName(object, arguments, "");
  }

  private static Object convert(JsonNode json, Type type, String path) {
    return switch (Shape.of(type)) {
      case STRING -> toText(json, path);
      case INT -> (int) toWholeNumber(json, path, Integer.MAX_VALUE);
      case LONG -> toWholeNumber(json, path, Long.MAX_VALUE);
      case DOUBLE -> toNumber(json, path, "a number").doubleValue();
      case BOOLEAN -> toBoolean(json, path);
      case ENUM -> toConstant(json, (Class<?>) type, path);
      case LIST -> toList(json, Shape.elementOf(type), path);
      case MAP -> toMap(toObject(json, path), Shape.elementOf(type), path);
      case RECORD -> toRecord(toObject(json, path), (Class<?>) type, path);
      case ANY_OBJECT -> toObject(json, path);
      case ANY_VALUE -> unquoted(json);
    };
  }

  private static String toText(JsonNode json, String path) {
    if (!json.isValueNode() || json.isNull()) {
      throw mismatch(json, path, "a string");
    }
    return json.asString();
  }

  private static BigDecimal toNumber(JsonNode json, String path, String expected) {
    String text = json.isNumber() || json.isString() ? json.asString().strip() : "";
    try {
      BigDecimal number = new BigDecimal(text.length() > LONGEST_NUMBER ? "" : text);
      if (Math.abs(number.scale()) <= LONGEST_NUMBER) {
        return number;
      }
    } catch (NumberFormatException e) {
      throw mismatch(json, path, expected);
    }
    throw mismatch(json, path, expected + " of an ordinary size");
  }

  private static long toWholeNumber(JsonNode json, String path, long greatest) {
    BigDecimal number = toNumber(json, path, "a whole number");
    if (number.stripTrailingZeros().scale() > 0) {
      throw mismatch(json, path, "a whole number");
    }
    if (number.abs().compareTo(BigDecimal.valueOf(greatest)) > 0) {
      throw mismatch(json, path, "a whole number of at most " + greatest);
    }
    return number.longValue();
  }

  private static boolean toBoolean(JsonNode json, String path) {
    return switch (json.isValueNode() ? json.asString().strip().toLowerCase(Locale.ROOT) : "") {
      case "true" -> true;
      case "false" -> false;
      default -> throw mismatch(json, path, "true or false");
    };
  }

  private static Object toConstant(JsonNode json, Class<?> type, String path) {
    List<String> choices = Shape.choicesOf(type);
    String given = Spelling.fold(json.isValueNode() ? json.asString() : "");
    for (int i = 0; i < choices.size(); i++) {
      if (Spelling.fold(choices.get(i)).equals(given)) {
        return type.getEnumConstants()[i];
      }
    }
    throw mismatch(json, path, "one of " + String.join(", ", choices));
  }

  private static List<Object> toList(JsonNode json, Type itemType, String path) {
    JsonNode given = unquoted(json);
    JsonNode array = given.isArray() ? given : Json.array().add(json);
    List<Object> items = new ArrayList<>();
    for (JsonNode item : array) {
      items.add(convert(item, itemType, path + "[" + items.size() + "]"));
    }
    return List.copyOf(items);
  }

  private static Map<String, Object> toMap(JsonNode object, Type valueType, String path) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : object.properties()) {
      map.put(entry.getKey(), convert(entry.getValue(), valueType, child(path, entry.getKey())));
    }
    return Collections.unmodifiableMap(map);
  }

  private static JsonNode toObject(JsonNode json, String path) {
    JsonNode given = unquoted(json);
    if (!given.isObject()) {
      throw mismatch(json, path, "an object");
    }
    return given;
  }

  private static Object toRecord(JsonNode object, Class<?> type, String path) {
    List<Argument> arguments = Argument.of(type);
    return fill(type, arguments.iterator(), byCanonicalName(object, arguments, path), path);
  }

  /** Takes one argument for each component, and several for an {@link Inline} one. */
  private static Object fill(
      Class<?> type, Iterator<Argument> arguments, Map<String, JsonNode> given, String path) {
    RecordComponent[] components = type.getRecordComponents();
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          components[i].getType().isRecord() && components[i].isAnnotationPresent(Inline.class)
              ? fill(components[i].getType(), arguments, given, path)
              : valueOf(arguments.next(), given, path);
    }
    return construct(type, components, values);
  }

  private static @Nullable Object valueOf(
      Argument argument, Map<String, JsonNode> given, String path) {
    String at = child(path, argument.name());
    JsonNode json = given.get(argument.name());
    if (json == null && argument.required()) {
      throw ObolException.invalid(
          "The argument " + at + " is missing.", "Add " + at + explanation(argument));
    }
    if (json == null && argument.byDefault().isEmpty()) {
      return null;
    }
    JsonNode chosen = json == null ? StringNode.valueOf(argument.byDefault()) : json;
    Object value = convert(chosen, argument.type(), at);
    checkRange(value, chosen, argument, at);
    return value;
  }

  private static String explanation(Argument argument) {
    if (argument.type() instanceof Class<?> type && type.isEnum()) {
      return ": one of " + String.join(", ", Shape.choicesOf(type)) + ".";
    }
    return argument.description().isEmpty() ? "." : ": " + argument.description();
  }

  private static Map<String, JsonNode> byCanonicalName(
      JsonNode object, List<Argument> arguments, String path) {
    Map<String, JsonNode> given = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : object.properties()) {
      Argument argument =
          arguments.stream()
              .filter(
                  known ->
                      known.name().equals(entry.getKey())
                          || known.aliases().contains(entry.getKey()))
              .findFirst()
              .orElseThrow(() -> unknown(entry.getKey(), arguments, path));
      JsonNode earlier =
          entry.getValue().isNull() ? null : given.put(argument.name(), entry.getValue());
      if (earlier != null && !earlier.equals(entry.getValue())) {
        throw ObolException.invalid(
            "The argument "
                + child(path, argument.name())
                + " is given under two names, with different values.",
            "Keep one of them.");
      }
    }
    return given;
  }

  private static void checkRange(Object value, JsonNode json, Argument argument, String path) {
    double size =
        value instanceof Number number
            ? number.doubleValue()
            : value instanceof List<?> list ? list.size() : Double.NaN;
    if (size < (double) argument.min() || size > (double) argument.max()) {
      boolean hasMin = argument.min() != Long.MIN_VALUE;
      String range =
          argument.max() == Long.MAX_VALUE
              ? "at least " + argument.min()
              : (hasMin ? "from " + argument.min() + " to " : "at most ") + argument.max();
      throw mismatch(json, path, value instanceof Number ? range : "a list of " + range + " items");
    }
  }

  private static Object construct(
      Class<?> type, RecordComponent[] components, @Nullable Object[] values) {
    try {
      Constructor<?> canonical =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      canonical.setAccessible(true);
      return canonical.newInstance(values);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof IllegalArgumentException refused
          ? ObolException.invalid(String.valueOf(refused.getMessage()), "Correct the arguments.")
          : ObolException.from(e.getCause() == null ? e : e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot construct " + type.getName(), e);
    }
  }

  /** Some clients send arrays and objects as JSON inside a string. */
  private static JsonNode unquoted(JsonNode json) {
    String text = json.isString() ? json.asString().strip() : "";
    if (!text.startsWith("{") && !text.startsWith("[")) {
      return json;
    }
    try {
      return Json.mapper().readTree(text);
    } catch (JacksonException onlyLooksLikeJson) {
      return json;
    }
  }

  private static ObolException unknown(String name, List<Argument> arguments, String path) {
    List<String> names = arguments.stream().map(Argument::name).toList();
    String nearest = Spelling.suggestion(name, names);
    return ObolException.invalid(
        "Unknown argument " + child(path, Spelling.shorten(name, LONGEST_QUOTE)) + "." + nearest,
        names.isEmpty() ? "Leave it out." : "The valid ones are " + String.join(", ", names) + ".");
  }

  private static ObolException mismatch(JsonNode json, String path, String expected) {
    String subject = path.isEmpty() ? "The arguments" : "The argument " + path;
    return ObolException.invalid(
        subject
            + " must be "
            + expected
            + ", not "
            + Spelling.shorten(Json.write(json), LONGEST_QUOTE)
            + ".",
        "Correct it and call again.");
  }

  private static String child(String path, String name) {
    return path.isEmpty() ? name : path + "." + name;
  }
}
