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
  private final Sink sink;
  private long published;
  private long committed;
  private Deadline nextCommit = Deadline.after(Duration.ZERO);

  private Export(JobContext job, Sink sink, long published) {
    this.job = job;
    this.sink = sink;
    this.published = published;
    this.committed = published;
  }

  static Export open(JobContext job, Function<SinkContext, Sink> opener) {
    Workspace own = job.engine().get(Engine.WORKSPACE);
    // The path was checked when the job was submitted, perhaps by a person or another server.
    SinkContext context =
        SinkContext.in(
            job.spec().submitter().hasSameFilesAs(own)
                ? own
                : Workspace.unconfined(Path.of(job.spec().submitter().folder())));
    Checkpoint last = job.value(CHECKPOINT, Checkpoint.class).orElse(new Checkpoint(0, ""));
    try {
      return new Export(job, opener.apply(context.at(last.position())), last.records());
    } catch (ObolException e) {
      if (e.code() != ErrorCode.NOT_FOUND || last.position().isEmpty()) {
        throw e;
      }
      job.store().apply(job.id(), new Outcome().put(CHECKPOINT, new Checkpoint(0, "")));
      return new Export(job, opener.apply(context), 0);
    }
  }

  /** Catches up a few times a second. No task starts meanwhile, so a slow sink slows the job. */
  void catchUpIfDue() {
    if (nextCommit.hasPassed()) {
      catchUp();
    }
  }

  void catchUp() {
    List<SinkRecord> batch;
    do {
      batch = job.store().records(job.id(), published, BATCH);
      for (SinkRecord record : batch) {
        sink.publish(record);
        published++;
        if (sink.sendsAtOnce()) {
          commit();
        }
      }
    } while (batch.size() == BATCH);
    commit();
    nextCommit = Deadline.after(INTERVAL);
  }

  /** A job that is done with no records leaves an empty output, not that of an earlier job. */
  void finish() {
    if (published == 0) {
      sink.commit();
    }
  }

  private void commit() {
    if (published > committed) {
      Checkpoint reached = new Checkpoint(published, sink.commit());
      job.store().apply(job.id(), new Outcome().put(CHECKPOINT, reached));
      committed = published;
    }
  }

  @Override
  public void close() {
    sink.close();
  }
}
