package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import dev.obol.testing.Needs;
import dev.obol.tool.Content;
import dev.obol.tool.Progress;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import dev.obol.tool.Turn;
import dev.obol.tool.internal.Binder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Calls the browser tools as a client does, and remembers the lines that it was shown. */
final class Agent implements AutoCloseable {
  static final String SECRET = "hunter2-from-env";
  private static Agent shared;

  final Engine engine;
  final BrowserTools provider;
  private final List<Tool<?>> tools;
  private String shown = "";

  Agent(Engine engine) {
    this.engine = engine;
    this.provider = new BrowserTools(engine);
    this.tools = provider.tools();
  }

  /** Returns the agent whose browser most tests share. It closes with the JVM. */
  static synchronized Agent shared() {
    if (shared == null) {
      Settings settings =
          settings("OBOL_ALLOW_CDP", "true", "OBOL_SECRETS", "PIN@127.0.0.1", "PIN", SECRET);
      shared = new Agent(Engine.builder(settings).build());
      Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
    }
    return shared;
  }

  /** Returns settings with a new home, no warm sessions, and these names and values. */
  static Settings settings(String... pairs) {
    Map<String, String> variables = new HashMap<>();
    variables.put("OBOL_CHROME_PATH", Needs.chromium().toString());
    variables.put("OBOL_POOL_MIN", "0");
    variables.put("OBOL_STEALTH_LEVEL", System.getProperty("obol.stealth", "advanced"));
    variables.put("OBOL_LAUNCH_TIMEOUT_SECS", "120");
    try {
      Path target = Files.createDirectories(Path.of("target", "homes"));
      variables.put("OBOL_HOME", Files.createTempDirectory(target, "home").toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (int i = 0; i < pairs.length; i += 2) {
      variables.put(pairs[i], pairs[i + 1]);
    }
    return Settings.of(variables);
  }

  /** Calls {@code browser_<name>} with arguments given as name, value, name, value. */
  ToolResult call(String name, Object... pairs) {
    return callAs(ToolCall.LOCAL_CALLER, name, pairs);
  }

  ToolResult callAs(String caller, String name, Object... pairs) {
    ObjectNode arguments = Json.object();
    for (int i = 0; i < pairs.length; i += 2) {
      arguments.set((String) pairs[i], Json.tree(pairs[i + 1]));
    }
    ToolResult result = run(tool(name), arguments, ToolCall.reportingTo(Progress.NONE).by(caller));
    synchronized (this) {
      shown = lines(result) + "\n" + (lines(result).startsWith("Page:") ? "" : shown);
    }
    return result;
  }

  ObolException fails(String name, Object... pairs) {
    ObolException failure = catchThrowableOfType(ObolException.class, () -> call(name, pairs));
    assertThat(failure).as("the failure of browser_" + name).isNotNull();
    return failure;
  }

  /** Navigates, and returns the snapshot. */
  String open(String url) {
    return lines(call("navigate", "url", url));
  }

  /** Clicks the element whose line has this text, and returns the changed lines. */
  String click(String text) {
    return lines(call("click", "ref", ref(text)));
  }

  /** Runs steps written as JSON with single quotes. */
  ToolResult act(String steps, Object... values) {
    return call("act", "steps", json(steps, values));
  }

  JsonNode eval(String script) {
    return call("eval", "script", script).json().path("result");
  }

  String acquire(Object... options) {
    return call("acquire", options).json().path("session_id").asString();
  }

  /** Returns the reference of the newest line that has this text, in which ' stands for ". */
  synchronized String ref(String text) {
    return shown
        .lines()
        .filter(line -> line.startsWith("@e") && line.contains(text.replace('\'', '"')))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No line has " + text + " in:\n" + shown));
  }

  Path workspace(String file) {
    return engine.get(Engine.WORKSPACE).resolveForWriting(file);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  static JsonNode json(String text, Object... values) {
    return Json.parse(text.formatted(values).replace('\'', '"'), "The test's JSON");
  }

  static String lines(ToolResult result) {
    return result.blocks().stream()
        .filter(Content.Text.class::isInstance)
        .map(block -> ((Content.Text) block).text())
        .collect(Collectors.joining("\n"));
  }

  /** Returns a snapshot's element lines without references, and with ' for ". */
  static List<String> bare(String snapshot) {
    return snapshot
        .lines()
        .filter(line -> line.matches("(- )?@e.*"))
        .map(line -> line.replaceFirst("@e\\d+ ", "").replace('"', '\''))
        .toList();
  }

  @Override
  public void close() {
    engine.close();
  }

  /** Returns the turns of a call with no arguments. */
  List<Turn> turnsOf(String name) {
    return turnsOf(tool(name));
  }

  private static <A extends Record> List<Turn> turnsOf(Tool<A> tool) {
    return tool.turns(Binder.bind(Json.object(), tool.argumentType()));
  }

  private Tool<?> tool(String name) {
    return tools.stream()
        .filter(one -> one.name().equals("browser_" + name))
        .findFirst()
        .orElseThrow();
  }

  private static <A extends Record> ToolResult run(
      Tool<A> tool, JsonNode arguments, ToolCall call) {
    return tool.handle(Binder.bind(arguments, tool.argumentType()), call);
  }
}
