package dev.obol.pipeline.internal;

import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.Workload;

/** Lets the scheduler run pipelines. */
public final class PipelineKind implements Workload.Kind {
  public static final String NAME = "pipeline";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean usesFiles() {
    return true;
  }

  @Override
  public Workload open(JobContext job) {
    Submission submission = Submission.of(job);
    Definition definition = job.engine().get(ServiceRegistry.PART).define(submission.text());
    definition.validation().orThrow();
    return new PipelineWorkload(job, definition, submission);
  }
}
