package dev.obol.backend.files.internal;

import dev.obol.engine.Engine;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceProvider;
import dev.obol.sink.SinkProvider;
import dev.obol.sink.SinkType;
import dev.obol.storage.internal.BlobRecords;
import dev.obol.storage.internal.StorageRequest;
import dev.obol.storage.internal.StorageService;
import dev.obol.storage.internal.StorageSink;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Inline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code storage-file} service and the {@code files} sink. */
public final class FileBackend implements ServiceProvider, SinkProvider {
  record ServiceParameters(
      @Arg(byDefault = "storage") String path, @Inline StorageRequest request) {}

  record SinkParameters(@Arg(byDefault = "storage") String path, @Nullable String pipelineId) {}

  @Override
  public List<Service<?>> services(Engine engine) {
    return List.of(
        StorageService.of(
            List.of("storage-file", "storage"),
            ServiceParameters.class,
            ServiceParameters::request,
            (given, call) ->
                new BlobRecords(new FileBlobs(engine.get(Engine.WORKSPACE), given.path()))));
  }

  @Override
  public List<SinkType<?>> sinks(Engine engine) {
    return List.of(
        new SinkType<>(
            List.of("files"),
            SinkParameters.class,
            (given, context) ->
                new StorageSink(
                    new BlobRecords(new FileBlobs(context.workspace(), given.path())),
                    "files",
                    given.pipelineId())));
  }
}
