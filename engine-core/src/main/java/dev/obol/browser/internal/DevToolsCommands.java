package dev.obol.browser.internal;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.PlaywrightException;
import dev.obol.browser.BrowserDevTools.Event;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Ids;
import dev.obol.internal.Json;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Passes raw DevTools commands to a tab, and keeps the events that were asked for. */
public final class DevToolsCommands {
  private static final int MAX_EVENTS = 1000;

  private final Session session;
  private final Map<Subscription, Consumer<JsonObject>> listeners = new HashMap<>();
  private final Deque<Event> events = new ArrayDeque<>();

  private record Subscription(CDPSession devTools, String event) {}

  public DevToolsCommands(Session session) {
    this.session = session;
  }

  public JsonNode send(String method, ObjectNode params) {
    JsonObject arguments = forPlaywright(params);
    return session.call(
        tab -> {
          try {
            return tree(of(tab).send(method, arguments));
          } catch (PlaywrightException e) {
            throw ObolException.invalid(
                "The browser refused the command: " + Failures.reason(e),
                "See https://chromedevtools.github.io/devtools-protocol/ for names and parameters.");
          }
        });
  }

  public void subscribe(String event) {
    if (!event.matches("[A-Z]\\w+\\.[a-z]\\w+")) {
      throw ObolException.invalid(
          "That is not the name of an event.", "Write it like Network.responseReceived.");
    }
    session.run(
        tab -> {
          CDPSession devTools = of(tab);
          Consumer<JsonObject> listener = params -> keep(new Event(event, tree(params)));
          if (listeners.putIfAbsent(new Subscription(devTools, event), listener) == null) {
            devTools.on(event, listener);
          }
          // Enabling Fetch would pause every request; some other domains need no enabling.
          String domain = event.substring(0, event.indexOf('.'));
          if (!domain.equals("Fetch")) {
            session.driver.succeeds(Duration.ofSeconds(5), () -> devTools.send(domain + ".enable"));
          }
        });
  }

  public void unsubscribe(String event) {
    session.run(
        tab -> {
          listeners.forEach(
              (known, listener) -> {
                if (known.event().equals(event)) {
                  known.devTools().off(event, listener);
                }
              });
          listeners.keySet().removeIf(known -> known.event().equals(event));
        });
  }

  /**
   * The page's scripts and this DevTools session share only the window, so it passes through that.
   */
  public String objectId(int ref) {
    String key = Ids.ulid();
    return session.call(
        tab -> {
          boolean lent =
              session.refs.agentOf(ref).frame.page().equals(tab.page)
                  && new Elements(session).read(ref, "lend", key).asBoolean();
          if (!lent) {
            throw new ObolException(
                ErrorCode.UNSUPPORTED,
                "@e" + ref + " is in another tab, or in a frame of another origin.",
                "Select its tab, or open the frame's URL.");
          }
          JsonNode found =
              send("Runtime.evaluate", Json.object().put("expression", "window['" + key + "']()"));
          if (found.has("exceptionDetails")) {
            throw new ObolException(
                ErrorCode.UNSUPPORTED,
                "This page is read from an isolated world, whose elements DevTools cannot be given.",
                "Find it with DOM.querySelector.");
          }
          return found.at("/result/objectId").asString();
        });
  }

  public List<Event> awaitEvents(Duration patience) {
    return Polling.first(
            session, patience, () -> Optional.of(takeEvents()).filter(taken -> !taken.isEmpty()))
        .orElse(List.of());
  }

  public List<Event> takeEvents() {
    return session.call(
        tab -> {
          List<Event> taken = List.copyOf(events);
          events.clear();
          return taken;
        });
  }

  static JsonObject forPlaywright(ObjectNode params) {
    return JsonParser.parseString(Json.write(params)).getAsJsonObject();
  }

  private void keep(Event event) {
    events.add(event);
    if (events.size() > MAX_EVENTS) {
      events.remove();
    }
  }

  static CDPSession of(Tab tab) {
    if (tab.devTools == null) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "This tab does not speak the DevTools protocol.",
          "Use Chromium: unset OBOL_BROWSER.");
    }
    return tab.devTools;
  }

  static JsonNode tree(@Nullable JsonObject json) {
    return json == null ? Json.object() : Json.parse(json.toString(), "The browser's answer");
  }
}
