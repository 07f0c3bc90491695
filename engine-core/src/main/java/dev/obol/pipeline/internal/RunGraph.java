package dev.obol.pipeline.internal;

import dev.obol.job.JobState;
import dev.obol.job.internal.JobContext;
import dev.obol.pipeline.PipelineResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The graph of one run, with where each node stands. It holds no parameters and no data. */
public record RunGraph(List<Step> nodes) {
  /** Where a node stands. */
  public enum State {
    WAITING,
    /** It is running, or is ready and waits only for a worker. */
    RUNNING,
    DONE,
    SKIPPED,
    FAILED
  }

  /**
   * One node.
   *
   * @param note why it was skipped, or its first failure
   */
  public record Step(
      String name,
      String service,
      int wave,
      List<String> dependsOn,
      boolean forEach,
      State state,
      @Nullable String note) {}

  public static RunGraph of(JobContext job) {

    Definition definition =
        job.engine().get(ServiceRegistry.PART).define(Submission.of(job).text());
    boolean running = job.store().status(job.id()).state() == JobState.RUNNING;
    PipelineResult result = Results.of(job, definition);
    Map<String, String> failures = new HashMap<>();
    result
        .errors()
        .forEach(
            (task, error) -> failures.putIfAbsent(task.replaceFirst("\\[.*", ""), error.message()));
    Set<String> ended = new HashSet<>();
    List<Step> steps = new ArrayList<>();
    List<List<String>> waves = definition.validation().waves();
    for (int wave = 0; wave < waves.size(); wave++) {
      for (String name : waves.get(wave)) {
        Node node = Objects.requireNonNull(definition.nodes().get(name));
        State state;
        if (result.outputs().containsKey(name)) {
          state = State.DONE;
        } else if (failures.containsKey(name)) {
          state = State.FAILED;
        } else if (result.skipped().containsKey(name)) {
          state = State.SKIPPED;
        } else {
          state = running && ended.containsAll(node.upstream()) ? State.RUNNING : State.WAITING;
        }
        if (state != State.RUNNING && state != State.WAITING) {
          ended.add(name);
        }
        steps.add(
            new Step(
                name,
                node.kind(),
                wave,
                node.upstream(),
                node.forEach() != null,
                state,
                failures.getOrDefault(name, result.skipped().get(name))));
      }
    }
    return new RunGraph(steps);
  }
}
