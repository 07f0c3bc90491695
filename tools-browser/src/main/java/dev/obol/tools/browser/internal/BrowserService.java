package dev.obol.tools.browser.internal;

import dev.obol.acquire.Acquired;
import dev.obol.acquire.Acquisition;
import dev.obol.acquire.AcquisitionMode;
import dev.obol.acquire.RuntimePolicy;
import dev.obol.acquire.internal.Judge;
import dev.obol.block.Detection;
import dev.obol.browser.BrowserPool;
import dev.obol.browser.Readiness;
import dev.obol.browser.RenderedPage;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.StealthLevel;
import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.page.PageReader;
import dev.obol.page.ReadOptions;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.pipeline.ServiceProvider;
import dev.obol.tool.Arg;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The pipeline service {@code browser}: the HTML of a page after its scripts have run. */
public final class BrowserService implements ServiceProvider {

  /** With this block, the node takes the cheapest tier that works, which may not be a browser. */
  record AcquisitionBlock(
      @Arg(byDefault = "true") boolean enabled,
      @Nullable AcquisitionMode mode,
      @Arg(aliases = "selector_wait") @Nullable String waitForSelector,
      @Arg(min = 0, max = 3600) @Nullable Double totalTimeoutSecs,
      @Arg(byDefault = "false", aliases = "use_browserbase") boolean browserbaseEnabled) {}

  record Parameters(
      String url,
      @Arg(aliases = "wait_until") @Nullable Readiness waitStrategy,
      @Arg(aliases = "selector_wait") @Nullable String waitForSelector,
      @Nullable Integer viewportWidth,
      @Nullable Integer viewportHeight,
      @Nullable String userAgent,
      @Nullable String locale,
      @Nullable StealthLevel stealthLevel,
      @Nullable Boolean headless,
      @Nullable AcquisitionBlock acquisition,
      @Nullable ObjectNode policy) {
    Parameters {
      if ((viewportWidth == null) != (viewportHeight == null)) {
        throw new IllegalArgumentException("Give both viewport_width and viewport_height.");
      }
    }
  }

  @Override
  public List<Service<?>> services(Engine engine) {
    return List.of(
        new Service<>(
            List.of("browser"), Parameters.class, (params, call) -> run(engine, params, call)));
  }

  private static ServiceOutput run(Engine engine, Parameters params, ServiceCall call) {
    List<String> notApplied = new ArrayList<>();
    if (Boolean.FALSE.equals(params.headless())) {
      notApplied.add("headless");
    }
    AcquisitionBlock block = params.acquisition();
    boolean climbs = block != null && block.enabled();
    if (climbs || params.policy() != null) {
      return acquire(engine, params, climbs ? block : null, call, notApplied);
    }
    RenderedPage page =
        render(engine, params, call.request(params.url()).build(), params.waitForSelector());
    Optional<Detection> blocked = Judge.blockIn(page.toResponse());
    if (blocked.isPresent()) {
      throw blocked.get().toFailure(page.url(), page.status());
    }
    page.toResponse().orThrow();
    call.received(page.trust());
    ObjectNode metadata =
        Json.object()
            .put("status", page.status())
            .put("url", page.url())
            .put("title", page.title());
    if (!notApplied.isEmpty()) {
      metadata.set("not_applied", Json.tree(notApplied));
    }
    return ServiceOutput.of(page.html(), metadata);
  }

  private static ServiceOutput acquire(
      Engine engine,
      Parameters params,
      @Nullable AcquisitionBlock block,
      ServiceCall call,
      List<String> notApplied) {
    FetchRequest.Builder request = call.request(params.url());
    if (params.userAgent() != null) {
      request.header("User-Agent", params.userAgent());
    }
    Acquisition.Builder how =
        Acquisition.builder()
            .policy(params.policy() == null ? null : RuntimePolicy.parse(params.policy()));
    String selector = params.waitForSelector();
    if (block == null) {
      how.alwaysRender();
    } else {
      how.mode(block.mode());
      selector = selector == null ? block.waitForSelector() : selector;
      if (block.totalTimeoutSecs() != null) {
        request.timeout(Sessions.secondsOf(block.totalTimeoutSecs()));
      }
    }
    Acquirer acquirer = new Acquirer(engine, selector, null);
    Acquired acquired =
        acquirer.acquire(request.build(), how, block != null && block.browserbaseEnabled());
    FetchResponse page = acquired.response();
    call.received(page.trust());
    ObjectNode metadata =
        Json.object()
            .put("status", page.status())
            .put("url", page.url())
            .put("title", PageReader.read(page, ReadOptions.defaults()).title().orElse(""))
            .put("strategy_used", acquirer.strategy())
            .put("escalation_tier", acquired.tier().wireName())
            .set("diagnostics", acquirer.diagnostics(false));
    // The ladder sets up its own sessions.
    List<String> ignored = new ArrayList<>(notApplied);
    Optional.ofNullable(params.waitStrategy()).ifPresent(given -> ignored.add("wait_strategy"));
    Optional.ofNullable(params.viewportWidth()).ifPresent(given -> ignored.add("viewport"));
    Optional.ofNullable(params.stealthLevel()).ifPresent(given -> ignored.add("stealth_level"));
    Optional.ofNullable(params.locale()).ifPresent(given -> ignored.add("locale"));
    return ServiceOutput.of(
        page.text(),
        ignored.isEmpty() ? metadata : metadata.set("not_applied", Json.tree(ignored)));
  }

  /** Goes through the fetcher, whose outer steps choose a proxy and move on from one that fails. */
  private static RenderedPage render(
      Engine engine, Parameters params, FetchRequest request, @Nullable String selector) {
    Readiness readiness = Objects.requireNonNullElse(params.waitStrategy(), Readiness.SETTLED);
    BrowserPool pool = engine.get(BrowserPool.PART);
    List<RenderedPage> attempts = new ArrayList<>();
    engine
        .get(Fetcher.PART)
        .fetchBy(
            routed -> {
              Duration time = routed.timeout().orElseThrow();
              RenderedPage page =
                  pool.inSession(
                      options(params, routed),
                      time,
                      session -> session.page().render(routed.url(), readiness, selector));
              attempts.add(page);
              return page.toResponse();
            },
            request);
    return attempts.get(attempts.size() - 1);
  }

  private static SessionOptions options(Parameters params, FetchRequest request) {
    Integer width = params.viewportWidth();
    Integer height = params.viewportHeight();
    return SessionOptions.builder()
        .proxy(request.proxy().orElse(null))
        .trust(request.trust())
        .viewport(
            width == null || height == null ? null : new SessionOptions.Viewport(width, height))
        .userAgent(params.userAgent())
        .locale(params.locale())
        .stealth(params.stealthLevel())
        .build();
  }
}
