package dev.obol.module;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchInterceptor;
import dev.obol.internal.Json;
import dev.obol.job.Job;
import dev.obol.job.Jobs;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.JobOutput;
import dev.obol.job.internal.JobSpec;
import dev.obol.job.internal.Scheduler;
import dev.obol.job.internal.Submitter;
import dev.obol.module.internal.ModuleKind;
import dev.obol.tool.ToolCall;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Runs crawler modules as jobs. Middleware applies to every module, the lowest weight first.
 * Thread-safe.
 */
public final class Modules {
  public static final Part<Modules> PART = Part.of(Modules::new);

  private final Engine engine;
  private final Middleware middleware = new Middleware();

  private Modules(Engine engine) {
    this.engine = engine;
  }

  /** Makes the module's code known to this process, which can then resume its jobs. */
  public Modules register(CrawlerModule module) {
    engine
        .get(ModuleKind.OPENERS)
        .put(module.name, job -> new ModuleWorkload(job, module, middleware));
    return this;
  }

  /** Adds a step around each request, outside its redirects and retries. */
  public Modules addDownloadMiddleware(int weight, FetchInterceptor step) {
    middleware.download.add(weight, step);
    return this;
  }

  /** Adds a step that changes each record before it is stored, or drops it by returning nothing. */
  public Modules addDataMiddleware(int weight, Function<JsonNode, Optional<JsonNode>> step) {
    middleware.data.add(weight, step);
    return this;
  }

  /** Adds a step between the stored records and the output. */
  public Modules addStoreMiddleware(int weight, StoreMiddleware step) {
    middleware.store.add(weight, step);
    return this;
  }

  /** Registers the module and starts a run, in which each of its first nodes gets {@code input}. */
  public Job start(CrawlerModule module, Object input) {
    return start(module, input, null);
  }

  /**
   * Runs the module at each time of its schedule, until this thread is interrupted. Processes that
   * share the store make one run of each time between them.
   */
  public void runOnSchedule(CrawlerModule module, Object input) {
    if (module.schedule == null) {
      throw ObolException.invalid(
          "The module " + module.name + " has no schedule.", "Give it one with cron().");
    }
    module.schedule.run(
        due -> {
          if (engine.isClosed()) {
            throw new ObolException(
                ErrorCode.UNAVAILABLE, "The engine is closed.", "Run the schedule on an open one.");
          }
          String key =
              Digest.ofUnordered(List.of(module.name, module.version, input, due.toString()));
          start(module, input, key).await();
        });
  }

  private Job start(CrawlerModule module, Object input, @Nullable String idempotencyKey) {
    register(module);
    ModuleWorkload.Run run =
        new ModuleWorkload.Run(
            module.version,
            Json.tree(input),
            module.output == null ? null : JobOutput.pin(engine, module.output));
    JobSpec spec =
        JobSpec.of(
                ModuleKind.NAME,
                module.name,
                run,
                Objects.requireNonNullElse(
                    module.concurrency, engine.settings().get(Scheduler.WORKERS)),
                module.maxResponses,
                Submitter.of(engine, ToolCall.LOCAL_CALLER))
            .keyed(idempotencyKey);
    return engine
        .get(Jobs.PART)
        .get(
            engine
                .get(Scheduler.PART)
                .submit(module.locked ? spec.inSeries("module " + module.name, true) : spec));
  }
}
