package dev.obol.tools.graph.internal.read;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.acquire.internal.Pacing;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Threads;
import dev.obol.page.ReadOptions;
import dev.obol.pipeline.ServiceCall;
import dev.obol.telemetry.internal.Telemetry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Loads and reads the URLs of one call. */
final class Readings {
  private static final int AT_ONCE = 8;

  private final PageLoader loader;
  private final ReadArgs args;
  private final Telemetry telemetry;
  private final ReadOptions options;
  private final ServiceCall call;
  private final @Nullable RuntimePolicy policy;

  Readings(Engine engine, ReadArgs args, ServiceCall call) {
    this.telemetry = engine.get(Telemetry.PART);
    this.loader = engine.get(PageLoader.PART);
    this.args = args;
    this.options = args.options();
    this.call = call;
    this.policy = args.parsedPolicy();
  }

  Reading.Done one(String url) {
    return loader.read(
        call.request(url).build(), args.render(), args.maxAgeSecs(), policy, options);
  }

  /** Returns an outcome for each URL, in order. One failure does not fail the rest. */
  List<Reading> all(List<String> urls, Duration allowed) {
    Deadline deadline = Deadline.after(allowed);
    int atOnce = Math.min(Math.min(AT_ONCE, urls.size()), Pacing.atOnce(policy, call.timeout()));
    ExecutorService workers =
        telemetry.carrying(Executors.newFixedThreadPool(atOnce, Threads.daemons("read")));
    try {
      List<Future<Reading.Done>> tasks =
          urls.stream().map(url -> workers.submit(() -> one(url))).toList();
      List<Reading> readings = new ArrayList<>();
      for (int i = 0; i < urls.size(); i++) {
        readings.add(outcome(urls.get(i), tasks.get(i), deadline));
        call.progress().report(i + 1, urls.size(), "Read " + (i + 1) + " of " + urls.size());
      }
      return readings;
    } finally {
      workers.shutdownNow();
    }
  }

  private static Reading outcome(String url, Future<Reading.Done> task, Deadline deadline) {
    try {
      return Threads.await(task, deadline);
    } catch (ObolException failure) {
      Threads.checkCancelled();
      return new Reading.Failed(url, failure);
    } catch (TimeoutException e) {
      return new Reading.Failed(
          url,
          new ObolException(
              ErrorCode.TIMEOUT,
              "It was not read within the call's " + deadline + ".",
              "Read it in a call of its own."));
    }
  }
}
