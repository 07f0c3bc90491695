package dev.obol.storage.internal;

import dev.obol.tool.Arg;
import org.jspecify.annotations.Nullable;

/** The parameters that every storage service has, beside those that say where its store is. */
public record StorageRequest(
    @Arg(byDefault = "store") Action action,
    @Arg(aliases = "record_id") @Nullable String id,
    @Nullable String pipelineId,
    @Nullable String nodeName,
    @Nullable String cursor,
    @Arg(byDefault = "1000", min = 1, max = 100_000) int limit) {
  /** What to do. */
  public enum Action {
    STORE,
    GET,
    LIST,
    DELETE
  }
}
