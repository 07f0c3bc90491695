package dev.obol.browser;

import dev.obol.browser.internal.DevToolsCommands;
import dev.obol.browser.internal.Session;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The Chrome DevTools Protocol of the current tab. Its commands are not checked: they can read
 * local files and leave the session's proxy, so do not pass on what untrusted input asks for.
 */
public final class BrowserDevTools {
  private final DevToolsCommands commands;

  /** An event that was subscribed to. */
  public record Event(String method, JsonNode params) {}

  BrowserDevTools(Session session) {
    this.commands = new DevToolsCommands(session);
  }

  /** Sends a command, such as {@code Page.getLayoutMetrics}, and returns its result. */
  public JsonNode send(String method, ObjectNode params) {
    return commands.send(method, params);
  }

  /** Starts to keep an event, such as {@code Network.responseReceived}, and enables its domain. */
  public void subscribe(String event) {
    commands.subscribe(event);
  }

  /** Returns the events since the last call, at most the latest 1,000. */
  public List<Event> takeEvents() {
    return commands.takeEvents();
  }

  /** As {@link #takeEvents}, after waiting at most this long for there to be one. */
  public List<Event> awaitEvents(Duration patience) {
    return commands.awaitEvents(patience);
  }

  /** Stops keeping an event, in every tab. Its domain stays enabled. */
  public void unsubscribe(String event) {
    commands.unsubscribe(event);
  }

  /**
   * Returns the protocol's {@code objectId} of an element, for commands such as {@code
   * DOM.getBoxModel}. Throws {@code unsupported} unless it is in the current tab, and in the page
   * or a frame of the same origin.
   */
  public String objectId(PageElement element) {
    return commands.objectId(element.number());
  }
}
