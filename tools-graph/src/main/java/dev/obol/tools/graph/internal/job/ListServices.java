package dev.obol.tools.graph.internal.job;

import dev.obol.internal.Json;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.pipeline.internal.Gaps;
import dev.obol.pipeline.internal.JsonPaths;
import dev.obol.tool.Arg;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** The services that reshape their input. A single value counts as a list of one. */
final class ListServices {
  record Filter(@Nullable String where, @Arg(min = 0) @Nullable Integer limit) {
    Filter {
      if (where == null && limit == null) {
        throw new IllegalArgumentException("filter needs where or limit.");
      }
      if (where != null) {
        JsonPaths.checkCondition(where);
      }
    }
  }

  record Mapping(@Nullable ObjectNode fields, @Nullable String select) {
    Mapping {
      if ((fields == null) == (select == null)) {
        throw new IllegalArgumentException("map needs either fields or select.");
      }
    }
  }

  record Deduplicate(
      @Arg(
              byDefault = "$",
              aliases = {"by", "keys"})
          List<String> key) {}

  record Merge() {}

  private ListServices() {}

  static List<Service<?>> all() {
    return List.of(
        new Service<>(List.of("filter"), Filter.class, ListServices::filter),
        new Service<>(List.of("map", "transform"), Mapping.class, ListServices::map),
        new Service<>(
            List.of("deduplicate", "dedupe"), Deduplicate.class, ListServices::deduplicate),
        new Service<>(List.of("merge", "join"), Merge.class, (none, call) -> merge(call)));
  }

  static List<JsonNode> itemsOf(JsonNode input) {
    JsonNode value = JsonPaths.parsedIfJson(input);
    if (value.isMissingNode() || value.isNull()) {
      return List.of();
    }
    return value.isArray() ? value.valueStream().toList() : List.of(value);
  }

  private static ServiceOutput filter(Filter filter, ServiceCall call) {
    String where = filter.where();
    return output(
        call,
        itemsOf(call.input()).stream()
            .filter(item -> where == null || JsonPaths.holds(JsonPaths.parsedIfJson(item), where))
            .limit(filter.limit() == null ? Long.MAX_VALUE : filter.limit())
            .toList());
  }

  private static ServiceOutput map(Mapping mapping, ServiceCall call) {
    JsonNode input = JsonPaths.parsedIfJson(call.input());
    String select = mapping.select();
    JsonNode shape = select == null ? Json.tree(mapping.fields()) : Json.tree(asPath(select));
    if (!input.isArray()) {
      if (hasPath(shape)) {
        Gaps.skipAfterOne(call);
      }
      return new ServiceOutput(shaped(shape, input), metadata(call));
    }
    return output(
        call,
        input.valueStream().map(item -> shaped(shape, JsonPaths.parsedIfJson(item))).toList());
  }

  /**
   * Text that starts with {@code $.} or {@code $[} is a path into the item, and the rest is
   * constant.
   */
  private static JsonNode shaped(JsonNode shape, JsonNode item) {
    if (shape.isObject()) {
      ObjectNode object = Json.object();
      shape.forEachEntry((name, inner) -> object.set(name, shaped(inner, item)));
      return object;
    }
    if (shape.isArray()) {
      return Json.array().addAll(shape.valueStream().map(inner -> shaped(inner, item)).toList());
    }
    JsonNode value = isPath(shape) ? JsonPaths.select(item, shape.asString()) : shape;
    return value.isMissingNode() ? NullNode.getInstance() : value;
  }

  private static boolean isPath(JsonNode shape) {
    return shape.isString() && shape.asString().matches("\\$(?:\\.[^\\d\\s].*|\\[.*)?");
  }

  private static boolean hasPath(JsonNode shape) {
    return isPath(shape) || shape.valueStream().anyMatch(ListServices::hasPath);
  }

  /** An item that lacks its key is like no other, so that a misspelt key loses nothing. */
  private static ServiceOutput deduplicate(Deduplicate by, ServiceCall call) {
    Set<List<JsonNode>> seen = new HashSet<>();
    return output(
        call,
        itemsOf(call.input()).stream()
            .filter(
                item -> {
                  List<JsonNode> key =
                      by.key().stream().map(path -> JsonPaths.select(item, asPath(path))).toList();
                  return key.stream().allMatch(JsonNode::isMissingNode) || seen.add(key);
                })
            .toList());
  }

  /** The inputs of several nodes come by name, and the items of a fan-out as a list. */
  private static ServiceOutput merge(ServiceCall call) {
    return output(
        call,
        JsonPaths.parsedIfJson(call.input())
            .valueStream()
            .flatMap(part -> itemsOf(part).stream())
            .toList());
  }

  private static String asPath(String field) {
    return field.startsWith("$") ? field : "$." + field;
  }

  private static ServiceOutput output(ServiceCall call, List<JsonNode> items) {
    return new ServiceOutput(Json.array().addAll(items), metadata(call).put("count", items.size()));
  }

  /** The source goes on with the data, for provenance and for relative links. */
  private static ObjectNode metadata(ServiceCall call) {
    return call.sourceUrl().isEmpty() ? Json.object() : Json.object().put("url", call.sourceUrl());
  }
}
