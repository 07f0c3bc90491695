package dev.obol.tools.graph.internal.source.api;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.LenientJson;
import dev.obol.internal.PlainNumbers;
import dev.obol.internal.TextFiles;
import java.math.BigDecimal;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Reads JSON or YAML into one tree. Anchors and merge keys are expanded, within a limit. */
public final class JsonOrYaml {
  private static final int MAX_NODES = 2_000_000;
  private static final JsonNodeFactory NODES = PlainNumbers.NODES;

  private final String subject;
  private int nodes;

  private JsonOrYaml(String subject) {
    this.subject = subject;
  }

  public static JsonNode parse(String given, String subject) {
    String text = TextFiles.withoutFence(given);
    if (Stream.of("{", "//", "/*").anyMatch(text.stripLeading()::startsWith)) {
      return LenientJson.parse(text, subject);
    }
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setMaxAliasesForCollections(MAX_NODES)
            .build();
    try {
      return new Compose(settings)
          .composeString(text)
          .map(root -> new JsonOrYaml(subject).tree(root, 0))
          .orElse(NODES.missingNode());
    } catch (YamlEngineException e) {
      String fault =
          e instanceof MarkedYamlEngineException marked
              ? marked.getProblem()
                  + marked
                      .getProblemMark()
                      .map(at -> " (line " + (at.getLine() + 1) + ")")
                      .orElse("")
              : e.getMessage();
      throw new ObolException(
          ErrorCode.BAD_CONTENT, subject + " is not valid YAML: " + fault, "Check the source.", e);
    }
  }

  private JsonNode tree(Node node, int depth) {
    if (++nodes > MAX_NODES || depth > Json.MAX_DEPTH) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          subject + " has more than " + MAX_NODES + " values or " + Json.MAX_DEPTH + " levels.",
          "Check its aliases for a loop.");
    }
    if (node instanceof SequenceNode sequence) {
      ArrayNode array = Json.array();
      sequence.getValue().forEach(item -> array.add(tree(item, depth + 1)));
      return array;
    }
    if (node instanceof MappingNode mapping) {
      ObjectNode object = Json.object();
      for (NodeTuple entry : mapping.getValue()) {
        String key = entry.getKeyNode() instanceof ScalarNode name ? name.getValue() : "";
        JsonNode value = tree(entry.getValueNode(), depth + 1);
        if (key.equals("<<")) {
          for (JsonNode merged : value.isArray() ? value : Json.array().add(value)) {
            merged
                .properties()
                .forEach(field -> object.putIfAbsent(field.getKey(), field.getValue()));
          }
        } else {
          object.set(key, value);
        }
      }
      return object;
    }
    return node instanceof ScalarNode scalar ? scalar(scalar) : NODES.nullNode();
  }

  private static JsonNode scalar(ScalarNode scalar) {
    String text = scalar.getValue();
    if (!scalar.isPlain()) {
      return NODES.stringNode(text);
    }
    return switch (text) {
      case "", "~", "null" -> NODES.nullNode();
      case "true", "True", "TRUE" -> NODES.booleanNode(true);
      case "false", "False", "FALSE" -> NODES.booleanNode(false);
      default ->
          text.matches("-?(0|[1-9]\\d{0,99})(\\.\\d{1,99})?")
              ? NODES.numberNode(new BigDecimal(text))
              : NODES.stringNode(text);
    };
  }
}
