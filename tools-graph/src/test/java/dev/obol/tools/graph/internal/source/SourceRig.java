package dev.obol.tools.graph.internal.source;

import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.settings.Settings;
import dev.obol.testing.Site;
import dev.obol.tool.Progress;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.internal.Binder;
import dev.obol.tools.graph.internal.Families;
import dev.obol.tools.graph.internal.integration.Integrations;
import java.time.Duration;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;

/**
 * An engine and a site. Arguments are JSON with bare names and single quotes, and ~ is the site.
 */
public final class SourceRig implements AutoCloseable {
  public final Site site = Site.start();
  public Duration timeout = Duration.ofMinutes(1);
  private Settings settings = Settings.of(Map.of("OBOL_HTTP_RETRIES", "0"));
  private UnaryOperator<Engine.Builder> parts = UnaryOperator.identity();
  private Engine engine;

  public SourceRig set(String name, String value) {
    settings = settings.with(name, value);
    return this;
  }

  public void parts(UnaryOperator<Engine.Builder> replacements) {
    parts = replacements;
  }

  public synchronized Engine engine() {
    if (engine == null) {
      engine = parts.apply(Engine.builder(settings)).build();
    }
    return engine;
  }

  public static JsonNode json(String text) {
    return Json.mapper()
        .reader()
        .with(JsonReadFeature.ALLOW_SINGLE_QUOTES)
        .with(JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES)
        .readTree(text);
  }

  public static void answer(Site.Exchange exchange, String looseJson) throws Exception {
    exchange.json(json(looseJson).toString());
  }

  public static String query(Site.Exchange exchange, String name) {
    return HttpUrl.get("http://site.test" + exchange.target()).queryParameter(name);
  }

  public JsonNode tool(String name, String arguments) {
    return call(
        Families.tools(engine()).stream()
            .filter(tool -> tool.name().equals(name))
            .findFirst()
            .orElseThrow(),
        parse(arguments));
  }

  public JsonNode service(String kind, String parameters) {
    return run(
        Stream.of(new Families(), new Integrations())
            .flatMap(provider -> provider.services(engine()).stream())
            .filter(service -> service.kinds().contains(kind))
            .findFirst()
            .orElseThrow(),
        parse(parameters));
  }

  public JsonNode parse(String arguments) {
    return json(arguments.replace("~", site.url("")));
  }

  private static <A extends Record> JsonNode call(Tool<A> tool, JsonNode arguments) {
    return tool.handle(
            Binder.bind(arguments, tool.argumentType()), ToolCall.reportingTo(Progress.NONE))
        .json();
  }

  private JsonNode run(Service<?> service, JsonNode parameters) {
    return Json.tree(service.run(parameters, ServiceCall.standalone(timeout, Progress.NONE)));
  }

  @Override
  public void close() {
    if (engine != null) {
      engine.close();
    }
    site.close();
  }
}
