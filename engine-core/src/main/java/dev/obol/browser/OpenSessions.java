package dev.obol.browser;

import dev.obol.browser.internal.Failures;
import dev.obol.browser.internal.Session;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Ids;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The places in a pool, and the sessions that hold them. Thread-safe. */
final class OpenSessions {
  private final PoolConfig config;
  private final Semaphore places;
  private final Map<String, BrowserSession> open = new ConcurrentSkipListMap<>();
  private volatile long lastChangeNanos = System.nanoTime();
  private volatile boolean refusing;

  OpenSessions(PoolConfig config) {
    this.config = config;
    this.places = new Semaphore(config.maxSize(), true);
  }

  /** Waits for a place, and gives it to a new session until that ends. */
  BrowserSession admit(
      @Nullable String tenant,
      SessionOptions options,
      Duration patience,
      Supplier<Session> opener) {
    takePlace(patience);
    Session session;
    try {
      session = opener.get();
    } catch (RuntimeException e) {
      places.release();
      throw e;
    }
    BrowserSession handle = new BrowserSession(Ids.ulid(), tenant, options, session);
    open.put(handle.id(), handle);
    session.onEnd(
        () -> {
          open.remove(handle.id());
          lastChangeNanos = System.nanoTime();
          places.release();
        });
    return handle;
  }

  /** Returns them, the oldest first. */
  List<BrowserSession> all() {
    return List.copyOf(open.values());
  }

  /** Counts the sessions that are still opening too. */
  int placesTaken() {
    return config.maxSize() - places.availablePermits();
  }

  /**
   * Closes the sessions that have expired, and returns how long nothing has happened in the pool.
   */
  Duration closeExpired() {
    Duration quietFor = Duration.ofNanos(System.nanoTime() - lastChangeNanos);
    for (BrowserSession session : open.values()) {
      Duration unused = session.closeIfUnusedFor(config.sessionTimeout());
      quietFor = unused.compareTo(quietFor) < 0 ? unused : quietFor;
    }
    return placesTaken() == open.size() ? quietFor : Duration.ZERO;
  }

  void refuseMore() {
    refusing = true;
  }

  /** Returns whether every session ended in that time. */
  boolean awaitEmpty(Duration patience) {
    boolean empty = take(config.maxSize(), patience);
    places.release(empty ? config.maxSize() : 0);
    return empty;
  }

  private void takePlace(Duration patience) {
    if (refusing) {
      throw Failures.shuttingDown();
    }
    if (!take(1, patience)) {
      throw new ObolException(
          ErrorCode.BUSY,
          "The browser pool is full: all " + config.maxSize() + " sessions are in use.",
          "Release one with browser_release, or raise OBOL_POOL_MAX.");
    }
    lastChangeNanos = System.nanoTime();
  }

  private boolean take(int count, Duration patience) {
    try {
      return places.tryAcquire(count, patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      throw ObolException.interrupted(e);
    }
  }
}
