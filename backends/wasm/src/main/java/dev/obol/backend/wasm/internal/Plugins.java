package dev.obol.backend.wasm.internal;

import com.dylibso.chicory.wasm.ChicoryException;
import com.dylibso.chicory.wasm.Parser;
import com.dylibso.chicory.wasm.WasmModule;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.TextFiles;
import dev.obol.internal.Threads;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.pipeline.internal.JsonPaths;
import dev.obol.settings.Setting;
import dev.obol.settings.Workspace;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import okio.ByteString;

/** Runs plugins, each on a thread of its own that is stopped when its time is up. */
final class Plugins implements AutoCloseable {
  static final Part<Plugins> PART = Part.of(Plugins::new);

  private static final Setting<Integer> MEMORY_MIB =
      Setting.integer("OBOL_WASM_MEMORY_MIB", 32, 1, 1024);
  private static final Setting<Duration> TIMEOUT = Setting.seconds("OBOL_WASM_TIMEOUT_SECS", 30);
  private static final int MAX_MODULE_BYTES = 16 << 20;

  private final Engine engine;

  /** Platform threads, since a plugin computes and never yields. */
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.daemons("wasm"));

  /** By content, so that a rebuilt module is picked up. */
  private final Cache<ByteString, WasmModule> modules =
      Caffeine.newBuilder().maximumSize(8).softValues().build();

  private Plugins(Engine engine) {
    this.engine = engine;
  }

  ServiceOutput run(WasmBackend.Parameters given, Workspace files, ServiceCall call) {
    byte[] code = TextFiles.readBytes(files.resolve(given.module()), MAX_MODULE_BYTES);
    Sandbox sandbox =
        new Sandbox(
            given.module(), module(code, given.module()), engine.settings().get(MEMORY_MIB));
    byte[] input =
        Json.mapper()
            .writeValueAsBytes(
                call.input().isMissingNode() ? null : JsonPaths.parsedIfJson(call.input()));
    Deadline deadline =
        Deadline.after(Collections.min(List.of(call.timeout(), engine.settings().get(TIMEOUT))));
    try {
      return Threads.await(threads.submit(() -> sandbox.run(given.args(), input)), deadline);
    } catch (TimeoutException e) {
      throw new ObolException(
          ErrorCode.TIMEOUT,
          "The plugin " + given.module() + " was stopped after " + deadline + ".",
          "Give it less at a time, or raise timeout_secs and " + TIMEOUT.name() + ".",
          e);
    }
  }

  private WasmModule module(byte[] code, String name) {
    try {
      return modules.get(ByteString.of(code).sha256(), hash -> Parser.parse(code));
    } catch (ChicoryException | IllegalArgumentException e) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          name + " is not a valid WebAssembly module: " + e.getMessage(),
          "Give a .wasm file built for WASI preview 1.",
          e);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
