package dev.obol.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * One SQLite file that several processes may share. Thread-safe: statements take turns on one
 * connection. SQL texts must be constants, since each is compiled once and kept.
 */
public final class Sqlite implements AutoCloseable {
  private static final Duration BUSY_LIMIT = Duration.ofSeconds(15);

  /** Reads the current row. */
  @FunctionalInterface
  public interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Path file;
  private final Connection connection;
  private final Map<String, PreparedStatement> compiled = new HashMap<>();
  private boolean inTransaction;

  private Sqlite(Path file) {
    this.file = file;
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout((int) BUSY_LIMIT.toMillis());
    config.enforceForeignKeys(true);
    config.setGetGeneratedKeys(false);
    try {
      // SQLite gives its -wal and -shm files the permissions of the main one.
      PrivateFiles.createIfMissing(file);
      this.connection = config.createConnection("jdbc:sqlite:" + file.toUri());
    } catch (IOException e) {
      throw FileFaults.cannot(
          "create", file, e, "Set OBOL_HOME to a folder that you can write to.");
    } catch (SQLException e) {
      throw explain(e);
    }
  }

  /**
   * Opens or creates a database that only its owner can read, and brings it up to date.
   *
   * @param migrations scripts, of which the n-th turns version n - 1 into version n. Released ones
   *     never change. A file with a higher version is refused, and left as it is.
   */
  public static Sqlite open(Path file, List<String> migrations) {
    Sqlite database = new Sqlite(file.toAbsolutePath());
    try {
      int version = database.version(migrations.size());
      database.useWriteAheadLog(version == 0);
      if (version < migrations.size()) {
        database.migrate(migrations);
      }
      return database;
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** Opens or creates a user's own database, whose version and journal mode are left alone. */
  public static Sqlite openForeign(Path file) {
    return new Sqlite(file.toAbsolutePath());
  }

  /** Runs {@code work} as one write transaction, undone if it throws. An inner one joins it. */
  public synchronized <T> T transaction(Supplier<T> work) {
    if (inTransaction) {
      return work.get();
    }
    // Taking the write lock first lets the busy time-out apply; an upgrade would fail at once.
    update("BEGIN IMMEDIATE");
    inTransaction = true;
    try {
      T result = work.get();
      update("COMMIT");
      return result;
    } catch (RuntimeException | Error e) {
      try {
        script("ROLLBACK");
      } catch (ObolException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    } finally {
      inTransaction = false;
    }
  }

  /** As {@link #transaction}, for work with no result. */
  public void atomically(Runnable work) {
    transaction(
        () -> {
          work.run();
          return true;
        });
  }

  /** Runs a statement and returns the number of rows that it changed. */
  public synchronized int update(String sql, @Nullable Object... values) {
    try {
      return bind(sql, values).executeUpdate();
    } catch (SQLException e) {
      throw discard(sql, e);
    }
  }

  /** Returns every row of a query, or of a statement with RETURNING. */
  public synchronized <T> List<T> list(String sql, Row<T> reader, @Nullable Object... values) {
    try (ResultSet rows = bind(sql, values).executeQuery()) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    } catch (SQLException e) {
      throw discard(sql, e);
    }
  }

  /** Returns the first row of a query that has few. */
  public <T> Optional<T> first(String sql, Row<T> reader, @Nullable Object... values) {
    return list(sql, reader, values).stream().findFirst();
  }

  /** Returns the number in the first column of the first row, or 0. */
  public long number(String sql, @Nullable Object... values) {
    return first(sql, row -> row.getLong(1), values).orElse(0L);
  }

  /** Runs several statements that take no values, such as {@code PRAGMA incremental_vacuum}. */
  public synchronized void script(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    } catch (SQLException e) {
      throw explain(e);
    }
  }

  @Override
  public synchronized void close() {
    try {
      compiled.clear();
      connection.close();
    } catch (SQLException e) {
      throw explain(e);
    }
  }

  private int version(int newestKnown) {
    long version = number("PRAGMA user_version");
    FormatVersions.requireKnown(file.toString(), version, newestKnown);
    return (int) version;
  }

  /** Changing the journal mode ignores the busy time-out, so a race to do it is retried here. */
  private void useWriteAheadLog(boolean isNew) {
    Deadline deadline = Deadline.after(BUSY_LIMIT);
    while (true) {
      try {
        script(
            (isNew ? "PRAGMA auto_vacuum = INCREMENTAL;" : "")
                + "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
                + "PRAGMA journal_size_limit = 8388608");
        return;
      } catch (ObolException e) {
        if (e.code() != ErrorCode.BUSY || deadline.hasPassed()) {
          throw e;
        }
        Threads.sleep(Duration.ofMillis(10));
      }
    }
  }

  private void migrate(List<String> migrations) {
    atomically(
        () -> {
          // Another process may have done it while this one waited for the lock.
          migrations.subList(version(migrations.size()), migrations.size()).forEach(this::script);
          script("PRAGMA user_version = " + migrations.size());
        });
  }

  private PreparedStatement bind(String sql, @Nullable Object[] values) throws SQLException {
    PreparedStatement statement = compiled.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      compiled.put(sql, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  /** The driver may finalize a statement that fails, so it is compiled afresh next time. */
  private ObolException discard(String sql, SQLException failure) {
    PreparedStatement statement = compiled.remove(sql);
    try {
      if (statement != null) {
        statement.close();
      }
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
    return explain(failure);
  }

  private ObolException explain(SQLException failure) {
    return switch (SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xff)) {
      case SQLITE_BUSY, SQLITE_LOCKED ->
          new ObolException(
              ErrorCode.BUSY, file + " is locked by another process.", "Try again.", failure);
      case SQLITE_FULL ->
          storage("cannot grow: the disk is full.", "Free some space, then try again.", failure);
      case SQLITE_CORRUPT, SQLITE_NOTADB ->
          storage(
              "is corrupt, or is not a database.",
              "Move it away, with its -wal and -shm files, and Obol will start a new one.",
              failure);
      case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM ->
          storage("cannot be written.", "Check its permissions, or change OBOL_HOME.", failure);
      default ->
          storage(
              "could not be used: " + failure.getMessage(),
              "Check the disk and its free space.",
              failure);
    };
  }

  private ObolException storage(String problem, String hint, SQLException cause) {
    return new ObolException(ErrorCode.STORAGE, file + " " + problem, hint, cause);
  }
}
