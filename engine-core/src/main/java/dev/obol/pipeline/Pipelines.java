package dev.obol.pipeline;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.job.Job;
import dev.obol.job.Jobs;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.JobSpec;
import dev.obol.job.internal.QueueAddress;
import dev.obol.job.internal.Scheduler;
import dev.obol.job.internal.Submitter;
import dev.obol.pipeline.internal.Definition;
import dev.obol.pipeline.internal.PipelineKind;
import dev.obol.pipeline.internal.Results;
import dev.obol.pipeline.internal.ServiceRegistry;
import dev.obol.pipeline.internal.Submission;
import dev.obol.tool.ToolCall;
import java.util.Objects;
import java.util.Optional;

/**
 * Checks and runs pipelines. Thread-safe.
 *
 * <pre>{@code
 * Pipelines pipelines = engine.get(Pipelines.PART);
 * Job job = pipelines.start(Pipeline.of(toml));
 * job.await();
 * JsonNode page = pipelines.result(job).outputs().get("page").data();
 * }</pre>
 */
public final class Pipelines {
  public static final Part<Pipelines> PART = Part.of(Pipelines::new);

  private final Engine engine;
  private final ServiceRegistry services;

  private Pipelines(Engine engine) {
    this.engine = engine;
    this.services = engine.get(ServiceRegistry.PART);
  }

  /** Adds a service, in place of any earlier one of the same kind. */
  public Pipelines register(Service<?> service) {
    services.register(service);
    return this;
  }

  /** Adds a step that nodes can ask for, such as a signer, in place of any of the same name. */
  public Pipelines register(RequestStep<?> step) {
    services.register(step);
    return this;
  }

  /** Finds every problem in a definition. It runs nothing. */
  public Validation validate(Pipeline pipeline) {
    return services.define(pipeline.submission().text()).validation();
  }

  /** Starts a run as a job, or throws {@code invalid_argument} with every problem. */
  public Job start(Pipeline pipeline) {
    return start(pipeline, ToolCall.LOCAL_CALLER);
  }

  /** Starts a run that belongs to another {@link ToolCall#caller}. */
  public Job start(Pipeline pipeline, String caller) {
    Definition definition = services.define(pipeline.submission().text());
    definition.validation().orThrow();
    requireQueue(definition.execution());
    int workers =
        Objects.requireNonNullElse(
            definition.execution().workers(), engine.settings().get(Scheduler.WORKERS));
    JobSpec spec =
        JobSpec.of(
                PipelineKind.NAME,
                definition.name(),
                pipeline.submission().stored(engine.settings()),
                workers,
                Long.MAX_VALUE,
                Submitter.of(engine, caller))
            .keyed(pipeline.idempotencyKey());
    return engine.get(Jobs.PART).of(caller).get(engine.get(Scheduler.PART).submit(spec));
  }

  /**
   * Returns what a job has produced so far. Throws {@code invalid_argument} if it is no pipeline.
   */
  public PipelineResult result(Job job) {
    JobContext stored = JobContext.of(engine, job.id());

    return Results.of(stored, services.define(Submission.of(stored).text()));
  }

  /**
   * The queue is the operator's choice, so a definition can insist on one but not bring its own.
   */
  private void requireQueue(Definition.Execution execution) {
    Optional<QueueAddress> queue = QueueAddress.of(engine.settings());
    if (execution.mode() == Definition.Mode.DISTRIBUTED
        && (queue.isEmpty()
            || (execution.queue() != null && !queue.get().isSameAs(execution.queue())))) {
      throw new ObolException(
          ErrorCode.UNAVAILABLE,
          "The pipeline asks for distributed execution, but OBOL_QUEUE "
              + (queue.isEmpty() ? "is not set." : "names another queue."),
          "Set OBOL_QUEUE to its queue, or remove mode from [execution].");
    }
  }
}
