package dev.obol.crawl.internal;

import dev.obol.internal.Json;
import dev.obol.job.DeadLetter;
import dev.obol.job.JobStatus;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.JobSpec;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.Stored;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Compares a crawl with the last one like it that finished. */
final class Changes {
  /** The field of a record that names its route, which is no change to the page. */
  static final String TIER = "escalation_tier";

  private static final String BASELINE = "baseline";
  private static final String PAGE = "page:";
  private static final String REMOVED = "removed:";

  record Fingerprint(String url, String digest) {}

  private final JobContext job;
  private final boolean onlyChanges;

  Changes(JobContext job, boolean onlyChanges) {
    this.job = job;
    this.onlyChanges = onlyChanges;
  }

  /** Fixes the crawl to compare with, so that a resumed job goes on comparing with the same. */
  void start(Outcome outcome) {
    if (onlyChanges) {
      job.store()
          .lastDoneIn(Objects.requireNonNull(job.spec().series()))
          .ifPresent(id -> outcome.put(BASELINE, id));
    }
  }

  /** Adds a page's record unless only changes are wanted and it has none. */
  void record(String key, ObjectNode record, Outcome outcome) {
    String url = record.path("url").asString();
    ObjectNode compared = Json.object().setAll(record);
    compared.remove(List.of("url", TIER));
    String digest = Digest.of(compared);
    outcome.put(PAGE + key, new Fingerprint(url, digest));
    if (!onlyChanges) {
      outcome.record(url, record);
      return;
    }
    String change =
        baseline()
            // A retry may bring back a page that this crawl has reported as removed.
            .filter(id -> job.value(REMOVED + key).isEmpty())
            .flatMap(id -> job.store().value(id, PAGE + key))
            .map(
                before ->
                    Stored.read(before, Fingerprint.class).digest().equals(digest)
                        ? "unchanged"
                        : "changed")
            .orElse("new");
    outcome.count("change:" + change);
    if (!change.equals("unchanged")) {
      outcome.record(url, record.put("change", change));
    }
  }

  /**
   * Records the pages that are gone. One that was not reached, because of the page limit or a
   * failure, may still be there: it is carried over to the next comparison instead.
   */
  Outcome finish() {
    Outcome outcome = new Outcome();
    if (baseline().isEmpty()) {
      return outcome;
    }
    Map<String, DeadLetter> dead = job.deadLetters();
    JobStatus status = job.store().status(job.id());
    boolean sawAll =
        status.count(JobStatus.SKIPPED + JobSpec.LIMIT_REACHED) == 0
            && status.count(JobStatus.SKIPPED + CrawlWorkload.SITEMAP_FAULT) == 0
            && dead.values().stream().allMatch(Changes::isGone);
    JobContext.of(job.engine(), baseline().orElseThrow())
        .forEachValue(
            PAGE,
            (key, before) -> {
              if (job.value(PAGE + key).isPresent()) {
                return;
              }
              String url = Stored.read(before, Fingerprint.class).url();
              if (sawAll || isGone(dead.get(key))) {
                outcome.count("change:removed").put(REMOVED + key, true);
                outcome.record(
                    url,
                    Json.object()
                        .put("url", url)
                        .put("title", "")
                        .put("content", "")
                        .put("change", "removed"));
              } else {
                outcome.put(PAGE + key, before);
              }
            });
    return outcome;
  }

  private Optional<String> baseline() {
    return job.value(BASELINE).map(JsonNode::asString);
  }

  private static boolean isGone(@Nullable DeadLetter letter) {
    Integer status = letter == null ? null : letter.error().status();
    return status != null && (status == 404 || status == 410);
  }
}
