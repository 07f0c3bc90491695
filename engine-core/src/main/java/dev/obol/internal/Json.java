package dev.obol.internal;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.EnumNamingStrategies;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * The one JSON dialect: snake_case names and enum values, null record components left out, and
 * numbers that keep their digits.
 */
public final class Json {
  /** The deepest nesting that is parsed. */
  public static final int MAX_DEPTH = 500;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          // Results wrap what was parsed in a few more levels.
          .streamWriteConstraints(
              StreamWriteConstraints.builder().maxNestingDepth(2 * MAX_DEPTH).build())
          .build();

  /** Held apart, so that code which only builds trees does not pay for the mapper's start-up. */
  private static final class Mapper {
    static final JsonMapper INSTANCE =
        JsonMapper.builder(FACTORY)
            .nodeFactory(PlainNumbers.NODES)
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enumNamingStrategy(EnumNamingStrategies.SNAKE_CASE)
            .changeDefaultPropertyInclusion(
                ignored ->
                    JsonInclude.Value.construct(
                        JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .disable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();
  }

  private Json() {}

  public static JsonMapper mapper() {
    return Mapper.INSTANCE;
  }

  public static JsonFactory factory() {
    return FACTORY;
  }

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static ArrayNode array() {
    return JsonNodeFactory.instance.arrayNode();
  }

  /** Returns a record, collection or scalar as a tree. A tree is returned as it is. */
  public static JsonNode tree(@Nullable Object value) {
    return value instanceof JsonNode node ? node : mapper().valueToTree(value);
  }

  public static String write(@Nullable Object value) {
    return mapper().writeValueAsString(value);
  }

  /**
   * Parses JSON, or throws {@code bad_content} with the place of the fault.
   *
   * @param subject what the text is, to start the error message: "The response from X"
   */
  public static JsonNode parse(String text, String subject) {
    try {
      JsonNode node = read(mapper(), text);
      if (node.isMissingNode()) {
        throw new ObolException(
            ErrorCode.BAD_CONTENT, subject + " is empty.", "JSON was expected.");
      }
      return node;
    } catch (JacksonException e) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          subject + " is not valid JSON: " + describe(e),
          "Check the source.",
          e);
    }
  }

  /** Reads a tree. Jackson alone refuses a name with half a surrogate pair as an escape. */
  public static JsonNode read(JsonMapper reader, String text) {
    try {
      return reader.readTree(text);
    } catch (JacksonException e) {
      if (!String.valueOf(e.getOriginalMessage()).contains("surrogate")) {
        throw e;
      }
      return reader.readTree(
          Pattern.compile("\\\\(?:u([dD][89a-fA-F]\\p{XDigit}{2})|.)")
              .matcher(text)
              .replaceAll(
                  escape ->
                      escape.group(1) == null
                          ? "$0"
                          : Character.toString(Integer.parseInt(escape.group(1), 16))));
    }
  }

  /** Returns the first clause of a parser's complaint, with its line and column. */
  public static String describe(JacksonException failure) {
    String reason =
        String.valueOf(failure.getOriginalMessage())
            .replaceFirst("(?s)(: enable `| \\(bound as| \\(start marker| \\(for |\n).*", "");
    TokenStreamLocation at = failure.getLocation();
    return at == null || at.getLineNr() < 1
        ? reason
        : reason + " (line " + at.getLineNr() + ", column " + at.getColumnNr() + ")";
  }

  /** Returns the error object of the contract: {@code code}, {@code message}, {@code hint}. */
  public static ObjectNode error(ObolException failure) {
    ObjectNode error =
        object()
            .put("code", failure.code().wireName())
            .put("message", failure.getMessage())
            .put("hint", failure.hint());
    failure.details().forEach((name, value) -> error.set(name, tree(value)));
    return error;
  }

  /** Returns a tree with {@code change} applied to each name, string and whole number. */
  public static JsonNode mapText(JsonNode json, UnaryOperator<String> change) {
    if (json.isObject()) {
      ObjectNode copy = object();
      for (Map.Entry<String, JsonNode> member : json.properties()) {
        String name = change.apply(member.getKey());
        // Two names may become one, and neither value may be lost.
        copy.set(
            copy.has(name) ? name + "#" + copy.size() : name, mapText(member.getValue(), change));
      }
      return copy;
    }
    if (json.isArray()) {
      ArrayNode copy = array();
      json.forEach(item -> copy.add(mapText(item, change)));
      return copy;
    }
    if (!json.isString() && !json.isIntegralNumber()) {
      return json;
    }
    String changed = change.apply(json.asString());
    return changed.equals(json.asString()) ? json : StringNode.valueOf(changed);
  }
}
