package dev.obol.sink;

import java.time.Instant;

/**
 * A sink's word that it took a record.
 *
 * @param id what the destination calls the record: a key, a file name or the record's own id
 * @param platform the kind of sink
 */
public record SinkReceipt(String id, Instant publishedAt, String platform) {
  /** Returns a receipt dated at this moment. */
  public static SinkReceipt now(String id, String platform) {
    return new SinkReceipt(id, Instant.now(), platform);
  }
}
