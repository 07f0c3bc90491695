package dev.obol.tools.graph.internal.job;

import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.job.DeadLetter;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.job.internal.JobOutput;
import dev.obol.job.internal.JobStore;
import dev.obol.pipeline.PipelineResult;
import dev.obol.pipeline.Pipelines;
import dev.obol.pipeline.Validation;
import dev.obol.sink.SinkRecord;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The JSON that tools and commands answer with about jobs. */
public final class JobReports {
  private static final String PIPELINE = "pipeline";
  private static final String CHANGE = "change:";
  private static final int BATCH = 64;

  /**
   * One answer holds at most this much of a job's records; {@code next_offset} leads to the rest.
   */
  private static final long MOST_BYTES = 24L << 20;

  private JobReports() {}

  public static ObjectNode of(Validation validation, boolean withMermaid) {
    ObjectNode report = Json.object().put("valid", validation.isValid());
    if (validation.isValid()) {
      report.set("services", Json.tree(validation.services()));
      report.set("nodes", Json.tree(validation.nodes()));
      report.set("execution_order", Json.tree(validation.executionOrder()));
    } else {
      report.put("error", validation.summary()).set("problems", Json.tree(validation.problems()));
    }
    if (!validation.warnings().isEmpty()) {
      report.set("warnings", Json.tree(validation.warnings()));
    }
    validation
        .schedule()
        .ifPresent(cron -> report.put("next_run", cron.nextAfter(Instant.now()).toString()));
    return withMermaid ? report.put("mermaid", validation.mermaid()) : report;
  }

  public static ObjectNode listed(JobStatus status) {
    return head(status)
        .put("kind", status.kind())
        .put("name", status.name())
        .put("created_at", status.createdAt().toString());
  }

  public static ObjectNode of(Engine engine, JobStatus status) {
    ObjectNode report = head(status);
    if (status.count(JobStatus.QUEUED) > 0) {
      report.put("queued", status.count(JobStatus.QUEUED));
    }
    if (!status.skipped().isEmpty()) {
      report.set("skipped", Json.tree(status.skipped()));
    }
    new TreeMap<>(status.counters())
        .forEach(
            (name, count) -> {
              if (name.startsWith(CHANGE)) {
                report.withObjectProperty("changes").put(name.substring(CHANGE.length()), count);
              }
            });
    JsonNode output = engine.get(JobStore.PART).spec(status.id()).definition().path("output");
    if (output.isString()) {
      report.put("output", JobOutput.describe(output.asString()));
    }
    if (status.state() == JobState.DONE
        && status.count(JobStatus.PAGES) == 0
        && status.skipped().containsKey("robots")) {
      report.putArray("warnings").add("robots.txt forbids the start URL, so nothing was fetched.");
    }
    if (status.error() != null) {
      report.set("error", Json.error(status.error().toException()));
    }
    return report;
  }

  public static ObjectNode withResults(
      Engine engine, Job job, JobStatus status, long offset, int limit) {
    ObjectNode report = of(engine, status);
    if (status.kind().equals(PIPELINE)) {
      return withOutputs(report, engine.get(Pipelines.PART).result(job));
    }
    // No more than the status counts, so that the figures and the list agree.
    long end =
        Math.min(status.count(JobStatus.RECORDS), Math.min(offset, Long.MAX_VALUE / 2) + limit);
    ArrayNode results = Json.array();
    long next = offset;
    for (long bytes = 0; next < end && bytes < MOST_BYTES; ) {
      List<SinkRecord> batch = job.records(next, (int) Math.min(BATCH, end - next));
      for (SinkRecord record : batch) {
        results.add(record.data());
        bytes += sizeOf(record.data());
      }
      next = batch.isEmpty() ? end : next + batch.size();
    }
    if (next < status.count(JobStatus.RECORDS) || status.state() == JobState.RUNNING) {
      report.put("next_offset", next);
    }
    return report.set("results", results);
  }

  public static void addDeadLetters(
      ObjectNode report, Job job, JobStatus status, long offset, int limit) {
    ArrayNode letters = report.putArray("dead_letters");
    for (DeadLetter letter : job.deadLetters(offset, limit)) {
      letters
          .addObject()
          .put(
              status.kind().equals(PIPELINE)
                  ? "node"
                  : status.kind().equals("crawl") ? "url" : "task",
              letter.task())
          .put("runs", letter.runs())
          .set("error", Json.error(letter.error().toException()));
    }
    if (offset + letters.size() < status.count(JobStatus.FAILED)) {
      report.put("next_offset", offset + letters.size());
    }
  }

  private static ObjectNode withOutputs(ObjectNode report, PipelineResult result) {
    report.remove(List.of("pages", "failed"));
    ObjectNode errors = Json.object();
    result
        .errors()
        .forEach((node, error) -> errors.put(node, error.message() + " " + error.hint()));
    if (!errors.isEmpty()
        && report.path("error").path("message").asString("").startsWith("Node ")) {
      report.remove("error");
    }
    // The outputs come last, since that is where a long result is cut.
    report.set("errors", errors).set("skipped", Json.tree(result.skipped().keySet()));
    if (!result.skipped().isEmpty()) {
      report.set("skip_reasons", Json.tree(result.skipped()));
    }
    return report.set("outputs", Json.tree(result.outputs()));
  }

  private static ObjectNode head(JobStatus status) {
    return Json.object()
        .put("job_id", status.id())
        .put("state", status.state().wireName())
        .put("pages", status.count(JobStatus.PAGES))
        .put("failed", status.count(JobStatus.FAILED));
  }

  /** Roughly the memory that a tree takes. */
  private static long sizeOf(JsonNode json) {
    long size = 64L + (json.isString() ? json.asString().length() : 0);
    for (JsonNode child : json) {
      size += sizeOf(child);
    }
    return size;
  }
}
