package dev.obol.clients.internal;

import static java.util.stream.Collectors.joining;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** JSON with comments and trailing commas, changed one value at a time and otherwise left alone. */
final class JsoncDocument {
  private static final Pattern INDENT = Pattern.compile("(?m)^[ \\t]+(?=\")");
  private static final JsonMapper LENIENT =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private record Span(int start, int end) {}

  private final String text;
  private final JsonNode root;

  JsoncDocument(String text) {
    boolean empty = parse(text).isMissingNode();
    this.text = empty ? (text.isBlank() ? "" : text.stripTrailing() + "\n") + "{}\n" : text;
    this.root = parse(this.text);
    if (!root.isObject()) {
      throw ObolException.invalid(
          "It does not hold a JSON object.", "Mend the file, or move it away.");
    }
  }

  String text() {
    return text;
  }

  boolean hasObject(List<String> path) {
    return at(path).isObject();
  }

  /** Returns the document with {@code value} at {@code path}, making the objects on the way. */
  JsoncDocument with(List<String> path, JsonNode value) {
    if (at(path).equals(value)) {
      return this;
    }
    Optional<Span> old = find(path);
    if (old.isPresent()) {
      return splice(old.get(), format(value, path.size()));
    }
    List<String> parent = path.subList(0, path.size() - 1);
    String name = path.get(path.size() - 1);
    if (!hasObject(parent)) {
      if (!at(parent).isMissingNode() && !at(parent).isNull()) {
        throw ObolException.invalid(
            String.join(".", parent) + " is not an object.", "Mend the file, or move it away.");
      }
      return with(parent, Json.object().set(name, value));
    }
    // Put first, the new member brings its own comma, and no comment can be in the way.
    int inside = find(parent).orElseThrow().start() + 1;
    String member = lineBreak(path.size()) + Json.write(name) + ": " + format(value, path.size());
    return splice(
        new Span(inside, inside), member + (at(parent).isEmpty() ? lineBreak(parent.size()) : ","));
  }

  JsonNode at(List<String> path) {
    JsonNode node = root;
    for (String name : path) {
      node = node.path(name);
    }
    return node;
  }

  private Optional<Span> find(List<String> path) {
    String pointer = path.stream().map(name -> "/" + name).collect(joining());
    Optional<Span> last = Optional.empty();
    try (JsonParser parser = LENIENT.createParser(text.toCharArray())) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        boolean startsValue = token.isStructStart() || token.isScalarValue();
        if (startsValue && parser.streamReadContext().pathAsPointer().toString().equals(pointer)) {
          int start = (int) parser.currentTokenLocation().getCharOffset();
          parser.skipChildren().finishToken();
          last = Optional.of(new Span(start, (int) parser.currentLocation().getCharOffset()));
        }
      }
    }
    return last;
  }

  private JsoncDocument splice(Span span, String replacement) {
    return new JsoncDocument(
        text.substring(0, span.start()) + replacement + text.substring(span.end()));
  }

  private String format(JsonNode value, int depth) {
    if (!value.isObject()) {
      return Json.write(value);
    }
    return value
        .propertyStream()
        .map(
            member ->
                lineBreak(depth + 1)
                    + Json.write(member.getKey())
                    + ": "
                    + format(member.getValue(), depth + 1))
        .collect(joining(",", "{", lineBreak(depth) + "}"));
  }

  /** Indents as the file's first indented member is. */
  private String lineBreak(int depth) {
    Matcher first = INDENT.matcher(text);
    return "\n" + (first.find() ? first.group() : "  ").repeat(depth);
  }

  private static JsonNode parse(String text) {
    try {
      return LENIENT.readTree(text);
    } catch (JacksonException e) {
      throw ObolException.invalid(
          "It is not valid JSON: " + Json.describe(e) + ".", "Mend the file, or move it away.");
    }
  }
}
