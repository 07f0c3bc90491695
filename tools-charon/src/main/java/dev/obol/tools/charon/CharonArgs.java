package dev.obol.tools.charon;

import dev.obol.tool.Arg;
import dev.obol.tool.Turn;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The tools' arguments. Results of earlier steps are plain objects here, to keep the list short.
 */
final class CharonArgs {
  private CharonArgs() {}

  /** One of the three is given; with none, the HAR is that of the default browser session. */
  interface HarSource {
    @Nullable JsonNode har();

    @Nullable String path();

    @Nullable String sessionId();

    default String sessionName() {
      String id = sessionId();
      return id == null || id.isBlank() ? "default" : id.strip();
    }

    default List<Turn> turns() {
      return har() == null && path() == null
          ? List.of(Turn.exclusive("browser:" + sessionName()))
          : List.of();
    }
  }

  record InvestigateArgs(
      @Arg(aliases = {"har_json", "payload"}) @Nullable JsonNode har,
      @Arg(aliases = {"har_path", "har_file", "file"}) @Nullable String path,
      @Nullable String sessionId)
      implements HarSource {}

  record AnalyzeArgs(
      @Arg(aliases = {"har_json", "payload"}) @Nullable JsonNode har,
      @Arg(aliases = {"har_path", "har_file", "file"}) @Nullable String path,
      @Nullable String sessionId,
      @Arg(byDefault = "content_site") TargetClass targetClass,
      @Arg(value = "Past blocked ratios", byDefault = "[]") List<Double> history)
      implements HarSource {}

  record TransactionArgs(
      @Nullable String url,
      @Nullable String host,
      @Arg(min = 0, max = 999, aliases = "status_code") int status,
      @Nullable String resourceType,
      @Arg(aliases = "headers") @Nullable JsonNode responseHeaders,
      @Arg(aliases = {"body", "response_body", "response_body_snippet"})
          @Nullable String responseBodyExcerpt) {}

  record InferArgs(
      @Arg("From investigate_har") ObjectNode report,
      @Arg(byDefault = "content_site") TargetClass targetClass,
      @Arg(byDefault = "[]") List<Double> history) {}

  record BuildArgs(
      @Arg("From investigate_har") ObjectNode report,
      @Arg("From infer_requirements") @Nullable ObjectNode requirements) {}

  record MapArgs(@Arg("From build_runtime_policy") ObjectNode policy) {}
}
