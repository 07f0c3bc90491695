package dev.obol.tools.graph.source;

import dev.obol.internal.Json;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Binder;

/**
 * The point budget of a GraphQL API. The first two values hold until the API reports its own in
 * {@code extensions.cost.throttleStatus}.
 *
 * @param minAvailable the points that are left unspent
 * @param maxDelayMs the longest wait for points; a request that needs more fails with {@code busy}
 * @param estimatedCostPerRequest the points set aside while a request is under way
 */
public record CostThrottle(
    @Arg(byDefault = "10000") double maxPoints,
    @Arg(byDefault = "500") double restorePerSec,
    @Arg(byDefault = "50") double minAvailable,
    @Arg(byDefault = "30000") int maxDelayMs,
    @Arg(byDefault = "100") double estimatedCostPerRequest) {

  public CostThrottle {
    if (!(maxPoints > 0 && restorePerSec > 0)
        || !(minAvailable >= 0 && maxDelayMs >= 0 && estimatedCostPerRequest >= 0)) {
      throw new IllegalArgumentException(
          "A cost throttle needs max_points and restore_per_sec above 0, and no negative value.");
    }
  }

  /** Returns 10,000 points, restored at 500 a second, with 100 set aside for each request. */
  public static CostThrottle defaults() {
    return Binder.bind(Json.object(), CostThrottle.class);
  }
}
