package dev.obol.tools.graph.internal.scrape;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.Fetcher;
import dev.obol.net.ProxyEndpoint;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.Trait;
import dev.obol.tool.ToolResult;
import dev.obol.tools.graph.internal.Family;
import dev.obol.tools.graph.internal.source.api.Auth;
import dev.obol.tools.graph.internal.source.api.Credentials;
import dev.obol.tools.graph.internal.source.rest.RestBodies;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Declares {@code graph_scrape} and the {@code http} service. */
public final class ScrapeFamily implements Family {
  record ScrapeArgs(
      String url,
      @Arg(value = "Default 30", min = 1, max = 3600) @Nullable Integer timeoutSecs,
      @Arg("http, https, socks4 or socks5 URL") @Nullable String proxyUrl,
      @Arg(value = "Vary the User-Agent", byDefault = "true") boolean rotateUa) {}

  record HttpParams(
      String url,
      @Arg(byDefault = "GET") String method,
      @Arg(byDefault = "{}") Map<String, String> headers,
      @Arg(byDefault = "{}") ObjectNode query,
      @Nullable Auth auth,
      @Nullable JsonNode body,
      @Nullable String userAgent,
      @Arg(aliases = "rotate_user_agent") @Nullable Boolean rotateUa,
      @Nullable String proxyUrl,
      @Arg(byDefault = "true") boolean followRedirects,
      @Arg(min = 0, max = 100) @Nullable Integer maxRedirects,
      @Nullable ObjectNode policy) {}

  @Override
  public List<Tool<?>> tools(Engine engine) {
    return List.of(
        Tool.named("graph_scrape", ScrapeArgs.class)
            .alias("scrape")
            .description(
                "Fetch a URL's raw body (HTML, JSON, text), with retries. To read a page, graph_read costs far fewer tokens.")
            .traits(Trait.READ_ONLY, Trait.OPEN_WORLD)
            .handler((args, call) -> ToolResult.ofJson(scrape(engine, args))));
  }

  @Override
  public List<Service<?>> services(Engine engine) {
    return List.of(
        new Service<>(
            List.of("http"), HttpParams.class, (params, call) -> http(engine, params, call)),
        Escalation.service(engine));
  }

  private static ServiceOutput scrape(Engine engine, ScrapeArgs args) {
    FetchRequest.Builder request = FetchRequest.get(args.url());
    if (args.timeoutSecs() != null) {
      request.timeout(Duration.ofSeconds(args.timeoutSecs()));
    }
    return send(engine, request, args.proxyUrl(), args.rotateUa(), null);
  }

  private static ServiceOutput http(Engine engine, HttpParams params, ServiceCall call) {
    FetchRequest.Builder request =
        call.request(params.url())
            .method(params.method())
            .followRedirects(params.followRedirects());
    if (params.maxRedirects() != null) {
      request.maxRedirects(params.maxRedirects());
    }
    params.headers().forEach(request::header);
    Credentials.add(engine, RestBodies.addQuery(request, params.query()), params.auth());
    JsonNode body = params.body();
    if (body != null && body.isString()) {
      request.body(
          body.asString().getBytes(UTF_8),
          request.build().header("Content-Type").orElse("text/plain; charset=utf-8"));
    } else if (body != null) {
      RestBodies.write(request, body);
    }
    if (params.userAgent() != null) {
      request.header("User-Agent", params.userAgent());
    }
    return send(
        engine,
        request,
        params.proxyUrl(),
        Boolean.TRUE.equals(params.rotateUa()),
        params.policy());
  }

  private static ServiceOutput send(
      Engine engine,
      FetchRequest.Builder request,
      @Nullable String proxyUrl,
      boolean rotateUa,
      @Nullable ObjectNode policy) {
    if (proxyUrl != null && !proxyUrl.isEmpty()) {
      request.proxy(ProxyEndpoint.parse(proxyUrl));
    }
    if (rotateUa) {
      Scraper.rotateUserAgent(engine, request);
    }
    return policy == null
        ? Scraper.describe(engine.get(Fetcher.PART).fetch(request.build()))
        : Escalation.fetch(engine, request, Escalation.under(policy));
  }
}
