package dev.obol.server.internal.cli;

import static java.util.stream.Collectors.joining;

import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.server.Aggregator;
import dev.obol.settings.Settings;
import dev.obol.tool.Tool;
import dev.obol.tool.internal.Schemas;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code obol tools}. */
@Command(name = "tools", description = "List the tools, or show the arguments of one.")
final class ToolsCommand implements Runnable {
  /** For shell completion. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return builtIn().stream().map(Tool::name).iterator();
    }
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "TOOL",
      completionCandidates = Names.class,
      description = "Such as graph_read.")
  @Nullable String name;

  /** Returns the declaration of every built-in tool, whatever the settings select. */
  static List<Tool<?>> builtIn() {
    try (Aggregator all = Aggregator.builder().settings(Settings.of(Map.of())).build()) {
      return all.tools();
    }
  }

  @Override
  public void run() {
    if (name == null) {
      for (Tool<?> tool : builtIn()) {
        Terminal.OUT.printf("%-34s %s%n", tool.name(), tool.description().split("(?<=\\.) ", 2)[0]);
      }
      return;
    }
    Tool<?> tool = find(name);
    Terminal.OUT.println(tool.description());
    printArguments("", Schemas.of(tool.argumentType()));
  }

  private static Tool<?> find(String name) {
    List<Tool<?>> tools = builtIn();
    return tools.stream()
        .filter(tool -> tool.name().equals(name) || tool.aliases().contains(name))
        .findFirst()
        .orElseThrow(
            () ->
                ObolException.invalid(
                    "Unknown tool "
                        + name
                        + "."
                        + Spelling.suggestion(name, tools.stream().map(Tool::name).toList()),
                    "obol tools lists them."));
  }

  private static void printArguments(String prefix, JsonNode schema) {
    for (Map.Entry<String, JsonNode> argument : schema.path("properties").properties()) {
      JsonNode property = argument.getValue();
      boolean required =
          schema
              .path("required")
              .valueStream()
              .map(JsonNode::asString)
              .anyMatch(argument.getKey()::equals);
      Terminal.OUT.printf(
          "  %-28s %s%s%s%s%n",
          prefix + argument.getKey(),
          typeOf(property),
          required ? "; required" : "",
          property.has("default") ? "; default " + property.get("default").asString("") : "",
          property.has("description") ? ". " + property.get("description").asString() : "");
      printArguments(prefix + argument.getKey() + ".", property);
      printArguments(prefix + argument.getKey() + "[].", property.path("items"));
    }
  }

  private static String typeOf(JsonNode property) {
    if (property.has("items")) {
      return "list of " + typeOf(property.get("items"));
    }
    return property.has("enum")
        ? property.get("enum").valueStream().map(JsonNode::asString).collect(joining("|"))
        : property.path("type").asString();
  }
}
