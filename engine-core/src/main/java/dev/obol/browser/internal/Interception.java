package dev.obol.browser.internal;

import com.microsoft.playwright.Request;
import com.microsoft.playwright.Route;
import dev.obol.browser.BrowserNetwork.Mock;
import dev.obol.browser.ResourceType;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Blocks and mocks requests. It is on only while it has rules, since it turns the cache off. */
final class Interception {
  private static final int MAX_MOCKS = 100;
  private static final String EVERYTHING = "**/*";
  private static final Map<String, ResourceType> TYPES =
      Map.of(
          "image", ResourceType.IMAGE,
          "font", ResourceType.FONT,
          "stylesheet", ResourceType.STYLESHEET,
          "media", ResourceType.MEDIA,
          "script", ResourceType.SCRIPT,
          "xhr", ResourceType.XHR,
          "fetch", ResourceType.XHR);

  private final Session session;
  private final Deque<Mock> newestFirst = new ArrayDeque<>();
  private final Consumer<Route> handler = this::handle;
  private Set<ResourceType> blocked = Set.of();
  private boolean on;

  Interception(Session session) {
    this.session = session;
  }

  void block(Set<ResourceType> types) {
    blocked = Set.copyOf(types);
    update();
  }

  void mock(Mock mock) {
    newestFirst.removeIf(old -> old.urlPattern().equals(mock.urlPattern()));
    if (newestFirst.size() >= MAX_MOCKS) {
      throw new ObolException(
          ErrorCode.TOO_LARGE, "A session may have " + MAX_MOCKS + " mocks.", "Remove them first.");
    }
    newestFirst.push(mock);
    update();
  }

  boolean removeMock(String urlPattern) {
    boolean removed = newestFirst.removeIf(old -> old.urlPattern().equals(urlPattern));
    update();
    return removed;
  }

  void removeMocks() {
    newestFirst.clear();
    update();
  }

  private void update() {
    boolean wanted = !blocked.isEmpty() || !newestFirst.isEmpty();
    if (wanted && !on) {
      session.context.route(EVERYTHING, handler);
    } else if (on && !wanted) {
      session.context.unroute(EVERYTHING, handler);
    }
    on = wanted;
  }

  private void handle(Route route) {
    Request request = route.request();
    Mock mock =
        newestFirst.stream()
            .filter(candidate -> UrlPattern.matches(candidate.urlPattern(), request.url()))
            .findFirst()
            .orElse(null);
    ResourceType type = TYPES.get(request.resourceType());
    if (mock != null && mock.status() != 0) {
      route.fulfill(
          new Route.FulfillOptions()
              .setStatus(mock.status())
              .setHeaders(mock.headers())
              .setBody(mock.body()));
    } else if (mock != null || (type != null && blocked.contains(type))) {
      route.abort("blockedbyclient");
    } else {
      route.resume();
    }
  }
}
