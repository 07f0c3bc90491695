package dev.obol.tools.graph.internal.job;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.crawl.Crawl;
import dev.obol.crawl.Crawler;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.job.Job;
import dev.obol.job.JobStatus;
import dev.obol.job.Jobs;
import dev.obol.net.Trust;
import dev.obol.pipeline.Pipeline;
import dev.obol.pipeline.Pipelines;
import dev.obol.pipeline.Problem;
import dev.obol.pipeline.Validation;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The handlers of one call to a job tool. */
record JobTools(Engine engine, ToolCall call) {
  private static final double USUAL_WAIT_SECS = 40;
  private static final int USUAL_ROWS = 50;

  ToolResult crawl(JobFamily.CrawlArgs args) {
    Crawl crawl =
        Crawl.from(args.url())
            .maxPages(args.maxPages())
            .maxDepth(args.maxDepth())
            .include(args.include())
            .exclude(args.exclude())
            .follow(args.follow())
            .query(args.query())
            .sitemap(args.sitemap())
            .concurrency(args.concurrency())
            .delay(args.delayMs() == null ? null : Duration.ofMillis(args.delayMs()))
            .format(args.format())
            .extract(args.rootSelector(), args.schema())
            .render(args.render())
            .policy(args.policy() == null ? null : RuntimePolicy.parse(args.policy()))
            .proxy(args.proxy())
            .respectRobots(args.respectRobots())
            .changesOnly(args.changesOnly())
            .output(args.output())
            .idempotencyKey(args.idempotencyKey());
    Job job = engine.get(Crawler.PART).start(crawl, call.caller());
    JobStatus status = awaitOwn(job, args.waitSecs());
    if (status.error() != null && status.count(JobStatus.PAGES) == 0) {
      throw status.error().toException().with("job_id", job.id());
    }
    return ToolResult.ofJson(JobReports.withResults(engine, job, status, 0, Integer.MAX_VALUE));
  }

  ToolResult validate(JobFamily.ValidateArgs args) {
    return ToolResult.ofJson(
        JobReports.of(
            engine.get(Pipelines.PART).validate(Pipeline.of(args.toml())), args.mermaid()));
  }

  ToolResult run(JobFamily.RunArgs args) {
    Pipeline pipeline = Pipeline.of(args.toml());
    if (args.timeoutSecs() != null) {
      pipeline = pipeline.withNodeTimeout(Duration.ofSeconds(args.timeoutSecs()));
    }
    if (args.url() != null) {
      pipeline = pipeline.withInput(Urls.parse(args.url()).toString(), Trust.CALLER);
    }
    for (Map.Entry<String, JsonNode> variable :
        Objects.requireNonNullElse(args.vars(), Json.object()).properties()) {
      pipeline = pipeline.withVariable(variable.getKey(), variable.getValue());
    }
    if (args.policy() != null) {
      pipeline = pipeline.withPolicy(RuntimePolicy.parse(args.policy()));
    }
    if (args.idempotencyKey() != null) {
      pipeline = pipeline.withIdempotencyKey(args.idempotencyKey());
    }
    Pipelines pipelines = engine.get(Pipelines.PART);
    Validation validation = pipelines.validate(pipeline);
    Job job = pipelines.start(pipeline, call.caller());
    JobStatus status = awaitOwn(job, args.waitSecs());
    ToolResult result =
        ToolResult.ofJson(JobReports.withResults(engine, job, status, 0, Integer.MAX_VALUE));
    List<String> warnings =
        new ArrayList<>(validation.warnings().stream().map(Problem::toString).toList());
    validation
        .schedule()
        .ifPresent(cron -> warnings.add("It ran once. obol run keeps to its schedule."));
    return warnings.isEmpty() ? result : result.withNotes(Map.of("warnings", warnings));
  }

  ToolResult job(JobFamily.JobArgs args) {
    Jobs jobs = engine.get(Jobs.PART).of(call.caller());
    long offset = Objects.requireNonNullElse(args.offset(), 0L);
    int rows = Objects.requireNonNullElse(args.limit(), USUAL_ROWS);
    if (args.action() == JobFamily.Action.LIST) {
      List<JobStatus> newest =
          jobs.list((int) Math.min(Integer.MAX_VALUE, Math.min(offset, Integer.MAX_VALUE) + rows));
      return ToolResult.ofJson(
          Map.of("jobs", newest.stream().skip(offset).map(JobReports::listed).toList()));
    }
    if (args.jobId() == null) {
      throw ObolException.invalid(
          "The argument job_id is missing.", "Add it; the action list shows the ids.");
    }
    Job job = jobs.get(args.jobId().strip());
    switch (args.action()) {
      case PAUSE -> job.pause();
      case CANCEL -> job.cancel();
      case RESUME -> job.resume();
      case RETRY -> job.retry();
      default -> {}
    }
    boolean started =
        args.action() == JobFamily.Action.RESUME || args.action() == JobFamily.Action.RETRY;
    JobStatus status =
        await(job, Objects.requireNonNullElse(args.waitSecs(), started ? USUAL_WAIT_SECS : 0));
    if (started || args.action() == JobFamily.Action.RESULTS) {
      int limit = Objects.requireNonNullElse(args.limit(), Integer.MAX_VALUE);
      return ToolResult.ofJson(JobReports.withResults(engine, job, status, offset, limit));
    }
    ObjectNode report = JobReports.of(engine, status);
    if (args.action() == JobFamily.Action.DEAD_LETTERS) {
      JobReports.addDeadLetters(report, job, status, offset, rows);
    }
    return ToolResult.ofJson(report);
  }

  /** A cancelled call stops the job that it started. */
  private JobStatus awaitOwn(Job job, double seconds) {
    try {
      return await(job, seconds);
    } catch (ObolException e) {
      if (e.code() == ErrorCode.CANCELLED && Thread.interrupted()) {
        try {
          if (!engine.isClosed()) {
            job.cancel();
          }
        } finally {
          Thread.currentThread().interrupt();
        }
      }
      throw e;
    }
  }

  private JobStatus await(Job job, double seconds) {
    return job.await(Duration.ofMillis(Math.round(seconds * 1000)), call.progress());
  }
}
