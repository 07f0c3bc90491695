package dev.obol.browser.internal;

import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Frame;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import com.microsoft.playwright.Request;
import com.microsoft.playwright.Response;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** A session's tabs: which is current, how each is loading, and the rescue of one that is stuck. */
final class Tabs {
  static final int MAX_TABS = 20;
  private static final Duration PROBE = Duration.ofSeconds(2);
  private static final Duration RESCUE = Duration.ofSeconds(5);

  private final Session session;
  private final List<Tab> open = new ArrayList<>();
  private @Nullable Tab current;
  private @Nullable Tab inFront;
  private int lastId;
  private volatile boolean suspect;

  Tabs(Session session) {
    this.session = session;
  }

  List<Tab> all() {
    return List.copyOf(open);
  }

  /** Returns the number of the newest tab. */
  int lastId() {
    return lastId;
  }

  Optional<Tab> of(Page page) {
    return open.stream().filter(tab -> tab.page.equals(page)).findFirst();
  }

  /** Returns the current tab, able to take a command. */
  Tab ready() {
    session.happenings.dismissLeftOpen();
    Tab tab = current == null ? select(newTab()) : current;
    if (tab.crashed) {
      throw Failures.pageCrashed();
    }
    if (suspect) {
      tab = rescued(tab);
      suspect = false;
    }
    return select(tab);
  }

  Optional<String> currentUrl() {
    return Optional.ofNullable(current).map(Tab::url);
  }

  boolean currentHasCrashed() {
    return current != null && current.crashed;
  }

  /** Closes the current tab if it has crashed, and returns whether it had. */
  boolean dropCrashed() {
    Tab tab = current;
    if (tab == null || !tab.crashed) {
      return false;
    }
    closed(tab);
    current = null;
    session.driver.succeeds(Duration.ZERO, tab.page::close);
    return true;
  }

  Tab newTab() {
    if (open.size() >= MAX_TABS) {
      throw new ObolException(
          ErrorCode.TOO_LARGE, "A session may have " + MAX_TABS + " tabs.", "Close one first.");
    }
    return of(session.context.newPage()).orElseThrow(Failures::crashed);
  }

  Tab select(Tab tab) {
    current = tab;
    if (!tab.equals(inFront) && lastId > 1 && !session.isAttached()) {
      // A tab behind another in its window draws once a second.
      inFront = tab;
      session.driver.succeeds(PROBE, tab.page::bringToFront);
    }
    if (!tab.prepared) {
      tab.prepared = true;
      tab.devTools =
          session
              .driver
              .attempt(RESCUE, () -> session.context.newCDPSession(tab.page))
              .orElse(null);
      session.identity().tabCommands().forEach((method, params) -> command(tab, method, params));
      session.tabRules.applyTo(tab);
      if (session.relay != null && session.engine.settings().get(Blueprint.HEADLESS)) {
        // A passkey prompt that nobody can see would swallow all input to the tab.
        command(tab, "WebAuthn.enable", Json.object().put("enableUI", false));
      }
    }
    return tab;
  }

  /** Stopping the tab's requests closes the commonest prompt: that of one which wants a login. */
  void missedClick(Tab tab) {
    if (!session.isAttached() && !tab.loading && session.traffic.awaitedSince(0).isPresent()) {
      command(tab, "Page.stopLoading");
    }
    session.happenings.notice(
        "The page did not receive the click. A prompt of the browser may hold this tab: click again, or go on in a new one with browser_tabs.");
  }

  /** Notes that a call was given up, so that the page may be loading or looping still. */
  void suspectStall() {
    suspect = true;
  }

  /** Returns the tab once it answers, or a blank one in its place if it never will. */
  Tab rescued(Tab tab) {
    if (tab.loading) {
      command(tab, "Page.stopLoading");
    }
    if (answers(tab, PROBE)) {
      return tab;
    }
    if (++tab.stalls == 1 && command(tab, "Runtime.terminateExecution") && answers(tab, RESCUE)) {
      return tab;
    }
    session.happenings.notice("The page was stuck in a script, so a blank tab took its place.");
    return replace(tab);
  }

  void add(Page page) {
    if (open.size() >= MAX_TABS && !session.isAttached()) {
      session.happenings.notice("A pop-up was closed: a session may have " + MAX_TABS + " tabs.");
      page.close();
      return;
    }
    Tab tab = new Tab(++lastId, page, current);
    open.add(tab);
    inFront = null;
    if (current == null) {
      current = tab;
    }
    session.traffic.firstDocumentOf(page).ifPresent(request -> adopt(tab, request));
    page.onFrameNavigated(frame -> navigated(tab, frame));
    page.onCrash(ignored -> tab.crashed = true);
    page.onClose(ignored -> closed(tab));
  }

  void requested(Request request) {
    session.traffic.started(request);
    if (request.isNavigationRequest()) {
      Optional<Tab> tab = showing(request);
      session.provenance.requested(request, tab.orElse(null));
      tab.ifPresent(
          loading -> {
            loading.request = request;
            loading.loading = true;
          });
    }
  }

  void answered(Response response) {
    session.traffic.answered(response);
  }

  void failed(Request request) {
    session.traffic.finished(request);
    open.stream().filter(tab -> request.equals(tab.request)).forEach(tab -> tab.loading = false);
  }

  /** Returns the frame of a request. Workers have none, nor has a pop-up until it has loaded. */
  static Optional<Frame> frameOf(Request request) {
    try {
      return Optional.ofNullable(request.frame());
    } catch (PlaywrightException noFrame) {
      return Optional.empty();
    }
  }

  private Optional<Tab> showing(Request request) {
    return frameOf(request)
        .filter(frame -> frame.parentFrame() == null)
        .flatMap(frame -> of(frame.page()));
  }

  private static void adopt(Tab tab, Request request) {
    tab.request = request;
    tab.response = request.existingResponse();
  }

  private void navigated(Tab tab, Frame frame) {
    session.provenance.changed();
    if (frame.parentFrame() != null) {
      return;
    }
    Response answer = tab.request == null ? null : tab.request.existingResponse();
    boolean isWeb = frame.url().startsWith("http");
    // The event also comes for a change of fragment or history state.
    if ((tab.loading && answer != null) || !isWeb) {
      tab.response = isWeb || tab.showsErrorPage() ? answer : null;
      tab.loading &= answer == null;
      tab.documents++;
      tab.stalls = 0;
      session.traffic.abandon(tab.page);
    }
  }

  private void closed(Tab tab) {
    open.remove(tab);
    session.traffic.abandon(tab.page);
    session.refs.forget(tab.page);
    if (tab.equals(current)) {
      current =
          open.contains(tab.opener)
              ? tab.opener
              : open.isEmpty() ? null : open.get(open.size() - 1);
    }
  }

  private Tab replace(Tab tab) {
    closed(tab);
    Tab fresh = select(newTab());
    session.driver.succeeds(RESCUE, tab.page::close);
    return fresh;
  }

  private boolean answers(Tab tab, Duration time) {
    Traffic traffic = session.traffic;
    long before = traffic.activity();
    boolean answered = session.driver.succeeds(time, () -> tab.page.evaluate("0"));
    // A page that is navigating fails the question, but is not stuck.
    return answered || traffic.activity() != before;
  }

  private boolean command(Tab tab, String method) {
    return command(tab, method, Json.object());
  }

  private boolean command(Tab tab, String method, ObjectNode params) {
    CDPSession devTools = tab.devTools;
    return devTools != null
        && session.driver.succeeds(
            PROBE, () -> devTools.send(method, DevToolsCommands.forPlaywright(params)));
  }
}
