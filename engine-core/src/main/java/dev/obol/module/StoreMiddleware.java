package dev.obol.module;

import dev.obol.sink.SinkRecord;
import java.util.function.Consumer;

/**
 * A step between a job's stored records and its output. It may change a record, hold it back, or
 * store it elsewhere too. After a crash it may see a record again, with the same id.
 */
@FunctionalInterface
public interface StoreMiddleware {
  /**
   * Passes the record on by calling {@code next}. If it throws, the job fails and can be resumed.
   */
  void store(SinkRecord record, Consumer<SinkRecord> next);
}
