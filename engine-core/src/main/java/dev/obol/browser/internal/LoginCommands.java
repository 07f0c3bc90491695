package dev.obol.browser.internal;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.Cookie;
import com.microsoft.playwright.options.SameSiteAttribute;
import dev.obol.browser.SavedLogin;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Moves cookies and local storage between a session and a {@link SavedLogin}. */
public final class LoginCommands {
  private final Session session;

  public LoginCommands(Session session) {
    this.session = session;
  }

  public SavedLogin capture(@Nullable Long ttlSecs) {
    return session.call(
        tab -> {
          String url = tab.page.url();
          if (HttpUrl.parse(url) == null) {
            throw ObolException.invalid(
                "The session shows no site, so there is no login to save.",
                "Navigate to the site and log in first.");
          }
          Map<String, String> storage = new LinkedHashMap<>();
          for (JsonNode pair : session.refs.ask(tab.page.mainFrame(), "storage")) {
            storage.put(pair.path(0).asString(), pair.path(1).asString());
          }

          return new SavedLogin(
              SavedLogin.VERSION,
              originOf(url),
              cookies(),
              storage,
              // Rounded up, so that a login lives at least as long as it was promised.
              Instant.now().getEpochSecond() + 1,
              ttlSecs);
        });
  }

  public void restore(SavedLogin login) {
    if (login.hasExpired()) {
      throw ObolException.invalid(
              "The saved login for " + Urls.forMessage(login.origin()) + " has expired.",
              "Log in and save it again.")
          .with("snapshot_expired", true);
    }
    String origin = originOf(login.origin());
    addCookies(login.cookies());
    if (!login.localStorage().isEmpty()) {
      session.run(tab -> store(tab.page, origin, login.localStorage()));
    }
  }

  public List<SavedLogin.Cookie> cookies() {
    return session
        .call(
            tab -> {
              if (!session.isAttached()) {
                return session.context.cookies();
              }
              return HttpUrl.parse(tab.page.url()) == null
                  ? List.<Cookie>of()
                  : session.context.cookies(tab.page.url());
            })
        .stream()
        .map(LoginCommands::saved)
        .toList();
  }

  public void clearCookies() {
    if (session.isAttached()) {
      throw new ObolException(
          ErrorCode.DENIED,
          "That would log the browser's owner out of every site.",
          "Use a session of the pool.");
    }
    session.run(tab -> session.context.clearCookies());
  }

  public void addCookies(List<SavedLogin.Cookie> cookies) {
    List<Cookie> converted = cookies.stream().map(LoginCommands::forBrowser).toList();
    session.run(
        tab -> {
          try {
            session.context.addCookies(converted);
          } catch (PlaywrightException e) {
            throw ObolException.invalid(
                "The browser refused the cookies: " + Failures.reason(e),
                "Check each one's name, domain, path and expiry.");
          }
        });
  }

  /** Storage is written from a page of its origin. An empty stand-in spares the site a visit. */
  private void store(Page current, String origin, Map<String, String> items) {
    var options = Json.object();
    var pairs = options.putArray("pairs");
    items.forEach((key, value) -> pairs.addArray().add(key).add(value));
    if (HttpUrl.parse(current.url()) != null && originOf(current.url()).equals(origin)) {
      session.refs.ask(current.mainFrame(), "store", options);
      return;
    }
    Page standIn = session.tabs.newTab().page;
    try {
      standIn.route(
          "**/*",
          route ->
              route.fulfill(
                  new Route.FulfillOptions().setContentType("text/html").setBody("<html></html>")));
      standIn.navigate(origin);
      session.refs.ask(standIn.mainFrame(), "store", options);
    } finally {
      session.driver.succeeds(Duration.ofSeconds(5), standIn::close);
    }
  }

  static String originOf(String url) {
    HttpUrl root = Urls.resolve(url, "/").newBuilder().username("").password("").build();
    return root.toString().replaceFirst("/$", "");
  }

  private static SavedLogin.Cookie saved(Cookie cookie) {
    String sameSite =
        cookie.sameSite == SameSiteAttribute.STRICT
            ? "Strict"
            : cookie.sameSite == SameSiteAttribute.NONE ? "None" : "Lax";
    return new SavedLogin.Cookie(
        cookie.name,
        cookie.value,
        Objects.requireNonNullElse(cookie.domain, ""),
        Objects.requireNonNullElse(cookie.path, "/"),
        Objects.requireNonNullElse(cookie.expires, -1.0),
        Boolean.TRUE.equals(cookie.httpOnly),
        Boolean.TRUE.equals(cookie.secure),
        sameSite);
  }

  private static Cookie forBrowser(SavedLogin.Cookie cookie) {
    return new Cookie(cookie.name(), cookie.value())
        .setDomain(cookie.domain())
        .setPath(cookie.path())
        .setExpires(cookie.expires())
        .setHttpOnly(cookie.httpOnly())
        .setSecure(cookie.secure())
        .setSameSite(
            switch (cookie.sameSite().toLowerCase(Locale.ROOT)) {
              case "strict" -> SameSiteAttribute.STRICT;
              case "none", "no_restriction" -> SameSiteAttribute.NONE;
              default -> SameSiteAttribute.LAX;
            });
  }
}
