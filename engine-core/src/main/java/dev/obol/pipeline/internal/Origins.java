package dev.obol.pipeline.internal;

import dev.obol.pipeline.ServiceCall;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Says which URL each element of a list came from, when a node joined those of several pages. */
public final class Origins {
  private Origins() {}

  /** Returns the URL of one element of the input, or else that of the whole input. */
  public static String of(ServiceCall call, int index) {
    return call instanceof NodeCall node ? node.sourceUrlOf(index) : call.sourceUrl();
  }

  /** Returns whether the call is for one item of a fan-out. */
  public static boolean isItem(ServiceCall call) {
    return call instanceof NodeCall node && node.isItem();
  }

  /**
   * A fan-out describes each element in {@code items}, and an extraction each page's run of
   * elements in {@code pages}. Returns nothing unless they account for the whole list.
   */
  static List<String> in(NodeResult result) {
    int size = result.data().size();
    List<String> urls = new ArrayList<>();
    result.metadata().path("items").forEach(item -> urls.add(urlOf(item)));
    for (JsonNode page : result.metadata().path("pages")) {
      int count = Math.max(0, Math.min(page.path("count").asInt(1), size));
      urls.addAll(Collections.nCopies(count, urlOf(page)));
    }
    return result.data().isArray() && urls.size() == size ? urls : List.of();
  }

  static String urlOf(JsonNode metadata) {
    return metadata.path("url").isString() ? metadata.path("url").asString() : "";
  }
}
