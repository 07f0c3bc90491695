package dev.obol.pipeline.internal;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.acquire.internal.Pacing;
import dev.obol.error.ObolException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Queues the tasks that a policy slows down, before their time limits start. */
final class PacedTurns {
  private record Lane(String host, int width) {}

  private final Map<Lane, Semaphore> lanes = new ConcurrentHashMap<>();

  /** A {@code policy} that sets no rate holds nothing back. */
  <T> T take(@Nullable String host, JsonNode policy, Duration timeout, Supplier<T> task) {
    int width =
        policy.findValue("rate_limit_rps") == null
            ? Integer.MAX_VALUE
            : Pacing.atOnce(RuntimePolicy.parse(policy), timeout);
    if (host == null || width == Integer.MAX_VALUE) {
      return task.get();
    }
    Semaphore lane =
        lanes.computeIfAbsent(new Lane(host, width), key -> new Semaphore(width, true));
    try {
      lane.acquire();
    } catch (InterruptedException e) {
      throw ObolException.interrupted(e);
    }
    try {
      return task.get();
    } finally {
      lane.release();
    }
  }
}
