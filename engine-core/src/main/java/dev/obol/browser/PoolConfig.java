package dev.obol.browser;

import dev.obol.error.ObolException;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.time.Duration;

/**
 * The sizes and times of a {@link BrowserPool}. Sizes count sessions, which share one browser.
 * Immutable.
 */
public final class PoolConfig {
  private static final Setting<Integer> MIN = Setting.integer("OBOL_POOL_MIN", 2, 0, 1000);
  private static final Setting<Integer> MAX = Setting.integer("OBOL_POOL_MAX", 10, 1, 1000);
  private static final Setting<Duration> IDLE = Setting.seconds("OBOL_POOL_IDLE_SECS", 300);
  private static final Setting<Duration> ACQUIRE = Setting.seconds("OBOL_POOL_ACQUIRE_SECS", 5);
  private static final Setting<Duration> SESSION = Setting.seconds("OBOL_SESSION_IDLE_SECS", 1800);

  private final int minSize;
  private final int maxSize;
  private final Duration idleTimeout;
  private final Duration acquireTimeout;
  private final Duration sessionTimeout;

  private PoolConfig(
      int minSize,
      int maxSize,
      Duration idleTimeout,
      Duration acquireTimeout,
      Duration sessionTimeout) {
    if (minSize < 0 || maxSize < Math.max(1, minSize)) {
      throw ObolException.invalid(
          "A browser pool cannot have the minimum " + minSize + " and the maximum " + maxSize + ".",
          "Make OBOL_POOL_MAX at least 1 and at least OBOL_POOL_MIN.");
    }
    if (idleTimeout.isNegative() || acquireTimeout.isNegative() || sessionTimeout.isNegative()) {
      throw ObolException.invalid(
          "A browser pool cannot have a negative time-out.", "Give zero or more.");
    }
    this.minSize = minSize;
    this.maxSize = maxSize;
    this.idleTimeout = idleTimeout;
    this.acquireTimeout = acquireTimeout;
    this.sessionTimeout = sessionTimeout;
  }

  /** Returns what the settings ask for. */
  public static PoolConfig of(Settings settings) {
    int max = settings.get(MAX);
    return new PoolConfig(
        settings.isSet(MIN) ? settings.get(MIN) : Math.min(MIN.fallback(), max),
        max,
        settings.get(IDLE),
        settings.get(ACQUIRE),
        settings.get(SESSION));
  }

  /**
   * Returns how many sessions exist, open or warm, once the pool has been used. With 0 none is
   * warmed ahead, and the browser stops when it has been idle.
   */
  public int minSize() {
    return minSize;
  }

  /** Returns how many sessions may be open at once. */
  public int maxSize() {
    return maxSize;
  }

  /** Returns how long warm sessions beyond the minimum are kept. */
  public Duration idleTimeout() {
    return idleTimeout;
  }

  /** Returns how long a caller waits for a place in a full pool. */
  public Duration acquireTimeout() {
    return acquireTimeout;
  }

  /** Returns how long an open session may go unused before it is closed; zero is for ever. */
  public Duration sessionTimeout() {
    return sessionTimeout;
  }

  public PoolConfig withSizes(int min, int max) {
    return new PoolConfig(min, max, idleTimeout, acquireTimeout, sessionTimeout);
  }

  public PoolConfig withIdleTimeout(Duration time) {
    return new PoolConfig(minSize, maxSize, time, acquireTimeout, sessionTimeout);
  }

  public PoolConfig withAcquireTimeout(Duration time) {
    return new PoolConfig(minSize, maxSize, idleTimeout, time, sessionTimeout);
  }

  public PoolConfig withSessionTimeout(Duration time) {
    return new PoolConfig(minSize, maxSize, idleTimeout, acquireTimeout, time);
  }
}
