package dev.obol.module;

import dev.obol.cache.internal.PageCache;
import dev.obol.cache.internal.PageText;
import dev.obol.cache.internal.PageVisit;
import dev.obol.crawl.internal.Politeness;
import dev.obol.engine.Engine;
import dev.obol.fetch.Cookies;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.RateLimiter;
import dev.obol.internal.Threads;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.JobContext;
import dev.obol.net.Trust;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Sends one run's requests, with its module's options and the download middleware. */
final class Downloader {
  private static final Duration LONGEST_WAIT = Duration.ofDays(1);

  private final Engine engine;
  private final CrawlerModule module;
  private final Middleware middleware;
  private final Politeness politeness;
  private final @Nullable RateLimiter limiter;
  private final Cookies session = new Cookies();

  Downloader(JobContext job, CrawlerModule module, Middleware middleware) {
    this.engine = job.engine();
    this.module = module;
    this.middleware = middleware;
    this.limiter = module.gap == null ? null : limiterOf(job, module.gap);
    this.politeness =
        new Politeness(
            job,
            new Politeness.Manners(
                module.respectsRobots,
                module.concurrency,
                module.gap == null ? null : Duration.ZERO,
                Objects.requireNonNullElse(module.timeout, engine.settings().get(Fetcher.TIMEOUT)),
                module.proxied));
  }

  private static RateLimiter limiterOf(JobContext job, Duration gap) {
    return job.engine()
        .get(Cluster.PART)
        .pace()
        .map(shared -> new RateLimiter(now -> shared.take(job.id(), gap, 0, now).toNanos()))
        .orElseGet(() -> RateLimiter.slidingWindow(1, gap));
  }

  void requireProxies() {
    politeness.requireProxies();
  }

  /** Returns the response, or nothing if robots.txt forbids the request. */
  Optional<FetchResponse> download(Request request, Trust trust) {
    FetchRequest.Builder fetch = request.toFetch(engine.get(Engine.SECRETS)).trust(trust);
    Optional<Politeness.Turns> turns = politeness.admit(fetch.build());
    if (turns.isEmpty()) {
      return Optional.empty();
    }
    request
        .option("sleep_ms")
        .ifPresent(millis -> Threads.sleep(Duration.ofMillis(millis.asLong())));
    middleware.download.inOrder().forEach(fetch::around);
    fetch.onEachHop(politeness::refuseForbidden);
    if (request.option("session").map(JsonNode::asBoolean).orElse(module.session)) {
      fetch.cookies(session);
    }
    Duration maxAge =
        request
            .option("cache_ms")
            .map(millis -> Duration.ofMillis(millis.asLong()))
            .orElse(module.cacheAge);
    Optional<PageVisit> cache =
        maxAge.isZero() ? Optional.empty() : Optional.of(engine.get(PageCache.PART).visit(maxAge));
    cache.ifPresent(fetch::onEachHop);
    RateLimiter rate = limiter;
    if (rate != null) {
      fetch.onEachAttempt(
          (attempt, next) -> {
            rate.acquire(LONGEST_WAIT);
            return next.fetch(attempt);
          });
    }
    FetchResponse response = engine.get(Fetcher.PART).fetch(turns.get().paced(fetch).build());
    cache.ifPresent(
        visit -> visit.keep(() -> new PageText("", response.isBinary() ? "" : response.text())));
    return Optional.of(request.option("any_status").isPresent() ? response : response.orThrow());
  }
}
