package dev.obol.browser.internal;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.PlaywrightException;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.internal.driver.Driver;
import dev.obol.browser.internal.relay.Relay;
import dev.obol.browser.internal.relay.Upstream;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.net.Trust;
import dev.obol.settings.Setting;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One browser context and what is known about it. Its operations run one at a time, each with a
 * deadline. Its parts are used only inside {@link #call} and by Playwright's listeners, so the
 * driver's lock guards them all.
 */
public final class Session {
  private static final Setting<Duration> TIMEOUT = Setting.seconds("OBOL_CDP_TIMEOUT_SECS", 30);
  private static final Duration CLOSING = Duration.ofSeconds(30);

  final Engine engine;
  final Driver driver;
  final BrowserContext context;

  /** Null in an attached browser, whose traffic is its own. */
  final @Nullable Relay relay;

  final Tabs tabs = new Tabs(this);
  final Refs refs;
  final Traffic traffic = new Traffic();
  final Provenance provenance = new Provenance(this);
  final Happenings happenings = new Happenings(this);
  final Interception interception = new Interception(this);
  final TabRules tabRules = new TabRules(this);
  Trust trust = Trust.CALLER;

  private final Identity identity;
  private final Executor threads;
  private final Duration usualTimeout;
  private final ReentrantLock turn = new ReentrantLock(true);
  private final CompletableFuture<ObolException> ended = new CompletableFuture<>();
  private volatile long lastUsedNanos = System.nanoTime();
  private volatile String lastUrl = "about:blank";
  private @Nullable Limit limit;

  private record Limit(Duration allowed, Deadline deadline) {}

  Session(
      Engine engine,
      Driver driver,
      BrowserContext context,
      @Nullable Relay relay,
      Identity identity,
      Executor threads) {
    this.identity = identity;
    this.refs = new Refs(identity.isolatesScripts());
    this.engine = engine;
    this.driver = driver;
    this.context = context;
    this.relay = relay;
    this.threads = threads;
    this.usualTimeout = engine.settings().get(TIMEOUT);
  }

  void start() {
    context.setDefaultTimeout((double) Duration.ofDays(1).toMillis()); // Calls bring their own.
    context.onClose(ignored -> end(Failures.crashed()));
    context.onPage(tabs::add);
    context.onRequest(tabs::requested);
    context.onResponse(tabs::answered);
    context.onRequestFinished(traffic::finished);
    context.onRequestFailed(tabs::failed);
    happenings.listen();
    if (relay != null) {
      context.addInitScript(Scripts.STAY);
    }
    context.pages().forEach(tabs::add);
    tabs.ready();
  }

  void connect(Upstream upstream, SessionOptions options) {
    lastUsedNanos = System.nanoTime();
    trust = options.trust();
    if (relay != null) {
      relay.routeTo(upstream);
    }
    if (!options.blocked().isEmpty()) {
      run(tab -> interception.block(options.blocked()));
    }
  }

  /** Runs operations with no others between them, and within {@code allowed} in all. */
  public <T> T within(Duration allowed, Supplier<T> work) {
    Limit own = new Limit(allowed, Deadline.after(allowed));
    takeTurn(own);
    Limit outer = limit;
    try {
      limit = outer != null && outer.deadline().remaining().compareTo(allowed) < 0 ? outer : own;
      requireOpen();
      return work.get();
    } finally {
      limit = outer;
      lastUsedNanos = System.nanoTime();
      turn.unlock();
    }
  }

  /** Runs work on the current tab, with the right to use Playwright's objects. */
  <T> T call(Function<Tab, T> work) {
    Limit current = turn.isHeldByCurrentThread() ? limit : null;
    if (current == null) {
      return within(usualTimeout, () -> call(work));
    }
    try {
      return driver.call(
          current.deadline(),
          () -> ended.isDone() || tabs.currentHasCrashed(),
          () -> {
            try {
              return work.apply(tabs.ready());
            } finally {
              tabs.currentUrl().ifPresent(url -> lastUrl = url);
            }
          });
    } catch (RuntimeException e) {
      throw explain(e, current.allowed());
    }
  }

  void run(Consumer<Tab> work) {
    var unused =
        call(
            tab -> {
              work.accept(tab);
              return tab;
            });
  }

  /** Returns the time left to the running operations, or the usual time if there are none. */
  public Duration remaining() {
    Limit current = turn.isHeldByCurrentThread() ? limit : null;
    return current == null ? usualTimeout : current.deadline().remaining();
  }

  public Identity identity() {
    return identity;
  }

  public Engine engine() {
    return engine;
  }

  public String lastUrl() {
    return lastUrl;
  }

  public boolean isAttached() {
    return relay == null;
  }

  /** Returns how long the session has had no operation running. */
  public Duration idleTime() {
    return turn.isLocked() ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - lastUsedNanos);
  }

  /** Returns why the session ended, if it has. */
  public Optional<ObolException> ending() {
    return ended.isDone() ? Optional.of(ended.join()) : Optional.empty();
  }

  public void onEnd(Runnable action) {
    var unused = ended.thenRun(action);
  }

  /** Cuts the session's traffic now, and closes its pages in the background. */
  public void end(ObolException reason) {
    if (ended.complete(reason)) {
      if (relay != null) {
        relay.close();
      }
      inBackground(() -> driver.call(Deadline.after(CLOSING), this::letGo));
    }
  }

  /** Closing a browser that was attached to only disconnects from it. */
  private boolean letGo() {
    if (!isAttached()) {
      return driver.succeeds(CLOSING, context::close);
    }
    Browser browser = context.browser();
    return browser != null && driver.succeeds(CLOSING, browser::close);
  }

  private void takeTurn(Limit wanted) {
    try {
      if (!turn.tryLock(wanted.allowed().toNanos(), TimeUnit.NANOSECONDS)) {
        throw new ObolException(
            ErrorCode.BUSY,
            "The session was busy with another call for " + wanted.deadline() + ".",
            "Wait for that call, or use another session.");
      }
    } catch (InterruptedException e) {
      throw ObolException.interrupted(e);
    }
  }

  private void requireOpen() {
    if (ended.isDone()) {
      throw ended.join();
    }
  }

  private ObolException explain(RuntimeException failure, Duration allowed) {
    if (failure instanceof PlaywrightException && !Failures.isTimeout(failure)) {
      // A dying browser fails its calls just before it says that it has gone.
      var unused =
          driver.call(
              Deadline.after(CLOSING),
              () -> driver.succeeds(Duration.ofSeconds(1), context::cookies));
    }
    if (ended.isDone()) {
      return ended.join();
    }
    ObolException explained = Failures.explain(failure, allowed);
    if (explained.code() != ErrorCode.CANCELLED
        && driver.call(Deadline.after(CLOSING), tabs::dropCrashed)) {
      return Failures.pageCrashed();
    }
    if (explained.code() == ErrorCode.TIMEOUT || explained.code() == ErrorCode.CANCELLED) {
      tabs.suspectStall();
      inBackground(() -> run(tab -> {}));
    }
    return explained;
  }

  void inBackground(Runnable work) {
    try {
      threads.execute(
          () -> {
            try {
              work.run();
            } catch (RuntimeException e) {
              // Nobody waits for this; whoever uses the session next meets the same failure.
            }
          });
    } catch (RejectedExecutionException poolClosed) {
      // The browser is being closed as a whole.
    }
  }
}
