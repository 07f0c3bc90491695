package dev.obol.tools.charon;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.block.BlockDetector;
import dev.obol.block.Detection;
import dev.obol.browser.internal.SessionNames;
import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.internal.Json;
import dev.obol.net.Trust;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import dev.obol.tool.internal.Binder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The handlers of the tools. */
final class CharonCalls {
  private static final Set<String> NO_PAGES =
      Set.of("script", "stylesheet", "image", "font", "media");

  private CharonCalls() {}

  static ToolResult classify(CharonArgs.TransactionArgs args) {
    Map<String, List<String>> headers =
        headersOf(Objects.requireNonNullElse(args.responseHeaders(), Json.object()));
    boolean isPage =
        args.resourceType() == null
            || !NO_PAGES.contains(args.resourceType().toLowerCase(Locale.ROOT));
    headers.putIfAbsent("Content-Type", List.of(isPage ? "" : "application/octet-stream"));
    String url = args.url() != null ? args.url() : Objects.requireNonNullElse(args.host(), "");
    byte[] body = Objects.requireNonNullElse(args.responseBodyExcerpt(), "").getBytes(UTF_8);
    Detection detection =
        BlockDetector.classify(new FetchResponse(url, args.status(), headers, body, Trust.REMOTE));
    return ToolResult.ofJson(Json.tree(detection).asObject().put("blocked", detection.blocked()));
  }

  static ToolResult investigate(Engine engine, CharonArgs.HarSource source, ToolCall call) {
    return ToolResult.ofJson(reportOf(engine, source, call));
  }

  static ToolResult analyze(Engine engine, CharonArgs.AnalyzeArgs args, ToolCall call) {
    InvestigationReport report = reportOf(engine, args, call);
    return ToolResult.ofJson(
        Plan.of(report, requirementsOf(report, args.targetClass(), args.history())));
  }

  static ToolResult infer(CharonArgs.InferArgs args) {
    return ToolResult.ofJson(
        requirementsOf(reportIn(args.report()), args.targetClass(), args.history()));
  }

  static ToolResult build(CharonArgs.BuildArgs args) {
    record Named(Requirements requirements) {}
    InvestigationReport report = reportIn(args.report());
    Requirements requirements =
        args.requirements() == null
            ? Requirements.infer(report, TargetClass.CONTENT_SITE)
            : Binder.bind(named("requirements", args.requirements()), Named.class).requirements();
    return ToolResult.ofJson(Plan.of(report, requirements).policy());
  }

  static ToolResult map(CharonArgs.MapArgs args) {
    return ToolResult.ofJson(AcquisitionHints.of(RuntimePolicy.parse(args.policy())));
  }

  private static Requirements requirementsOf(
      InvestigationReport report, TargetClass targetClass, List<Double> history) {
    return Requirements.infer(report, targetClass, targetClass.thresholds().adaptedTo(history));
  }

  private static InvestigationReport reportIn(JsonNode json) {
    record Named(InvestigationReport report) {}
    if (json.has("log")) {
      throw ObolException.invalid(
          "The argument report is a HAR, and not a report on one.",
          "Give it to graph_charon_investigate_har, or to graph_charon_analyze_and_plan.");
    }
    return Binder.bind(named("report", json), Named.class).report();
  }

  /**
   * Takes a part of a whole plan too, and puts it under its name so that errors name the argument.
   */
  private static JsonNode named(String name, JsonNode given) {
    return Json.object().set(name, given.path(name).isObject() ? given.path(name) : given);
  }

  private static InvestigationReport reportOf(
      Engine engine, CharonArgs.HarSource source, ToolCall call) {
    JsonNode har = source.har();
    String path = source.path();
    if (Stream.of(har, path, source.sessionId()).filter(Objects::nonNull).count() > 1) {
      throw ObolException.invalid(
          "More than one source of a HAR was given.", "Give har, path or session_id.");
    }
    Charon charon = engine.get(Charon.PART);
    if (har != null && har.isString() && har.asString().matches("[^{\\n]{1,300}\\.(har|json|gz)")) {
      path = har.asString();
    } else if (har != null) {
      return charon.investigate(har.isString() ? har.asString() : Json.write(har));
    }
    if (path != null) {
      return charon.investigate(engine.get(Engine.WORKSPACE).resolve(path));
    }
    return charon.investigate(
        engine
            .get(SessionNames.PART)
            .find(call.caller(), source.sessionName())
            .orElseThrow(
                () ->
                    ObolException.invalid(
                        source.sessionId() == null
                            ? "No HAR was given, and no browser session is open."
                            : "There is no such browser session.",
                        "Give har or path. Or visit the site with browser_navigate, then call again with any session_id that it used.")));
  }

  /** Takes an object of strings or lists, or HAR's list of names and values. */
  private static Map<String, List<String>> headersOf(JsonNode json) {
    if (!json.isContainer()) {
      throw ObolException.invalid(
          "The argument response_headers must be an object.",
          "Write it like {\"server\": \"nginx\"}.");
    }
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (json.isArray()) {
      json.forEach(pair -> add(headers, pair.path("name").asString(""), pair.path("value")));
    }
    json.properties().forEach(field -> add(headers, field.getKey(), field.getValue()));
    return headers;
  }

  private static void add(Map<String, List<String>> headers, String name, JsonNode value) {
    for (JsonNode one : value.isArray() ? value : Json.array().add(value.asString(""))) {
      headers.computeIfAbsent(name, key -> new ArrayList<>()).add(one.asString(""));
    }
  }
}
