package dev.obol.browser;

import dev.obol.browser.internal.NetworkCommands;
import dev.obol.browser.internal.Session;
import dev.obol.error.ObolException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A session's latest 1,000 requests and console messages, and its rules for requests. */
public final class BrowserNetwork {
  private final NetworkCommands commands;

  /**
   * One request. It has neither a status nor an error while it waits for its response.
   *
   * @param id its number in the session
   * @param type what it was for: document, script, image, fetch and so on
   */
  public record RequestEntry(
      long id,
      String method,
      String url,
      String type,
      @Nullable Integer status,
      @Nullable String error) {}

  /** A console message, or an uncaught exception at the level {@code error}. */
  public record ConsoleEntry(String level, String text, @Nullable String source) {}

  /**
   * An answer to give in place of the site's.
   *
   * @param urlPattern a part of the URL, in which a star stands for anything
   * @param status the HTTP status, or 0 to make the request fail
   */
  public record Mock(String urlPattern, int status, Map<String, String> headers, String body) {}

  /**
   * A slow connection.
   *
   * @param latency the least time from a request to its response
   * @param downloadKbps kilobits a second, or 0 for no limit; likewise {@code uploadKbps}
   */
  public record Throttle(Duration latency, int downloadKbps, int uploadKbps) {
    /** The connection as it is. */
    public static final Throttle NONE = new Throttle(Duration.ZERO, 0, 0);

    /** Checks the figures. */
    public Throttle {
      if (latency.isNegative() || downloadKbps < 0 || uploadKbps < 0) {
        throw ObolException.invalid(
            "A connection has no negative latency or speed.", "Give 0 for no limit.");
      }
    }
  }

  BrowserNetwork(Session session) {
    this.commands = new NetworkCommands(session);
  }

  /** Returns the requests of every tab, the oldest first. */
  public List<RequestEntry> requests() {
    return commands.requests();
  }

  /** Returns the response to a request, while the page that made it is still open. */
  public byte[] responseBody(long id) {
    return commands.responseBody(id);
  }

  public List<ConsoleEntry> console() {
    return commands.console();
  }

  /** Empties both logs. */
  public void clear() {
    commands.clear();
  }

  /**
   * Returns the requests as HAR 1.2, with the values of cookies and credentials masked and no
   * request bodies.
   *
   * @param withBodies whether to add the text responses, up to 1 MB each, that are still held
   */
  public JsonNode har(boolean withBodies) {
    return commands.har(withBodies);
  }

  /** Replaces the kinds of resource that are blocked. */
  public void block(Set<ResourceType> types) {
    commands.block(types);
  }

  /** Adds a mock, which wins over earlier ones. A session may have 100. */
  public void mock(Mock mock) {
    commands.mock(mock);
  }

  public void removeMocks() {
    commands.removeMocks();
  }

  /** Removes the mock with exactly this pattern, and returns whether there was one. */
  public boolean removeMock(String urlPattern) {
    return commands.removeMock(urlPattern);
  }

  /**
   * Replaces the headers that are added to the tabs' requests for one origin, such as {@code
   * https://example.com}. A redirect elsewhere does not take them along. Chromium only.
   */
  public void setHeaders(String origin, Map<String, String> headers) {
    commands.setHeaders(origin, headers);
  }

  /** Slows the tabs' requests down. Chromium only. */
  public void throttle(Throttle throttle) {
    commands.throttle(throttle);
  }

  /** Makes every request fail, and tells pages that they are offline. */
  public void setOffline(boolean offline) {
    commands.setOffline(offline);
  }
}
