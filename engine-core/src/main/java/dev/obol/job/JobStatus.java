package dev.obol.job;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A job at one moment.
 *
 * @param kind {@code crawl}, {@code pipeline} or {@code module}; later releases may add kinds
 * @param name the start URL, or the name of the pipeline or module
 * @param counters every count that is not zero, by name; later releases may add names
 * @param error why it failed, if it has
 */
public record JobStatus(
    String id,
    String kind,
    String name,
    JobState state,
    Instant createdAt,
    Instant updatedAt,
    Map<String, Long> counters,
    @Nullable Failure error) {
  /** Counts the units of work done: a crawl's pages, a pipeline's runs, a module's responses. */
  public static final String PAGES = "pages";

  /** Counts stored records. */
  public static final String RECORDS = "records";

  /** Counts dead letters. */
  public static final String FAILED = "failed";

  /** Counts the tasks that are ready or running. */
  public static final String QUEUED = "queued";

  /** Starts the name of each count of skipped tasks; the reason follows. */
  public static final String SKIPPED = "skipped:";

  public JobStatus {
    counters = Map.copyOf(counters);
  }

  /** Returns a counter such as {@link #PAGES}, or 0 if there is none of that name. */
  public long count(String name) {
    return counters.getOrDefault(name, 0L);
  }

  /** Returns the number of skipped tasks for each reason. */
  public Map<String, Long> skipped() {
    Map<String, Long> byReason = new TreeMap<>();
    counters.forEach(
        (name, count) -> {
          if (name.startsWith(SKIPPED)) {
            byReason.put(name.substring(SKIPPED.length()), count);
          }
        });
    return byReason;
  }
}
