package dev.obol.server.internal.proxied;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.Readiness;
import dev.obol.browser.RenderedPage;
import dev.obol.browser.SessionOptions;
import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Deadline;
import dev.obol.proxy.ProxyPool;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.Trait;
import dev.obol.tool.ToolProvider;
import dev.obol.tool.ToolResult;
import dev.obol.tool.Turn;
import dev.obol.tools.graph.internal.scrape.Scraper;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/**
 * {@code scrape_proxied} and {@code browser_proxied}. They never fall back to a direct connection.
 */
public final class ProxiedTools implements ToolProvider {
  private static final List<Turn> AFTER_POOL_CHANGES = List.of(Turn.shared("proxy"));

  record Args(String url, @Arg(byDefault = "30", min = 1, max = 3600) int timeoutSecs) {}

  record Navigation(String title, String url, int status) {}

  record Rendered(Navigation navigation, String html) {}

  private final Engine engine;

  public ProxiedTools(Engine engine) {
    this.engine = engine;
  }

  @Override
  public String group() {
    return "proxied";
  }

  @Override
  public List<Tool<?>> tools() {
    return List.of(
        Tool.named("scrape_proxied", Args.class)
            .description("graph_scrape through the proxy pool, moving on when a proxy fails.")
            .traits(Trait.READ_ONLY, Trait.OPEN_WORLD)
            .turns(args -> AFTER_POOL_CHANGES)
            .handler((args, call) -> scrape(args)),
        Tool.named("browser_proxied", Args.class)
            .description(
                "Get a page's rendered HTML through the proxy pool, moving on when a proxy fails.")
            .traits(Trait.READ_ONLY, Trait.OPEN_WORLD)
            .turns(args -> AFTER_POOL_CHANGES)
            .handler((args, call) -> render(args)));
  }

  private ToolResult scrape(Args args) {
    return ToolResult.ofJson(
        Scraper.describe(
            engine
                .get(Fetcher.PART)
                .fetch(Scraper.rotateUserAgent(engine, throughPool(args)).build())));
  }

  private ToolResult render(Args args) {
    Deadline deadline = Deadline.after(Duration.ofSeconds(args.timeoutSecs()));
    AtomicReference<String> title = new AtomicReference<>("");
    FetchResponse page =
        engine
            .get(Fetcher.PART)
            .fetchBy(
                request -> {
                  RenderedPage rendered = renderOnce(request, deadline);
                  title.set(rendered.title());
                  return rendered.toResponse();
                },
                throughPool(args).build());
    return ToolResult.ofJson(
        new Rendered(
            new Navigation(String.valueOf(title.get()), page.url(), page.status()), page.text()));
  }

  /** A proxy's share of the time starts with its session, so a full pool is not held against it. */
  private RenderedPage renderOnce(FetchRequest request, Deadline deadline) {
    SessionOptions options =
        SessionOptions.builder()
            .proxy(request.proxy().orElseThrow())
            .trust(request.trust())
            .build();
    return engine
        .get(BrowserPool.PART)
        .inSession(
            options,
            deadline.remaining(),
            session ->
                session.within(
                    request.timeout().orElseThrow(),
                    () -> session.page().render(request.url(), Readiness.SETTLED, null)));
  }

  private FetchRequest.Builder throughPool(Args args) {
    return FetchRequest.get(args.url())
        .timeout(Duration.ofSeconds(args.timeoutSecs()))
        .around(engine.get(ProxyPool.PART).rotation());
  }
}
