package dev.obol.tools.browser.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.browser.BrowserNetwork;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.ResourceType;
import dev.obol.browser.internal.UrlPattern;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.internal.TextDecoder;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The tool that shows and shapes a session's traffic. */
final class NetworkTool {
  private final Engine engine;
  private final Sessions sessions;

  /** What a call does, and the arguments that it takes. */
  enum Action {
    REQUESTS("url"),
    BODY("id", "file_path"),
    CONSOLE(),
    HAR("file_path"),
    CLEAR(),
    BLOCK("types"),
    MOCK("url", "status", "headers", "body"),
    UNMOCK("url"),
    HEADERS("url", "headers"),
    THROTTLE("latency_ms", "download_kbps", "upload_kbps"),
    OFFLINE(),
    ONLINE();

    private final String takes;

    Action(String... takes) {
      this.takes = String.join(", ", takes);
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  record Network(
      @Arg(byDefault = "requests") Action action,
      @Arg(
              value =
                  "Part of the URL to list or mock, with * as a wildcard; for headers, an origin",
              aliases = {"pattern", "origin"})
          @Nullable String url,
      @Arg("The request, for body") @Nullable Long id,
      @Arg(value = "Save the har or body here", aliases = "path") @Nullable String filePath,
      @Arg("All that block refuses") @Nullable List<ResourceType> types,
      @Arg("Of the mock; 0 fails the request") @Nullable Integer status,
      @Nullable Map<String, String> headers,
      @Nullable String body,
      @Arg(min = 0, max = 60_000) @Nullable Integer latencyMs,
      @Arg(min = 0) @Nullable Integer downloadKbps,
      @Arg(min = 0) @Nullable Integer uploadKbps,
      @Nullable String sessionId)
      implements InSession {}

  NetworkTool(Engine engine, Sessions sessions) {
    this.engine = engine;
    this.sessions = sessions;
  }

  Tool<?> tool() {
    return InSession.tool("browser_network", Network.class)
        .description(
            "Shows a session's requests, a response body or the console; exports HAR; blocks, mocks or slows requests, or adds headers to them.")
        .handler(this::answer);
  }

  private ToolResult answer(Network args, ToolCall call) {
    requireOnlyItsArguments(args);
    BrowserSession session = sessions.get(args, call).session;
    ToolResult result = ToolResult.ofJson(run(args, session.network()));
    boolean reachesTabs = args.action() == Action.HEADERS || args.action() == Action.THROTTLE;
    return reachesTabs ? result.withNotes(Reports.of(session.takeEvents())) : result;
  }

  private static void requireOnlyItsArguments(Network args) {
    String takes = args.action().takes;
    List<String> known = List.of(("action, session_id, " + takes).split(", ", -1));
    Json.tree(args).properties().stream()
        .filter(given -> !known.contains(given.getKey()) && !given.getValue().isNull())
        .findFirst()
        .ifPresent(
            other -> {
              throw ObolException.invalid(
                  "The action " + args.action().label() + " does not take " + other.getKey() + ".",
                  "Name another action; this one takes "
                      + (takes.isEmpty() ? "no arguments" : takes)
                      + ".");
            });
  }

  private JsonNode run(Network args, BrowserNetwork network) {
    return switch (args.action()) {
      case REQUESTS ->
          field(
              "requests",
              network.requests().stream()
                  .filter(r -> args.url() == null || UrlPattern.matches(args.url(), r.url()))
                  .toList());
      case BODY ->
          body(
              network.responseBody(
                  required(args, args.id(), "id", "The action requests lists the ids.")),
              args.filePath());
      case CONSOLE -> field("console", network.console());
      case HAR ->
          args.filePath() == null
              ? network.har(false)
              : Reports.save(
                  engine, args.filePath(), Json.write(network.har(true)).getBytes(UTF_8));
      case CLEAR -> {
        network.clear();
        yield field("cleared", true);
      }
      case BLOCK -> {
        network.block(
            Set.copyOf(
                required(args, args.types(), "types", "Give an empty list to block nothing.")));
        yield field("blocked", args.types());
      }
      case MOCK -> {
        network.mock(mockOf(args));
        yield field("mocked", args.url());
      }
      case UNMOCK -> {
        if (args.url() == null) {
          network.removeMocks();
        }
        yield field("unmocked", args.url() == null || network.removeMock(args.url()));
      }
      case HEADERS -> setHeaders(args, network);
      case THROTTLE -> {
        var wanted =
            new BrowserNetwork.Throttle(
                Duration.ofMillis(orZero(args.latencyMs())),
                orZero(args.downloadKbps()),
                orZero(args.uploadKbps()));
        network.throttle(wanted);
        yield field("throttled", !wanted.equals(BrowserNetwork.Throttle.NONE));
      }
      case OFFLINE, ONLINE -> {
        network.setOffline(args.action() == Action.OFFLINE);
        yield field("offline", args.action() == Action.OFFLINE);
      }
    };
  }

  private JsonNode setHeaders(Network args, BrowserNetwork network) {
    String origin =
        required(
            args,
            args.url(),
            "url",
            "Name the origin that gets them, such as https://example.com.");
    Map<String, String> headers =
        new TreeMap<>(
            required(args, args.headers(), "headers", "Give an empty object to add none."));
    String host = Urls.parse(origin).host();
    headers.replaceAll((name, value) -> engine.get(Engine.SECRETS).expand(value, host));
    network.setHeaders(origin, headers);
    return field("headers", headers.keySet());
  }

  private static BrowserNetwork.Mock mockOf(Network args) {
    String body = Objects.requireNonNullElse(args.body(), "");
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.put(
        "Content-Type",
        (body.matches("(?s)\\s*[\\[{].*") ? "application/json" : "text/html") + "; charset=utf-8");
    headers.putAll(Objects.requireNonNullElse(args.headers(), Map.of()));
    return new BrowserNetwork.Mock(
        required(args, args.url(), "url", "Give a part of the URL to answer."),
        Objects.requireNonNullElse(args.status(), 200),
        headers,
        body);
  }

  private JsonNode body(byte[] body, @Nullable String filePath) {
    if (filePath != null) {
      return Reports.save(engine, filePath, body);
    }
    if (TextDecoder.isBinary(body, null)) {
      throw new ObolException(ErrorCode.UNSUPPORTED, "The body is not text.", "Give file_path.");
    }
    return field("body", TextDecoder.decode(body));
  }

  private static JsonNode field(String name, @Nullable Object value) {
    return Json.object().set(name, Json.tree(value));
  }

  private static int orZero(@Nullable Integer number) {
    return number == null ? 0 : number;
  }

  private static <T> T required(Network args, @Nullable T value, String name, String hint) {
    if (value == null) {
      throw ObolException.invalid(
          "The action " + args.action().label() + " needs " + name + ".", hint);
    }
    return value;
  }
}
