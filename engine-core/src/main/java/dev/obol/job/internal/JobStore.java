package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.job.DeadLetter;
import dev.obol.job.Failure;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.settings.Setting;
import dev.obol.sink.SinkRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * The truth about jobs: their state, seen keys, records and dead letters. Every method is atomic
 * across all the processes that share the store, and throws {@code not_found} for an unknown job.
 */
public interface JobStore {
  Part<JobStore> PART = Part.of(JobStore::chosen);

  Setting<Duration> KEY_LIFETIME = Setting.seconds("OBOL_IDEMPOTENCY_TTL_SECS", 86_400);
  Setting<Integer> KEEP_DAYS = Setting.integer("OBOL_JOBS_KEEP_DAYS", 14, 1, 36_500);

  private static JobStore chosen(Engine engine) {
    return QueueAddress.of(engine.settings()).isPresent()
        ? Backend.named("redis").store(engine)
        : new SqliteJobStore(engine);
  }

  /** Returns the failure for an id that is unknown, or is another caller's. */
  static ObolException unknown(String job) {
    return new ObolException(
        ErrorCode.NOT_FOUND,
        "There is no job " + Spelling.shorten(job, 60) + ".",
        "graph_job with the action list, or obol jobs, shows the ids.");
  }

  /** Throws if an idempotency key has come again with another definition. */
  default void requireSameWork(String earlier, JobSpec again) {
    if (!spec(earlier).definition().equals(Stored.tree(Stored.bytes(again.definition())))) {
      throw ObolException.invalid(
          "The idempotency key belongs to job " + earlier + ", which was given other work.",
          "Use a new key for new work.");
    }
  }

  /** Returns a job's n-th record as sinks and callers get it. */
  static SinkRecord recordOf(
      String job, String kind, long n, String sourceUrl, long storedAtMillis, byte[] data) {
    return new SinkRecord(
        job + "-" + n,
        kind + "-v1",
        sourceUrl,
        Stored.tree(data),
        Map.of("run_id", job, "stored_at", Instant.ofEpochMilli(storedAtMillis).toString()));
  }

  static ObolException cancelled(String job) {
    return ObolException.invalid(
        "The job " + job + " was cancelled, so it cannot go on.", "Start a new one.");
  }

  static ObolException notAlone(String series, String running) {
    return new ObolException(
        ErrorCode.BUSY,
        "Only one job of " + series + " may run at a time, and " + running + " is running.",
        "Wait for it, or cancel it.");
  }

  /** Returns a status in the state that is true of it, where the stored one is not. */
  static JobStatus restated(JobStatus stored, JobState state, @Nullable Failure error) {
    return new JobStatus(
        stored.id(),
        stored.kind(),
        stored.name(),
        state,
        stored.createdAt(),
        stored.updatedAt(),
        stored.counters(),
        error);
  }

  /** The right to steer a running job. It ends with {@link #close} or with the process. */
  interface Claim extends AutoCloseable {
    /**
     * Gives the job up in a final state, unless someone has asked for it to stop.
     *
     * @param whenIdle makes it return false, and change nothing, if tasks were queued meanwhile
     */
    boolean finish(JobState state, @Nullable Failure error, boolean whenIdle);

    /** Gives up a job that was asked to stop. Returns false if it has been resumed meanwhile. */
    boolean release();

    /** Returns false if this process was taken for dead, and another steers the job now. */
    default boolean isHeld() {
      return true;
    }

    /** A job that is still marked as running becomes interrupted. */
    @Override
    void close();
  }

  /** Stores a job and returns its id, or the id of the job that has its idempotency key. */
  String create(JobSpec spec);

  /**
   * Marks the job as running unless it is done. Returns nothing if it is done, or if a live process
   * steers it already.
   *
   * @param retryDead first queues the dead letters again, which also reopens a done job
   */
  Optional<Claim> start(String job, boolean retryDead);

  /** Marks an unfinished job as paused or cancelled. Whoever steers it notices and stops. */
  void requestStop(String job, JobState state);

  JobSpec spec(String job);

  JobStatus status(String job);

  /** Returns the ids of a caller's jobs, the newest first. */
  List<String> newest(String caller, int limit);

  Optional<String> lastDoneIn(String series);

  /**
   * Marks each task as ended and applies its outcome, as one step. A task that had already ended is
   * ignored, so a queue may deliver it twice. A page beyond the job's limit is skipped.
   */
  void complete(String job, List<Completion> completions);

  /** Applies an outcome that belongs to no task. */
  void apply(String job, Outcome outcome);

  /** Counts every ready task as skipped. */
  void skipQueued(String job, String reason);

  Optional<JsonNode> value(String job, String name);

  /** Returns the values whose names start with {@code prefix} and sort after {@code after}. */
  Map<String, JsonNode> values(String job, String prefix, String after, int limit);

  List<SinkRecord> records(String job, long offset, int limit);

  List<DeadLetter> deadLetters(String job, long offset, int limit);

  /** Returns a value that all jobs share, unless it has expired. */
  Optional<JsonNode> cached(String key);

  void cache(String key, JsonNode value, Duration lifetime);
}
