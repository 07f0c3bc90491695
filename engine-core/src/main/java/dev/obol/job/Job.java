package dev.obol.job;

import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Scheduler;
import dev.obol.sink.SinkRecord;
import dev.obol.tool.Progress;
import java.time.Duration;
import java.util.List;

/** One stored job, which may be running in this process, in another or nowhere. Thread-safe. */
public final class Job {
  private static final Duration SETTLING = Duration.ofSeconds(5);
  private static final Duration FOREVER = Duration.ofDays(36_500);

  private final String id;
  private final Scheduler scheduler;
  private final JobStore store;

  Job(String id, Scheduler scheduler, JobStore store) {
    this.id = id;
    this.scheduler = scheduler;
    this.store = store;
  }

  public String id() {
    return id;
  }

  /** Returns its state now, or throws {@code not_found} if it has been deleted for its age. */
  public JobStatus status() {
    return scheduler.status(id);
  }

  /**
   * Waits until the job is no longer running. An interrupt throws {@code cancelled}, and the job
   * goes on.
   */
  public JobStatus await() {
    return await(FOREVER, Progress.NONE);
  }

  /** Waits until the job is no longer running or the time is up. It goes on in either case. */
  public JobStatus await(Duration longest) {
    return await(longest, Progress.NONE);
  }

  /** As {@link #await(Duration)}, and reports each rise in its pages on this thread. */
  public JobStatus await(Duration longest, Progress progress) {
    Deadline deadline = Deadline.after(longest);
    long limit = store.spec(id).pageLimit();
    long reported = -1;
    while (true) {
      boolean busyHere = scheduler.runsHere(id);
      JobStatus status = status();
      long done = status.count(JobStatus.PAGES);
      if (done > reported) {
        reported = done;
        long failed = status.count(JobStatus.FAILED);
        progress.report(
            done,
            Math.min(limit, done + status.count(JobStatus.QUEUED)),
            failed == 0 ? "" : failed + " failed");
      }
      if ((status.state() != JobState.RUNNING && !busyHere) || deadline.hasPassed()) {
        return status;
      }
      scheduler.awaitBriefly(id, deadline);
    }
  }

  /** Starts no more tasks, and lets the running ones finish. */
  public JobStatus pause() {
    return stop(JobState.PAUSED);
  }

  /** Ends the job for good. Its records are kept. */
  public JobStatus cancel() {
    return stop(JobState.CANCELLED);
  }

  /** Goes on with a paused, interrupted or failed job. It does nothing to a running or done one. */
  public Job resume() {
    scheduler.start(id, false);
    return this;
  }

  /** Queues the dead letters again, and resumes. */
  public Job retry() {
    scheduler.start(id, true);
    return this;
  }

  /** Returns records in the order they were stored, which never changes. */
  public List<SinkRecord> records(long offset, int limit) {
    Jobs.requirePage(offset, limit);
    return store.records(id, offset, limit);
  }

  /** Returns the tasks that failed for good, in the order they were first queued. */
  public List<DeadLetter> deadLetters(long offset, int limit) {
    Jobs.requirePage(offset, limit);
    return store.deadLetters(id, offset, limit);
  }

  private JobStatus stop(JobState wanted) {
    store.requestStop(id, wanted);
    scheduler.wake(id);
    scheduler.awaitQuiet(id, Deadline.after(SETTLING));
    JobStatus status = await(SETTLING, Progress.NONE);
    if (status.state() == JobState.CANCELLED && wanted == JobState.PAUSED) {
      throw ObolException.invalid("The job " + id + " was cancelled.", "Start a new one.");
    }
    return status;
  }
}
