package dev.obol.browser.internal;

import com.microsoft.playwright.Request;
import com.microsoft.playwright.Response;
import dev.obol.browser.BrowserNetwork;
import dev.obol.browser.BrowserNetwork.ConsoleEntry;
import dev.obol.browser.BrowserNetwork.Mock;
import dev.obol.browser.BrowserNetwork.RequestEntry;
import dev.obol.browser.ResourceType;
import dev.obol.browser.internal.relay.Authority;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.NetworkFailures;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What callers can do with a session's traffic. */
public final class NetworkCommands {
  private static final Duration FOR_BODY = Duration.ofSeconds(10);
  private static final int LONGEST_URL = 2000;

  /** The browser drops these, or leaves a request paused that has one. */
  private static final Pattern BROWSERS_OWN =
      Pattern.compile(
          "(?i)host|cookie2?|connection|content-length|keep-alive|te|trailer|transfer-encoding|upgrade|set-cookie|proxy-.*");

  private final Session session;

  public NetworkCommands(Session session) {
    this.session = session;
  }

  public List<RequestEntry> requests() {
    return session.call(tab -> session.traffic.kept().stream().map(this::entry).toList());
  }

  public byte[] responseBody(long id) {
    return session.call(
        tab ->
            session.traffic.kept().stream()
                .filter(exchange -> exchange.number == id)
                .findFirst()
                .map(exchange -> exchange.request.existingResponse())
                .flatMap(response -> session.driver.attempt(FOR_BODY, response::body))
                .orElseThrow(
                    () ->
                        new ObolException(
                            ErrorCode.NOT_FOUND,
                            "The browser holds no response body for request " + id + ".",
                            "List the requests. Bodies go when their page does.")));
  }

  public List<ConsoleEntry> console() {
    return session.call(tab -> List.copyOf(session.happenings.console));
  }

  public void clear() {
    session.run(
        tab -> {
          session.traffic.clear();
          session.happenings.console.clear();
        });
  }

  public JsonNode har(boolean withBodies) {
    return session.call(tab -> new Har(session, withBodies).of(session.traffic.kept()));
  }

  public void block(Set<ResourceType> types) {
    session.run(tab -> session.interception.block(types));
  }

  public void mock(Mock mock) {
    if (mock.status() != 0 && (mock.status() < 200 || mock.status() > 599)) {
      throw ObolException.invalid(
          mock.status() + " is not the status of a response.", "Give 200 to 599, or 0 to fail.");
    }
    requireValid(mock.headers());
    session.run(tab -> session.interception.mock(mock));
  }

  public void removeMocks() {
    session.run(tab -> session.interception.removeMocks());
  }

  public boolean removeMock(String urlPattern) {
    return session.call(tab -> session.interception.removeMock(urlPattern));
  }

  public void setHeaders(String origin, Map<String, String> headers) {
    requireValid(headers);
    for (String name : headers.keySet()) {
      if (BROWSERS_OWN.matcher(name).matches()) {
        throw ObolException.invalid(
            "The browser sets " + name + " by itself.",
            "Leave it out. Cookies go in with browser_session_restore.");
      }
    }
    HttpUrl site = Urls.parse(origin);
    if (!site.encodedPath().equals("/") || site.query() != null) {
      throw ObolException.invalid(
          "Headers are added for a whole origin.",
          "Give " + LoginCommands.originOf(site.toString()) + ".");
    }
    withDevTools(
        () -> session.tabRules.setHeaders(LoginCommands.originOf(site.toString()), headers));
  }

  public void throttle(BrowserNetwork.Throttle throttle) {
    withDevTools(() -> session.tabRules.throttle(throttle));
  }

  public void setOffline(boolean offline) {
    session.run(tab -> session.tabRules.setOffline(offline));
  }

  private void withDevTools(Runnable change) {
    session.run(
        tab -> {
          var unused = DevToolsCommands.of(tab);
          change.run();
        });
  }

  private static void requireValid(Map<String, String> headers) {
    headers.forEach(
        (name, value) -> {
          if (!name.matches("[\\w!#$%&'*+.^`|~-]+") || !value.matches("[^\\r\\n\\x00]*")) {
            throw ObolException.invalid(
                "The header " + Spelling.shorten(name, 60) + " is not valid.",
                "A name is one word, and a value one line.");
          }
        });
  }

  private RequestEntry entry(Traffic.Exchange exchange) {
    Request request = exchange.request;
    Response response = request.existingResponse();
    return new RequestEntry(
        exchange.number,
        request.method(),
        Spelling.shorten(Tab.withoutLogin(request.url()), LONGEST_URL),
        request.resourceType(),
        response == null ? null : response.status(),
        errorOf(request));
  }

  /** The relay knows more than the browser, which only saw its connection close. */
  private @Nullable String errorOf(Request request) {
    String failure = request.failure();
    if (failure == null || !failure.matches(".*(EMPTY_RESPONSE|TUNNEL|CONNECTION).*")) {
      return failure;
    }
    return Optional.ofNullable(session.relay)
        .flatMap(relay -> Authority.of(request.url()).flatMap(relay::failure))
        .map(cause -> NetworkFailures.explain(cause, request.url(), null).getMessage())
        .orElse(failure);
  }
}
