package dev.obol.pipeline.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.net.Trust;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** The values that one run of a node can read. */
final class Scope {
  static final List<String> NAMES = List.of("input", "data", "metadata", "vars");
  static final List<String> ITEM_NAMES = List.of("item", "index");
  private static final String CONTENT_TYPE = "content_type";

  /** A template needs a value from a node that left a gap, so this node is skipped in turn. */
  static final class Gap extends RuntimeException {
    private static final long serialVersionUID = 1;

    Gap(String reason) {
      super(reason, null, false, false);
    }
  }

  /** One item of a fan-out. */
  record Item(int index, JsonNode value) {}

  /** An upstream result. Every item of a fan-out reads it, so text that is JSON is parsed once. */
  static final class Upstream {
    final NodeResult result;
    final List<String> origins;
    private volatile @Nullable JsonNode parsed;

    Upstream(NodeResult result) {
      this.result = result;
      this.origins = Origins.in(result);
    }

    JsonNode data(boolean parse) {
      if (parse && parsed == null) {
        parsed = JsonPaths.parsedIfJson(result.data());
      }
      return parse ? Objects.requireNonNull(parsed) : result.data();
    }
  }

  private final Node node;
  private final Map<String, Upstream> upstream;
  private final Submission submission;
  private final JsonNode variables;
  private final @Nullable Item item;

  Scope(
      Node node,
      Map<String, Upstream> upstream,
      Submission submission,
      JsonNode variables,
      @Nullable Item item) {
    this.node = node;
    this.upstream = upstream;
    this.submission = submission;
    this.variables = variables;
    this.item = item;
  }

  /** Returns the least trust of anything that the node can read. */
  Trust trust() {
    Trust first = upstream.isEmpty() ? submission.inputTrust() : Trust.CALLER;
    return upstream.values().stream().map(up -> up.result.trust()).reduce(first, Trust::and);
  }

  boolean isItem() {
    return item != null;
  }

  /** Returns whether data should have flowed in, and none did. */
  boolean isAfterGap() {
    return item == null
        && !node.inputs().isEmpty()
        && node.inputs().stream().allMatch(name -> of(name).result.isGap());
  }

  /** Returns the URL that the incoming data came from, or an empty string. */
  String sourceUrl() {
    return item == null ? Origins.urlOf(metadata()) : sourceUrlOf(item.index(), item.value());
  }

  /**
   * Returns the URL of a value that stands at that place in an upstream list, or else the input's.
   */
  String sourceUrlOf(int index, JsonNode value) {
    for (Upstream up : upstream.values()) {
      if (index < up.origins.size() && up.result.data().path(index).equals(value)) {
        return up.origins.get(index);
      }
    }
    return Origins.urlOf(metadata());
  }

  /**
   * Returns the item, or the data of the one input, or that of several by name, or the run's input.
   */
  JsonNode incoming() {
    if (node.inputs().size() > 1 && isAfterGap()) {
      return NullNode.getInstance();
    }
    return item == null ? data(false) : item.value();
  }

  /** A condition that names no charset compares {@code content_type} without one. */
  boolean holds(String condition) {
    ObjectNode root = root(true);
    if (metadata().path(CONTENT_TYPE).isString()
        && item == null
        && !condition.matches("(?is).*(;|charset).*")) {
      root.put(CONTENT_TYPE, metadata().path(CONTENT_TYPE).asString().split(";", 2)[0].strip());
    }
    return JsonPaths.holds(root, condition);
  }

  /** Fills in every string of a tree. */
  JsonNode fill(JsonNode value, String key, UnaryOperator<String> secrets) {
    if (value.isObject()) {
      ObjectNode filled = Json.object();
      value.forEachEntry((name, inner) -> filled.set(name, fill(inner, name, secrets)));
      return filled;
    }
    if (value.isArray()) {
      ArrayNode filled = Json.array();
      value.forEach(inner -> filled.add(fill(inner, key, secrets)));
      return filled;
    }
    return value.isString() && value.asString().contains("${")
        ? Template.parse(value.asString())
            .fill(this::lookUp, secrets, key.equals("url") || key.equals("urls"))
        : value;
  }

  /** Returns whether a value is the author's or the caller's own, and not fetched. */
  boolean isWritten(Template.Lookup lookup) {
    return (lookup.root().equals("vars") && !upstream.containsKey("vars"))
        || (lookup.root().equals("item")
            && node.forEach() != null
            && !node.forEach().toString().contains("${"));
  }

  JsonNode lookUp(Template.Lookup lookup) {
    JsonNode found = JsonPaths.select(root(false), lookup.path());
    if (found.isMissingNode() || found.isNull() || (found.isArray() && found.isEmpty())) {
      found = JsonPaths.select(root(true), lookup.path());
    }

    if (lookup.optional()) {
      return found.isMissingNode() ? NullNode.getInstance() : found;
    }
    if (found.isMissingNode() || found.isNull()) {
      for (String name :
          upstream.containsKey(lookup.root()) ? List.of(lookup.root()) : node.inputs()) {
        if (item == null && of(name).result.isGap()) {
          throw new Gap("It needs ${" + lookup.written() + "}, and " + name + " gave no output.");
        }
      }
    }
    if (found.isMissingNode()) {
      throw new ObolException(
          ErrorCode.NOT_FOUND,
          "The template ${" + lookup.written() + "} matches nothing.",
          "Check the path, or write ${" + lookup.written() + " | optional}.");
    }
    return found;
  }

  /**
   * Later names hide earlier ones: incoming fields, then the fixed names, the nodes and the item.
   */
  private ObjectNode root(boolean parse) {
    ObjectNode root = Json.object();
    JsonNode data = data(parse);
    for (JsonNode fields : List.of(item == null ? data : item.value(), metadata())) {
      if (fields instanceof ObjectNode object && (item == null || root.isEmpty())) {
        root.setAll(object);
      }
    }
    root.set("metadata", metadata()).set("vars", variables);
    if (!data.isMissingNode()) {
      root.set("data", data).set("input", data);
    }
    upstream.forEach(
        (name, up) ->
            root.putObject(name).set("data", up.data(parse)).set("metadata", up.result.metadata()));
    if (item != null) {
      root.put("index", item.index())
          .set("item", parse ? JsonPaths.parsedIfJson(item.value()) : item.value());
    }
    return root;
  }

  private JsonNode data(boolean parse) {
    if (node.inputs().isEmpty()) {
      return Objects.requireNonNullElse(submission.input(), MissingNode.getInstance());
    }
    if (node.inputs().size() == 1) {
      return of(node.inputs().get(0)).data(parse);
    }
    ObjectNode byName = Json.object();
    node.inputs().forEach(name -> byName.set(name, of(name).data(parse)));
    return byName;
  }

  private JsonNode metadata() {
    return node.inputs().isEmpty() ? Json.object() : of(node.inputs().get(0)).result.metadata();
  }

  private Upstream of(String name) {
    return Objects.requireNonNull(upstream.get(name));
  }
}
