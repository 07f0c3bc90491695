package dev.obol.job.internal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells whether the owner of a job is alive. Each owner locks one byte of an empty file, at a
 * random place that is also its token. The system drops the lock the moment the process dies, so
 * there is no heartbeat to wait out.
 */
final class Presence {
  /** One channel for each file in the whole JVM: closing a second would drop the first's locks. */
  private static final Map<Path, Presence> OPEN = new HashMap<>();

  private static final SecureRandom RANDOM = new SecureRandom();

  private final Path file;
  private final FileChannel channel;
  private final Map<Long, FileLock> held = new HashMap<>();
  private int users;

  private Presence(Path file) throws IOException {
    this.file = file;
    this.channel = FileChannel.open(file, CREATE, READ, WRITE);
  }

  static Presence open(Path folder) {
    synchronized (OPEN) {
      try {
        Path file = folder.toRealPath().resolve("jobs.lock");
        Presence presence = OPEN.get(file);
        if (presence == null) {
          presence = new Presence(file);
          OPEN.put(file, presence);
        }
        presence.users++;
        return presence;
      } catch (IOException e) {
        throw failure(folder, e);
      }
    }
  }

  /** Returns a token that is alive until {@link #leave}. */
  synchronized long enter() {
    try {
      while (true) {
        long token = RANDOM.nextLong(1, Long.MAX_VALUE / 2);
        FileLock lock = channel.tryLock(token, 1, false);
        if (lock != null) {
          held.put(token, lock);
          return token;
        }
      }
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  synchronized void leave(long token) {
    FileLock lock = held.remove(token);
    try {
      if (lock != null && lock.isValid()) {
        lock.release();
      }
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  synchronized boolean isAlive(long token) {
    if (token == 0 || held.containsKey(token)) {
      return token != 0;
    }
    try (FileLock probe = channel.tryLock(token, 1, true)) {
      return probe == null;
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  void close() {
    synchronized (OPEN) {
      if (--users == 0) {
        OPEN.remove(file);
        try {
          channel.close();
        } catch (IOException e) {
          throw failure(file, e);
        }
      }
    }
  }

  private static ObolException failure(Path path, IOException cause) {
    return FileFaults.cannot(
        "take a file lock in", path, cause, "Set OBOL_HOME to a writable folder on a local disk.");
  }
}
