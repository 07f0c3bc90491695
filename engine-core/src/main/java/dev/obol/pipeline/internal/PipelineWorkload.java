package dev.obol.pipeline.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.job.Failure;
import dev.obol.job.JobStatus;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.SharedStore;
import dev.obol.job.internal.Stored;
import dev.obol.job.internal.Task;
import dev.obol.job.internal.Workload;
import dev.obol.net.Trust;
import dev.obol.telemetry.internal.Operation;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Turns a graph into tasks. A node that ends offers each of its dependents, and the store makes one
 * ready at its last offer. A node that fails offers nothing, so only what depends on it stays
 * behind.
 */
final class PipelineWorkload implements Workload {
  private static final int MAX_ITEMS = 100_000;

  /** Whole nodes go first, so that one large fan-out does not hold up the other branches. */
  private static final long ITEM_PRIORITY = 1;

  /** A task's payload: a node, one item of its fan-out, or the join of its items. */
  record Step(String node, Scope.@Nullable Item item, boolean join, int items) {}

  private final JobContext job;
  private final Definition definition;
  private final Submission submission;
  private final ObjectNode variables;
  private final NodeRunner runner;
  private final Map<String, Integer> waveOf = new HashMap<>();
  private final Map<String, SoftReference<Scope.Upstream>> loaded = new ConcurrentHashMap<>();

  PipelineWorkload(JobContext job, Definition definition, Submission submission) {
    this.job = job;
    this.definition = definition;
    this.submission = submission;
    this.variables = definition.variables().asObject().deepCopy().setAll(submission.variables());
    this.runner = new NodeRunner(job, submission);
    List<List<String>> waves = definition.validation().waves();
    for (int wave = 0; wave < waves.size(); wave++) {
      for (String name : waves.get(wave)) {
        waveOf.put(name, wave);
      }
    }
  }

  @Override
  public List<Stage> stages() {
    return List.of(new Stage("start", this::offerFirstNodes));
  }

  @Override
  public Outcome run(Task task) {
    Step step = task.payload(Step.class);
    Node node = node(step.node());
    if (step.join()) {
      return ended(node, join(node));
    }
    Scope scope = scope(node, step.item());
    if (step.item() != null) {
      return new Outcome()
          .put(
              itemPrefix(node) + String.format(Locale.ROOT, "%06d", step.item().index()),
              attempt(node, scope, task))
          .count(JobStatus.PAGES)
          .offer(task(node, "[*]", 0, new Step(node.name(), null, true, 0)).needing(step.items()));
    }
    return node.forEach() == null
        ? ended(node, attempt(node, scope, task))
        : fanOut(node, node.forEach(), scope);
  }

  @Override
  public Span spanOfRun(Telemetry telemetry, String kind) {
    return telemetry
        .start(Operation.DAG_EXECUTE, kind)
        .set("pipeline_id", definition.name())
        .set("node_count", definition.nodes().size())
        .set("wave_count", definition.validation().waves().size());
  }

  /** A node does not wait for the rest of its wave, so each has a span of its own. */
  @Override
  public Span spanOf(Task task, Telemetry telemetry, String kind) {
    String node = task.key().replaceFirst("\\[.*", "");
    return telemetry
        .start(Operation.WAVE_EXECUTE, kind)
        .set("wave", waveOf.getOrDefault(node, 0))
        .set("node_ids", List.of(node));
  }

  @Override
  public Optional<Failure> verdict(JobStatus status) {
    return job.store().deadLetters(job.id(), 0, 1).stream()
        .findFirst()
        .map(
            first ->
                new Failure(
                    first.error().code(),
                    "Node " + first.task() + " failed: " + first.error().message(),
                    first.error().hint(),
                    first.error().status()));
  }

  private Outcome offerFirstNodes() {
    Outcome outcome = new Outcome();
    definition.validation().waves().get(0).forEach(name -> outcome.offer(taskOf(node(name))));
    return outcome;
  }

  private NodeResult attempt(Node node, Scope scope, Task task) {
    if (node.condition() != null && !scope.holds(node.condition())) {
      return NodeResult.skipped("Its condition is false: " + node.condition(), scope);
    }
    try {
      return runner.run(node, scope, task.key());
    } catch (Scope.Gap gap) {
      return NodeResult.skipped(String.valueOf(gap.getMessage()), scope);
    } catch (ObolException failure) {
      if (failure.code() == ErrorCode.UNAVAILABLE) {
        return NodeResult.skipped(failure.getMessage() + " " + failure.hint(), scope);
      }
      if (scope.isAfterGap() && ParameterCheck.isForWantOfUrl(failure)) {
        return NodeResult.skipped("It has no url, and the nodes before it gave no output.", scope);
      }
      if (!node.continuesOnError()
          || failure.code() == ErrorCode.CANCELLED
          || SharedStore.isOutage(failure)) {
        throw failure;
      }
      return NodeResult.failed(task.key(), Failure.of(failure), scope);
    }
  }

  private Outcome fanOut(Node node, JsonNode forEach, Scope scope) {
    JsonNode items;
    try {
      // Items are stored, so a secret in one stays a reference.
      items = JsonPaths.parsedIfJson(scope.fill(forEach, "", reference -> reference));
    } catch (Scope.Gap gap) {
      return ended(node, NodeResult.skipped(String.valueOf(gap.getMessage()), scope));
    }
    if (!items.isArray()) {
      throw ObolException.invalid(
          "for_each must give a list, not " + Spelling.shorten(Json.write(items), 80) + ".",
          "Point it at a list, such as ${feed.data.items}.");
    }
    if (items.size() > MAX_ITEMS) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "for_each gives " + items.size() + " items, and the limit is " + MAX_ITEMS + ".",
          "Slice the list, as in ${list.data[0:1000]}, or use a crawl.");
    }
    if (items.isEmpty()) {
      return ended(node, join(node));
    }
    Outcome outcome = new Outcome();
    for (int i = 0; i < items.size(); i++) {
      Step step = new Step(node.name(), new Scope.Item(i, items.get(i)), false, items.size());
      outcome.offer(task(node, "[" + i + "]", ITEM_PRIORITY, step));
    }
    return outcome;
  }

  private NodeResult join(Node node) {
    ArrayNode data = Json.array();
    ArrayNode metadata = Json.array();
    List<String> skips = new ArrayList<>();
    List<Trust> trusts = new ArrayList<>();
    Map<String, Failure> errors = new LinkedHashMap<>();
    job.forEachValue(
        itemPrefix(node),
        (index, json) -> {
          NodeResult item = Stored.read(json, NodeResult.class);
          errors.putAll(item.errors());
          trusts.add(item.trust());
          if (item.skipped() != null) {
            skips.add(item.skipped());
          } else if (!item.isGap()) {
            data.add(item.data());
            metadata.add(item.metadata());
          }
        });
    ObjectNode summary =
        Json.object()
            .put("count", data.size())
            .put("failed", errors.size())
            .put("skipped", skips.size());
    return new NodeResult(
        data,
        summary.set("items", metadata),
        trusts.stream().reduce(Trust.CALLER, Trust::and),
        !skips.isEmpty() && skips.size() == trusts.size() ? skips.get(0) : null,
        errors);
  }

  private Outcome ended(Node node, NodeResult result) {
    Outcome outcome =
        new Outcome().put(NodeResult.nameOf(node.name()), result).count(JobStatus.PAGES);
    definition
        .dependents()
        .getOrDefault(node.name(), List.of())
        .forEach(name -> outcome.offer(taskOf(node(name))));
    return outcome;
  }

  private Scope scope(Node node, Scope.@Nullable Item item) {
    Map<String, Scope.Upstream> upstream = new LinkedHashMap<>();
    for (String name : node.upstream()) {
      SoftReference<Scope.Upstream> kept = loaded.get(name);
      Scope.Upstream up = kept == null ? null : kept.get();
      if (up == null) {
        up = new Scope.Upstream(job.value(NodeResult.nameOf(name), NodeResult.class).orElseThrow());
        loaded.put(name, new SoftReference<>(up));
      }
      upstream.put(name, up);
    }
    return new Scope(node, upstream, submission, variables, item);
  }

  private Node node(String name) {
    return Objects.requireNonNull(definition.nodes().get(name));
  }

  private static Task taskOf(Node node) {
    return task(node, "", 0, new Step(node.name(), null, false, 0))
        .needing(Math.max(1, node.upstream().size()));
  }

  private static Task task(Node node, String suffix, long priority, Step step) {
    return Task.of(node.name() + suffix, priority, step)
        .inGroup(Objects.requireNonNullElse(node.options().workerGroup(), ""));
  }

  private static String itemPrefix(Node node) {
    return "item:" + node.name() + "[";
  }
}
