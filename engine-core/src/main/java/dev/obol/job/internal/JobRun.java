package dev.obol.job.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.job.Failure;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Steers one job until it ends or is stopped: its tasks, its stages and its sink. */
final class JobRun {
  private static final String STAGE_DONE = "stage:";

  private final JobContext job;
  private final Workload workload;
  private final Workers workers;
  private final JobStore.Claim claim;
  private final AtomicBoolean stopping;
  private final BooleanSupplier runsTasks;
  private @Nullable Export export;
  private @Nullable Failure endedBy;

  /**
   * @param runsTasks false while the workers of a cluster run them
   */
  JobRun(
      JobContext job,
      Workload workload,
      Workers workers,
      JobStore.Claim claim,
      AtomicBoolean stopping,
      BooleanSupplier runsTasks) {
    this.runsTasks = runsTasks;
    this.job = job;
    this.workload = workload;
    this.workers = workers;
    this.claim = claim;
    this.stopping = stopping;
  }

  /** Returns the failure that ended the job if it could not be stored, as on a full disk. */
  Optional<Failure> run() {
    try (Span span =
        workload
            .spanOfRun(job.engine().get(Telemetry.PART), job.spec().kind())
            .set("job_id", job.id())) {
      Optional<Failure> unstored = runToEnd();
      if (endedBy != null) {
        span.fail(endedBy.code());
      }
      return unstored;
    }
  }

  private Optional<Failure> runToEnd() {
    try {
      while (!job.engine().isClosed() && !runOnce()) {
        stopping.set(false);
      }
      return Optional.empty();
    } catch (InterruptedException shuttingDown) {
      return Optional.empty();
    } catch (RuntimeException | Error thrown) {
      return job.engine().isClosed() ? Optional.empty() : fail(ObolException.from(thrown));
    }
  }

  void wake() {
    workers.wake();
  }

  /** Returns false if the job was resumed or retried just as it was being given up. */
  private boolean runOnce() throws InterruptedException {
    JobStatus last;
    // The sink closes before the job is given up, so that its next owner finds the file free.
    try (Export opened = workload.output().map(sink -> Export.open(job, sink)).orElse(null);
        workers) {
      export = opened;
      try {
        last = work();
      } finally {
        stopping.set(true);
      }
      if (opened != null && claim.isHeld()) {
        opened.catchUp();
        if (last.state() == JobState.RUNNING
            && !job.engine().isClosed()
            && workload.verdict(last).isEmpty()) {
          opened.finish();
        }
      }
    }
    if (job.engine().isClosed() || !claim.isHeld()) {
      return true;
    }
    if (last.state() != JobState.RUNNING) {
      return claim.release();
    }
    Failure verdict = workload.verdict(last).orElse(null);
    endedBy = verdict;
    return claim.finish(verdict == null ? JobState.DONE : JobState.FAILED, verdict, true);
  }

  /** Works until nothing is left or the job is stopped, and returns its status then. */
  private JobStatus work() throws InterruptedException {
    while (true) {
      JobStatus status = job.store().status(job.id());
      boolean paused = status.state() == JobState.PAUSED;
      stopping.set(status.state() != JobState.RUNNING);
      if (job.engine().isClosed()
          || !claim.isHeld()
          || (stopping.get() && (!paused || workers.isIdle()))) {
        return status;
      }
      if (export != null) {
        export.catchUpIfDue();
      }
      long room = job.spec().pageLimit() - status.count(JobStatus.PAGES);
      Optional<String> reasonToStop =
          room <= 0 ? Optional.of(JobSpec.LIMIT_REACHED) : workload.reasonToStop(status);
      if (workers.isIdle() && status.count(JobStatus.QUEUED) == 0) {
        if (!runNextStage()) {
          return status;
        }
      } else if (workers.isIdle() && reasonToStop.isPresent()) {
        job.store().skipQueued(job.id(), reasonToStop.get());
      } else {
        boolean here = runsTasks.getAsBoolean();
        if (!here && workers.isIdle()) {
          workers.close();
        }
        // Never more in flight than the limit has room for, so that no page is fetched in vain.
        workers.fill(
            !here || paused || reasonToStop.isPresent() ? 0 : Math.min(room, job.spec().workers()));
        workers.collect();
      }
    }
  }

  private boolean runNextStage() {
    for (Workload.Stage stage : workload.stages()) {
      if (job.value(STAGE_DONE + stage.name()).isEmpty()) {
        if (export != null) {
          export.catchUp();
        }
        job.store().apply(job.id(), stage.work().get().put(STAGE_DONE + stage.name(), true));
        return true;
      }
    }
    return false;
  }

  private Optional<Failure> fail(ObolException cause) {
    Failure failure =
        new Failure(
            cause.code(),
            cause.getMessage(),
            cause.hint() + " What was stored is kept, and the job can be resumed.",
            Failure.of(cause).status());
    endedBy = failure;
    if (cause.code() == ErrorCode.INTERNAL) {
      LoggerFactory.getLogger(JobRun.class).error("Job {} broke", job.id(), cause);
    }
    if (SharedStore.isOutage(cause)) {
      // It stays running in the store, for a worker to adopt.
      return Optional.of(failure);
    }
    try {
      claim.finish(JobState.FAILED, failure, false);
      return Optional.empty();
    } catch (ObolException unstorable) {
      return Optional.of(failure);
    }
  }
}
