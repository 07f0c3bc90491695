package dev.obol.acquire.internal;

import dev.obol.acquire.Tier;
import dev.obol.block.Detection;
import dev.obol.browser.BrowserNetwork;
import dev.obol.browser.BrowserPage;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.Readiness;
import dev.obol.browser.RenderedPage;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.internal.Deadline;
import dev.obol.internal.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Loads a page in a session, and gives a challenge time to pass by itself. It never touches one.
 */
public final class PageWatch {
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(200);
  private static final Duration FOR_CHALLENGE = Duration.ofSeconds(6);
  private static final Duration FOR_OTHER_BLOCKS = Duration.ofSeconds(2);

  private final BrowserSession session;
  private final BrowserPage page;
  private final Tier tier;
  private final Deadline deadline;

  public PageWatch(BrowserSession session, Tier tier, Deadline deadline) {
    this.session = session;
    this.page = session.page();
    this.tier = tier;
    this.deadline = deadline;
  }

  /**
   * Returns the page, or the block that stayed. The selector and the script are for content only.
   */
  public FetchResponse load(
      String url,
      @Nullable String selector,
      @Nullable String script,
      Consumer<JsonNode> extracted) {
    RenderedPage shown = page.render(url, Readiness.SETTLED, null);
    Optional<Detection> block = Judge.blockIn(shown.toResponse());
    if (block.isPresent() && mayMoveOn(shown)) {
      shown = outwait(shown, block.get());
    }
    if (shown.status() / 100 == 2 && Judge.blockIn(shown.toResponse()).isEmpty()) {
      if (selector != null) {
        var unused = page.query(selector).timeout(deadline.remaining()).waitUntilFound();
        shown = page.rendered();
      }
      if (script != null) {
        extracted.accept(page.evaluate(script));
      }
    }
    return asSent(shown);
  }

  private static boolean mayMoveOn(RenderedPage shown) {
    String html = shown.html().toLowerCase(Locale.ROOT);
    return html.contains("<script")
        || html.contains("refresh")
        || shown.headers().containsKey("refresh");
  }

  private RenderedPage outwait(RenderedPage blocked, Detection block) {
    Duration usual = block.kind() == Detection.Kind.CHALLENGE ? FOR_CHALLENGE : FOR_OTHER_BLOCKS;
    Duration wanted = tier == Tier.BROWSER_ADVANCED ? usual.multipliedBy(2) : usual;
    Duration half = deadline.remaining().dividedBy(2);
    Deadline patience = Deadline.after(wanted.compareTo(half) < 0 ? wanted : half);
    RenderedPage shown = blocked;
    while (!patience.hasPassed()) {
      page.pause(BETWEEN_LOOKS);
      try {
        if (Judge.blockIn(page.rendered().toResponse()).isEmpty()) {
          // The next document may have only begun, or be another challenge.
          page.waitAtMost(deadline.remaining()).until(Readiness.SETTLED);
          page.pause(BETWEEN_LOOKS);
        }
        shown = page.rendered();
        if (Judge.blockIn(shown.toResponse()).isEmpty()) {
          break;
        }
      } catch (ObolException betweenDocuments) {
        Threads.checkCancelled();
        if (betweenDocuments.code() != ErrorCode.BROWSER || session.ending().isPresent()) {
          throw betweenDocuments;
        }
      }
    }
    return shown;
  }

  /**
   * A browser wraps JSON, XML and text in a page of its own, so those come from its network log.
   */
  private FetchResponse asSent(RenderedPage shown) {
    String type = String.join("", shown.headers().getOrDefault("content-type", List.of()));
    Optional<BrowserNetwork.RequestEntry> document =
        type.isEmpty() || type.toLowerCase(Locale.ROOT).contains("html") || shown.html().isEmpty()
            ? Optional.empty()
            : session.network().requests().stream()
                .filter(request -> request.type().equals("document"))
                .reduce((first, second) -> second);
    return document
        .map(
            request ->
                new FetchResponse(
                    shown.url(),
                    shown.status(),
                    shown.headers(),
                    session.network().responseBody(request.id()),
                    shown.trust()))
        .orElseGet(shown::toResponse);
  }
}
