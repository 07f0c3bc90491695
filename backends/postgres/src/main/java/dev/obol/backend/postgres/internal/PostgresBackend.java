package dev.obol.backend.postgres.internal;

import dev.obol.engine.Engine;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceProvider;
import dev.obol.sink.SinkProvider;
import dev.obol.sink.SinkType;
import dev.obol.storage.internal.StorageRequest;
import dev.obol.storage.internal.StorageService;
import dev.obol.storage.internal.StorageSink;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Inline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code storage-postgres} service and the {@code postgres} sink. */
public final class PostgresBackend implements ServiceProvider, SinkProvider {
  /** Not declared as {@code url}, which a pipeline would fill from upstream when it is left out. */
  record ServiceParameters(
      @Arg(aliases = "url") @Nullable String database,
      @Arg(byDefault = "obol_records") String table,
      @Inline StorageRequest request) {}

  record SinkParameters(
      @Arg(aliases = "url") @Nullable String database,
      @Arg(byDefault = "obol_records") String table,
      @Nullable String pipelineId) {}

  @Override
  public List<Service<?>> services(Engine engine) {
    return List.of(
        StorageService.of(
            List.of("storage-postgres"),
            ServiceParameters.class,
            ServiceParameters::request,
            (given, call) ->
                new PostgresRecords(
                    new Database(engine, given.database(), call::request), given.table())));
  }

  @Override
  public List<SinkType<?>> sinks(Engine engine) {
    return List.of(
        new SinkType<>(
            List.of("postgres", "postgresql"),
            SinkParameters.class,
            (given, context) ->
                new StorageSink(
                    new PostgresRecords(
                        new Database(engine, given.database(), context::request), given.table()),
                    "postgres",
                    given.pipelineId())));
  }
}
