package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.job.DeadLetter;
import dev.obol.job.Failure;
import dev.obol.job.JobStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import tools.jackson.databind.JsonNode;

/**
 * A workload's view of its job.
 *
 * @param stopping tells a task that is only waiting for its turn to give up with {@code cancelled}
 */
public record JobContext(
    Engine engine, JobStore store, String id, JobSpec spec, BooleanSupplier stopping) {
  private static final int PAGE = 500;

  /** Returns the view of a job that is only being read. */
  public static JobContext of(Engine engine, String id) {
    JobStore store = engine.get(JobStore.PART);
    return new JobContext(engine, store, id, store.spec(id), () -> true);
  }

  /** Returns the job's definition, as it was submitted. */
  public <T> T definition(Class<T> type) {
    return Stored.read(SealedDefinitions.open(spec.definition(), engine.settings()), type);
  }

  public Optional<JsonNode> value(String name) {
    return store.value(id, name);
  }

  public <T> Optional<T> value(String name, Class<T> type) {
    return value(name).map(json -> Stored.read(json, type));
  }

  /** Visits the values under a prefix in the order of their names, given without the prefix. */
  public void forEachValue(String prefix, BiConsumer<String, JsonNode> visitor) {
    String after = "";
    Map<String, JsonNode> page;
    do {
      page = store.values(id, prefix, after, PAGE);
      for (Map.Entry<String, JsonNode> entry : page.entrySet()) {
        after = entry.getKey();
        visitor.accept(after.substring(prefix.length()), entry.getValue());
      }
    } while (page.size() == PAGE);
  }

  /** Returns every dead letter by its task's key, the oldest task first. */
  public Map<String, DeadLetter> deadLetters() {
    Map<String, DeadLetter> byTask = new LinkedHashMap<>();
    List<DeadLetter> all = store.deadLetters(id, 0, Integer.MAX_VALUE);
    all.forEach(letter -> byTask.put(letter.task(), letter));
    return byTask;
  }

  /** Returns the first dead letter's error if no page was read: one page makes a success. */
  public Optional<Failure> failureIfNoPage(JobStatus status) {
    return status.count(JobStatus.PAGES) > 0
        ? Optional.empty()
        : store().deadLetters(id(), 0, 1).stream().findFirst().map(DeadLetter::error);
  }
}
