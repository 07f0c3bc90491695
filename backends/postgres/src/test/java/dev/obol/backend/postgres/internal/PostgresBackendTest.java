package dev.obol.backend.postgres.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.internal.Ids;
import dev.obol.internal.Json;
import dev.obol.pipeline.ServiceCall;
import dev.obol.settings.Settings;
import dev.obol.settings.Workspace;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkRecord;
import dev.obol.sink.Sinks;
import dev.obol.testing.Needs;
import dev.obol.testing.StorageContract;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class PostgresBackendTest extends StorageContract {
  private static PostgresServer server;

  private final String table = "t" + Ids.random(10);
  private final String url = "postgres://obol:p%40ss%20word@127.0.0.1:" + server.port + "/postgres";

  @AutoClose
  private final Engine engine =
      Engine.builder(Settings.of(Map.of("OBOL_POSTGRES_URL", url, "OBOL_NETWORK", "public")))
          .build();

  @AutoClose private final Engine local = Engine.builder(Settings.of(Map.of())).build();

  @BeforeAll
  static void startServer(@TempDir Path folder) throws Exception {
    server = new PostgresServer(folder);
  }

  @AfterAll
  static void stopServer() throws Exception {
    if (server != null) {
      server.close();
    }
  }

  @Override
  protected JsonNode run(ObjectNode parameters, JsonNode input) {
    ServiceCall call = ServiceCall.of(input, Duration.ofMinutes(1), "key");
    return Json.tree(
        new PostgresBackend()
            .services(engine)
            .get(0)
            .run(Json.object().put("table", table).setAll(parameters), call));
  }

  private static void sql(String text) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + server.port + "/postgres",
                "obol",
                PostgresServer.PASSWORD);
        Statement statement = connection.createStatement()) {
      statement.execute(text);
    }
  }

  private Sink sink(String database) {
    return local
        .get(Sinks.PART)
        .open(
            "postgres",
            Json.object().put("url", database).put("table", table),
            SinkContext.in(Workspace.unconfined()));
  }

  @Test
  void theSinkOutlivesItsConnectionAndMakesNoDuplicate() throws SQLException {
    SinkRecord record =
        new SinkRecord("r1", "page", "", Json.tree("text"), Map.of("run_id", "run"));
    try (Sink sink = sink(url)) {
      sink.publish(record);
      sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'Obol'");
      sink.publish(record);
    }
    assertThat(call("action", "list").get("data"))
        .hasToString("[{\"id\":\"r1\",\"pipeline_id\":\"run\",\"node_name\":\"page\"}]");
  }

  @Test
  void manyMayCreateTheTableAtOnce() {
    IntStream.range(0, 6).parallel().forEach(i -> call("id", "r" + i));
    assertThat(call("action", "list").get("data")).hasSize(6);
  }

  @Test
  void opensWhatTheFirstReleaseStored() throws Exception {
    sql(
        Files.readString(
            Needs.projectRoot().resolve("backends/postgres/src/test/resources/stored/v1.sql")));
    call("table", "obol_records", "id", "new");
    JsonNode record = call("table", "obol_records", "action", "get", "id", "a b");
    assertIsTheStoredRecord(record, "kept", "2026-12-20T01:51:25.832799Z");
  }

  @Test
  void refusesANewerFormat() throws SQLException {
    call("id", "1");
    sql("UPDATE \"" + table + "\" SET version = 2");
    assertRefusesFormat2("1");
  }

  @Test
  void checksWhatACallerNames() {
    assertThatThrownBy(() -> call("url", url + "2")).hasMessageContaining("OBOL_NETWORK is public");
    assertThatThrownBy(() -> call("table", "a; b")).hasMessageContaining("not a valid table name");
    assertThatThrownBy(() -> sink(url + "?loggerFile=x"))
        .hasMessageContaining("loggerFile may not be set");
    assertThatThrownBy(() -> sink(url.replace("word", "wrong")).checkHealth())
        .hasMessageContaining("authentication failed")
        .hasMessageNotContaining("wrong");
  }
}
