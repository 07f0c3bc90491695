package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.internal.Sqlite;
import dev.obol.settings.Setting;
import java.time.Duration;
import java.util.List;
import org.slf4j.LoggerFactory;

/** The file {@code jobs.db}, which the embedded store and queue share. */
final class JobDatabase {
  static final Part<Sqlite> PART = Part.of(JobDatabase::open);

  // The states of a row of tasks.
  static final int READY = 0;
  static final int WAITING = 1;
  static final int DONE = 2;
  static final int DEAD = 3;
  static final int SKIPPED = 4;

  private static final Setting<Integer> MAX_MB = Setting.integer("OBOL_JOBS_MAX_MB", 0, 0, 1 << 24);

  private static final String VERSION_1 =
      """
      CREATE TABLE jobs (
        n INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, kind TEXT NOT NULL,
        name TEXT NOT NULL, caller TEXT NOT NULL, state TEXT NOT NULL, owner INTEGER NOT NULL DEFAULT 0,
        page_limit INTEGER NOT NULL, idempotency_key TEXT, series TEXT,
        created_at INTEGER NOT NULL, updated_at INTEGER NOT NULL, counters BLOB NOT NULL, error BLOB);
      CREATE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;
      CREATE INDEX jobs_by_series ON jobs (series) WHERE series IS NOT NULL;
      CREATE TABLE specs (job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE, spec BLOB NOT NULL);
      CREATE TABLE tasks (
        job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE, key TEXT NOT NULL,
        state INTEGER NOT NULL, priority INTEGER NOT NULL, missing INTEGER NOT NULL,
        runs INTEGER NOT NULL DEFAULT 0, envelope BLOB, note BLOB, UNIQUE (job, key));
      CREATE INDEX ready_tasks ON tasks (job, priority) WHERE state = 0;
      CREATE INDEX dead_tasks ON tasks (job) WHERE state = 3;
      CREATE TABLE records (
        job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE, n INTEGER NOT NULL,
        source_url TEXT NOT NULL, stored_at INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (job, n));
      CREATE TABLE job_values (
        job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE, name TEXT NOT NULL,
        value BLOB NOT NULL, UNIQUE (job, name));
      CREATE TABLE cache (key TEXT PRIMARY KEY, expires_at INTEGER NOT NULL, value BLOB NOT NULL);
      CREATE INDEX cache_by_expiry ON cache (expires_at);
      """;

  private JobDatabase() {}

  private static Sqlite open(Engine engine) {

    long maxBytes = (long) engine.settings().get(MAX_MB) << 20;
    Sqlite database = Sqlite.open(engine.settings().home().resolve("jobs.db"), List.of(VERSION_1));
    if (maxBytes > 0) {
      database.script("PRAGMA max_page_count = " + maxBytes / database.number("PRAGMA page_size"));
    }

    return database;
  }

  /**
   * Keeps what can still be resumed, and the last of each series, which its next run compares to.
   */
  static void forgetOld(Sqlite database, Duration age) {
    try {
      int deleted =
          database.update(
              """
              DELETE FROM jobs WHERE updated_at < ? AND state IN ('DONE', 'FAILED', 'CANCELLED')
                AND n NOT IN (
                  SELECT max(n) FROM jobs WHERE series IS NOT NULL AND state = 'DONE' GROUP BY series)
              """,
              System.currentTimeMillis() - age.toMillis());
      if (deleted > 0) {
        database.script("PRAGMA incremental_vacuum");
      }
    } catch (ObolException e) {
      // Stored results must stay readable on a full disk.
      LoggerFactory.getLogger(JobDatabase.class).warn("Old jobs stay: {}", e.getMessage());
    }
  }
}
