package dev.obol.backend.files.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.job.Job;
import dev.obol.pipeline.Pipeline;
import dev.obol.pipeline.PipelineResult;
import dev.obol.pipeline.Pipelines;
import dev.obol.pipeline.ServiceCall;
import dev.obol.settings.Settings;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkRecord;
import dev.obol.sink.Sinks;
import dev.obol.testing.Needs;
import dev.obol.testing.StorageContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class FileBackendTest extends StorageContract {
  @TempDir Path workspace;
  @AutoClose private Engine engine;

  @BeforeEach
  void start() {
    engine = Engine.builder(Settings.of(Map.of("OBOL_WORKSPACE", workspace.toString()))).build();
  }

  @Override
  protected JsonNode run(ObjectNode parameters, JsonNode input) {
    ServiceCall call = ServiceCall.of(input, Duration.ofMinutes(1), "key");
    return Json.tree(new FileBackend().services(engine).get(0).run(parameters, call));
  }

  @Test
  void aNodeTakesAnIdBesideItsNameAndIsSkippedAfterAGap(@TempDir Path home) {
    try (Engine own = Engine.builder(Settings.of(Map.of("OBOL_HOME", home.toString()))).build()) {
      Pipelines pipelines = own.get(Pipelines.PART);
      Job job =
          pipelines.start(
              Pipeline.of(
                  """
                  nodes = [
                    {name='named', service='storage', id='latest', input=[1]},
                    {id='unnamed', service='storage', input=[1]},
                    {name='off', service='storage', condition='false'},
                    {name='store', service='storage', depends_on=['off']},
                    {name='get', service='storage', action='get', depends_on=['store']},
                    {name='alone', service='storage'}]
                  """));
      job.await();
      PipelineResult result = pipelines.result(job);
      assertThat(result.outputs().get("named").data().path("id").asString()).isEqualTo("latest");
      assertThat(result.outputs().get("unnamed").data().path("id").asString()).hasSize(24);
      assertThat(result.skipped()).containsOnlyKeys("off", "store", "get");
      assertThat(result.errors()).containsOnlyKeys("alone");
    }
  }

  @Test
  void runsThatStoreOneIdAtOnceLeaveOneRecord() {
    IntStream.range(0, 16)
        .mapToObj(
            run ->
                CompletableFuture.runAsync(
                    () -> call("id", "latest", "pipeline_id", "run" + run),
                    work -> new Thread(work).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(call("action", "list").get("data")).hasSize(1);
  }

  @Test
  void staysInTheWorkspace() {
    assertThatThrownBy(() -> call("path", "../elsewhere"))
        .hasMessageContaining("outside the workspace");
  }

  @Test
  void opensWhatTheFirstReleaseStored() {
    engine.close();
    Path stored = Needs.projectRoot().resolve("backends/files/src/test/resources/stored");
    engine = Engine.builder(Settings.of(Map.of("OBOL_WORKSPACE", stored.toString()))).build();
    assertThat(call("path", "v1", "action", "list").at("/data/0/id").asString()).isEqualTo("a b");
    JsonNode record = call("path", "v1", "action", "get", "id", "a b");
    assertIsTheStoredRecord(record, "saved", "2026-12-20T01:51:25.803959671Z");
  }

  @Test
  void refusesANewerFormat() throws IOException {
    Path file =
        workspace.resolve("storage").resolve(call("id", "1").at("/metadata/key").asString());
    Files.writeString(file, Files.readString(file).replace("\"version\":1", "\"version\":2"));
    assertThatThrownBy(() -> call("action", "get", "id", "1")).hasMessageContaining("has format 2");
    Path index = workspace.resolve("storage/_index/1");
    Files.writeString(index, Files.readString(index).replace("\"version\":1", "\"version\":2"));
    assertRefusesFormat2("1");
  }

  @Test
  void theSinkStoresByIdUnderTheRun() {
    SinkRecord record =
        new SinkRecord(
            "r1", "page-v1", "https://a.test/", Json.tree("text"), Map.of("run_id", "run"));
    try (Sink sink =
        engine
            .get(Sinks.PART)
            .open("files", Json.object(), SinkContext.in(engine.get(Engine.WORKSPACE)))) {
      sink.checkHealth();
      sink.publish(record);
      assertThat(sink.publish(record).id()).isEqualTo("run/page-v1/r1.json");
    }
    assertThat(call("action", "list").get("data")).hasSize(1);
    assertThat(call("action", "get", "id", "r1").at("/metadata/source_url").asString())
        .isEqualTo("https://a.test/");
  }

  @Test
  void anInputMayHaveANumberAsItsId() {
    run(Json.object().put("id", 7), Json.tree("kept"));
    assertThat(
            run(Json.object().put("action", "get"), Json.object().put("id", 7))
                .get("data")
                .asString())
        .isEqualTo("kept");
  }
}
