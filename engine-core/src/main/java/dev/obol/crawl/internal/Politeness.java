package dev.obol.crawl.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import crawlercommons.robots.BaseRobotRules;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchInterceptor;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Urls;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.JobContext;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.proxy.ProxyPool;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * Makes one job's requests obey robots.txt and each host's pace, by the route that the job chose.
 */
public final class Politeness {
  private static final Part<Cache<String, HostPace>> PACES =
      Part.of(engine -> Caffeine.newBuilder().maximumSize(10_000).executor(Runnable::run).build());

  /** Waiting for a turn does not count against a request's own time limit. */
  private static final Duration WITH_WAITS = Duration.ofDays(1);

  /**
   * How a job wants to behave.
   *
   * @param concurrency null for the polite default
   * @param gap null for the polite default
   * @param timeout of each attempt
   */
  public record Manners(
      boolean respectsRobots,
      @Nullable Integer concurrency,
      @Nullable Duration gap,
      Duration timeout,
      boolean proxied) {}

  private final JobContext job;
  private final Manners manners;
  private final Robots robots = new Robots();

  private final Function<FetchRequest, FetchResponse> robotsLoader;

  public Politeness(JobContext job, Manners manners) {
    this(job, manners, request -> job.engine().get(Fetcher.PART).fetch(request));
  }

  Politeness(JobContext job, Manners manners, Function<FetchRequest, FetchResponse> robotsLoader) {
    this.robotsLoader = robotsLoader;
    this.job = job;
    this.manners = manners;
  }

  /**
   * Returns the turns to take at a request's host, or nothing if robots.txt forbids the request.
   */
  public Optional<Turns> admit(FetchRequest request) {
    if (!manners.respectsRobots()) {
      return Optional.of(new Turns(Duration.ZERO));
    }
    BaseRobotRules rules =
        robots.rulesFor(Urls.parse(request.url()), url -> fetchRobots(request, url));
    return rules.isAllowed(request.url())
        ? Optional.of(new Turns(Duration.ofMillis(Math.max(0, rules.getCrawlDelay()))))
        : Optional.empty();
  }

  /** Throws if the job's route is the proxy pool, and this process has no proxy. */
  public void requireProxies() {
    if (manners.proxied() && job.engine().get(ProxyPool.PART).proxies().isEmpty()) {
      throw new ObolException(
          ErrorCode.PROXY,
          "It needs proxies, and OBOL_PROXIES gives this process none.",
          "Set OBOL_PROXIES on each worker.");
    }
  }

  /** A step for each hop of a request that follows its own redirects. */
  public FetchResponse refuseForbidden(FetchRequest hop, FetchInterceptor.Next next) {
    if (admit(hop).isEmpty()) {
      throw new ObolException(
          ErrorCode.DENIED,
          "robots.txt forbids " + Urls.forMessage(hop.url()) + ".",
          "Leave that URL out.");
    }
    return next.fetch(hop);
  }

  static String originOf(HttpUrl url) {
    return url.scheme() + "://" + url.host() + ":" + url.port();
  }

  private FetchResponse fetchRobots(FetchRequest page, String url) {
    FetchRequest.Builder request = FetchRequest.get(url).trust(page.trust());
    page.headers().forEach(request::header);
    return robotsLoader.apply(new Turns(Duration.ZERO).paced(request.removeBody()).build());
  }

  /** Paces requests, at no less than a host's Crawl-delay. */
  public final class Turns {
    private final HostPace.Wish wish;

    private Turns(Duration crawlDelay) {
      this.wish = new HostPace.Wish(manners.concurrency(), manners.gap(), crawlDelay);
    }

    /** Makes each attempt of the request wait for its turn, and take the job's route. */
    public FetchRequest.Builder paced(FetchRequest.Builder request) {
      request.timeout(WITH_WAITS).onEachAttempt(this::attempt);
      return manners.proxied()
          ? request.around(job.engine().get(ProxyPool.PART).rotation())
          : request;
    }

    /** Loads a URL in its host's turn. */
    private FetchResponse take(String url, Supplier<FetchResponse> load) {
      HttpUrl target = Urls.parse(url);
      HostPace pace =
          job.engine()
              .get(PACES)
              .get(
                  originOf(target),
                  ignored ->
                      new HostPace(
                          originOf(target), looksPublic(target), job.engine().get(Cluster.PART)));
      long began = pace.enter(wish, job.stopping());
      FetchResponse response = null;
      try {
        response = load.get();
        return response;
      } finally {
        pace.leave(began, response);
      }
    }

    private FetchResponse attempt(FetchRequest request, FetchInterceptor.Next next) {
      FetchResponse response =
          take(
              request.url(),
              () -> next.fetch(request.toBuilder().timeout(manners.timeout()).build()));
      boolean tooLong =
          response.status() >= 400
              && response
                  .retryAfter()
                  .filter(wait -> wait.compareTo(HostPace.LONGEST_PAUSE) > 0)
                  .isPresent();
      return tooLong ? response.orThrow() : response;
    }

    private boolean looksPublic(HttpUrl url) {
      return job.engine().get(NetworkPolicy.PART).trustOfContent(url.host(), Trust.CALLER)
          == Trust.REMOTE;
    }
  }
}
