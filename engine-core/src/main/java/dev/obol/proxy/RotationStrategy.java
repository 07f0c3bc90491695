package dev.obol.proxy;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;

/** Chooses the next proxy. The pool calls it under its lock, so it must be quick. */
@FunctionalInterface
public interface RotationStrategy {

  /**
   * Returns one of the candidates, which are usable, in the order they were added, and never none.
   */
  PooledProxy select(List<PooledProxy> candidates);

  /** Each in turn. The turn stays fair when proxies come and go. */
  static RotationStrategy roundRobin() {
    AtomicLong last = new AtomicLong(-1);
    return candidates -> {
      PooledProxy next =
          candidates.stream()
              .filter(proxy -> proxy.position() > last.get())
              .findFirst()
              .orElse(candidates.get(0));
      last.set(next.position());
      return next;
    };
  }

  /** At random, evenly. */
  static RotationStrategy random() {
    return candidates -> draw(candidates, proxy -> 1);
  }

  /** At random, in proportion to weight. */
  static RotationStrategy weighted() {
    return candidates -> draw(candidates, proxy -> proxy.spec().weight());
  }

  /** The one that was handed out least often. */
  static RotationStrategy leastUsed() {
    return candidates ->
        candidates.stream().min(Comparator.comparingLong(PooledProxy::requests)).orElseThrow();
  }

  /**
   * At random, favouring proxies that have lately worked and been quick. An untried proxy counts as
   * the quickest, and a poor one keeps a small share, so that a change is noticed.
   */
  static RotationStrategy adaptive() {
    return candidates -> {
      double quickest =
          candidates.stream()
              .mapToDouble(PooledProxy::recentLatencyMillis)
              .filter(millis -> millis > 0)
              .min()
              .orElse(1);
      return draw(
          candidates,
          proxy -> {
            double speed = quickest / Math.max(quickest, proxy.recentLatencyMillis());
            return proxy.spec().weight()
                * Math.max(0.02, Math.pow(proxy.recentSuccessRate(), 3) * speed);
          });
    };
  }

  private static PooledProxy draw(
      List<PooledProxy> candidates, ToDoubleFunction<PooledProxy> share) {
    double[] shares = candidates.stream().mapToDouble(share).toArray();
    double left = ThreadLocalRandom.current().nextDouble() * Arrays.stream(shares).sum();
    int chosen = 0;
    while (chosen < shares.length - 1 && left >= shares[chosen]) {
      left -= shares[chosen++];
    }
    return candidates.get(chosen);
  }
}
