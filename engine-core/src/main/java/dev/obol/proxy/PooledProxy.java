package dev.obol.proxy;

import dev.failsafe.CircuitBreaker;
import dev.obol.telemetry.internal.Breakers;
import dev.obol.telemetry.internal.Telemetry;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A proxy in the pool, with its live state and figures. Thread-safe. */
public final class PooledProxy {
  /** How much of the recent figures one new outcome makes up. */
  private static final double LEARNING_RATE = 0.2;

  /** The state of a proxy's circuit breaker. */
  public enum Circuit {
    /** In use. */
    CLOSED,
    /** Resting after a run of failures. */
    OPEN,
    /** Rested: one request decides whether it closes or opens again. */
    HALF_OPEN
  }

  private final String id = UUID.randomUUID().toString();
  private final ProxySpec spec;
  private final long position;
  private final CircuitBreaker<Object> breaker;
  private boolean reachable = true;
  private boolean onTrial;
  private long requests;
  private long successes;
  private long failures;
  private int inUse;
  private double totalLatencyMillis;
  private double recentLatencyMillis;
  private double recentSuccessRate = 1;
  private @Nullable String lastError;

  PooledProxy(
      ProxySpec spec, long position, int failureThreshold, Duration cooldown, Telemetry telemetry) {
    this.spec = spec;
    this.position = position;
    this.breaker =
        Breakers.reporting(telemetry, "proxy")
            .withFailureThreshold(failureThreshold)
            .withSuccessThreshold(1)
            .withDelay(cooldown.isZero() ? Duration.ofNanos(1) : cooldown)
            .build();
  }

  /** Returns the UUID that {@link ProxyPool#remove} takes. */
  public String id() {
    return id;
  }

  public ProxySpec spec() {
    return spec;
  }

  public synchronized Circuit circuit() {
    return switch (Breakers.stateOf(breaker)) {
      case CLOSED -> Circuit.CLOSED;
      case OPEN -> Circuit.OPEN;
      case HALF_OPEN -> Circuit.HALF_OPEN;
    };
  }

  /** Returns whether its circuit is closed and its last health check, if any, passed. */
  public synchronized boolean isHealthy() {
    return reachable && breaker.isClosed();
  }

  /** Returns how often it was handed out. */
  public synchronized long requests() {
    return requests;
  }

  public synchronized long successes() {
    return successes;
  }

  public synchronized long failures() {
    return failures;
  }

  /** Returns how many leases of it are open. */
  public synchronized int inUse() {
    return inUse;
  }

  /** Returns the mean time from acquiring it to a success, or 0 before the first. */
  public synchronized double averageLatencyMillis() {
    return successes == 0 ? 0 : totalLatencyMillis / (double) successes;
  }

  /** Returns the latency with recent successes counting most, or 0 before the first. */
  public synchronized double recentLatencyMillis() {
    return recentLatencyMillis;
  }

  /** Returns the success rate with recent outcomes counting most. It starts at 1. */
  public synchronized double recentSuccessRate() {
    return recentSuccessRate;
  }

  /** Returns why its last use or check that failed did so. A later success does not clear it. */
  public synchronized Optional<String> lastError() {
    return Optional.ofNullable(lastError);
  }

  long position() {
    return position;
  }

  synchronized boolean isAvailable() {
    return reachable && !onTrial && circuit() != Circuit.OPEN;
  }

  /** Counts a use, and returns whether it is the one trial of a rested proxy. */
  synchronized boolean take() {
    requests++;
    inUse++;
    if (breaker.isClosed()) {
      return false;
    }
    breaker.halfOpen();
    onTrial = true;
    return true;
  }

  synchronized void succeeded(Duration latency) {
    double millis = (double) latency.toNanos() / 1e6;
    recentLatencyMillis =
        successes == 0
            ? millis
            : recentLatencyMillis + LEARNING_RATE * (millis - recentLatencyMillis);
    totalLatencyMillis += millis;
    successes++;
    recentSuccessRate += LEARNING_RATE * (1 - recentSuccessRate);
    breaker.recordSuccess();
  }

  synchronized void failed(String reason) {
    failures++;
    recentSuccessRate -= LEARNING_RATE * recentSuccessRate;
    lastError = reason;
    breaker.recordFailure();
  }

  synchronized void giveBack(boolean wasTrial) {
    inUse--;
    onTrial &= !wasTrial;
  }

  synchronized void checked(@Nullable String failure) {
    reachable = failure == null;
    lastError = failure == null ? lastError : failure;
  }

  @Override
  public String toString() {
    return spec.endpoint().toString();
  }
}
