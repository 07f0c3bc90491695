package dev.obol.browser;

import dev.obol.browser.internal.Contents;
import dev.obol.browser.internal.Evaluation;
import dev.obol.browser.internal.Input;
import dev.obol.browser.internal.Loads;
import dev.obol.browser.internal.Lookalikes;
import dev.obol.browser.internal.Session;
import dev.obol.browser.internal.Snapshots;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.extract.ElementFingerprint;
import dev.obol.extract.Extractor;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * The page in a session's current tab. Each action returns once the page has reacted to it: once
 * the requests, short timers and loads that it set off are over.
 */
public final class BrowserPage {
  private static final Pattern REF = Pattern.compile("@?[eE]?(\\d{1,9})");

  /** A rendered page must be unchanged this long, since scripts often draw after a short timer. */
  private static final int RENDER_CALM_MILLIS = 350;

  private final Session session;
  private final Contents contents;
  private final Input input;

  BrowserPage(Session session) {
    this.session = session;
    this.contents = new Contents(session);
    this.input = new Input(session);
  }

  /** Loads a URL until it has {@linkplain Readiness#SETTLED settled}. */
  public PageInfo navigate(String url) {
    return navigate(url, Readiness.SETTLED);
  }

  /**
   * Loads an HTTP, HTTPS or data URL. An error status is not a failure. After a download the tab
   * keeps its page and there is no status; after a 204 or 205 it keeps its page too.
   */
  public PageInfo navigate(String url, Readiness readiness) {
    return new Loads(session).navigate(url, readiness);
  }

  /** Goes back in the history. With no page there, it stays and leaves a notice. */
  public PageInfo back() {
    return new Loads(session).go(-1);
  }

  /** As {@link #back}, in the other direction. */
  public PageInfo forward() {
    return new Loads(session).go(1);
  }

  public PageInfo reload() {
    return new Loads(session).go(0);
  }

  /** Returns the title, URL and status as they are now. */
  public PageInfo info() {
    return contents.info();
  }

  /**
   * Returns the document as it stands now. Open shadow roots are written into their hosts in the
   * order they are displayed, without their styles. Frames are not: see {@link #frames}.
   */
  public String html() {
    return contents.html();
  }

  /** Returns the document as it stands now, with its status and headers. */
  public RenderedPage rendered() {
    return contents.rendered();
  }

  /** Returns the document as it stands now, parsed for typed extraction. */
  public Extractor extractor() {
    return Extractor.of(contents.htmlWithKeptNesting(), info().url());
  }

  /** Returns the documents of up to 30 frames, at any depth, that are displayed and answer. */
  public List<PageFrame> frames() {
    return contents.frames();
  }

  /**
   * Returns the elements of the page and its frames that score at least {@code threshold}, best
   * first.
   */
  public List<SimilarMatch> findSimilar(ElementFingerprint like, double threshold, int maxResults) {
    return new Lookalikes(session)
        .of(like, threshold, maxResults).stream()
            .map(
                found ->
                    new SimilarMatch(
                        found.score(), new PageElement(session, found.ref()), found.html()))
            .toList();
  }

  /** Returns the page as one element a line, each with a reference for {@link #element}. */
  public String snapshot() {
    return snapshot(null, null, false);
  }

  /**
   * Returns some of a snapshot.
   *
   * @param selector keeps what is inside the elements that it matches
   * @param query keeps the lines that have the most of its words
   */
  public String snapshot(
      @Nullable String selector, @Nullable String query, boolean interactiveOnly) {
    return new Snapshots(session).take(selector, query, interactiveOnly);
  }

  /** Returns the element of a snapshot's reference: {@code @e4}, {@code e4} or {@code 4}. */
  public PageElement element(String ref) {
    Matcher number = REF.matcher(ref.strip());
    if (!number.matches()) {
      throw ObolException.invalid(
          "\"" + Spelling.shorten(ref, 60) + "\" is not a reference.",
          "Write it like @e4, as browser_snapshot shows it, or give a selector instead.");
    }
    return new PageElement(session, Integer.parseInt(number.group(1)));
  }

  /** Starts a search of the page, its open shadow roots and its frames. */
  public ElementQuery query(String selector) {
    return ElementQuery.of(session, null, selector);
  }

  /** Returns the items that a selector matches in the page, or else in the first frame with any. */
  public PageList list(String selector) {
    return new PageList(session, selector);
  }

  /** Runs an expression, statements or a function, and returns the awaited result as JSON. */
  public JsonNode evaluate(String script) {
    return new Evaluation(session).inPage(script);
  }

  /** Returns a PNG of the viewport, or of the whole page up to 64 million pixels. */
  public Screenshot screenshot(boolean fullPage) {
    return Screenshot.ofPng(contents.screenshot(fullPage));
  }

  /** Returns the mouse and keyboard, apart from any element. */
  public PageInput input() {
    return new PageInput(input);
  }

  /** Returns the mouse and keyboard at a person's pace. */
  public HumanInput asHuman(long seed) {
    return new HumanInput(session, seed);
  }

  /** Probes this page for signs of automation, as its own scripts could. */
  public StealthReport verifyStealth() {
    return contents.verifyStealth();
  }

  /** Prints the page to PDF, with its backgrounds. */
  public byte[] pdf() {
    return contents.pdf();
  }

  /**
   * Sets the size of this tab's viewport.
   *
   * @param scale device pixels to a CSS pixel, or 0 for the session's own; Chromium only
   * @param mobile whether to lay the page out as a phone does; Chromium only
   */
  public void resize(SessionOptions.Viewport size, double scale, boolean mobile) {
    input.resize(size, scale, mobile);
  }

  /** Lets time pass, for a page that gives nothing to wait for. */
  public void pause(Duration time) {
    input.pause(time);
  }

  /**
   * Says how to answer the next dialog. Without this, alerts are closed and questions declined.
   *
   * @param text what to enter in a prompt, or null for its default
   */
  public void answerNextDialog(boolean accept, @Nullable String text) {
    input.answerNextDialog(accept, text);
  }

  /** Starts a wait for the page as a whole. {@link #query} waits for elements. */
  public PageWait waitAtMost(Duration timeout) {
    return new PageWait(session, timeout);
  }

  /**
   * Loads a URL, and returns the page once it is still or has the selector's element. Throws {@code
   * unsupported} for a download.
   */
  public RenderedPage render(String url, Readiness readiness, @Nullable String selector) {
    PageInfo loaded = navigate(url, readiness);
    if (loaded.status() == null && contents.hasDownloaded()) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          Urls.forMessage(url) + " is a download, not a page.",
          "Fetch it without a browser.");
    }
    if (loaded.status() != null && Loads.hasNoContent(loaded.status())) {
      return new RenderedPage(url, loaded.status(), Map.of(), "", "", rendered().trust());
    }
    if (loaded.status() != null && loaded.status() >= 400 && selector != null) {
      // A challenge may still give way to the page; a plain error page never will.
      var unused = query(selector).timeout(session.remaining().dividedBy(10)).optional();
    } else if (selector != null) {
      var unused = query(selector).timeout(session.remaining()).waitUntilFound();
    } else if (readiness == Readiness.SETTLED) {
      new Loads(session).awaitStillness(RENDER_CALM_MILLIS);
    }
    return rendered();
  }
}
