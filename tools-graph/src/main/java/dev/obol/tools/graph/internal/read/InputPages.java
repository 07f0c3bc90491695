package dev.obol.tools.graph.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.internal.Json;
import dev.obol.net.Trust;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.internal.Addresses;
import dev.obol.pipeline.internal.Origins;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The pages that a node works on: the one at its URL, or else those that flow into it. */
public final class InputPages {
  private static final Pattern MARKUP = Pattern.compile("\\s*+<[!?A-Za-z]");

  private static final String ROUTE = "input";

  private InputPages() {}

  /** Empty only for an empty list. Data that is not a page arrives as one JSON document. */
  public static List<PageLoader.Loaded> of(
      Engine engine,
      ServiceCall call,
      @Nullable String url,
      Render render,
      int maxAgeSecs,
      @Nullable ObjectNode policy) {
    JsonNode input = call.input();
    boolean hasInput = !input.isMissingNode() && !input.isNull();
    // A node that was skipped passes on the address of the page that it would have worked on.
    String address = url != null && !url.isBlank() ? url : hasInput ? "" : call.sourceUrl();
    boolean flowsIn =
        hasInput
            && address.equals(call.sourceUrl())
            && !Addresses.isLink(input)
            && (input.isString() || !Origins.isItem(call));
    if (!address.isEmpty() && !flowsIn) {
      return List.of(
          engine
              .get(PageLoader.PART)
              .load(
                  call.request(address).build(),
                  render,
                  maxAgeSecs,
                  policy == null ? null : RuntimePolicy.parse(policy)));
    }
    if (!hasInput) {
      throw ObolException.invalid(
          "The argument url is missing.",
          "Give url, or in a pipeline depend on a node that has a page.");
    }
    List<JsonNode> items = input.isArray() ? input.valueStream().toList() : List.of(input);
    if (!items.stream().allMatch(InputPages::isPage)) {
      return List.of(loaded(Json.write(input), "application/json", call.sourceUrl()));
    }
    return IntStream.range(0, items.size())
        .mapToObj(
            index -> {
              JsonNode item = items.get(index);
              String text = textOf(item).orElseThrow();
              return loaded(
                  text,
                  MARKUP.matcher(text).lookingAt() ? "text/html" : "text/markdown",
                  item.path("url").asString(Origins.of(call, index)));
            })
        .toList();
  }

  /** Returns whether the pages came as a list, so that the result is one however few they are. */
  public static boolean cameAsList(ServiceCall call, List<PageLoader.Loaded> pages) {
    return call.input().isArray()
        && call.input().valueStream().allMatch(InputPages::isPage)
        && pages.stream().allMatch(page -> page.route().equals(ROUTE));
  }

  /** Starts a result's metadata with where the page came from. */
  public static ObjectNode describe(PageLoader.Loaded page) {
    ObjectNode metadata =
        Json.object()
            .put("url", page.response().url())
            .put("status", page.response().status())
            .put("route", page.route());
    page.warnings().forEach(warning -> metadata.withArrayProperty("warnings").add(warning));
    return metadata;
  }

  private static boolean isPage(JsonNode item) {
    return item.isString() || ((item.has("html") || item.has("url")) && textOf(item).isPresent());
  }

  private static Optional<String> textOf(JsonNode item) {
    return Stream.of(item, item.path("html"), item.path("content"))
        .filter(JsonNode::isString)
        .map(JsonNode::asString)
        .findFirst();
  }

  private static PageLoader.Loaded loaded(String text, String type, String url) {
    Map<String, List<String>> headers = Map.of("Content-Type", List.of(type + "; charset=utf-8"));
    return new PageLoader.Loaded(
        new FetchResponse(url, 200, headers, text.getBytes(UTF_8), Trust.REMOTE),
        ROUTE,
        List.of(),
        List.of());
  }
}
