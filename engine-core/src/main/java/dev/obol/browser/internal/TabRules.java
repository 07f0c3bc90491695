package dev.obol.browser.internal;

import com.microsoft.playwright.CDPSession;
import dev.obol.browser.BrowserNetwork.Throttle;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The speed limit and added headers of a session, which DevTools applies to each of its tabs. */
final class TabRules {
  private static final int MAX_ORIGINS = 100;
  private static final Duration EACH_COMMAND = Duration.ofSeconds(5);

  private final Session session;
  private final Map<String, Map<String, String>> headersByOrigin = new LinkedHashMap<>();
  private final Set<String> everAdded = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private @Nullable Throttle throttle;
  private boolean offline;

  TabRules(Session session) {
    this.session = session;
  }

  void throttle(Throttle wanted) {
    throttle = wanted;
    session.tabs.all().forEach(this::applyTo);
  }

  /** A tab's speed limit overrides the context's conditions, so it has to say the same. */
  void setOffline(boolean wanted) {
    offline = wanted;
    session.context.setOffline(wanted);
    session.tabs.all().forEach(this::applyTo);
  }

  void setHeaders(String origin, Map<String, String> headers) {
    if (headers.isEmpty()) {
      headersByOrigin.remove(origin);
    } else if (headersByOrigin.size() < MAX_ORIGINS || headersByOrigin.containsKey(origin)) {
      headersByOrigin.put(origin, Map.copyOf(headers));
      everAdded.addAll(headers.keySet());
    } else {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "A session may add headers for " + MAX_ORIGINS + " origins.",
          "Remove some first.");
    }
    session.tabs.all().forEach(this::applyTo);
  }

  /** Returns whether the caller has added a header of this name, which may then hold a secret. */
  boolean wasAdded(String header) {
    return everAdded.contains(header);
  }

  /** Passes a tab over until it has a DevTools session. */
  void applyTo(Tab tab) {
    CDPSession devTools = tab.devTools;
    if (devTools == null) {
      return;
    }
    if (throttle != null) {
      send(tab, devTools, "Network.enable", Json.object());
      send(
          tab,
          devTools,
          "Network.emulateNetworkConditions",
          Json.object()
              .put("offline", offline)
              .put("latency", throttle.latency().toMillis())
              .put("downloadThroughput", bytesPerSecond(throttle.downloadKbps()))
              .put("uploadThroughput", bytesPerSecond(throttle.uploadKbps())));
    }
    if (!headersByOrigin.isEmpty()) {
      if (!tab.addsHeaders) {
        tab.addsHeaders = true;
        devTools.on("Fetch.requestPaused", event -> resume(devTools, DevToolsCommands.tree(event)));
      }
      ObjectNode wanted = Json.object();
      headersByOrigin
          .keySet()
          .forEach(
              origin -> wanted.withArray("patterns").addObject().put("urlPattern", origin + "/*"));
      send(tab, devTools, "Fetch.enable", wanted);
    } else if (tab.addsHeaders) {
      send(tab, devTools, "Fetch.disable", Json.object());
    }
  }

  /** Playwright's own routes would carry the headers along a redirect to another site. */
  private void resume(CDPSession devTools, JsonNode paused) {
    String url = paused.at("/request/url").asString();
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    paused
        .at("/request/headers")
        .properties()
        .forEach(own -> headers.put(own.getKey(), own.getValue().asString()));
    headersByOrigin.forEach(
        (origin, added) -> {
          if (url.startsWith(origin + "/")) {
            headers.putAll(added);
          }
        });
    ObjectNode changed = Json.object().set("requestId", paused.path("requestId"));
    headers.forEach(
        (name, value) ->
            changed.withArray("headers").addObject().put("name", name).put("value", value));
    // A listener that waited for the answer would meet the next paused request inside that wait.
    session.inBackground(
        () ->
            session.driver.call(
                Deadline.after(EACH_COMMAND),
                () ->
                    session.driver.succeeds(
                        Duration.ZERO,
                        () ->
                            devTools.send(
                                "Fetch.continueRequest",
                                DevToolsCommands.forPlaywright(changed)))));
  }

  private void send(Tab tab, CDPSession devTools, String method, ObjectNode params) {
    boolean sent =
        session.driver.succeeds(
            EACH_COMMAND, () -> devTools.send(method, DevToolsCommands.forPlaywright(params)));
    if (!sent && !tab.page.isClosed()) {
      session.happenings.notice(
          "Tab " + tab.id + " did not take the added headers or speed limit.");
    }
  }

  private static long bytesPerSecond(int kbps) {
    return kbps == 0 ? -1 : kbps * 125L;
  }
}
