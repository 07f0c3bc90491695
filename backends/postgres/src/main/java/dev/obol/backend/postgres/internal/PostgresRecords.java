package dev.obol.backend.postgres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Backoff;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.internal.Threads;
import dev.obol.storage.internal.RecordStore;
import dev.obol.storage.internal.StoredRecord;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Records as the rows of one table, which is created on first use. A lost connection is made again.
 */
final class PostgresRecords implements RecordStore {
  /**
   * {@code json} and not {@code jsonb}, which would reorder keys and refuse the character U+0000.
   */
  private static final String CREATE =
      """
      CREATE TABLE IF NOT EXISTS %1$s (
        id text PRIMARY KEY, version integer NOT NULL, pipeline_id text NOT NULL, node_name text NOT NULL,
        stored_at timestamptz NOT NULL, schema_id text NOT NULL, source_url text NOT NULL,
        metadata json NOT NULL, data json NOT NULL, UNIQUE (pipeline_id, id))
      """;

  private static final String UPSERT =
      """
      INSERT INTO %1$s (id, version, pipeline_id, node_name, stored_at, schema_id, source_url, metadata, data)
      VALUES (?, ?::integer, ?, ?, ?::timestamptz, ?, ?, ?::json, ?::json)
      ON CONFLICT (id) DO UPDATE SET version = excluded.version, pipeline_id = excluded.pipeline_id,
        node_name = excluded.node_name, stored_at = excluded.stored_at, schema_id = excluded.schema_id,
        source_url = excluded.source_url, metadata = excluded.metadata, data = excluded.data
      WHERE %1$s.version <= excluded.version
      """;

  private static final String LIST =
      """
      SELECT id, pipeline_id, node_name FROM %1$s
      WHERE pipeline_id = coalesce(?, pipeline_id) AND node_name = coalesce(?, node_name) AND id > coalesce(?, '')
      ORDER BY id LIMIT ?::integer
      """;

  private static final Duration RETRY_TIME = Duration.ofSeconds(20);

  @FunctionalInterface
  private interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Database database;
  private final String table;
  private @Nullable Connection connection;

  PostgresRecords(Database database, String table) {
    if (!table.matches("([A-Za-z_]\\w{0,62}\\.)?[A-Za-z_]\\w{0,62}")) {
      throw ObolException.invalid(
          "\"" + Spelling.shorten(table, 70) + "\" is not a valid table name.",
          "Use letters, digits and underscores, after a schema and a dot if needed.");
    }
    this.database = database;
    this.table = '"' + table.replace(".", "\".\"") + '"';
  }

  @Override
  public String put(StoredRecord record) {
    List<Boolean> written =
        run(
            UPSERT + " RETURNING id",
            row -> true,
            record.id(),
            String.valueOf(record.version()),
            record.pipelineId(),
            record.nodeName(),
            record.storedAt().toString(),
            record.schemaId(),
            record.sourceUrl(),
            json(record.metadata()),
            json(record.data()));
    if (written.isEmpty()) {
      requireKnownFormat(record.id());
    }
    return record.id();
  }

  @Override
  public Optional<StoredRecord> get(String id) {
    return run("SELECT * FROM %1$s WHERE id = ?", PostgresRecords::record, id).stream().findFirst();
  }

  @Override
  public Listing list(
      @Nullable String pipelineId, @Nullable String nodeName, @Nullable String cursor, int limit) {
    List<Entry> entries =
        run(
            LIST,
            row -> new Entry(row.getString(1), row.getString(2), row.getString(3)),
            pipelineId,
            nodeName,
            cursor,
            String.valueOf(limit + 1));
    return entries.size() > limit
        ? new Listing(entries.subList(0, limit), entries.get(limit - 1).id())
        : new Listing(entries, null);
  }

  @Override
  public boolean delete(String id) {
    requireKnownFormat(id);
    return !run("DELETE FROM %1$s WHERE id = ? RETURNING id", row -> true, id).isEmpty();
  }

  @Override
  public void close() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      LoggerFactory.getLogger(PostgresRecords.class)
          .debug("Could not close the connection to {}", database, e);
    }
    connection = null;
  }

  private void requireKnownFormat(String id) {
    run("SELECT version FROM %1$s WHERE id = ?", row -> row.getInt(1), id)
        .forEach(version -> StoredRecord.checkVersion(version, "The record " + id));
  }

  /** By way of bytes, in which half a surrogate pair is an escape. The driver would lose it. */
  private static String json(Object value) {
    return new String(Json.mapper().writeValueAsBytes(value), UTF_8);
  }

  /** Every statement here can be repeated without harm. */
  private <T> List<T> run(String sql, RowReader<T> reader, @Nullable String... values) {
    return Backoff.ofRetries(2)
        .run(
            Deadline.after(RETRY_TIME),
            () -> attempt(sql.formatted(table), reader, values),
            rows -> null,
            failure -> failure.code() == ErrorCode.NETWORK ? Duration.ZERO : null);
  }

  private <T> List<T> attempt(String sql, RowReader<T> reader, @Nullable String[] values) {
    Threads.checkCancelled();
    try (PreparedStatement statement = connected().prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setString(i + 1, values[i]);
      }
      List<T> rows = new ArrayList<>();
      try (ResultSet result = statement.executeQuery()) {
        while (result.next()) {
          rows.add(reader.read(result));
        }
      }
      return rows;
    } catch (SQLException e) {
      close();
      String state = String.valueOf(e.getSQLState());
      throw new ObolException(
          state.matches("28.*|42501|08004")
              ? ErrorCode.DENIED
              : state.matches("08.*|57P0.") ? ErrorCode.NETWORK : ErrorCode.STORAGE,
          "PostgreSQL at "
              + database
              + ": "
              + Spelling.shorten(
                  String.valueOf(e.getMessage()).lines().findFirst().orElse(""), 300),
          "Check the database's URL and login, and that the table is Obol's own.",
          e);
    }
  }

  /** The table is looked for first, since a login may be allowed to use it but not to create it. */
  private Connection connected() throws SQLException {
    if (connection != null) {
      return connection;
    }
    Connection opened = database.connect();
    connection = opened;
    try (Statement statement = opened.createStatement();
        ResultSet missing =
            statement.executeQuery("SELECT 1 WHERE to_regclass('" + table + "') IS NULL")) {
      if (missing.next()) {
        // IF NOT EXISTS alone fails when two connections create the table at once.
        statement.execute(
            "BEGIN; SELECT pg_advisory_xact_lock(hashtext('"
                + table
                + "')); "
                + CREATE.formatted(table)
                + "; COMMIT");
      }
    }
    return opened;
  }

  private static StoredRecord record(ResultSet row) throws SQLException {
    String subject = "The record " + row.getString("id");
    StoredRecord.checkVersion(row.getInt("version"), subject);
    Map<String, String> metadata = new LinkedHashMap<>();
    Json.parse(row.getString("metadata"), subject)
        .properties()
        .forEach(field -> metadata.put(field.getKey(), field.getValue().asString("")));
    return new StoredRecord(
        row.getInt("version"),
        row.getString("id"),
        row.getString("pipeline_id"),
        row.getString("node_name"),
        row.getObject("stored_at", OffsetDateTime.class).toInstant(),
        row.getString("schema_id"),
        row.getString("source_url"),
        metadata,
        Json.parse(row.getString("data"), subject));
  }
}
