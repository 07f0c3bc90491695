package dev.obol.pipeline.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.Outcome;
import dev.obol.net.Trust;
import dev.obol.pipeline.ServiceCall;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * One attempt of a node, with its routes and its trust. A host that the author wrote is the
 * caller's choice, and any other is as trusted as the data that it came in.
 */
final class NodeCall implements ServiceCall {
  /** What every attempt of one task has in common. */
  record Run(
      JobContext job,
      String task,
      Node node,
      Scope scope,
      JsonNode input,
      Supplier<Set<String>> writtenOrigins) {}

  private final Run run;
  private final Duration timeout;
  private final UnaryOperator<FetchRequest.Builder> route;
  private final AtomicReference<@Nullable Trust> received = new AtomicReference<>();
  private volatile boolean routed;

  NodeCall(Run run, Duration timeout, UnaryOperator<FetchRequest.Builder> route) {
    this.run = run;
    this.timeout = timeout;
    this.route = route;
  }

  @Override
  public JsonNode input() {
    return run.input().isNull() ? MissingNode.getInstance() : run.input();
  }

  @Override
  public Duration timeout() {
    return timeout;
  }

  @Override
  public String idempotencyKey() {
    return runId() + "-" + run.task();
  }

  @Override
  public FetchRequest.Builder request(String url) {
    routed = true;
    FetchRequest.Builder request = FetchRequest.get(url).timeout(timeout);
    return route.apply(
        request
            .trust(trustDue(request.build().url()))
            .onEachHop(
                (hop, next) -> {
                  FetchResponse response = next.fetch(hop);
                  received(response.trust());
                  return response;
                }));
  }

  /** A service that asks without having made a {@link #request} is about to bypass the proxy. */
  @Override
  public Trust trustOf(String url) {
    if (run.node().options().proxy() && !routed) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "This node's service cannot use the proxy pool.",
          "Remove proxy from the node, or give the service its own proxy.");
    }
    return trustDue(url);
  }

  private Trust trustDue(String url) {
    return run.scope().trust() == Trust.CALLER
            || Addresses.originOf(url).filter(run.writtenOrigins().get()::contains).isPresent()
        ? Trust.CALLER
        : run.scope().trust();
  }

  @Override
  public void received(Trust trust) {
    received.updateAndGet(earlier -> earlier == null ? trust : earlier.and(trust));
  }

  /** Returns the least trust of what the service received, if it said. */
  Optional<Trust> receivedTrust() {
    return Optional.ofNullable(received.get());
  }

  boolean isItem() {
    return run.scope().isItem();
  }

  String sourceUrlOf(int index) {
    return run.input().isArray() && !isItem()
        ? run.scope().sourceUrlOf(index, run.input().path(index))
        : sourceUrl();
  }

  boolean isAfterGap() {
    return run.scope().isAfterGap();
  }

  @Override
  public String runId() {
    return run.job().id();
  }

  @Override
  public String nodeName() {
    return run.node().name();
  }

  @Override
  public String sourceUrl() {
    return run.scope().sourceUrl();
  }

  @Override
  public String remember(String name, Supplier<String> first) {
    String key = "memo:" + run.task() + "{" + name;
    return run.job()
        .value(key)
        .map(JsonNode::asString)
        .orElseGet(
            () -> {
              String value = first.get();
              run.job().store().apply(run.job().id(), new Outcome().put(key, value));
              return value;
            });
  }
}
