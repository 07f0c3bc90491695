package dev.obol.browser.internal;

import com.microsoft.playwright.Request;
import com.microsoft.playwright.Response;
import dev.obol.browser.BrowserNetwork.ConsoleEntry;
import dev.obol.browser.BrowserNetwork.Mock;
import dev.obol.browser.BrowserNetwork.RequestEntry;
import dev.obol.browser.ResourceType;
import dev.obol.browser.internal.relay.Authority;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.NetworkFailures;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What callers can do with a session's traffic. */
public final class NetworkCommands {
  private static final Duration FOR_BODY = Duration.ofSeconds(10);
  private static final int LONGEST_URL = 2000;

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
    return session.call(tab -> new Har(session.driver, withBodies).of(session.traffic.kept()));
  }

  public void block(Set<ResourceType> types) {
    session.run(tab -> session.interception.block(types));
  }

  public void mock(Mock mock) {
    if (mock.status() != 0 && (mock.status() < 200 || mock.status() > 599)) {
      throw ObolException.invalid(
          mock.status() + " is not the status of a response.", "Give 200 to 599, or 0 to fail.");
    }
    mock.headers()
        .forEach(
            (name, value) -> {
              if (!name.matches("[\\w!#$%&'*+.^`|~-]+") || !value.matches("[^\\r\\n\\x00]*")) {
                throw ObolException.invalid(
                    "The header " + Spelling.shorten(name, 60) + " is not valid.",
                    "A name is one word, and a value one line.");
              }
            });
    session.run(tab -> session.interception.mock(mock));
  }

  public void removeMocks() {
    session.run(tab -> session.interception.removeMocks());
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
