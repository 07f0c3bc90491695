package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.internal.Ids;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.internal.Sqlite;
import dev.obol.job.DeadLetter;
import dev.obol.job.Failure;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.sink.SinkRecord;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** The embedded store, which needs no set-up and which processes on one machine can share. */
final class SqliteJobStore implements JobStore, AutoCloseable {

  private static final int MOST_KNOWN_KEYS = 20_000;

  private final Sqlite database;
  private final Ownership owners;
  private final Duration keyLifetime;
  private final Duration keep;

  /** See {@link Ledger}. Guarded by itself, and emptied when a transaction is undone. */
  private final Map<Ledger.Key, Long> known =
      new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Ledger.Key, Long> eldest) {
          return size() > MOST_KNOWN_KEYS;
        }
      };

  SqliteJobStore(Engine engine) {
    this.keyLifetime = engine.settings().get(KEY_LIFETIME);
    this.database = engine.get(JobDatabase.PART);
    this.keep = Duration.ofDays(engine.settings().get(KEEP_DAYS));
    JobDatabase.forgetOld(database, keep);
    this.owners = new Ownership(database, Presence.open(engine.settings().home()));
  }

  @Override
  public String create(JobSpec spec) {
    // A process that keeps a schedule or a webhook may never start again.
    JobDatabase.forgetOld(database, keep);
    return database.transaction(() -> withSameKey(spec).orElseGet(() -> insert(spec)));
  }

  private Optional<String> withSameKey(JobSpec spec) {
    Optional<String> earlier =
        database.first(
            "SELECT id FROM jobs WHERE idempotency_key = ? AND caller = ? AND created_at > ? AND state != 'CANCELLED'",
            row -> row.getString(1),
            spec.idempotencyKey(),
            spec.submitter().caller(),
            System.currentTimeMillis() - keyLifetime.toMillis());
    earlier.ifPresent(id -> requireSameWork(id, spec));
    return earlier;
  }

  private String insert(JobSpec spec) {
    String id = Ids.ulid();
    if (spec.exclusive() && spec.series() != null) {
      owners.requireAlone(spec.series(), id);
    }
    long now = System.currentTimeMillis();
    database.update(
        "INSERT INTO jobs (id, kind, name, caller, state, page_limit, idempotency_key, series, created_at,"
            + " updated_at, counters) VALUES (?, ?, ?, ?, 'RUNNING', ?, ?, ?, ?, ?, ?)",
        id,
        spec.kind(),
        Spelling.shorten(spec.name(), 200),
        spec.submitter().caller(),
        spec.pageLimit(),
        spec.idempotencyKey(),
        spec.series(),
        now,
        now,
        Stored.bytes(Json.object()));
    database.update(
        "INSERT INTO specs VALUES (last_insert_rowid(), ?)", (Object) Stored.bytes(spec));
    return id;
  }

  @Override
  public Optional<Claim> start(String job, boolean retryDead) {
    JobSpec spec = spec(job);
    long token = owners.presence().enter();
    Optional<Claim> claim = Optional.empty();
    try {
      claim =
          change(
              job,
              ledger -> {
                JobRow row = JobRow.read(database, job);
                if (row.status().state() == JobState.CANCELLED) {
                  throw JobStore.cancelled(job);
                }
                if (spec.exclusive() && spec.series() != null) {
                  owners.requireAlone(spec.series(), job);
                }
                boolean reopened = retryDead && ledger.requeueDead();
                return row.status().state() == JobState.DONE && !reopened
                    ? Optional.empty()
                    : owners.start(row, token);
              });
      return claim;
    } finally {
      if (claim.isEmpty()) {
        owners.presence().leave(token);
      }
    }
  }

  @Override
  public void requestStop(String job, JobState state) {
    owners.requestStop(job, state);
  }

  @Override
  public JobSpec spec(String job) {
    return database
        .first(
            "SELECT spec FROM specs WHERE job = ?",
            row -> JobSpec.decode(row.getBytes(1)),
            number(job))
        .orElseThrow();
  }

  @Override
  public JobStatus status(String job) {
    return owners.status(job);
  }

  @Override
  public List<String> newest(String caller, int limit) {
    return database.list(
        "SELECT id FROM jobs WHERE caller = ? ORDER BY n DESC LIMIT ?",
        row -> row.getString(1),
        caller,
        limit);
  }

  @Override
  public Optional<String> lastDoneIn(String series) {
    return database.first(
        "SELECT id FROM jobs WHERE series = ? AND state = 'DONE' ORDER BY n DESC LIMIT 1",
        row -> row.getString(1),
        series);
  }

  @Override
  public void complete(String job, List<Completion> completions) {
    update(job, ledger -> completions.forEach(ledger::complete));
  }

  @Override
  public void apply(String job, Outcome outcome) {
    update(job, ledger -> ledger.apply(outcome));
  }

  @Override
  public void skipQueued(String job, String reason) {
    update(job, ledger -> ledger.skipQueued(reason));
  }

  @Override
  public Optional<JsonNode> value(String job, String name) {
    return database
        .first(
            "SELECT value FROM job_values WHERE job = (SELECT n FROM jobs WHERE id = ?) AND name = ?",
            row -> row.getBytes(1),
            job,
            name)
        .map(Stored::tree);
  }

  @Override
  public Map<String, JsonNode> values(String job, String prefix, String after, int limit) {
    Map<String, JsonNode> values = new LinkedHashMap<>();
    database
        .list(
            "SELECT name, value FROM job_values WHERE job = ? AND name > max(?, ?) AND name < ?"
                + " ORDER BY name LIMIT ?",
            row -> Map.entry(row.getString(1), Stored.tree(row.getBytes(2))),
            number(job),
            prefix,
            after,
            prefix + Character.toString(Character.MAX_CODE_POINT),
            limit)
        .forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return values;
  }

  @Override
  public List<SinkRecord> records(String job, long offset, int limit) {
    JobRow owner = JobRow.read(database, job);
    return database.list(
        "SELECT n, source_url, stored_at, data FROM records WHERE job = ? AND n >= ? ORDER BY n LIMIT ?",
        row ->
            JobStore.recordOf(
                job,
                owner.status().kind(),
                row.getLong(1),
                row.getString(2),
                row.getLong(3),
                row.getBytes(4)),
        owner.number(),
        offset,
        limit);
  }

  @Override
  public List<DeadLetter> deadLetters(String job, long offset, int limit) {
    return database.list(
        "SELECT key, note, runs FROM tasks WHERE job = ? AND state = 3 ORDER BY rowid LIMIT ? OFFSET ?",
        row ->
            new DeadLetter(
                row.getString(1), Stored.read(row.getBytes(2), Failure.class), row.getInt(3)),
        number(job),
        limit,
        offset);
  }

  @Override
  public Optional<JsonNode> cached(String key) {
    return database
        .first(
            "SELECT value FROM cache WHERE key = ? AND expires_at > ?",
            row -> row.getBytes(1),
            key,
            System.currentTimeMillis())
        .map(Stored::tree);
  }

  @Override
  public void cache(String key, JsonNode value, Duration lifetime) {
    long now = System.currentTimeMillis();
    database.update("DELETE FROM cache WHERE expires_at <= ?", now);
    database.update(
        "INSERT OR REPLACE INTO cache VALUES (?, ?, ?)",
        key,
        now + lifetime.toMillis(),
        Stored.bytes(value));
  }

  @Override
  public void close() {
    owners.presence().close();
  }

  private long number(String job) {
    return JobRow.read(database, job).number();
  }

  private void update(String job, Consumer<Ledger> work) {
    change(
        job,
        ledger -> {
          work.accept(ledger);
          return true;
        });
  }

  private <T> T change(String job, Function<Ledger, T> work) {
    synchronized (known) {
      try {
        return database.transaction(
            () -> {
              Ledger ledger = new Ledger(database, JobRow.read(database, job), known);
              T result = work.apply(ledger);
              ledger.writeCounters();
              return result;
            });
      } catch (RuntimeException | Error undone) {
        known.clear();
        throw undone;
      }
    }
  }
}
