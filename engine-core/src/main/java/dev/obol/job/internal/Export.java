package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.settings.Workspace;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkRecord;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Copies a job's records from the store to its sink. The sink's position is stored after each
 * commit, so whatever a crash leaves behind it is cut off and written again.
 */
final class Export implements AutoCloseable {
  private static final String CHECKPOINT = "export";
  private static final int BATCH = 32;
  private static final Duration INTERVAL = Duration.ofMillis(250);

  record Checkpoint(long records, String position) {}

  private final JobContext job;
  private final Function<SinkContext, Sink> opener;
  private @Nullable Sink sink;
  private long published;
  private long committed;
  private Deadline nextCommit = Deadline.after(Duration.ZERO);

  Export(JobContext job, Function<SinkContext, Sink> opener) {
    this.job = job;
    this.opener = opener;
  }

  /** Opens the sink, unless it is open. That empties a file that an earlier job wrote. */
  Sink open() {
    if (sink == null) {
      sink = openAtCheckpoint();
      committed = published;
    }
    return sink;
  }

  private Sink openAtCheckpoint() {
    Workspace own = job.engine().get(Engine.WORKSPACE);
    // The path was checked when the job was submitted, perhaps by a person or another server.
    SinkContext context =
        SinkContext.in(
            job.spec().submitter().hasSameFilesAs(own)
                ? own
                : Workspace.unconfined(Path.of(job.spec().submitter().folder())));
    Checkpoint last = job.value(CHECKPOINT, Checkpoint.class).orElse(new Checkpoint(0, ""));
    try {
      published = last.records();
      return opener.apply(context.at(last.position()));
    } catch (ObolException e) {
      if (e.code() != ErrorCode.NOT_FOUND || last.position().isEmpty()) {
        throw e;
      }
      job.store().apply(job.id(), new Outcome().put(CHECKPOINT, new Checkpoint(0, "")));
      published = 0;
      return opener.apply(context);
    }
  }

  /** Catches up a few times a second. No task starts meanwhile, so a slow sink slows the job. */
  void catchUpIfDue() {
    if (nextCommit.hasPassed()) {
      catchUp();
    }
  }

  /** The sink stays shut until there is a record, so a job that gets nowhere replaces nothing. */
  void catchUp() {
    if (sink != null || !job.store().records(job.id(), 0, 1).isEmpty()) {
      copyTo(open());
      nextCommit = Deadline.after(INTERVAL);
    }
  }

  private void copyTo(Sink target) {
    List<SinkRecord> batch;
    do {
      batch = job.store().records(job.id(), published, BATCH);
      for (SinkRecord record : batch) {
        target.publish(record);
        published++;
        if (target.sendsAtOnce()) {
          commit(target);
        }
      }
    } while (batch.size() == BATCH);
    commit(target);
  }

  private void commit(Sink target) {
    if (published > committed) {
      Checkpoint reached = new Checkpoint(published, target.commit());
      job.store().apply(job.id(), new Outcome().put(CHECKPOINT, reached));
      committed = published;
    }
  }

  @Override
  public void close() {
    if (sink != null) {
      sink.close();
    }
  }
}
