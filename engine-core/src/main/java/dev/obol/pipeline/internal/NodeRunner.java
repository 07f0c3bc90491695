package dev.obol.pipeline.internal;

import dev.obol.engine.Engine;
import dev.obol.fetch.Cookies;
import dev.obol.fetch.FetchInterceptor;
import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Json;
import dev.obol.internal.Redaction;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.JobContext;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.pipeline.RequestStep;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.proxy.ProxyPool;
import dev.obol.settings.Secrets;
import dev.obol.tool.internal.Argument;
import dev.obol.tool.internal.Binder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Runs a node's service once: fills in its parameters, and keeps its secrets out of the result. */
final class NodeRunner {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(30);

  private final JobContext job;
  private final Engine engine;
  private final Submission submission;
  private final Secrets secrets;
  private final Cookies cookies = new Cookies();
  private final PacedTurns turns = new PacedTurns();

  NodeRunner(JobContext job, Submission submission) {
    this.job = job;
    this.engine = job.engine();
    this.submission = submission;
    this.secrets = engine.get(Engine.SECRETS);
  }

  NodeResult run(Node node, Scope scope, String task) {
    Service<?> service = engine.get(ServiceRegistry.PART).find(node.kind()).orElseThrow();
    Redaction redaction =
        new Redaction(secrets.valuesIn(node.parameters().toString() + node.steps().values()));
    return redaction.guard(() -> run(service, node, scope, task, redaction));
  }

  private <P extends Record> NodeResult run(
      Service<P> service, Node node, Scope scope, String task, Redaction redaction) {
    JsonNode input =
        node.input() == null
            ? scope.incoming()
            : scope.fill(node.input(), "", reference -> reference);
    JsonNode url = new NodeUrl(node, service, scope, secrets).given(input);
    String host = Addresses.hostOf(url);
    UnaryOperator<String> expand = reference -> secrets.expand(reference, host);
    ObjectNode parameters = scope.fill(node.parameters(), "", expand).asObject();
    if (!url.isMissingNode()) {
      parameters.set("url", url);
    }
    if (submission.policy() != null && ParameterCheck.argument(service, "policy").isPresent()) {
      parameters.putIfAbsent("policy", Json.tree(submission.policy()));
    }
    P bound = Binder.bind(parameters, service.parameterType());
    ObjectNode stepParameters = Json.object();
    List<FetchInterceptor> steps = new ArrayList<>();
    node.steps()
        .forEach(
            (step, table) -> {
              stepParameters.set(step.name(), scope.fill(table, "", expand));
              steps.add(interceptor(step, stepParameters.path(step.name())));
            });
    Duration timeout = timeoutOf(node, service);
    NodeCall.Run run =
        new NodeCall.Run(
            job,
            task,
            node,
            scope,
            input,
            () -> Addresses.writtenIn(node.parameters(), scope, expand));
    BiFunction<@Nullable ProxyEndpoint, Duration, NodeResult> attempt =
        (proxy, time) -> {
          NodeCall call =
              new NodeCall(run, time, request -> route(request.proxy(proxy), node, steps));
          ServiceOutput output = service.handler().apply(bound, call);
          return new NodeResult(
              redaction.apply(output.data()),
              redaction.apply(output.metadata()),
              scope.trust().and(call.receivedTrust().orElseGet(() -> trustOfContent(host))),
              null,
              Map.of());
        };
    // The whole run gets one proxy, and not each request, so that a browser can use it too.
    Supplier<NodeResult> routed =
        node.options().proxy()
            ? () ->
                engine
                    .get(ProxyPool.PART)
                    .withProxy(Objects.requireNonNullElse(host, ""), timeout, false, attempt)
            : () -> attempt.apply(null, timeout);
    String shownUrl =
        url.isString() ? Addresses.withoutPrivateParts(redaction.apply(url.asString())) : "";
    Supplier<NodeResult> timed =
        () ->
            engine
                .get(Resilience.PART)
                .run(node, service.kinds().get(0), shownUrl, host, timeout, routed);

    JsonNode policy = parameters.path(parameters.has("policy") ? "policy" : "escalation");
    Supplier<NodeResult> fresh = () -> turns.take(host, policy, timeout, timed);
    return node.cache() == null
        ? fresh.get()
        : engine
            .get(OutputCaches.PART)
            .through(
                node.cache(),
                Digest.of(
                    List.of(
                        job.spec().submitter().caller(),
                        node.kind(),
                        parameters,
                        stepParameters,
                        input,
                        scope.sourceUrl(),
                        scope.trust())),
                fresh);
  }

  private FetchRequest.Builder route(
      FetchRequest.Builder request, Node node, List<FetchInterceptor> steps) {
    request.cookies(cookies);
    if (Resilience.hasOwnRetries(node)) {
      request.retries(0);
    }

    steps.forEach(request::onEachAttempt);
    return request;
  }

  private Duration timeoutOf(Node node, Service<?> service) {
    Node.Options options = node.options();
    JsonNode acquisition = node.parameters().at("/acquisition/total_timeout_secs");
    if (options.timeoutMs() != null) {
      return Duration.ofMillis(options.timeoutMs());
    }
    if (options.timeoutSecs() != null || acquisition.isNumber()) {
      double seconds =
          options.timeoutSecs() == null ? acquisition.asDouble() : options.timeoutSecs();
      return Duration.ofMillis(Math.round(seconds * 1000));
    }
    if (submission.timeoutMillis() != null) {
      return Duration.ofMillis(submission.timeoutMillis());
    }
    return ParameterCheck.argument(service, "timeout_secs")
        .map(Argument::byDefault)
        .filter(seconds -> seconds.matches("\\d{1,6}"))
        .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
        .orElse(USUAL_TIMEOUT);
  }

  private Trust trustOfContent(@Nullable String host) {
    return host == null
        ? Trust.CALLER
        : engine.get(NetworkPolicy.PART).trustOfContent(host, Trust.CALLER);
  }

  private static <P extends Record> FetchInterceptor interceptor(
      RequestStep<P> step, JsonNode parameters) {
    return step.factory().apply(Binder.bind(parameters, step.parameterType()));
  }
}
