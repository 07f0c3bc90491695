package dev.obol.server.internal.cli;

import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Json;
import dev.obol.internal.TextFiles;
import dev.obol.page.Page;
import dev.obol.page.PageReader;
import dev.obol.page.ReadOptions;
import dev.obol.server.Aggregator;
import dev.obol.tool.ToolResult;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code obol read}. */
@Command(name = "read", description = "Print the main content of a web page or a file.")
final class ReadCommand implements Callable<Integer> {
  private static final int MAX_FILE_BYTES = 100 << 20;

  @Parameters(
      paramLabel = "URL|FILE",
      description = "A page, a PDF or a text document, or - for stdin.")
  String source = "";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "markdown (the default), text, html or links.")
  ReadOptions.Format format = ReadOptions.Format.MARKDOWN;

  @Option(names = "--scope", paramLabel = "SCOPE", description = "main (the default) or page.")
  ReadOptions.Scope scope = ReadOptions.Scope.MAIN;

  @Option(names = "--selector", paramLabel = "CSS", description = "Only the matching elements.")
  @Nullable String selector;

  @Option(
      names = "--query",
      paramLabel = "TEXT",
      description = "Only the passages that best match.")
  @Nullable String query;

  @Option(
      names = "--render",
      paramLabel = "WHEN",
      description = "Use a browser for a URL: auto (the default), never or always.")
  @Nullable String render;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to a file in place of stdout.")
  @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    String content = (isFile() ? readFile() : readUrl()) + "\n";
    if (output == null) {
      Terminal.OUT.print(content);
      return 0;
    }
    try {
      Files.createDirectories(output.toAbsolutePath().resolveSibling(""));
      Files.writeString(output, content);
    } catch (IOException e) {
      throw FileFaults.cannot("write", output, e, "Choose another --output.");
    }
    return 0;
  }

  /**
   * A name like a document's is a file even when it is missing, so that a typo is not looked up as
   * a host.
   */
  private boolean isFile() {
    return source.equals("-")
        || source.startsWith("file:")
        || (!source.contains("://")
            && (new File(source).exists()
                || source.matches(
                    "(?i)[./~].*|[^/]*\\.(x?html?|pdf|md|txt|json|xml|csv)|[^./:]+/.*")));
  }

  private String readFile() throws IOException {
    Path file =
        source.startsWith("file:")
            ? Path.of(URI.create(source.replace(" ", "%20")))
            : Path.of(source);
    if ("always".equalsIgnoreCase(render)) {
      throw ObolException.invalid(
          "A file cannot be rendered in the browser.",
          "Serve it over HTTP, or leave out --render.");
    }
    ReadOptions options =
        ReadOptions.defaults()
            .withFormat(format)
            .withScope(scope)
            .withSelector(selector)
            .withQuery(query);
    String type = source.toLowerCase(Locale.ROOT).matches(".*\\.html?") ? "text/html" : null;
    Page page =
        PageReader.read(
            source.equals("-")
                ? Terminal.readInput(MAX_FILE_BYTES)
                : TextFiles.readBytes(file, MAX_FILE_BYTES),
            type,
            file.toAbsolutePath().toUri().toString(),
            options);
    page.warnings().forEach(Terminal.ERR::println);
    return page.content();
  }

  private String readUrl() {
    JsonNode arguments =
        Json.object()
            .put("url", source)
            .put("format", format.name())
            .put("scope", scope.name())
            .put("selector", selector)
            .put("query", query)
            .put("render", render)
            .put("max_chars", 0);
    try (Aggregator aggregator = Startup.forPerson()) {
      ToolResult result = aggregator.call("graph_read", arguments).orThrow();
      result.notes().path("warnings").forEach(warning -> Terminal.ERR.println(warning.asString()));
      return result.text();
    }
  }
}
