package dev.obol.browser.internal;

import com.microsoft.playwright.Frame;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Request;
import com.microsoft.playwright.options.LoadState;
import dev.obol.browser.internal.driver.Driver;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Waits until a page has finished reacting: to the requests, timers, loads and pop-ups that an
 * action set off. It ends early with a notice, never with an error, for a page that keeps busy.
 */
final class Settling {
  private static final Duration AFTER_ACTION = Duration.ofSeconds(10);
  private static final Duration AFTER_LOAD = Duration.ofSeconds(4);
  private static final Duration FOR_LOAD_EVENT = Duration.ofSeconds(5);
  private static final Duration FOR_SHELL = Duration.ofSeconds(2);
  private static final Duration FOR_ANNOUNCED = Duration.ofSeconds(3);
  private static final Duration GLANCE = Duration.ofMillis(250);
  private static final int CALM_MILLIS = 24;
  private static final int RESTLESS_MILLIS = 1000;
  private static final int MAX_ROUNDS = 8;

  private final Session session;
  private final Driver driver;
  private final Tab tab;
  private final long mark;
  private final int newestTab;
  private final int downloads;
  private int document;
  private int calmMillis = CALM_MILLIS;
  private int agentsDocument = -1;
  private boolean mayBeShell = true;

  /** Starts to note what happens in the tab. */
  Settling(Session session, Tab tab) {
    this.session = session;
    this.driver = session.driver;
    this.tab = tab;
    this.mark = session.traffic.mark();
    this.newestTab = session.tabs.lastId();
    this.downloads = session.happenings.downloadsSeen();
    this.document = tab.documents;
  }

  /** Runs an action in a frame, and waits for what follows from it. */
  static void around(Session session, Tab tab, Frame frame, Runnable action) {
    Settling settling = new Settling(session, tab);
    Request before = tab.request;
    Refs.Agent watcher = session.refs.ask(frame, "watch", Json.object()).agent();
    action.run();
    settling.rounds(watcher, AFTER_ACTION);
    if (tab.request != null && !tab.request.equals(before)) {
      new Loads(session).failureOf(tab).ifPresent(e -> session.happenings.notice(e.getMessage()));
    }
    settling.followTabs();
  }

  /** Sets the agent up now, while the document is still waiting for its scripts. */
  void placeAgent() {
    if (agentsDocument != tab.documents) {
      agentsDocument = tab.documents;
      driver.succeeds(GLANCE, () -> session.refs.ask(tab.page.mainFrame(), "ping"));
    }
  }

  /** Waits for a document that has just arrived. */
  void afterLoad() {
    document = -1;
    rounds(null, AFTER_LOAD);
    if (!tab.page.isClosed() && !tab.loading && mayBeShell && isShell()) {
      Deadline end = Deadline.after(bounded(FOR_SHELL));
      while (!end.hasPassed() && isShell()) {
        driver.await(Duration.ofMillis(50), () -> false);
      }
      rounds(null, AFTER_LOAD);
    }
  }

  /** Waits for a longer calm, in which a script that draws after a timer shows itself. */
  void untilStill(int millis) {
    calmMillis = millis;
    rounds(null, AFTER_LOAD);
  }

  private void rounds(Refs.@Nullable Agent watcher, Duration patience) {
    Deadline end = null;
    for (int round = 0; round < MAX_ROUNDS && awaitDocument(); round++) {
      end = end == null ? Deadline.after(bounded(patience)) : end;
      long activity = session.traffic.activity();
      JsonNode calm = awaitCalm(watcher, round > 0, end);
      mayBeShell = calm.path("shell").asBoolean(true);
      if (calm.path("unheard").asBoolean()) {
        session.tabs.missedClick(tab);
      }
      if (calm.path("slipped").asBoolean()) {
        session.happenings.notice(
            "The element moved away while the mouse button was down. If nothing happened, click it again.");
      }
      if (calm.path("leaving").asBoolean()) {
        driver.await(
            bounded(FOR_ANNOUNCED), () -> session.traffic.mark() > mark || hasDownloaded());
      }
      if (calm.path("opening").asBoolean()) {
        driver.await(bounded(FOR_ANNOUNCED), () -> hasOpenedTab() || hasDownloaded());
      }
      if (calm.path("openingUnseen").asBoolean()) {
        // Neither the tab of a middle or modified click nor its request shows until it is answered.
        driver.await(end.remaining(), () -> hasOpenedTab() || hasDownloaded());
      }
      if (!driver.await(end.remaining(), () -> session.traffic.awaitedSince(mark).isEmpty())) {
        break;
      }
      if (activity == session.traffic.activity() && !tab.loading && document == tab.documents) {
        break;
      }
    }
    session.traffic.awaitedSince(mark).ifPresent(request -> stillLoading(request.url()));
    if (watcher != null && !tab.loading && !watcher.frame.isDetached()) {
      driver.attempt(
          bounded(FOR_SHELL), () -> session.refs.askIfThere(watcher, "unwatch", Json.object()));
    }
  }

  /** Returns whether the tab has a document to look at. */
  private boolean awaitDocument() {
    Page page = tab.page;
    if (!driver.await(bounded(driver.remaining()), () -> !tab.loading || page.isClosed())) {
      stillLoading(tab.request == null ? tab.url() : tab.request.url());
      session.tabs.suspectStall();
      return false;
    }
    if (document != tab.documents && !page.isClosed()) {
      document = tab.documents;
      placeAgent();
      if (!reaches(LoadState.DOMCONTENTLOADED, bounded(driver.remaining()))
          || !reaches(LoadState.LOAD, bounded(FOR_LOAD_EVENT))) {
        stillLoading(tab.url());
      }
    }
    return !page.isClosed() && !tab.crashed;
  }

  /** A document whose body was cut off reaches no state, and is not waited for. */
  boolean reaches(LoadState state, Duration patience) {
    Deadline end = Deadline.after(patience);
    while (!driver.succeeds(GLANCE, () -> tab.page.waitForLoadState(state))) {
      if (tab.page.isClosed()
          || tab.crashed
          || (tab.request == null && hasLoadedUnseen())
          || (tab.response != null && tab.response.request().failure() != null)) {
        return true;
      }
      if (end.hasPassed()) {
        return false;
      }
    }
    return true;
  }

  /** A tab that the browser opens itself, as for a middle click, may load before it is watched. */
  private boolean hasLoadedUnseen() {
    return driver
        .attempt(GLANCE, () -> tab.page.evaluate("document.readyState"))
        .filter("complete"::equals)
        .isPresent();
  }

  private JsonNode awaitCalm(Refs.@Nullable Agent watcher, boolean afterResponse, Deadline end) {
    var options =
        Json.object()
            .put("calm", calmMillis)
            .put("limit", RESTLESS_MILLIS)
            .put("afterResponse", afterResponse);
    return driver
        .attempt(
            bounded(end.remaining().plusMillis(RESTLESS_MILLIS)),
            () ->
                Optional.ofNullable(watcher)
                    .flatMap(agent -> session.refs.askIfThere(agent, "quiet", options))
                    .orElseGet(
                        () ->
                            document == tab.documents && !tab.loading
                                ? session.refs.ask(tab.page.mainFrame(), "quiet", options).value()
                                : MissingNode.getInstance()))
        .orElse(MissingNode.getInstance());
  }

  /** Makes a pop-up the current tab, as it would be in front for a person. */
  private void followTabs() {
    Optional<Tab> popUp =
        session.tabs.all().stream().filter(other -> other.id > newestTab).reduce((a, b) -> b);
    if (popUp.isPresent()) {
      new Settling(session, session.tabs.select(popUp.get())).afterLoad();
      if (!popUp.get().page.isClosed()) {
        session.happenings.notice(
            "Tab "
                + popUp.get().id
                + " opened and is now current; tab "
                + tab.id
                + " is behind it.");
      }
    } else if (tab.page.isClosed()) {
      Tab current = session.tabs.ready();
      session.happenings.notice("Tab " + tab.id + " closed; tab " + current.id + " is current.");
      new Settling(session, current).rounds(null, AFTER_LOAD);
    }
  }

  private boolean isShell() {
    return driver
        .attempt(bounded(FOR_SHELL), () -> session.refs.ask(tab.page.mainFrame(), "isEmptyShell"))
        .map(JsonNode::asBoolean)
        .orElse(false);
  }

  private boolean hasOpenedTab() {
    return session.tabs.lastId() > newestTab;
  }

  private boolean hasDownloaded() {
    return session.happenings.downloadsSeen() > downloads;
  }

  private void stillLoading(String url) {
    session.happenings.notice(Urls.forMessage(url) + " had not finished loading.");
  }

  /** Leaves a quarter of the call's time for reading the page afterwards. */
  private Duration bounded(Duration wanted) {
    Duration most = driver.remaining().multipliedBy(3).dividedBy(4);
    return wanted.compareTo(most) < 0 ? wanted : most;
  }
}
