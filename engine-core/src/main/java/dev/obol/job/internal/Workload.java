package dev.obol.job.internal;

import dev.obol.job.Failure;
import dev.obol.job.JobStatus;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.telemetry.internal.Operation;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** What the tasks of one job do. Whatever must outlive the process goes into an {@link Outcome}. */
public interface Workload {
  /** Rebuilds the workloads of one kind of job. Found by {@link java.util.ServiceLoader}. */
  interface Kind {
    String name();

    /** Returns whether its tasks open files by themselves, and so need their submitter's rights. */
    default boolean usesFiles() {
      return false;
    }

    Workload open(JobContext job);
  }

  /** A step that runs once, when no task is left. The first one offers the first tasks. */
  record Stage(String name, Supplier<Outcome> work) {}

  List<Stage> stages();

  /** Runs one task, on many threads at once. Throwing makes the task a dead letter. */
  Outcome run(Task task);

  /**
   * Throws if this process lacks what every task needs. A worker then leaves the job to others,
   * rather than turn its tasks into dead letters.
   */
  default void requireMeans() {}

  /** Starts the span of one run of the job in this process. */
  default Span spanOfRun(Telemetry telemetry, String kind) {
    return telemetry.start(Operation.JOB_RUN, kind);
  }

  default Span spanOf(Task task, Telemetry telemetry, String kind) {
    return telemetry.start(Operation.TASK, kind);
  }

  /** See {@link TaskQueue#lease}. */
  default long lookahead() {
    return Long.MAX_VALUE;
  }

  /** Returns why the tasks that are left should be skipped, if they should. */
  default Optional<String> reasonToStop(JobStatus status) {
    return Optional.empty();
  }

  /** Returns why a job with no work left has failed, if it has. */
  default Optional<Failure> verdict(JobStatus status) {
    return Optional.empty();
  }

  /** Returns the way to open the sink that gets the job's records, if it has one. */
  default Optional<Function<SinkContext, Sink>> output() {
    return Optional.empty();
  }
}
