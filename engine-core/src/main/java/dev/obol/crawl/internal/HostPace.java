package dev.obol.crawl.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.internal.RateLimiter;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.SharedPace;
import dev.obol.net.Trust;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How fast one host may be asked, shared by every job of the process. The number of requests at
 * once halves when the host pushes back, shrinks as it slows down, and otherwise creeps up. In a
 * cluster, the gap, Retry-After and the polite number at once hold for all processes together.
 */
final class HostPace {
  static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);

  private static final int POLITE_CONCURRENCY = 4;
  private static final Duration POLITE_GAP = Duration.ofMillis(250);
  private static final double WIDEST = 256;
  private static final long FIRST_PENALTY = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long LONGEST_PENALTY = TimeUnit.SECONDS.toNanos(10);
  private static final long SLOW = TimeUnit.SECONDS.toNanos(1);
  private static final long GLANCE = TimeUnit.MILLISECONDS.toNanos(100);

  /**
   * What a job asks for. Null means the default: polite to a public host, and no limit otherwise.
   *
   * @param leastGap from robots.txt
   */
  record Wish(@Nullable Integer concurrency, @Nullable Duration gap, Duration leastGap) {}

  private final RateLimiter limiter = new RateLimiter(this::take);
  private final String origin;
  private final Cluster cluster;
  private final @Nullable SharedPace shared;
  private final Set<Long> sharedTurns = new HashSet<>();
  private boolean isPublic;
  private boolean polite;
  private long notBefore = System.nanoTime();
  private double window = WIDEST;
  private int running;
  private long gap;
  private long penalty;
  private long lastStart = System.nanoTime() - LONGEST_PAUSE.toNanos();
  private long lastCut = lastStart;
  private double latency;
  private double bestLatency = Double.MAX_VALUE;

  HostPace(String origin, boolean looksPublic, Cluster cluster) {
    this.origin = origin;
    this.cluster = cluster;
    this.shared = cluster.pace().orElse(null);
    this.isPublic = looksPublic;
  }

  /** Waits for a turn, and returns when it began. Call {@link #leave} afterwards. */
  synchronized long enter(Wish wish, BooleanSupplier stopping) {
    try {
      while (true) {
        if (stopping.getAsBoolean()) {
          throw new ObolException(ErrorCode.CANCELLED, "The job was stopped.", "Resume it.");
        }
        Duration wanted = wish.gap() != null ? wish.gap() : isPublic ? POLITE_GAP : Duration.ZERO;
        gap = Math.max(penalty, Math.max(wanted.toNanos(), wish.leastGap().toNanos()));
        gap = Math.max(gap, TimeUnit.MILLISECONDS.toNanos(cluster.live().minDelayMs()));
        polite = isPublic && wish.concurrency() == null;
        double most = polite ? Math.min(window, POLITE_CONCURRENCY) : window;
        long wait = running + 1 > most ? GLANCE : limiter.tryAcquire().toNanos();
        if (wait == 0) {
          running++;
          return lastStart;
        }
        TimeUnit.NANOSECONDS.timedWait(this, Math.min(wait, GLANCE));
      }
    } catch (InterruptedException e) {
      throw ObolException.interrupted(e);
    }
  }

  /** Ends a turn, with its response if one came. */
  synchronized void leave(long began, @Nullable FetchResponse response) {
    long now = System.nanoTime();
    if (response != null) {
      isPublic = response.trust() == Trust.REMOTE;
    }
    Optional<Duration> pause = Optional.empty();
    if (response != null && (response.status() == 429 || response.status() == 503)) {
      pause =
          response
              .retryAfter()
              .map(wait -> wait.compareTo(LONGEST_PAUSE) > 0 ? LONGEST_PAUSE : wait);
      pause.ifPresent(limiter::pause);
      // The requests that were already out say nothing about the last cut.
      if (began - lastCut > 0) {
        penalty =
            running > 1 ? penalty : Math.min(LONGEST_PENALTY, Math.max(FIRST_PENALTY, 2 * penalty));
        window = Math.max(1, Math.min(window, running) / 2);
        lastCut = now;
      }
    } else {
      observe(now - began, response);
    }
    running--;
    notifyAll();
    if (shared != null && pause.isPresent()) {
      shared.pause(origin, pause.get());
    }
    if (shared != null && sharedTurns.remove(began)) {
      shared.end(origin, began);
    }
  }

  private void observe(long took, @Nullable FetchResponse response) {
    boolean answered = response != null;
    // robots.txt, a redirect or an error comes quickly even from a host whose pages never do.
    boolean isPage =
        response != null && response.status() / 100 == 2 && !response.url().endsWith("/robots.txt");
    if (isPage || took > SLOW) {
      latency = latency == 0 ? took : 0.8 * latency + 0.2 * took;
    }
    if (isPage) {
      // A host that is still slow at one request is slow by nature, and not from this crawl.
      boolean isUnloaded = window < 2 && running == 1;
      bestLatency = isUnloaded ? latency : Math.min(bestLatency * 1.01, latency);
    }
    if (took > SLOW && latency > SLOW && latency > 3 * bestLatency) {
      window = Math.max(1, Math.min(window, running) - 1);
    } else if (answered) {
      window = Math.min(WIDEST, window + 1 / (4 * window));
      penalty = penalty < FIRST_PENALTY / 2 ? 0 : penalty / 4 * 3;
    }
  }

  private long take(long now) {
    long wait = Math.max(lastStart + gap - now, notBefore - now);
    if (wait <= 0 && shared != null) {
      wait =
          shared
              .take(origin, Duration.ofNanos(gap), polite ? POLITE_CONCURRENCY : 0, now)
              .toNanos();
      // One refusal answers for every thread that waits here.
      notBefore = now + wait;
      if (wait == 0 && polite) {
        sharedTurns.add(now);
      }
    }
    if (wait <= 0) {
      lastStart = now;
    }
    return Math.max(0, wait);
  }
}
