package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserSession;
import dev.obol.browser.PageEvents;
import dev.obol.browser.PageInfo;
import dev.obol.browser.internal.Loads;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import java.nio.file.Path;

/** Goes to the URL that a tool is to read. */
final class Visits {
  private Visits() {}

  /** Throws if the URL brings no page, since the tab then still shows the one before. */
  static PageInfo toRead(BrowserSession session, String url) {
    PageInfo loaded = session.page().navigate(url);
    if (Loads.hasNoContent(loaded.status())) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          Urls.forMessage(url) + " answered " + loaded.status() + " with no page.",
          "Check the URL.");
    }
    if (loaded.status() == null && !url.strip().matches("(?s)(data|about):.*")) {
      PageEvents events = session.takeEvents();
      // On a page that came with no status, a move to a fragment has none either.
      if (!events.downloads().isEmpty() || !loaded.url().contains("#")) {
        throw new ObolException(
                ErrorCode.UNSUPPORTED,
                Urls.forMessage(url) + " is a download, not a page.",
                "Read it with graph_read.")
            .with("downloads", events.downloads().stream().map(Path::toString).toList());
      }
    }
    return loaded;
  }
}
