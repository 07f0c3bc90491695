package dev.obol.pipeline;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.internal.Json;
import dev.obol.net.Trust;
import dev.obol.pipeline.internal.Submission;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A definition with the values for one run of it. It is checked when {@link Pipelines} validates or
 * starts it. Immutable.
 *
 * <pre>{@code
 * Pipeline pipeline =
 *     Pipeline.builder("titles")
 *         .node("page", "read", Map.of("url", "https://example.com"))
 *         .node("save", "sink", Map.of("to", "pages.jsonl"), "page")
 *         .build();
 * }</pre>
 */
public final class Pipeline {
  private final Submission submission;
  private final @Nullable String idempotencyKey;

  private Pipeline(Submission submission, @Nullable String idempotencyKey) {
    this.submission = submission;
    this.idempotencyKey = idempotencyKey;
  }

  /** Takes a definition in TOML or JSON. */
  public static Pipeline of(String definition) {
    return new Pipeline(new Submission(definition, Map.of(), null, Trust.CALLER, null, null), null);
  }

  /** Starts a definition in code; {@code id} names its jobs. */
  public static Builder builder(String id) {
    return new Builder(id);
  }

  /** Returns a copy with a value for {@code ${vars.NAME}}. */
  public Pipeline withVariable(String name, Object value) {
    Map<String, JsonNode> more = new LinkedHashMap<>(submission.variables());
    more.put(name, Json.tree(value));
    return with(more, submission.input(), submission.inputTrust(), submission.timeoutMillis());
  }

  /**
   * Returns a copy with the data that flows into the nodes that depend on no other.
   *
   * @param trust what URLs in it may reach
   */
  public Pipeline withInput(Object input, Trust trust) {
    return with(submission.variables(), Json.tree(input), trust, submission.timeoutMillis());
  }

  /** Returns a copy with the time limit of each node that sets none. */
  public Pipeline withNodeTimeout(Duration timeout) {
    return with(
        submission.variables(), submission.input(), submission.inputTrust(), timeout.toMillis());
  }

  /** Returns a copy with the policy of each node that takes one and has none. */
  public Pipeline withPolicy(RuntimePolicy policy) {
    return new Pipeline(
        new Submission(
            submission.text(),
            submission.variables(),
            submission.input(),
            submission.inputTrust(),
            submission.timeoutMillis(),
            policy),
        idempotencyKey);
  }

  /** Returns a copy that runs once however often it is started: a repeat gets the first job. */
  public Pipeline withIdempotencyKey(String key) {
    return new Pipeline(submission, key);
  }

  Submission submission() {
    return submission;
  }

  @Nullable String idempotencyKey() {
    return idempotencyKey;
  }

  private Pipeline with(
      Map<String, JsonNode> variables,
      @Nullable JsonNode input,
      Trust trust,
      @Nullable Long timeoutMillis) {
    return new Pipeline(
        new Submission(
            submission.text(), variables, input, trust, timeoutMillis, submission.policy()),
        idempotencyKey);
  }

  /** Writes a definition in code. */
  public static final class Builder {
    private final ObjectNode definition;
    private final ArrayNode nodes;

    private Builder(String id) {
      this.definition = Json.object().put("id", id);
      this.nodes = definition.putArray("nodes");
    }

    /** Adds a node. {@code fields} is a record or map of its parameters and other keys. */
    public Builder node(String name, String service, Object fields, String... dependsOn) {
      nodes
          .addObject()
          .setAll(Json.tree(fields).asObject())
          .put("name", name)
          .put("service", service)
          .set("depends_on", Json.tree(List.of(dependsOn)));
      return this;
    }

    public Pipeline build() {
      return of(definition.toPrettyString());
    }
  }
}
