package dev.obol.module;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Redaction;
import dev.obol.job.Failure;
import dev.obol.job.JobStatus;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.JobOutput;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.Stored;
import dev.obol.job.internal.Task;
import dev.obol.job.internal.Workload;
import dev.obol.net.Trust;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A module's tasks: one generates the requests for an input, and one downloads and parses each. */
final class ModuleWorkload implements Workload {
  private static final String FINISHED = "finished";

  /** Generating is quick, and a request cannot take its place in the order before it exists. */
  private static final long GENERATE_FIRST = Integer.MIN_VALUE;

  /** The stored definition of a run. */
  record Run(int moduleVersion, JsonNode input, @Nullable String output) {}

  /** A task's payload. It has no request while those are still to be generated. */
  record Step(String node, JsonNode input, Trust trust, @Nullable ObjectNode request) {}

  private final JobContext job;
  private final CrawlerModule module;
  private final Middleware middleware;
  private final Run run;
  private final Downloader downloader;

  ModuleWorkload(JobContext job, CrawlerModule module, Middleware middleware) {
    this.job = job;
    this.module = module;
    this.middleware = middleware;
    this.run = job.definition(Run.class);
    this.downloader = new Downloader(job, module, middleware);
    if (run.moduleVersion() != module.version) {
      throw ObolException.invalid(
          "The job was started by version %d of %s, and this is version %d."
              .formatted(run.moduleVersion(), module.name, module.version),
          "Resume it with that version, or start a new run.");
    }
  }

  @Override
  public List<Stage> stages() {
    List<Stage> stages = new ArrayList<>(List.of(new Stage("start", this::start)));
    module.nodes.stream()
        .filter(CrawlerNode::joins)
        .forEach(node -> stages.add(new Stage("join " + node.name(), () -> join(node))));
    stages.add(new Stage("end", this::end));
    return stages;
  }

  @Override
  public void requireMeans() {
    downloader.requireProxies();
  }

  @Override
  public Outcome run(Task task) {
    Step step = task.payload(Step.class);
    CrawlerNode<?> node = node(step.node());
    if (step.request() == null) {
      return generate(node, step);
    }
    Request request = new Request(step.request());
    Redaction redaction =
        new Redaction(
            job.engine()
                .get(Engine.SECRETS)
                .valuesIn(step.request().path("secret_headers").toString()));
    Optional<FetchResponse> response =
        redaction.guard(() -> downloader.download(request, step.trust()));
    if (response.isEmpty()) {
      return new Outcome().count(JobStatus.SKIPPED + "robots");
    }
    Parsed parsed = node.parse(new Response(request, response.get()), step.input());
    parsed.data.replaceAll(redaction::apply);
    return outcomeOf(
            parsed,
            node,
            task.key(),
            response.get().url(),
            step.trust().and(response.get().trust()))
        .count(JobStatus.PAGES);
  }

  @Override
  public Optional<String> reasonToStop(JobStatus status) {
    return status.count(FINISHED) > 0 ? Optional.of(FINISHED) : Optional.empty();
  }

  @Override
  public Optional<Failure> verdict(JobStatus status) {
    return job.failureIfNoPage(status);
  }

  @Override
  public Optional<Function<SinkContext, Sink>> output() {
    String output = run.output();
    return output == null && middleware.store.inOrder().isEmpty()
        ? Optional.empty()
        : Optional.of(
            context ->
                middleware.before(
                    output == null ? null : JobOutput.opener(job.engine(), output).apply(context)));
  }

  private Outcome start() {
    module.preProcess.run();
    Outcome outcome = new Outcome();
    module.nodes.stream()
        .filter(node -> upstreamOf(node).isEmpty())
        .forEach(node -> send(node, run.input(), Trust.CALLER, "start", outcome));
    return outcome;
  }

  private Outcome end() {
    module.postProcess.accept(job.store().status(job.id()));
    return new Outcome();
  }

  private Outcome generate(CrawlerNode<?> node, Step step) {
    Outcome outcome = new Outcome();
    for (Request request : node.generate(step.input())) {
      Step download = new Step(node.name(), step.input(), step.trust(), request.stored());
      String key =
          node.name()
              + " "
              + Urls.forMessage(request.url())
              + " "
              + Digest.ofUnordered(List.of(step.input(), request.stored()));
      long priority = request.option("priority").map(JsonNode::asInt).orElse(module.priority);
      outcome.offer(Task.of(key, -priority, download).inGroup(node.workerGroup()));
    }
    return outcome;
  }

  private Outcome join(CrawlerNode<?> node) {
    List<Step> arrived = new ArrayList<>();
    job.forEachValue(joinPrefix(node), (name, json) -> arrived.add(Stored.read(json, Step.class)));
    Trust trust = arrived.stream().map(Step::trust).reduce(Trust.CALLER, Trust::and);
    return outcomeOf(
        node.join(arrived.stream().map(Step::input).toList()), node, node.name(), "", trust);
  }

  private Outcome outcomeOf(
      Parsed parsed, CrawlerNode<?> from, String task, String url, Trust trust) {
    Outcome outcome = new Outcome();
    parsed.data.forEach(
        data -> middleware.transform(data).ifPresent(record -> outcome.record(url, record)));
    for (int i = 0; i < parsed.next.size(); i++) {
      Parsed.Dispatch dispatch = parsed.next.get(i);
      for (CrawlerNode<?> target : targetsOf(dispatch, from)) {
        send(target, dispatch.input(), trust, Digest.of(task) + i, outcome);
      }
    }
    return parsed.finished ? outcome.count(FINISHED) : outcome;
  }

  private List<CrawlerNode<?>> targetsOf(Parsed.Dispatch dispatch, CrawlerNode<?> from) {
    String wanted = dispatch.node();
    List<CrawlerNode<?>> targets =
        from.name().equals(wanted) && !from.joins()
            ? List.of(from)
            : module.nodes.stream()
                .filter(
                    node ->
                        upstreamOf(node).contains(from.name())
                            && (wanted == null || wanted.equals(node.name())))
                .toList();
    if (targets.isEmpty()) {
      throw ObolException.invalid(
          "No node " + (wanted == null ? "" : wanted + " ") + "follows " + from.name() + ".",
          "Add it to the module after that one.");
    }
    return targets;
  }

  /** A join keeps equal inputs apart, by where each came from. */
  private void send(
      CrawlerNode<?> target, JsonNode input, Trust trust, String source, Outcome outcome) {
    Object unused = target.typed(input);
    Step step = new Step(target.name(), input, trust, null);
    if (target.joins()) {
      outcome.put(joinPrefix(target) + source, step);
    } else {
      outcome.offer(
          Task.of(target.name() + " " + Digest.ofUnordered(input), GENERATE_FIRST, step)
              .inGroup(target.workerGroup()));
    }
  }

  private List<String> upstreamOf(CrawlerNode<?> node) {
    return Objects.requireNonNull(module.after.get(node.name()));
  }

  private CrawlerNode<?> node(String name) {
    return module.nodes.stream()
        .filter(node -> node.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                ObolException.invalid(
                    "The module no longer has a node " + name + ".", "Put it back, then retry."));
  }

  private static String joinPrefix(CrawlerNode<?> node) {
    return "join:" + node.name() + ":";
  }
}
