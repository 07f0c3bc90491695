package dev.obol.job.internal;

import dev.obol.internal.Sqlite;
import dev.obol.job.Failure;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Moves embedded jobs between states, so that at most one live process steers each. */
record Ownership(Sqlite database, Presence presence) {
  /** Returns the status, in which a running job with no live owner is interrupted. */
  JobStatus status(String id) {
    JobRow row = JobRow.read(database, id);
    while (row.status().state() == JobState.RUNNING && !presence.isAlive(row.owner())) {
      // The owner may have finished properly between the read and the probe.
      JobRow again = JobRow.read(database, id);
      if (again.equals(row)) {
        return JobStore.restated(row.status(), JobState.INTERRUPTED, null);
      }
      row = again;
    }
    return row.status();
  }

  /** Call inside a transaction. */
  Optional<JobStore.Claim> start(JobRow row, long token) {
    boolean taken = presence.isAlive(row.owner());
    row.write(database, JobState.RUNNING, taken ? row.owner() : token, null);
    return taken ? Optional.empty() : Optional.of(new Held(row.status().id(), token, this));
  }

  void requireAlone(String series, String self) {
    database
        .list(
            "SELECT id FROM jobs WHERE series = ? AND owner != 0 AND id != ?",
            row -> row.getString(1),
            series,
            self)
        .stream()
        .filter(id -> presence.isAlive(JobRow.read(database, id).owner()))
        .findFirst()
        .ifPresent(
            id -> {
              throw JobStore.notAlone(series, id);
            });
  }

  void requestStop(String id, JobState wanted) {
    database.atomically(
        () -> {
          JobRow row = JobRow.read(database, id);
          JobState state = row.status().state();
          if (state == JobState.RUNNING
              || (wanted == JobState.CANCELLED
                  && (state == JobState.PAUSED || state == JobState.FAILED))) {
            row.write(database, wanted, row.owner(), null);
          }
        });
  }

  private record Held(String id, long token, Ownership jobs) implements JobStore.Claim {
    @Override
    public boolean finish(JobState state, @Nullable Failure error, boolean whenIdle) {
      return jobs.database.transaction(
          () -> {
            JobRow row = JobRow.read(jobs.database, id);
            boolean running = row.status().state() == JobState.RUNNING;
            if (running && whenIdle && row.status().count(JobStatus.QUEUED) > 0) {
              return false;
            }
            row.write(jobs.database, running ? state : row.status().state(), 0, error);
            return true;
          });
    }

    @Override
    public boolean release() {
      return jobs.database.transaction(
          () -> {
            JobRow row = JobRow.read(jobs.database, id);
            boolean stopped = row.status().state() != JobState.RUNNING;
            if (stopped) {
              row.write(jobs.database, row.status().state(), 0, null);
            }
            return stopped;
          });
    }

    @Override
    public void close() {
      jobs.presence.leave(token);
    }
  }
}
