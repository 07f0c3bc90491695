package dev.obol.browser.internal;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.PlaywrightException;
import dev.obol.browser.internal.driver.Driver;
import dev.obol.browser.internal.driver.Overdue;
import dev.obol.browser.internal.relay.Relay;
import dev.obol.internal.Deadline;
import dev.obol.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The driver and the one browser, started when they are needed and again when they have died. */
final class Processes {
  private final Settings settings;
  private final Blueprint blueprint;
  private final Duration launchTimeout;
  private final Executor threads;
  private final Consumer<Driver> whenDriverEnds;
  private volatile @Nullable Driver driver;
  private volatile boolean closed;
  private @Nullable Launched launched;

  /** A browser that was started. */
  record Launched(
      Driver driver,
      Browser browser,
      Optional<BrowserFacts> facts,
      CompletableFuture<Boolean> gone) {
    boolean goesWithin(Duration time) {
      return gone.copy().completeOnTimeout(false, time.toMillis(), TimeUnit.MILLISECONDS).join();
    }
  }

  Processes(
      Settings settings,
      Blueprint blueprint,
      Duration launchTimeout,
      Executor threads,
      Consumer<Driver> whenDriverEnds) {
    this.settings = settings;
    this.blueprint = blueprint;
    this.launchTimeout = launchTimeout;
    this.threads = threads;
    this.whenDriverEnds = whenDriverEnds;
  }

  synchronized Driver driver() {
    if (closed) {
      throw Failures.shuttingDown();
    }
    Driver running = driver;
    if (running != null && running.isAlive()) {
      return running;
    }
    Driver started = Driver.start(settings);
    driver = started;
    started.onEnd(() -> whenDriverEnds.accept(started));
    try {
      if (closed) {
        throw Failures.shuttingDown();
      }
      var unused = started.call(Deadline.after(launchTimeout), started::playwright);
      return started;
    } catch (RuntimeException e) {
      started.close();
      throw Failures.explain(e, launchTimeout);
    }
  }

  synchronized Launched browser() {
    if (launched == null || launched.gone().isDone() || !launched.driver().isAlive()) {
      Path program = BrowserInstall.require(settings);
      Driver running = driver();
      Relay deadEnd = Relay.start(threads);
      CompletableFuture<Boolean> gone = new CompletableFuture<>();
      var unused = gone.thenRun(deadEnd::close);
      running.onEnd(() -> gone.complete(true));
      try {
        launched =
            running.call(
                Deadline.after(launchTimeout.multipliedBy(Launcher.MOST_LAUNCHES)),
                () -> {
                  Launcher launcher =
                      new Launcher(settings, blueprint, running, program, launchTimeout);
                  Launcher.Started started = launcher.launch(deadEnd);
                  started.browser().onDisconnected(ignored -> gone.complete(true));
                  return new Launched(running, started.browser(), started.facts(), gone);
                });
      } catch (PlaywrightException | Overdue e) {
        gone.complete(true);
        throw Failures.notStarted(program, e, launchTimeout);
      }
    }
    return launched;
  }

  /** Nothing starts between the test and the stop. */
  synchronized void stopIf(BooleanSupplier unused) {
    Driver running = driver;
    if (running != null && unused.getAsBoolean()) {
      running.close();
      driver = null;
      launched = null;
    }
  }

  /** Stops them for good, without waiting for a start that is under way. */
  void close() {
    closed = true;
    Driver running = driver;
    if (running != null) {
      running.close();
    }
  }
}
