package dev.obol.backend.wasm.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.dylibso.chicory.wabt.Wat2Wasm;
import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.pipeline.ServiceCall;
import dev.obol.settings.Settings;
import dev.obol.testing.Await;
import dev.obol.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class WasmBackendTest {
  private static final String COMMAND =
      """
      (module
        (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
        (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
        (import "wasi_snapshot_preview1" "fd_prestat_get" (func $folder (param i32 i32) (result i32)))
        (import "wasi_snapshot_preview1" "environ_sizes_get" (func $variables (param i32 i32) (result i32)))
        (import "wasi_snapshot_preview1" "args_sizes_get" (func $arguments (param i32 i32) (result i32)))
        (memory (export "memory") %d)
        (table 1 funcref)
        (data (i32.const 0) "\\10\\00\\00\\00\\00\\80\\00\\00")
        (func $start (export "_start") %s))
      """;

  @TempDir Path workspace;
  @AutoClose private Engine engine;
  private String seconds = "60";

  private JsonNode call(byte[] module, JsonNode input) throws IOException {
    Files.write(workspace.resolve("p.wasm"), module);
    engine =
        Engine.builder(
                Settings.of(
                    Map.of(
                        "OBOL_WORKSPACE", workspace.toString(), "OBOL_WASM_TIMEOUT_SECS", seconds)))
            .build();
    ObjectNode parameters = Json.object().put("module", "p.wasm").put("args", "one");
    ServiceCall call = ServiceCall.of(input, Duration.ofMinutes(1), "key");
    return Json.tree(new WasmBackend().services(engine).get(0).run(parameters, call));
  }

  @Test
  void theExampleIsBuiltFromItsSourceAndMasksDigits() throws IOException {
    Path examples = Needs.projectRoot().resolve("docs/examples");
    byte[] module = Files.readAllBytes(examples.resolve("mask-digits.wasm"));
    assertThat(module)
        .isEqualTo(Wat2Wasm.parse(Files.readString(examples.resolve("mask-digits.wat"))));
    JsonNode input = Json.object().put("n", 12).put("text", "é \"1\" \1 23 ".repeat(1000));
    assertThat(call(module, input).get("data"))
        .isEqualTo(Json.object().put("n", 12).put("text", "é \"#\" \1 ## ".repeat(1000)));
  }

  /** A plugin reports what it found as its exit status. WASI's number for a bad descriptor is 8. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1    | (call $exit (call $folder (i32.const 3) (i32.const 32)))                                                 | status 8
          1    | (drop (call $variables (i32.const 32) (i32.const 36))) (call $exit (i32.add (i32.load (i32.const 32)) (i32.const 100))) | status 100
          1    | (drop (call $arguments (i32.const 32) (i32.const 36))) (call $exit (i32.load (i32.const 32)))            | status 2
          1    | (loop (br_if 0 (i32.ge_s (memory.grow (i32.const 1)) (i32.const 0)))) (call $exit (memory.size))         | status 512
          1    | (call $exit (table.grow (ref.null func) (i32.const 200000)))                                             | status -1
          1000 | nop                                                                                                      | more than 32 MiB
          1    | (loop (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 8))) (br 0))               | wrote more than
          1    | (call $start)                                                                                            | stack
          1    | unreachable                                                                                              | failed
          1    | nop                                                                                                      | is empty
          """)
  void keepsToItsLimits(int pages, String body, String message) {
    assertThatThrownBy(() -> call(Wat2Wasm.parse(COMMAND.formatted(pages, body)), Json.object()))
        .hasMessageContaining(message);
  }

  @Test
  void anEndlessLoopIsReallyStopped() {
    seconds = "0.3";
    assertThatThrownBy(
            () ->
                call(
                    Wat2Wasm.parse(COMMAND.formatted(1, "(loop (br_if 0 (i32.const 1)))")),
                    Json.object()))
        .hasMessageContaining("stopped after 300 ms");
    Await.until(
        "no plugin runs",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(
                    thread ->
                        thread.getName().startsWith("obol-wasm")
                            && thread.getState() == Thread.State.RUNNABLE));
  }

  @Test
  void refusesWhatIsNoCommand() {
    assertThatThrownBy(() -> call(new byte[] {1, 2, 3}, Json.object()))
        .hasMessageContaining("not a valid WebAssembly module");
    assertThatThrownBy(() -> call(Wat2Wasm.parse("(module)"), Json.object()))
        .hasMessageContaining("no _start");
    assertThatThrownBy(
            () ->
                call(
                    Wat2Wasm.parse(
                        "(module (import \"env\" \"fetch\" (func)) (func (export \"_start\")))"),
                    Json.object()))
        .hasMessageContaining("fetch");
  }

  @Test
  void textThatIsJsonArrivesAsJson() throws IOException {
    byte[] module =
        Files.readAllBytes(Needs.projectRoot().resolve("docs/examples/mask-digits.wasm"));
    assertThat(call(module, Json.tree("[1, \"2\"]")).get("data")).hasToString("[1,\"#\"]");
  }
}
