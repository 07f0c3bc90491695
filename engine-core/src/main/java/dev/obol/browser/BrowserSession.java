package dev.obol.browser;

import dev.obol.browser.internal.Contents;
import dev.obol.browser.internal.Session;
import dev.obol.browser.internal.Snapshots;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tabs that share cookies and storage with each other, and with nothing else.
 *
 * <p>Any thread may use a session; its operations run one at a time. Each ends within {@code
 * OBOL_CDP_TIMEOUT_SECS} unless {@link #within} says otherwise, and can be cancelled by
 * interrupting its thread. The session stays usable after either.
 */
public final class BrowserSession implements AutoCloseable {
  private final String id;
  private final @Nullable String tenant;
  private final SessionOptions options;
  private final Session session;
  private final BrowserDevTools devTools;

  BrowserSession(String id, @Nullable String tenant, SessionOptions options, Session session) {
    this.id = id;
    this.tenant = tenant;
    this.options = options;
    this.session = session;
    this.devTools = new BrowserDevTools(session);
  }

  /** Returns a ULID. */
  public String id() {
    return id;
  }

  /** Returns whom it was opened for, if anyone was named. */
  public Optional<String> tenant() {
    return Optional.ofNullable(tenant);
  }

  /** Returns what was asked for. See also {@link #notApplied}. */
  public SessionOptions options() {
    return options;
  }

  /** Returns the level that is in force. */
  public StealthLevel stealthLevel() {
    return session.identity().level();
  }

  /**
   * Returns the options that could not be applied, by their names in tools, each with the reason.
   */
  public Map<String, String> notApplied() {
    return session.identity().notApplied();
  }

  /** Returns whether the session is in a browser that someone else runs. */
  public boolean isAttached() {
    return session.isAttached();
  }

  /** Returns the current tab's URL as last seen. It does not wait, and does not count as use. */
  public String lastUrl() {
    return session.lastUrl();
  }

  /** Returns how long the session has had no operation running. */
  public Duration idleTime() {
    return session.idleTime();
  }

  /** Returns the page of whichever tab is current. */
  public BrowserPage page() {
    return new BrowserPage(session);
  }

  public BrowserTabs tabs() {
    return new BrowserTabs(session);
  }

  public BrowserNetwork network() {
    return new BrowserNetwork(session);
  }

  public BrowserDevTools devTools() {
    return devTools;
  }

  public BrowserLogins logins() {
    return new BrowserLogins(session);
  }

  /** Runs operations with no other thread's between them, and within {@code time} in all. */
  public <T> T within(Duration time, Supplier<T> operations) {
    return session.within(time, operations);
  }

  /** Runs actions, and returns how the page differs from its last whole snapshot before them. */
  public PageChange observe(Runnable actions) {
    return new Snapshots(session).observe(actions);
  }

  /** Returns what has happened since this or {@link #observe} was last called. */
  public PageEvents takeEvents() {
    return new Contents(session).takeEvents();
  }

  /** Returns why the session is over, if it is: it was closed, it expired, or the browser died. */
  public Optional<ObolException> ending() {
    return session.ending();
  }

  /** Destroys the session's pages and data, and frees its place in the pool. */
  @Override
  public void close() {
    end("was released");
  }

  /** Returns how long the session has been unused. */
  Duration closeIfUnusedFor(Duration limit) {
    Duration unused = session.idleTime();
    if (!limit.isZero() && unused.compareTo(limit) >= 0) {
      end("expired after " + Deadline.after(limit) + " without use");
    }
    return unused;
  }

  private void end(String how) {
    session.end(
        new ObolException(
            ErrorCode.NOT_FOUND,
            "The browser session " + id + " " + how + ".",
            "Open a new one with browser_acquire."));
  }
}
