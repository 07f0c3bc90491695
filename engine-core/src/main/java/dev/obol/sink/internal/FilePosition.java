package dev.obol.sink.internal;

import dev.obol.sink.SinkContext;
import java.util.Optional;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/**
 * How much of a file a sink has written. The checksum tells its own records from those of a job
 * that has replaced the file since.
 *
 * @param count of bytes or rows
 * @param checksum of what was counted; null for a file that jobs share
 */
record FilePosition(long count, @Nullable Long checksum) {
  static Optional<FilePosition> of(SinkContext context) {
    return context
        .position()
        .map(text -> text.split(":", 2))
        .map(
            parts ->
                new FilePosition(
                    Long.parseLong(parts[0]), parts.length == 1 ? null : Long.valueOf(parts[1])));
  }

  boolean matches(Checksum found) {
    return checksum == null || checksum == found.getValue();
  }

  String text() {
    return checksum == null ? Long.toString(count) : count + ":" + checksum;
  }
}
