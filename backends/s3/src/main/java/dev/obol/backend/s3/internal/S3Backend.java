package dev.obol.backend.s3.internal;

import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.Fetcher;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceProvider;
import dev.obol.sink.SinkProvider;
import dev.obol.sink.SinkType;
import dev.obol.storage.internal.BlobRecords;
import dev.obol.storage.internal.RecordStore;
import dev.obol.storage.internal.StorageRequest;
import dev.obol.storage.internal.StorageService;
import dev.obol.storage.internal.StorageSink;
import dev.obol.tool.internal.Inline;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code storage-s3} service and the {@code s3} sink. */
public final class S3Backend implements ServiceProvider, SinkProvider {
  record ServiceParameters(@Inline BucketParameters place, @Inline StorageRequest request) {}

  record SinkParameters(@Inline BucketParameters place, @Nullable String pipelineId) {}

  @Override
  public List<Service<?>> services(Engine engine) {
    return List.of(
        StorageService.of(
            List.of("storage-s3"),
            ServiceParameters.class,
            ServiceParameters::request,
            (given, call) -> open(engine, given.place(), call::request)));
  }

  @Override
  public List<SinkType<?>> sinks(Engine engine) {
    return List.of(
        new SinkType<>(
            List.of("s3"),
            SinkParameters.class,
            (given, context) ->
                new StorageSink(
                    open(engine, given.place(), context::request), "s3", given.pipelineId())));
  }

  private static RecordStore open(
      Engine engine, BucketParameters given, Function<String, FetchRequest.Builder> route) {
    return new BlobRecords(new S3Blobs(engine.get(Fetcher.PART), Bucket.of(engine, given, route)));
  }
}
