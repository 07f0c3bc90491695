package dev.obol.pipeline;

import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Ids;
import dev.obol.net.Trust;
import dev.obol.tool.Progress;
import java.time.Duration;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * What a service knows about one run besides its parameters. Obol supplies it, and it is
 * thread-safe. Each default describes a call outside any pipeline.
 */
public interface ServiceCall {
  /** Returns a call with no input, as a tool makes. */
  static ServiceCall standalone(Duration timeout, Progress progress) {
    return new LoneCall(MissingNode.getInstance(), timeout, progress, Ids.ulid());
  }

  /** Returns a call for a service's tests, to pass to {@link Service#run}. */
  static ServiceCall of(JsonNode input, Duration timeout, String idempotencyKey) {
    return new LoneCall(input, timeout, Progress.NONE, idempotencyKey);
  }

  /** Returns the data that flows into the node, or a missing node if there is none. */
  JsonNode input();

  /** Returns the time allowed for the whole run. The thread is interrupted soon after it. */
  Duration timeout();

  /**
   * Returns a key that is the same for every retry and resumption of this run, and for no other.
   */
  String idempotencyKey();

  /** Returns where to report how far the run has come. */
  default Progress progress() {
    return Progress.NONE;
  }

  /** Returns the URL that the input came from, or an empty string. */
  default String sourceUrl() {
    return "";
  }

  /** Returns the id of the pipeline's job, or an empty string. */
  default String runId() {
    return "";
  }

  /** Returns the name of the node, or an empty string. */
  default String nodeName() {
    return "";
  }

  /**
   * Starts a GET request. Services make their requests here, so that the node's time limit, trust,
   * cookies, proxy and signing apply to them.
   */
  default FetchRequest.Builder request(String url) {
    return FetchRequest.get(url).timeout(timeout());
  }

  /** Returns who chose {@code url}, for a service that reaches it without {@link #request}. */
  default Trust trustOf(String url) {
    return Trust.CALLER;
  }

  /** Says how far to trust links in content that came by another way than {@link #request}. */
  default void received(Trust trust) {}

  /**
   * Stores what {@code first} gives and returns it. A retry or resumption of this run gets the
   * stored text instead, so it can undo or skip what the earlier attempt did.
   */
  default String remember(String name, Supplier<String> first) {
    return first.get();
  }
}
