package dev.obol.server.internal.cli;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.internal.TextDecoder;
import dev.obol.server.Aggregator;
import dev.obol.server.internal.mcp.Wire;
import dev.obol.tool.Content;
import dev.obol.tool.ToolResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code obol call}. */
@Command(
    name = "call",
    description = "Call one tool. Its result goes to stdout, uncut, and its notes to stderr.")
final class CallCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "TOOL",
      completionCandidates = ToolsCommand.Names.class,
      description = "Such as graph_read; obol tools lists them.")
  String tool = "";

  @Parameters(
      index = "1..*",
      paramLabel = "ARGUMENT",
      description = "key=value, a JSON object, or - to read one from stdin.")
  List<String> words = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    ObjectNode arguments = Json.object().put("max_chars", 0);
    for (String word : words) {
      arguments.setAll(parse(word));
    }
    try (Aggregator aggregator = Startup.forTools(Aggregator.builder())) {
      ToolResult result = aggregator.call(tool, arguments);
      result.blocks().forEach(CallCommand::print);
      if (!result.notes().isEmpty()) {
        Terminal.ERR.println(Json.write(result.notes()));
      }
      return result.isError() ? 1 : 0;
    }
  }

  private static ObjectNode parse(String word) throws IOException {
    String text =
        word.equals("-")
            ? TextDecoder.decode(Terminal.readInput(Wire.MAX_MESSAGE_BYTES.fallback()))
            : word;
    if (text.stripLeading().startsWith("{")) {
      JsonNode object = Json.parse(text, "The argument");
      return object.asObject();
    }
    int equals = text.indexOf('=');
    if (equals < 1) {
      throw ObolException.invalid(
          "\"" + Spelling.shorten(text, 60) + "\" is neither key=value nor a JSON object.",
          "For example: obol call graph_read url=https://example.com");
    }
    return Json.object().put(text.substring(0, equals), text.substring(equals + 1));
  }

  private static void print(Content block) {
    if (block instanceof Content.Image image) {
      printImage(image);
    } else {
      Terminal.OUT.println(
          block instanceof Content.Data data ? data.text() : ((Content.Text) block).text());
    }
  }

  /** Bytes, so that {@code > page.png} works. */
  private static void printImage(Content.Image image) {
    Terminal.OUT.writeBytes(Base64.getDecoder().decode(image.base64()));
    Terminal.OUT.flush();
  }
}
