package dev.obol.pipeline.internal;

import dev.obol.internal.Json;
import dev.obol.internal.PlainNumbers;
import dev.obol.internal.TextFiles;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonPointer;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Parses TOML or JSON into one tree, and keeps the line of each value. */
final class Source {
  static final int MAX_CHARS = 4 << 20;
  private static final int MAX_DEPTH = 64;

  private final Map<String, Integer> lines = new HashMap<>();
  private final Findings findings;

  private Source(Findings findings) {
    this.findings = findings;
  }

  /** Returns the root, which is missing if the text cannot be parsed. */
  static Entry parse(String given, Findings findings) {
    Source source = new Source(findings);
    String text = given.startsWith("\uFEFF") ? given.substring(1) : given;
    // A lone CR ends a line in old Mac files, and is valid nowhere in TOML or JSON strings.
    text = text.replace("\r\n", "\n").replace('\r', '\n');
    text = TextFiles.withoutFence(text);
    boolean isJson = Stream.of("{", "//", "/*").anyMatch(text.stripLeading()::startsWith);
    JsonNode root = JsonNodeFactory.instance.missingNode();
    try {
      if (text.length() > MAX_CHARS) {
        findings.problem(1, "The definition is longer than " + MAX_CHARS + " characters.");
      } else if (text.strip().matches("(?i)[^\\n=#{]{1,1000}\\.(toml|json)")) {
        findings.problem(
            1,
            "This is the name of a file. Give the text of the pipeline itself, or use obol run.");
      } else {
        root = isJson ? source.json(text) : source.toml(text);
      }
    } catch (StackOverflowError e) {
      findings.problem(1, "The definition is nested too deeply.");
    }
    return new Entry(
        findings.hasProblems() ? JsonNodeFactory.instance.missingNode() : root,
        JsonPointer.empty(),
        source);
  }

  /** Returns the line of a value, or else of the nearest one around it. */
  int lineOf(JsonPointer place) {
    for (JsonPointer at = place; at != null; at = at.head()) {
      Integer line = lines.get(at.toString());
      if (line != null) {
        return line;
      }
    }
    return 1;
  }

  private JsonNode json(String text) {
    try (JsonParser parser =
        Json.mapper()
            .reader()
            .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .createParser(text)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        int line = parser.currentTokenLocation().getLineNr();
        if (parser.streamReadContext().getNestingDepth() > MAX_DEPTH) {
          findings.problem(line, "The definition is nested deeper than " + MAX_DEPTH + " levels.");
          return Json.object();
        }
        lines.putIfAbsent(parser.streamReadContext().pathAsPointer().toString(), line);
      }
      return Json.mapper().readTree(text);
    } catch (JacksonException e) {
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr());
      findings.problem(
          line,
          "Invalid JSON: " + Json.describe(e).replaceFirst(" \\(line \\d+, column \\d+\\)$", ""));
      return Json.object();
    }
  }

  private JsonNode toml(String text) {
    TomlParseResult toml = Toml.parse(text);
    toml.errors()
        .forEach(
            error ->
                findings.problem(error.position().line(), "Invalid TOML: " + error.getMessage()));
    return convert(toml, JsonPointer.empty(), 0);
  }

  private JsonNode convert(Object value, JsonPointer at, int depth) {
    JsonNodeFactory nodes = PlainNumbers.NODES;
    if (depth > MAX_DEPTH) {
      findings.problem(
          lineOf(at), "The definition is nested deeper than " + MAX_DEPTH + " levels.");
      return nodes.nullNode();
    }
    if (value instanceof TomlTable table) {
      ObjectNode object = Json.object();
      for (String key : table.keySet()) {
        JsonPointer child = at.appendProperty(key);
        TomlPosition position = table.inputPositionOf(List.of(key));
        if (position != null) {
          lines.put(child.toString(), position.line());
        }
        object.set(key, convert(Objects.requireNonNull(table.get(List.of(key))), child, depth + 1));
      }
      return object;
    }
    if (value instanceof TomlArray list) {
      ArrayNode array = Json.array();
      for (int i = 0; i < list.size(); i++) {
        lines.put(at.appendIndex(i).toString(), list.inputPositionOf(i).line());
        array.add(convert(list.get(i), at.appendIndex(i), depth + 1));
      }
      return array;
    }
    if (value instanceof Long number) {
      return number == number.intValue()
          ? nodes.numberNode(number.intValue())
          : nodes.numberNode(number);
    }
    if (value instanceof Double number && Double.isFinite(number)) {
      return nodes.numberNode(BigDecimal.valueOf(number));
    }
    return value instanceof Boolean flag
        ? nodes.booleanNode(flag)
        : nodes.stringNode(value.toString());
  }
}
