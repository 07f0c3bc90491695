package dev.obol.browser.internal;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.PlaywrightException;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.internal.Processes.Launched;
import dev.obol.browser.internal.driver.Driver;
import dev.obol.browser.internal.driver.Overdue;
import dev.obol.browser.internal.relay.Relay;
import dev.obol.browser.internal.relay.Upstream;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.NetworkFailures;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Deadline;
import dev.obol.internal.Threads;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.settings.Setting;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import okhttp3.HttpUrl;

/**
 * Makes sessions, in the pool's own browser or in one that someone else runs. That work runs in the
 * background, so a caller who gives up leaves nothing half made.
 */
public final class BrowserHost implements AutoCloseable {
  private static final Setting<Duration> LAUNCH_TIMEOUT =
      Setting.seconds("OBOL_LAUNCH_TIMEOUT_SECS", 30);

  /** A dying browser fails its calls a moment before it is known to have gone. */
  private static final Duration LAST_WORDS = Duration.ofSeconds(2);

  private final Engine engine;
  private final Blueprint blueprint;
  private final Duration launchTimeout;
  private final ExecutorService threads = Threads.perTask("browser");
  private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
  private final AtomicInteger opening = new AtomicInteger();
  private final Processes processes;

  public BrowserHost(Engine engine) {
    this.engine = engine;
    this.blueprint = new Blueprint(engine.settings());
    this.launchTimeout = engine.settings().get(LAUNCH_TIMEOUT);
    this.processes =
        new Processes(engine.settings(), blueprint, launchTimeout, threads, this::endSessionsOf);
  }

  /** Returns whether a session opened with the default options serves these too. */
  public boolean suitsWarmSession(SessionOptions options) {
    return blueprint.suitsWarmContext(options);
  }

  /** Makes a session with one blank tab. It reaches nothing until {@link #connect}. */
  public CompletableFuture<Session> open(SessionOptions options) {
    return inBackground(
        () -> {
          Launched first = processes.browser();
          try {
            return openIn(first, options);
          } catch (ObolException e) {
            if (e.code() == ErrorCode.BROWSER && first.goesWithin(LAST_WORDS)) {
              return openIn(processes.browser(), options);
            }
            throw e;
          }
        });
  }

  /** Gives a session its way to the web. */
  public void connect(Session session, SessionOptions options) {
    session.connect(
        new Upstream(
            engine,
            host -> blueprint.proxyFor(host, options),
            options.trust(),
            session.provenance::allowsPrivate),
        options);
  }

  /** Makes a session of the first context of a browser that someone else runs. */
  public CompletableFuture<Session> attach(String address) {
    String endpoint = allowed(address.strip());
    return inBackground(
        () -> {
          Driver running = processes.driver();
          try {
            return running.call(Deadline.after(launchTimeout), () -> attachWith(running, endpoint));
          } catch (PlaywrightException | Overdue e) {
            throw new ObolException(
                ErrorCode.NETWORK,
                "Cannot attach to the browser: " + Failures.reason(e),
                "Start Chrome with --remote-debugging-port=9222 and a --user-data-dir of its own,"
                    + " and give http://127.0.0.1:9222 as the endpoint.",
                e);
          }
        });
  }

  /** Waits for a session. One that comes too late is closed. */
  public static Session await(CompletableFuture<Session> opening, Deadline deadline) {
    try {
      return Threads.await(opening.copy(), deadline);
    } catch (TimeoutException e) {
      Spares.discard(opening);
      throw new ObolException(
          ErrorCode.TIMEOUT,
          "The browser did not start within " + deadline + ".",
          "Try again, or allow more time.",
          e);
    } catch (ObolException e) {
      Spares.discard(opening);
      throw e;
    }
  }

  /** Stops the browser and the driver if they hold no session. The next session starts them. */
  public void stopIfUnused() {
    processes.stopIf(() -> sessions.isEmpty() && opening.get() == 0);
  }

  @Override
  public void close() {

    sessions.forEach(session -> session.end(Failures.shuttingDown()));
    processes.close();
    threads.shutdownNow();
  }

  private CompletableFuture<Session> inBackground(Supplier<Session> work) {
    try {
      opening.incrementAndGet();
      return CompletableFuture.supplyAsync(work, threads)
          .whenComplete((session, failure) -> opening.decrementAndGet());
    } catch (RejectedExecutionException e) {
      throw Failures.shuttingDown();
    }
  }

  private Session openIn(Launched in, SessionOptions options) {
    Relay relay = Relay.start(threads);
    try {
      return in.driver()
          .call(
              Deadline.after(launchTimeout),
              in.gone()::isDone,
              () -> {
                Identity identity = new Identity(engine.settings(), options, false, in.facts());
                Browser.NewContextOptions shape = blueprint.context(options, relay, in.driver());
                identity.shape(shape);
                BrowserContext context = in.browser().newContext(shape);
                identity.install(context);
                options.initScript().ifPresent(context::addInitScript);
                return begin(new Session(engine, in.driver(), context, relay, identity, threads));
              });
    } catch (RuntimeException e) {
      relay.close();
      if (in.gone().isDone()) {
        throw Failures.crashed();
      }
      if (e instanceof Overdue) {
        in.driver().close(); // A browser that cannot open a page is of no use to its sessions.
      }
      throw Failures.explain(e, launchTimeout);
    }
  }

  private String allowed(String url) {
    HttpUrl parsed = Urls.parse(url.replaceFirst("(?i)^ws", "http"));
    try {
      engine.get(NetworkPolicy.PART).resolve(parsed.host(), Trust.CALLER);
    } catch (UnknownHostException e) {
      throw NetworkFailures.explain(e, url, null);
    }
    return url.regionMatches(true, 0, "ws", 0, 2)
        ? parsed.toString().replaceFirst("^http", "ws")
        : parsed.toString();
  }

  private Session attachWith(Driver running, String endpoint) {
    Browser browser =
        running
            .playwright()
            .chromium()
            .connectOverCDP(
                endpoint,
                new BrowserType.ConnectOverCDPOptions().setTimeout(running.remainingMillis()));
    Identity own =
        new Identity(engine.settings(), SessionOptions.defaults(), true, Optional.empty());
    return begin(new Session(engine, running, browser.contexts().get(0), null, own, threads));
  }

  private void endSessionsOf(Driver gone) {
    sessions.stream()
        .filter(session -> session.driver == gone)
        .forEach(session -> session.end(Failures.crashed()));
  }

  private Session begin(Session session) {
    sessions.add(session);
    session.onEnd(() -> sessions.remove(session));
    try {
      session.start();
      return session;
    } catch (RuntimeException e) {
      session.end(Failures.explain(e, launchTimeout));
      throw e;
    }
  }
}
