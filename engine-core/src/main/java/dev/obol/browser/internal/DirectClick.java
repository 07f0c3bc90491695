package dev.obol.browser.internal;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import dev.obol.browser.Click;
import dev.obol.internal.Json;
import java.time.Duration;
import tools.jackson.databind.JsonNode;

/**
 * Clicks an element that is at rest by its coordinates. Playwright's own click copes with frames
 * and movement, but first loads two large scripts into each document, and then makes twenty round
 * trips.
 */
final class DirectClick {
  /** A page that is leaving or busy does not answer, and then the click has reached it. */
  private static final Duration FOR_VERDICT = Duration.ofSeconds(1);

  private DirectClick() {}

  /** Returns false if the element has not been clicked, and nothing else has been either. */
  static boolean tryOn(Session session, int ref, Click click) {
    Refs.Agent agent = session.refs.agentOf(ref);
    JsonNode point = session.refs.ask(ref, "expectClick", Json.object());
    if (!point.has("x")) {
      return false;
    }
    Page page = agent.frame.page();
    try {
      Input.clickAt(page, point.path("x").asDouble(), point.path("y").asDouble(), click);
    } catch (PlaywrightException e) {
      if (!page.isClosed()) {
        throw e;
      }
    }
    return !session
        .driver
        .attempt(FOR_VERDICT, () -> session.refs.askIfThere(agent, "missedClick", Json.object()))
        .flatMap(answer -> answer)
        .map(JsonNode::asBoolean)
        .orElse(false);
  }
}
