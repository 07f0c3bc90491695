package dev.obol.tools.graph.internal.source.rest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.obol.acquire.internal.Judge;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.tools.graph.internal.source.api.DataPath;
import dev.obol.tools.graph.internal.source.api.Paging;
import dev.obol.tools.graph.internal.source.rest.Pagination.Strategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The pages of one REST call: how each is asked for, what it holds, and where the next is. */
final class RestPages implements Paging.Source {
  private static final List<String> USUAL_CURSORS =
      List.of("next_cursor", "nextCursor", "nextPageToken", "meta.next_cursor", "cursor", "next");
  private static final List<String> USUAL_LINKS =
      List.of(
          "next", "next_url", "links.next", "_links.next.href", "paging.next", "@odata.nextLink");
  private static final Set<String> NOT_ITEMS = Set.of("errors", "warnings", "messages", "links");

  private final Fetcher fetcher;
  private final @Nullable JsonNode body;
  private final String dataPath;
  private final Pagination paging;
  private final List<String> warnings = new ArrayList<>();
  private FetchRequest request;
  private @Nullable FetchResponse response;
  private JsonNode cursor = Json.object().nullNode();

  RestPages(
      Fetcher fetcher,
      FetchRequest first,
      @Nullable JsonNode body,
      String dataPath,
      Pagination paging) {
    if (paging.inBody() && (body == null || !body.isObject())) {
      throw ObolException.invalid(
          "pagination.in_body needs a JSON object as the body.", "Add body.");
    }
    this.fetcher = fetcher;
    this.request = first;
    this.body = body;
    this.dataPath = dataPath;
    this.paging = paging;
    if (isCounted()
        && paging.offsetParam() == null
        && paging.pageParam().matches("(?i)\\$?(offset|skip)")) {
      warnings.add(
          "page_param goes up by one for each page. If "
              + paging.pageParam()
              + " counts items, give it as pagination.offset_param.");
    }
  }

  /** Returns the last response that succeeded. */
  FetchResponse response() {
    return requireNonNull(response);
  }

  List<String> warnings() {
    return warnings;
  }

  @Override
  public Paging.Page fetch(@Nullable String position, Duration timeLimit) {
    long number = isCounted() ? position == null ? start() : Long.parseLong(position) : 0;
    request = requestFor(position, number).timeout(timeLimit).build();
    FetchResponse answer = Judge.unlessBlockedData(fetcher.fetch(request)).orThrow();
    response = answer;
    JsonNode whole = RestBodies.read(answer);
    JsonNode items = DataPath.find(whole, dataPath);
    if (items.isMissingNode() && position == null) {
      ObolException miss = DataPath.miss(whole, dataPath);
      if (request.isRepeatable()) {
        throw miss;
      }
      // The request has had its effect, so its answer must not be lost.
      warnings.add(miss.getMessage() + " The whole response is returned.");
      items = whole;
    }
    if (items.isMissingNode() && !isEmpty(whole)) {
      warnings.add(
          "Paging ended at a page without data_path. "
              + DataPath.miss(whole, dataPath).getMessage());
    }
    boolean ended = !whole.path("has_more").asBoolean(true) && whole.path("has_more").isBoolean();
    String next = ended ? null : next(answer, whole, items, number, position == null);
    return new Paging.Page(items, isEmpty(items), answer.body().length, next);
  }

  private boolean isCounted() {
    return paging.strategy() == Strategy.OFFSET || paging.strategy() == Strategy.PAGE;
  }

  private String counter() {
    return requireNonNullElse(paging.offsetParam(), paging.pageParam());
  }

  /** Counting goes on from a number that the request has already. */
  private long start() {
    String given =
        paging.inBody() && body != null
            ? body.path(counter()).asString("")
            : String.valueOf(HttpUrl.get(request.url()).queryParameter(counter()));
    if (paging.startPage() != null) {
      return paging.startPage();
    }
    return given.matches("\\d{1,15}")
        ? Long.parseLong(given)
        : paging.offsetParam() == null ? 1 : 0;
  }

  private FetchRequest.Builder requestFor(@Nullable String position, long number) {
    if (position != null && !isCounted() && paging.strategy() != Strategy.CURSOR) {
      return request.follow(response(), position);
    }
    ObjectNode parameters = Json.object();
    if (isCounted()) {
      parameters.put(counter(), number);
    } else if (position != null) {
      parameters.set(paging.cursorParam(), cursor);
    }
    if (paging.pageSize() != null) {
      String usual = paging.offsetParam() == null ? "per_page" : "limit";
      parameters.put(requireNonNullElse(paging.pageSizeParam(), usual), paging.pageSize());
    }
    return paging.inBody() && body != null
        ? RestBodies.write(request.toBuilder(), body.deepCopy().asObject().setAll(parameters))
        : RestBodies.addQuery(request.toBuilder(), parameters);
  }

  private @Nullable String next(
      FetchResponse answer, JsonNode whole, JsonNode items, long number, boolean isFirst) {
    return switch (paging.strategy()) {
      case NONE -> null;
      case OFFSET, PAGE ->
          String.valueOf(number + (paging.offsetParam() == null ? 1 : count(items)));
      case LINK_HEADER -> absolute(answer, LinkHeader.next(answer.headers("Link")).orElse(null));
      case CURSOR -> marker(whole, USUAL_CURSORS, isFirst);
      case NEXT_LINK -> absolute(answer, marker(whole, USUAL_LINKS, isFirst));
    };
  }

  private @Nullable String marker(JsonNode whole, List<String> usual, boolean isFirst) {
    List<String> paths = paging.cursorField() == null ? usual : List.of(paging.cursorField());
    Optional<JsonNode> found =
        paths.stream()
            .map(path -> DataPath.find(whole, path))
            .filter(JsonNode::isValueNode)
            .filter(node -> !node.isMissingNode())
            .findFirst();
    if (found.isEmpty() && isFirst) {
      warnings.add(
          "The first page has no "
              + String.join(" or ", paths)
              + ". If more pages exist, correct pagination.cursor_field.");
    }
    cursor = found.orElse(cursor);
    return found
        .filter(node -> node.isNumber() || (node.isString() && !node.asString().isEmpty()))
        .map(JsonNode::asString)
        .orElse(null);
  }

  /** A link that cannot be resolved is left for the next fetch to report. */
  private static @Nullable String absolute(FetchResponse answer, @Nullable String link) {
    HttpUrl resolved = link == null ? null : HttpUrl.get(answer.url()).resolve(link);
    return resolved == null ? link : resolved.toString();
  }

  private static int count(JsonNode items) {
    return Math.max(1, lists(items, 2).stream().mapToInt(JsonNode::size).max().orElse(1));
  }

  /** A wrapper such as {@code {"items": [], "page": 7}} is empty too. */
  private static boolean isEmpty(JsonNode items) {
    List<JsonNode> lists = lists(items, 2);
    return lists.isEmpty()
        ? items.isNull() || items.isMissingNode() || (items.isObject() && items.isEmpty())
        : lists.stream().allMatch(JsonNode::isEmpty);
  }

  private static List<JsonNode> lists(JsonNode node, int levels) {
    if (node.isArray()) {
      return List.of(node);
    }
    List<JsonNode> lists = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      if (levels > 0 && !NOT_ITEMS.contains(field.getKey())) {
        lists.addAll(lists(field.getValue(), levels - 1));
      }
    }
    return lists;
  }
}
