package dev.obol.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The process's real output streams, in UTF-8 whatever the locale. {@code System.out} is pointed at
 * stderr, so that no library can write into the protocol or the data.
 */
final class Terminal {
  /** For the protocol: unlike a {@code PrintStream}, it reports a reader that has gone. */
  static final OutputStream RAW_OUT = new FileOutputStream(FileDescriptor.out);

  private static final Watched WATCHED_OUT = new Watched();

  /** For data. */
  static final PrintStream OUT = new PrintStream(WATCHED_OUT, true, UTF_8);

  /** For progress, notes and errors. */
  static final PrintStream ERR =
      new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);

  /** Keeps the reason for a failed write, which a {@code PrintStream} drops. */
  private static final class Watched extends OutputStream {
    private volatile @Nullable IOException failure;

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      try {
        RAW_OUT.write(bytes, from, length);
      } catch (IOException e) {
        failure = e;
        throw e;
      }
    }
  }

  private Terminal() {}

  static void claim() {
    System.setOut(ERR);
    System.setErr(ERR);
  }

  /** Returns all of stdin. */
  static byte[] readInput(int maxBytes) throws IOException {
    byte[] bytes = System.in.readNBytes(maxBytes);
    if (System.in.read() >= 0) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "The input is larger than the limit of " + maxBytes + " bytes.",
          "Split it.");
    }
    return bytes;
  }

  /** Throws if data was lost, as on a full disk. A reader that has had enough is no failure. */
  static void checkOutput() {
    IOException failure = WATCHED_OUT.failure;
    if (failure != null && !String.valueOf(failure.getMessage()).contains("pipe")) {
      throw FileFaults.cannot("write", Path.of("stdout"), failure, "Send the output elsewhere.");
    }
  }

  /** Prints a failure for a person, and returns the exit code. */
  static int report(ObolException failure) {
    ERR.println("obol: " + failure.getMessage());
    ERR.println(failure.hint());
    return 1;
  }
}
