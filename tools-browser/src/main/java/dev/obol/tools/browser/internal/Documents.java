package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserPage;
import dev.obol.browser.PageFrame;
import dev.obol.browser.PageList;
import dev.obol.extract.Extraction;
import dev.obol.extract.Extractor;
import dev.obol.extract.Schema;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads records from a page, or from its frames if the page has none. Each is parsed once. */
final class Documents {
  private final BrowserPage page;
  private final Extractor main;
  private @Nullable List<Extractor> frames;

  Documents(BrowserPage page) {
    this.page = page;
    this.main = page.extractor();
  }

  Extraction extract(String rootSelector, Schema schema) {
    Extraction found = main.extract(rootSelector, schema);
    if (!matchedNothing(found)) {
      return found;
    }
    if (frames == null) {
      frames = page.frames().stream().map(PageFrame::extractor).toList();
    }
    return frames.stream()
        .map(frame -> frame.extract(rootSelector, schema))
        .filter(inFrame -> !matchedNothing(inFrame))
        .findFirst()
        .orElse(found);
  }

  /** Reads a record from each of the items that were collected from a list. */
  static Extraction extract(List<PageList.Item> items, Schema schema) {
    String html = items.stream().map(Documents::standingAlone).collect(Collectors.joining());
    return Extractor.of(html, items.isEmpty() ? "" : items.get(0).baseUrl())
        .extract("[data-obol-item] > *", schema);
  }

  static boolean matchedNothing(Extraction found) {
    return found.records().isEmpty() && found.failures().isEmpty();
  }

  /** A parser drops a table's row or cell that is not in a table. */
  private static String standingAlone(PageList.Item item) {
    String html = item.outerHtml();
    String holder =
        switch (html.substring(1).split("[\\s>]", 2)[0]) {
          case "tr" -> "<table><tbody data-obol-item>%s</table>";
          case "td", "th" -> "<table><tr data-obol-item>%s</table>";
          case "tbody" -> "<table data-obol-item>%s</table>";
          default -> "<div data-obol-item>%s</div>";
        };
    return holder.formatted(html);
  }
}
