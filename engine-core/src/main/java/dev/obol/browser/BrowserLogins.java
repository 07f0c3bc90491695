package dev.obol.browser;

import dev.obol.browser.internal.LoginCommands;
import dev.obol.browser.internal.Session;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a login out of a session, and puts one in. */
public final class BrowserLogins {
  private final LoginCommands commands;

  BrowserLogins(Session session) {
    this.commands = new LoginCommands(session);
  }

  /**
   * Returns the session's cookies and the current page's local storage. In an attached browser, it
   * takes only the current page's cookies.
   *
   * @param timeToLive how long it may be restored, or null for ever
   */
  public SavedLogin capture(@Nullable Duration timeToLive) {
    return commands.capture(timeToLive == null ? null : timeToLive.toSeconds());
  }

  /**
   * Adds a login's cookies and storage, without asking its site for anything. Refuses an expired
   * one.
   */
  public void restore(SavedLogin login) {
    commands.restore(login);
  }

  /** Adds cookies, in place of those with the same name, domain and path. */
  public void addCookies(List<SavedLogin.Cookie> cookies) {
    commands.addCookies(cookies);
  }

  /** Returns the session's cookies; in an attached browser, those of the current page. */
  public List<SavedLogin.Cookie> cookies() {
    return commands.cookies();
  }

  /**
   * Deletes every cookie. An attached browser's are its owner's, so there it throws {@code denied}.
   */
  public void clearCookies() {
    commands.clearCookies();
  }
}
