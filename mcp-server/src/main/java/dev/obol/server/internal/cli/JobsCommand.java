package dev.obol.server.internal.cli;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.job.Job;
import dev.obol.job.JobStatus;
import dev.obol.job.Jobs;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Submitter;
import dev.obol.server.Aggregator;
import dev.obol.settings.Secrets;
import dev.obol.settings.Workspace;
import dev.obol.tool.ToolCall;
import dev.obol.tools.graph.internal.job.JobReports;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

/** {@code obol jobs}. */
@Command(name = "jobs", description = "List, inspect and steer crawls and pipeline runs.")
final class JobsCommand implements Callable<Integer> {
  private static final String ACTIONS =
      "list, status, results, pause, resume, cancel, dead-letters or retry";
  private static final String ROW = "%-26s  %-11s  %-8s  %7s  %6s  %-20s  %s%n";

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description = ACTIONS + ". Default: list.")
  String action = "list";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "JOB",
      description = "Its id, as list shows it.")
  @Nullable String id;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "The most jobs or dead letters to show. Default: 50.")
  int limit = 50;

  @Option(
      names = "--caller",
      paramLabel = "NAME",
      description = "List the jobs of the API key with this name. Default: local.")
  String caller = ToolCall.LOCAL_CALLER;

  @Option(names = "--json", description = "List the jobs as JSON Lines.")
  boolean json;

  @Override
  public Integer call() {
    String wanted = Spelling.fold(action);
    Submitter submitter;
    try (Aggregator obol = Startup.forTools(Aggregator.builder())) {
      Engine engine = obol.engine();
      if (wanted.equals("list")) {
        list(engine.get(Jobs.PART).of(caller).list(limit));
        return 0;
      }
      if (!wanted.equals("resume") && !wanted.equals("retry")) {
        inspect(engine, wanted);
        return 0;
      }
      submitter = engine.get(JobStore.PART).spec(job(engine).id()).submitter();
    }
    try (Aggregator obol = Startup.forTools(withRightsOf(submitter))) {
      Job job = job(obol.engine());
      return new JobWatcher(obol.engine(), Terminal.OUT)
          .watch(wanted.equals("retry") ? job.retry() : job.resume());
    }
  }

  /** A job that a tool call started stays confined, though a person resumes it. */
  private static Aggregator.Builder withRightsOf(Submitter submitter) {
    Aggregator.Builder builder = Aggregator.builder();
    return submitter.personal()
        ? builder
            .part(Engine.WORKSPACE, engine -> Workspace.unconfined(Path.of(submitter.folder())))
            .part(Engine.SECRETS, engine -> Secrets.unrestricted(engine.settings()))
        : builder.part(
            Engine.WORKSPACE,
            engine -> Workspace.of(engine.settings().with("OBOL_WORKSPACE", submitter.folder())));
  }

  private void inspect(Engine engine, String wanted) {
    switch (wanted) {
      case "status" -> print(JobReports.of(engine, job(engine).status()));
      case "pause" -> print(JobReports.of(engine, job(engine).pause()));
      case "cancel" -> print(JobReports.of(engine, job(engine).cancel()));
      case "results" -> new JobWatcher(engine, Terminal.OUT).printResults(job(engine));
      case "deadletters" -> {
        JobStatus status = job(engine).status();
        ObjectNode report = JobReports.of(engine, status);
        JobReports.addDeadLetters(report, job(engine), status, 0, limit);
        print(report);
      }
      default ->
          throw ObolException.invalid("There is no action " + action + ".", "Use " + ACTIONS + ".");
    }
  }

  /** The operator may steer the job of any key, such as one that has been suspended. */
  private Job job(Engine engine) {
    if (id == null) {
      throw ObolException.invalid(action + " needs the id of a job.", "obol jobs lists them.");
    }
    String owner = engine.get(JobStore.PART).spec(id).submitter().caller();
    return engine.get(Jobs.PART).of(owner).get(id);
  }

  private void list(List<JobStatus> jobs) {
    if (json) {
      jobs.forEach(job -> print(JobReports.listed(job)));
      return;
    }
    Terminal.OUT.printf(
        Locale.ROOT, ROW, "JOB", "STATE", "KIND", "PAGES", "FAILED", "STARTED", "NAME");
    for (JobStatus job : jobs) {
      Terminal.OUT.printf(
          Locale.ROOT,
          ROW,
          job.id(),
          job.state().wireName(),
          job.kind(),
          job.count(JobStatus.PAGES),
          job.count(JobStatus.FAILED),
          job.createdAt().truncatedTo(ChronoUnit.SECONDS),
          job.name().replaceAll("\\p{Cntrl}", " "));
    }
  }

  private static void print(ObjectNode report) {
    Terminal.OUT.println(Json.write(report));
  }
}
