package dev.obol.tools.graph.internal.source;

import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.internal.Redaction;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.settings.Secrets;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import dev.obol.tools.graph.internal.source.api.Expansion;
import dev.obol.tools.graph.internal.source.csv.CsvParams;
import dev.obol.tools.graph.internal.source.csv.CsvSource;
import dev.obol.tools.graph.internal.source.feed.FeedParams;
import dev.obol.tools.graph.internal.source.feed.FeedSource;
import dev.obol.tools.graph.internal.source.feed.SitemapSource;
import dev.obol.tools.graph.internal.source.graphql.GraphQlParams;
import dev.obol.tools.graph.internal.source.graphql.GraphQlSource;
import dev.obol.tools.graph.internal.source.openapi.OpenApiParams;
import dev.obol.tools.graph.internal.source.openapi.OpenApiSource;
import dev.obol.tools.graph.internal.source.rest.RestParams;
import dev.obol.tools.graph.internal.source.rest.RestSource;
import dev.obol.tools.graph.internal.source.socket.SocketParams;
import dev.obol.tools.graph.internal.source.socket.SocketSource;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Lists the source services, and runs one for a tool. */
final class Sources {
  private Sources() {}

  static List<Service<?>> all(Engine engine) {
    return List.of(
        new Service<>(
            List.of("rest", "rest-api"),
            RestParams.class,
            (params, call) -> RestSource.run(engine, params, call)),
        new Service<>(
            List.of("graphql"),
            GraphQlParams.class,
            (params, call) -> engine.get(GraphQlSource.PART).run(params, call)),
        new Service<>(
            List.of("openapi"),
            OpenApiParams.class,
            (params, call) -> engine.get(OpenApiSource.PART).run(params, call)),
        new Service<>(
            List.of("sitemap"),
            SitemapSource.Params.class,
            (params, call) -> SitemapSource.run(engine, params, call)),
        new Service<>(
            List.of("rss", "rss-feed", "feed"),
            FeedParams.class,
            (params, call) -> FeedSource.run(engine, params, call)),
        new Service<>(
            List.of("websocket"),
            SocketParams.class,
            (params, call) -> SocketSource.run(engine, params, call)),
        new Service<>(
            List.of("csv", "tsv"),
            CsvParams.class,
            (params, call) -> CsvSource.run(engine, params, call)));
  }

  /**
   * Expands {@code ${env:NAME}} where a login may stand, and keeps the values out of the result.
   */
  static ToolResult asTool(
      Engine engine, String kind, Record arguments, int timeoutSecs, ToolCall call) {
    Service<?> service =
        all(engine).stream().filter(one -> one.kinds().contains(kind)).findFirst().orElseThrow();
    ObjectNode written = Json.tree(arguments).asObject().without("timeout_secs");
    ObjectNode logins =
        written.deepCopy().retain("url", "auth", "headers", kind.equals("rest") ? "query" : "url");
    Secrets secrets = engine.get(Engine.SECRETS);
    Redaction redaction = new Redaction(secrets.valuesIn(Json.write(logins)));
    ServiceOutput output =
        redaction.guard(
            () -> {
              String host =
                  written.has("url")
                      ? Expansion.hostOf(written.path("url").asString(), secrets)
                      : null;
              written.setAll(Expansion.of(logins, secrets, host).asObject());
              return service.run(
                  written,
                  ServiceCall.standalone(Duration.ofSeconds(timeoutSecs), call.progress()));
            });
    return ToolResult.ofJson(
        Json.object()
            .set("data", redaction.apply(output.data()))
            .set("metadata", redaction.apply(output.metadata())));
  }
}
