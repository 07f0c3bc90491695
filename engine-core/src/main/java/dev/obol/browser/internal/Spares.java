package dev.obol.browser.internal;

import dev.obol.browser.PoolConfig;
import dev.obol.browser.SessionOptions;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Sessions made ahead of need. None has ever loaded a page, and none comes back after use. */
public final class Spares {
  private final BrowserHost host;
  private final PoolConfig config;
  private final Deque<CompletableFuture<Session>> warming = new ArrayDeque<>();

  /** Cleared by a failure, so that a broken browser is not started over and over. */
  private boolean wanted;

  public Spares(BrowserHost host, PoolConfig config) {
    this.host = host;
    this.config = config;
  }

  /** Returns a healthy spare, which may still be warming, or else starts a new session. */
  public synchronized CompletableFuture<Session> take() {
    dropDead();
    return warming.isEmpty() ? host.open(SessionOptions.defaults()) : warming.remove();
  }

  /** Notes that the browser works, so that spares are worth making. */
  public synchronized void startWarming() {
    wanted = true;
  }

  public synchronized int ready() {
    return (int) warming.stream().filter(spare -> healthy(spare).isPresent()).count();
  }

  /**
   * Takes one step towards the right number: the minimum less the open sessions, and one more for
   * the next caller unless the pool has been idle.
   */
  public synchronized void adjust(int active, boolean idle) {
    dropDead();
    int forNextCaller = idle || config.minSize() == 0 ? 0 : 1;
    int target =
        Math.min(config.maxSize() - active, Math.max(config.minSize() - active, forNextCaller));
    if (warming.stream().allMatch(CompletableFuture::isDone)) {
      if (wanted && warming.size() < target) {
        warming.add(host.open(SessionOptions.defaults()));
      } else if (warming.size() > target && (idle || active + warming.size() > config.maxSize())) {
        discard(warming.removeLast());
      }
    }
  }

  /** Closes a session that nobody will use, now or when it is ready. */
  static void discard(CompletableFuture<Session> session) {
    var unused =
        session.thenAccept(
            made -> made.end(new ObolException(ErrorCode.CANCELLED, "It was not needed.", "")));
  }

  private void dropDead() {
    wanted &= warming.stream().noneMatch(CompletableFuture::isCompletedExceptionally);
    warming.removeIf(spare -> spare.isDone() && healthy(spare).isEmpty());
  }

  private static Optional<Session> healthy(CompletableFuture<Session> spare) {
    return spare.isDone() && !spare.isCompletedExceptionally()
        ? Optional.of(spare.join()).filter(session -> session.ending().isEmpty())
        : Optional.empty();
  }
}
