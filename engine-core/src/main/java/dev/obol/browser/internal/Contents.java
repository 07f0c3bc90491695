package dev.obol.browser.internal;

import com.microsoft.playwright.ElementHandle;
import com.microsoft.playwright.Frame;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Response;
import com.microsoft.playwright.options.HttpHeader;
import com.microsoft.playwright.options.ScreenshotAnimations;
import com.microsoft.playwright.options.ScreenshotCaret;
import dev.obol.browser.PageEvents;
import dev.obol.browser.PageFrame;
import dev.obol.browser.PageInfo;
import dev.obol.browser.RenderedPage;
import dev.obol.browser.StealthReport;
import dev.obol.internal.Json;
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
  static final int MAX_CHARS = 32_000_000;

  private static final int MAX_FRAMES = 30;
  private static final Duration EACH_FRAME = Duration.ofSeconds(3);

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
    return session.call(tab -> html(tab, false));
  }

  /**
   * Returns HTML that only an extractor can read, which then has the elements nested as the page
   * does.
   */
  public String htmlWithKeptNesting() {
    return session.call(tab -> html(tab, true));
  }

  public RenderedPage rendered() {
    return session.call(
        tab -> {
          String html = html(tab, false);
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

  /** As {@link #ask}, in the first frame that has a match for the options' {@code selector}. */
  public JsonNode askBesideMatch(String command, ObjectNode options) {
    String selector = options.path("selector").asString();
    return session.call(
        tab ->
            session.refs.ask(new Frames(session, tab).having(selector), command, options).value());
  }

  /** Returns whether one of the agent's questions is answered with yes in any frame. */
  public boolean inAnyFrame(String question, ObjectNode options) {
    return session.call(
        tab ->
            new Frames(session, tab)
                .askAll(question, options)
                .anyMatch(reply -> reply.value().asBoolean()));
  }

  public List<PageFrame> frames() {
    var options = Json.object().put("limit", MAX_CHARS);
    return session.call(
        tab ->
            new Frames(session, tab)
                .askInner("shownHtml", options, EACH_FRAME)
                .filter(
                    reply ->
                        reply.value().isString()
                            && !reply.agent().frame.url().startsWith("chrome-error:"))
                .limit(MAX_FRAMES)
                .map(
                    reply ->
                        new PageFrame(addressOf(reply.agent().frame), reply.value().asString()))
                .toList());
  }

  /** Links in a frame that was written by its parent start from the parent's address. */
  private static String addressOf(Frame frame) {
    return frame.url().startsWith("about:") && frame.parentFrame() != null
        ? addressOf(frame.parentFrame())
        : Tab.withoutLogin(frame.url());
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
    return session.call(
        tab -> {
          var options = new ElementHandle.ScreenshotOptions();
          // Playwright waits for the element to be still over two frames, and the browser draws
          // none
          // for a cross-site frame that is out of view.
          session.refs.ask(ref, "read", Json.object().put("what", "revealFrame"));
          if (session
              .refs
              .ask(ref, "read", Json.object().put("what", "animatedForEver"))
              .asBoolean()) {
            options.setAnimations(ScreenshotAnimations.DISABLED);
          }
          return new Actions(session)
              .withHandle(
                  ref,
                  "see",
                  element ->
                      element.screenshot(options.setTimeout(session.driver.remainingMillis())));
        });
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

  private String html(Tab tab, boolean keepsNesting) {
    // The browser's own page for a failure, or an error status with no body, is not the site's.
    if (tab.showsErrorPage()) {
      return "";
    }
    var options = Json.object().put("limit", MAX_CHARS).put("keepsNesting", keepsNesting);
    return session.refs.ask(tab.page.mainFrame(), "html", options).value().asString();
  }
}
