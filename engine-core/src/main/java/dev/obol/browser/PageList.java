package dev.obol.browser;

import dev.obol.browser.internal.Contents;
import dev.obol.browser.internal.Input;
import dev.obol.browser.internal.Polling;
import dev.obol.browser.internal.Session;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** The items of a list, also one that loads or recycles its rows as it is scrolled. */
public final class PageList {
  /** How long the end of a list is watched for more rows. */
  private static final Duration FOR_MORE = Duration.ofMillis(1200);

  private final Session session;
  private final String selector;

  /**
   * An item as it was when it was read.
   *
   * @param text as {@link PageElement#textContent}, trimmed
   * @param baseUrl what its relative links start from
   */
  public record Item(
      String text, Map<String, String> attributes, String outerHtml, String baseUrl) {}

  /**
   * Items in the order they appeared.
   *
   * @param complete whether the list ended before any limit was reached
   */
  public record Items(List<Item> items, boolean complete) {}

  PageList(Session session, String selector) {
    this.session = session;
    this.selector = selector;
  }

  /** Returns the items that are on the page now. */
  public Items read(int maxItems) {
    var options = Json.object().put("selector", selector).put("limit", maxItems + 1L);
    return first(maxItems, itemsIn(new Contents(session).askBesideMatch("items", options)), true);
  }

  /** Scrolls from where the page is and gathers each item once, until a limit or the end. */
  public Items collect(int maxItems, int maxScrolls, Duration time) {
    Deadline end = Deadline.after(time);
    List<Item> items = new ArrayList<>(unseen(true));
    for (int i = 0; i < maxScrolls && items.size() <= maxItems && !end.hasPassed(); i++) {
      boolean moved = new Input(session).scrollList(selector);
      Optional<List<Item>> more =
          Polling.first(
              session,
              moved ? Duration.ZERO : FOR_MORE,
              () -> Optional.of(unseen(false)).filter(found -> !found.isEmpty()));
      more.ifPresent(items::addAll);
      if (!moved && more.isEmpty()) {
        return first(maxItems, items, true);
      }
    }
    return first(maxItems, items, false);
  }

  private List<Item> unseen(boolean restart) {
    var options = Json.object().put("selector", selector).put("restart", restart);
    return itemsIn(new Contents(session).askBesideMatch("newItems", options));
  }

  private static Items first(int limit, List<Item> items, boolean ended) {
    return new Items(
        List.copyOf(items.subList(0, Math.min(limit, items.size()))),
        ended && items.size() <= limit);
  }

  private static List<Item> itemsIn(JsonNode array) {
    return array
        .valueStream()
        .map(
            item ->
                new Item(
                    item.path("text").asString(),
                    PageElement.attributesIn(item.path("attributes")),
                    item.path("html").asString(),
                    item.path("base").asString()))
        .toList();
  }
}
