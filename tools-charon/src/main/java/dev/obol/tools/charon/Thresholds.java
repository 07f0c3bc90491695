package dev.obol.tools.charon;

import dev.obol.error.ObolException;
import java.util.List;

/**
 * Limits on the share of requests that are blocked.
 *
 * @param acceptable the highest share that needs no change
 * @param warning from here, within the warning zone, a plan also slows down
 * @param critical the lowest share that is critical
 */
public record Thresholds(double acceptable, double warning, double critical) {
  private static final int LEAST_HISTORY = 5;
  private static final int MOST_HISTORY = 100;

  /** How bad a share of blocked requests is. */
  public enum Zone {
    ACCEPTABLE,
    WARNING,
    CRITICAL
  }

  /** Checks that they rise from above 0 to at most 1. */
  public Thresholds {
    if (!(acceptable > 0 && acceptable <= warning && warning <= critical && critical <= 1)) {
      throw ObolException.invalid(
          "The thresholds are out of order.", "Give 0 < acceptable <= warning <= critical <= 1.");
    }
  }

  /** Returns the zone of a share from 0 to 1. */
  public Zone zoneOf(double blockedRatio) {
    if (blockedRatio <= acceptable) {
      return Zone.ACCEPTABLE;
    }
    return blockedRatio < critical ? Zone.WARNING : Zone.CRITICAL;
  }

  /**
   * Returns thresholds scaled to what is usual for a site: the median of its last 100 ratios plus
   * twice their median deviation. They move by at most half, so that a site which is always blocked
   * never looks healthy. Fewer than five ratios change nothing.
   *
   * @param history earlier blocked ratios, the oldest first
   */
  public Thresholds adaptedTo(List<Double> history) {
    if (history.stream().anyMatch(ratio -> !(ratio >= 0 && ratio <= 1))) {
      throw ObolException.invalid(
          "The history holds a ratio outside 0 to 1.", "Write 12% as 0.12.");
    }
    if (history.size() < LEAST_HISTORY) {
      return this;
    }
    List<Double> recent =
        history.subList(Math.max(0, history.size() - MOST_HISTORY), history.size());
    double median = median(recent);
    double usual =
        median + 2 * median(recent.stream().map(ratio -> Math.abs(ratio - median)).toList());
    double scale = Math.max(0.5, Math.min(1.5, usual / acceptable));
    return new Thresholds(
        scaled(acceptable, scale), scaled(warning, scale), scaled(critical, scale));
  }

  private static double scaled(double limit, double scale) {
    return Math.max(0.001, Math.min(0.95, Math.round(limit * scale * 1000) / 1000.0));
  }

  private static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }
}
