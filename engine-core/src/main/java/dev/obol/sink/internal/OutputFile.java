package dev.obol.sink.internal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Threads;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A file that one sink writes. It is locked, so that two jobs cannot mix their records in it. */
final class OutputFile implements AutoCloseable {
  /** Asked first, since closing any channel to a file drops this process's lock on it. */
  private static final Set<Path> OPEN_HERE = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;
  private final OutputStream out;

  private OutputFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
    this.out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
  }

  /** Opens the file at its end, creating it if need be. */
  static OutputFile open(Path path) throws IOException {
    if (!OPEN_HERE.add(path)) {
      throw inUse(path);
    }
    FileChannel channel = null;
    try {
      channel = FileChannel.open(path, CREATE, READ, WRITE);
      if (channel.tryLock() == null) {
        throw inUse(path);
      }
      return new OutputFile(path, channel.position(channel.size()));
    } catch (IOException | RuntimeException e) {
      OPEN_HERE.remove(path);
      if (channel != null) {
        channel.close();
      }
      throw e;
    }
  }

  OutputStream out() {
    return out;
  }

  /** Returns the content from the start. Closing the stream closes this file. */
  InputStream reread() throws IOException {
    out.flush();
    return Channels.newInputStream(channel.position(0));
  }

  long size() throws IOException {
    return channel.size();
  }

  boolean endsInsideLine() throws IOException {
    return size() > 0 && read(size() - 1, 1)[0] != '\n';
  }

  /** Returns up to {@code most} bytes from {@code start}. */
  byte[] read(long start, int most) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(most, size() - start));
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, start + bytes.position()) < 0) {
        throw shortened(path);
      }
    }
    return bytes.array();
  }

  void cutTo(long length) throws IOException {
    channel.truncate(length).position(length);
  }

  /** Returns the length, once all of it is on the disk. */
  long sync() throws IOException {
    out.flush();
    channel.force(false);
    return channel.size();
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(path, e);
    } finally {
      OPEN_HERE.remove(path);
    }
  }

  static void requireWritable(Path path) {
    if (!Files.isWritable(path)) {
      throw failure(path, new IOException("it is gone or read-only"));
    }
  }

  static ObolException failure(Path path, IOException cause) {
    Threads.checkCancelled();
    return FileFaults.cannot(
        "write", path, cause, "Check the path, its permissions and the free disk space.");
  }

  static ObolException shortened(Path path) {
    return new ObolException(
        ErrorCode.NOT_FOUND,
        path + " no longer holds the records that were written to it.",
        "Write it again from the start.");
  }

  private static ObolException inUse(Path path) {
    return new ObolException(
        ErrorCode.BUSY,
        "Another job or node is writing " + path + ".",
        "Choose another file, or wait for it to finish.");
  }
}
