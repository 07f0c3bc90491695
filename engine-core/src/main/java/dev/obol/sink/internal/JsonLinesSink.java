package dev.obol.sink.internal;

import dev.obol.internal.Json;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkReceipt;
import dev.obol.sink.SinkRecord;
import dev.obol.sink.SinkType;
import dev.obol.tool.Arg;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.zip.CRC32;

/**
 * Writes one JSON value a line. Its position is the file's length. A file that is appended to is
 * not cut back to it, since other jobs may have added lines: the lines that an earlier attempt left
 * there are passed over instead.
 */
public final class JsonLinesSink implements Sink {
  public static final SinkType<?> TYPE =
      new SinkType<>(
          List.of("jsonl", "ndjson", "json-lines"), Parameters.class, JsonLinesSink::new);

  private static final int CHUNK = 1 << 16;

  record Parameters(
      String path,
      @Arg(byDefault = "false") boolean append,
      @Arg(byDefault = "false") boolean provenance) {}

  private final Path path;
  private final boolean provenance;
  private final boolean append;
  private final OutputFile file;
  private final CRC32 written = new CRC32();

  /** Where an earlier attempt may have written the next line, until one is not found there. */
  private OptionalLong earlier = OptionalLong.empty();

  /**
   * An earlier file stays until the first record or commit, so a job that fails early loses none.
   */
  private boolean holdsEarlierFile;

  private JsonLinesSink(Parameters parameters, SinkContext context) {
    this.path = context.workspace().resolveForWriting(parameters.path());
    this.provenance = parameters.provenance();
    this.append = parameters.append();
    try {
      this.file = OutputFile.open(path);
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
    try {
      moveToStart(FilePosition.of(context));
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private void moveToStart(Optional<FilePosition> reached) {
    Optional<Long> position = reached.map(FilePosition::count);
    try {
      if (reached.isPresent() && !holds(reached.get())) {
        throw OutputFile.shortened(path);
      }
      if (append && position.isPresent()) {
        earlier = OptionalLong.of(position.get());
      } else if (append || position.isPresent()) {
        cutTo(position.orElse(file.size()));
      } else {
        holdsEarlierFile = true;
      }
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
  }

  private boolean holds(FilePosition reached) throws IOException {
    if (reached.count() > file.size()) {
      return false;
    }
    for (long at = 0; !append && at < reached.count(); at += CHUNK) {
      written.update(file.read(at, (int) Math.min(CHUNK, reached.count() - at)));
    }
    return reached.matches(written);
  }

  private void dropEarlierFile() throws IOException {
    if (holdsEarlierFile) {
      cutTo(0);
      holdsEarlierFile = false;
    }
  }

  private void cutTo(long length) throws IOException {
    file.cutTo(length);
    if (file.endsInsideLine()) {
      file.out().write('\n');
    }
  }

  /** Returns whether the line is there already. If it is not, the file is made ready for it. */
  private boolean passOver(byte[] line) throws IOException {
    if (earlier.isEmpty()) {
      return false;
    }
    long start = earlier.getAsLong();
    byte[] found = file.read(start, line.length);
    if (Arrays.equals(found, line)) {
      earlier = OptionalLong.of(start + line.length);
      return true;
    }
    earlier = OptionalLong.empty();
    boolean isCutShort = Arrays.mismatch(found, line) == found.length;
    cutTo(isCutShort ? start : file.size());
    return false;
  }

  @Override
  public SinkReceipt publish(SinkRecord record) {
    byte[] json =
        Json.mapper().writeValueAsBytes(provenance ? Rows.of(record, true) : record.data());
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    try {
      dropEarlierFile();
      if (!passOver(line)) {
        file.out().write(line);
        written.update(line);
      }
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
    return SinkReceipt.now(record.id(), "jsonl");
  }

  @Override
  public void checkHealth() {
    OutputFile.requireWritable(path);
  }

  @Override
  public String commit() {
    try {
      dropEarlierFile();
      return new FilePosition(earlier.orElse(file.sync()), append ? null : written.getValue())
          .text();
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
