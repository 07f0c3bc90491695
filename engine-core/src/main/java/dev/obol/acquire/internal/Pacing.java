package dev.obol.acquire.internal;

import dev.obol.acquire.RuntimePolicy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Keeps pages that share a slow rate from all running out of time in its queue. */
public final class Pacing {
  /** A warm-up and the page, at each of two tiers. */
  private static final int REQUESTS_PER_PAGE = 4;

  private Pacing() {}

  /** Returns how many pages of one site can be under way and still each end within the time. */
  public static int atOnce(@Nullable RuntimePolicy policy, Duration time) {
    Double rate = policy == null ? null : policy.rateLimitRps();
    return rate == null
        ? Integer.MAX_VALUE
        : Math.max(1, (int) (rate * time.toMillis() / 1000 / REQUESTS_PER_PAGE));
  }
}
