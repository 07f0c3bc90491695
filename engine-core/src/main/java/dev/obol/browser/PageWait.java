package dev.obol.browser;

import dev.obol.browser.internal.Contents;
import dev.obol.browser.internal.Evaluation;
import dev.obol.browser.internal.Loads;
import dev.obol.browser.internal.Polling;
import dev.obol.browser.internal.Session;
import dev.obol.browser.internal.UrlPattern;
import dev.obol.internal.Json;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * Waits for a page to reach a state. Each method returns as soon as it has, and throws {@code
 * timeout} if that takes longer than the time given to {@link BrowserPage#waitAtMost}.
 */
public final class PageWait {
  private final Session session;
  private final Contents contents;
  private final Duration timeout;

  PageWait(Session session, Duration timeout) {
    this.session = session;
    this.contents = new Contents(session);
    this.timeout = timeout;
  }

  /** Waits until the document has come this far. */
  public void until(Readiness readiness) {
    session.within(
        timeout,
        () -> {
          new Loads(session).await(readiness);
          return readiness;
        });
  }

  /** Waits until the page or one of its frames shows the text. */
  public void forText(TextMatch text) {
    poll("for the text " + Json.write(text.text()), () -> shows(text));
  }

  /** Waits until neither the page nor any of its frames shows the text. */
  public void forTextToGo(TextMatch text) {
    poll("for the text " + Json.write(text.text()) + " to go", () -> !shows(text));
  }

  /** Waits until the URL contains {@code pattern}, in which a star stands for anything. */
  public void forUrl(String pattern) {
    poll("for the URL " + pattern, () -> UrlPattern.matches(pattern, contents.info().url()));
  }

  /** Waits until another document or URL has taken the place of that in the last snapshot. */
  public void forNavigation() {
    String start = contents.lastSeenPosition();
    poll("for a navigation", () -> !contents.position().equals(start));
    new Loads(session).await(Readiness.SETTLED);
  }

  /** Waits until the HTML has at least this many characters. */
  public void forContent(int minLength) {
    poll(
        "for " + minLength + " characters of HTML",
        () -> contents.ask("htmlLength", Json.object()).asInt() >= minLength);
  }

  /** Waits until a script's result is neither null, false, 0 nor an empty string. */
  public void forScript(String script) {
    poll(
        "for the script to be true",
        () -> !Json.write(new Evaluation(session).inPage(script)).matches("null|false|0|\"\""));
  }

  private boolean shows(TextMatch text) {
    return contents.inAnyFrame("hasText", Json.object().set("match", Json.tree(text)));
  }

  private void poll(String what, BooleanSupplier condition) {
    Polling.until(session, timeout, what, condition);
  }
}
