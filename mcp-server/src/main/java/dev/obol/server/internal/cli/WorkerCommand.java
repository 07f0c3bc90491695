package dev.obol.server.internal.cli;

import dev.obol.job.Worker;
import dev.obol.job.internal.ClusterOptions;
import dev.obol.job.internal.Scheduler;
import dev.obol.server.Aggregator;
import dev.obol.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code obol worker}. */
@Command(
    name = "worker",
    description = "Work on the queue that OBOL_QUEUE names. SIGTERM lets running tasks finish.")
final class WorkerCommand implements Callable<Integer> {
  @Option(
      names = {"--group", "--groups"},
      split = ",",
      paramLabel = "NAME",
      description = "Also take the tasks of this worker group.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = {"--concurrency", "--workers"},
      paramLabel = "N",
      description = "The most tasks at once, in all jobs. Default: OBOL_MAX_TASKS.")
  @Nullable Integer concurrency;

  @Mixin ControlOption control = new ControlOption();

  @Override
  public Integer call() {
    try (Aggregator obol = Aggregator.builder().settings(settings()).build()) {
      control.serveDuring(obol, () -> work(obol));
      return 0;
    }
  }

  private static void work(Aggregator obol) {
    Worker worker = Worker.start(obol.engine());
    Runtime.getRuntime().addShutdownHook(new Thread(() -> drain(worker, obol), "obol-drain"));
    Startup.announce("worker " + worker.id() + " is ready");
    new Semaphore(0).acquireUninterruptibly();
  }

  private Settings settings() {
    Settings settings = Settings.fromEnvironment();
    if (concurrency != null) {
      settings = settings.with(Scheduler.MAX_TASKS.name(), concurrency.toString());
    }
    return groups.isEmpty()
        ? settings
        : settings.with(ClusterOptions.GROUPS.name(), String.join(",", groups));
  }

  private static void drain(Worker worker, Aggregator obol) {
    Startup.announce("draining");
    worker.close();
    obol.close();
    // A signal is the one way to stop a worker, so it is no failure.
    Runtime.getRuntime().halt(0);
  }
}
