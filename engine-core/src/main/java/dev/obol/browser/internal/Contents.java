package dev.obol.browser.internal;

import com.microsoft.playwright.ElementHandle;
import com.microsoft.playwright.Frame;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import com.microsoft.playwright.Response;
import com.microsoft.playwright.options.HttpHeader;
import com.microsoft.playwright.options.ScreenshotCaret;
import dev.obol.browser.PageEvents;
import dev.obol.browser.PageInfo;
import dev.obol.browser.RenderedPage;
import dev.obol.browser.StealthReport;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads the current page as a whole: as HTML, as an image, or through a script. */
public final class Contents {
  /** The most pixels in a screenshot: a page of 1,280 by 50,000. */
  private static final long MAX_PIXELS = 64_000_000;

  /** The longest HTML or script result. A longer one could exhaust the driver that all share. */
  private static final int MAX_CHARS = 32_000_000;

  private final Session session;

  public Contents(Session session) {
    this.session = session;
  }

  public PageInfo info() {
    return session.call(tab -> tab.info(tab.page.title()));
  }

  public PageEvents takeEvents() {
    return session.call(tab -> session.happenings.take());
  }

  public boolean hasDownloaded() {
    return session.call(tab -> session.happenings.downloadsSeen() > 0);
  }

  /** Returns a text that changes whenever the current tab, its document or its URL does. */
  public String position() {
    return session.call(Tab::position);
  }

  /** As {@link #position}, when the last snapshot was taken, or now if there was none. */
  public String lastSeenPosition() {
    return session.call(tab -> tab.seen == null ? tab.position() : tab.seenAt);
  }

  public String html() {
    return session.call(this::html);
  }

  public RenderedPage rendered() {
    return session.call(
        tab -> {
          // The browser's own page for an error status with no body is not the site's content.
          String html = tab.showsErrorPage() ? "" : html(tab);
          Response response = tab.response;
          Map<String, List<String>> headers = new TreeMap<>();
          for (HttpHeader header :
              response == null ? List.<HttpHeader>of() : response.headersArray()) {
            headers
                .computeIfAbsent(header.name.toLowerCase(Locale.ROOT), name -> new ArrayList<>())
                .add(header.value);
          }
          return new RenderedPage(
              tab.fullUrl(),
              response == null ? 200 : response.status(),
              headers,
              html.isEmpty() ? "" : tab.page.title(),
              html,
              session.provenance.trustOf(tab.url()));
        });
  }

  /** Runs one of the agent's commands in the main frame. */
  public JsonNode ask(String command, ObjectNode options) {
    return session.call(tab -> session.refs.ask(tab.page.mainFrame(), command, options).value());
  }

  /** Returns whether one of the agent's questions is answered with yes in any frame. */
  public boolean inAnyFrame(String question, ObjectNode options) {
    return ask(question, options).asBoolean()
        || session.call(
            tab ->
                List.copyOf(tab.page.frames()).stream()
                    .filter(frame -> frame.parentFrame() != null && !frame.url().isEmpty())
                    .anyMatch(frame -> saysYes(frame, question, options)));
  }

  public JsonNode evaluate(String script) {
    JsonNode outcome = session.call(tab -> outcomeOf(script, tab));
    if (outcome.has("tooLarge")) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "The script's result has more than " + MAX_CHARS + " characters.",
          "Return a part of it at a time.");
    }
    if (outcome.has("thrown")) {
      throw new ObolException(
          ErrorCode.SCRIPT_ERROR,
          "The script threw " + Spelling.shorten(outcome.path("thrown").asString(), 1000),
          "Give an expression, statements or a function. Promises are awaited.");
    }
    return Json.parse(outcome.path("json").asString("null"), "The script's result");
  }

  public byte[] screenshot(boolean fullPage) {
    return session.call(
        tab -> {
          Page.ScreenshotOptions options =
              new Page.ScreenshotOptions()
                  .setCaret(ScreenshotCaret.INITIAL)
                  .setTimeout(session.driver.remainingMillis());
          if (fullPage) {
            JsonNode size = session.refs.ask(tab.page.mainFrame(), "size");
            double width = size.path("width").asDouble();
            double density = size.path("density").asDouble();
            double most = Math.floor(MAX_PIXELS / (width * density * density));
            if (size.path("height").asDouble() > most) {
              options.setClip(0, 0, width, most);
              session.happenings.notice("The image shows the first " + (long) most + " pixels.");
            }
          }
          return tab.page.screenshot(options.setFullPage(fullPage));
        });
  }

  public byte[] screenshot(int ref) {
    return new Actions(session)
        .withHandle(
            ref,
            "see",
            element ->
                element.screenshot(
                    new ElementHandle.ScreenshotOptions()
                        .setTimeout(session.driver.remainingMillis())));
  }

  public StealthReport verifyStealth() {
    JsonNode found =
        session.call(
            tab -> {
              Map<String, String> headers =
                  tab.response == null ? Map.of() : tab.response.request().allHeaders();
              Map<String, String> compared = new HashMap<>(headers);
              compared.keySet().retainAll(List.of("user-agent", "accept-language", "sec-ch-ua"));
              return Json.tree(tab.page.evaluate(Scripts.VERIFY, compared));
            });
    return new StealthReport(checks(found.path("checks")), checks(found.path("limitations")));
  }

  private static List<StealthReport.Check> checks(JsonNode array) {
    return array
        .valueStream()
        .map(one -> Json.mapper().treeToValue(one, StealthReport.Check.class))
        .toList();
  }

  public byte[] pdf() {
    return session.call(tab -> tab.page.pdf(new Page.PdfOptions().setPrintBackground(true)));
  }

  private JsonNode outcomeOf(String script, Tab tab) {
    try {
      return Json.tree(tab.page.evaluate(Scripts.EVALUATE, List.of(script, MAX_CHARS)));
    } catch (PlaywrightException e) {
      if (!Failures.reason(e).contains("context was destroyed")) {
        throw e;
      }
      session.happenings.notice("The page navigated before the script had a result.");
      return Json.object();
    }
  }

  private boolean saysYes(Frame frame, String question, ObjectNode options) {
    return session
        .driver
        .attempt(Duration.ofSeconds(1), () -> session.refs.ask(frame, question, options))
        .map(reply -> reply.value().asBoolean())
        .orElse(false);
  }

  private String html(Tab tab) {
    var options = Json.object().put("limit", MAX_CHARS);
    return session.refs.ask(tab.page.mainFrame(), "html", options).value().asString();
  }
}
