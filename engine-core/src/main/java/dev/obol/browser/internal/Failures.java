package dev.obol.browser.internal;

import com.microsoft.playwright.PlaywrightException;
import com.microsoft.playwright.TimeoutError;
import dev.obol.browser.internal.driver.Overdue;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Deadline;
import dev.obol.internal.Spelling;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says in a user's words what a failure of the browser means. */
public final class Failures {
  private static final Pattern MESSAGE = Pattern.compile("message='(.*)");
  private static final Pattern NET_ERROR = Pattern.compile("(?:ERR|NS_ERROR|SEC_ERROR)_\\w+");
  private static final Pattern BROWSER_SAID = Pattern.compile("\\[err] (.+)");
  private static final Pattern SANDBOX =
      Pattern.compile("(?i)sandboxing failed|usable sandbox|SUID sandbox|new namespace");

  private static final Pattern NO_DISPLAY =
      Pattern.compile("Missing X server|without having a XServer|no DISPLAY");

  private Failures() {}

  public static ObolException shuttingDown() {
    return new ObolException(
        ErrorCode.UNAVAILABLE, "The browser pool is shutting down.", "Start Obol again.");
  }

  static ObolException crashed() {
    return new ObolException(
        ErrorCode.BROWSER,
        "The browser crashed or was closed, and this session's pages and cookies went with it.",
        "Open a new session with browser_acquire; a new browser starts by itself.");
  }

  static ObolException pageCrashed() {
    return new ObolException(
        ErrorCode.BROWSER,
        "The page crashed, perhaps for lack of memory.",
        "The session has a blank tab in its place, with the same cookies: navigate again.");
  }

  static ObolException staleRef(int ref) {
    return new ObolException(
        ErrorCode.STALE_REF,
        "@e" + ref + " is not on the page: its element was removed, or the page has changed.",
        "Take a new browser_snapshot and use a reference from it.");
  }

  static ObolException unknownRef(int ref) {
    return new ObolException(
        ErrorCode.STALE_REF,
        "@e" + ref + " is not on the page: no snapshot of this session has had it.",
        "Take a reference from browser_navigate or browser_snapshot, with the same session_id.");
  }

  static boolean isTimeout(RuntimeException failure) {
    return failure instanceof Overdue || failure instanceof TimeoutError;
  }

  static boolean blamesSandbox(PlaywrightException failure) {
    return SANDBOX.matcher(String.valueOf(failure.getMessage())).find();
  }

  static ObolException explain(RuntimeException failure, Duration allowed) {
    if (isTimeout(failure)) {
      return new ObolException(
          ErrorCode.TIMEOUT,
          "The page did not answer within " + Deadline.after(allowed) + ".",
          "Any script that is still running is being stopped, and the session stays usable.",
          failure);
    }
    return failure instanceof PlaywrightException
        ? new ObolException(
            ErrorCode.BROWSER,
            "The browser refused: " + reason(failure),
            "Take a browser_snapshot to see the state of the page.",
            failure)
        : ObolException.from(failure);
  }

  static ObolException notStarted(Path program, RuntimeException failure, Duration allowed) {
    if (NO_DISPLAY.matcher(String.valueOf(failure.getMessage())).find()) {
      return new ObolException(
          ErrorCode.UNAVAILABLE,
          "Cannot show the browser's windows: there is no display.",
          "Set DISPLAY in the server's environment, or unset OBOL_HEADLESS.",
          failure);
    }

    Matcher said = BROWSER_SAID.matcher(String.valueOf(failure.getMessage()));
    String why =
        isTimeout(failure)
            ? "it was not ready within " + Deadline.after(allowed) + "."
            : said.find() ? Spelling.shorten(said.group(1), 300) : reason(failure);
    return new ObolException(
        ErrorCode.UNAVAILABLE,
        "Cannot start the browser " + program + ": " + why,
        "Try it by hand, name another in OBOL_CHROME_PATH, or run `obol install-browser`.",
        failure);
  }

  /** Explains a failed load by the browser's own error name. */
  static ObolException notLoaded(String url, String browserSaid) {
    Matcher named = NET_ERROR.matcher(browserSaid);
    String error = named.find() ? named.group() : Spelling.shorten(browserSaid, 200);
    String message = "Cannot load " + Urls.forMessage(url) + ": " + error + ".";
    if (error.matches(".*(CERT|SSL|SEC_ERROR).*")) {
      return new ObolException(
          ErrorCode.TLS,
          message,
          "Check the URL. The browser trusts the system's certificate authorities.");
    }
    if (error.matches(".*(UNSAFE|BLOCKED|UNKNOWN_URL_SCHEME).*")) {
      return new ObolException(
          ErrorCode.DENIED, message, "The browser refuses this destination or port.");
    }
    if (error.contains("REDIRECTS")) {
      return new ObolException(ErrorCode.HTTP_STATUS, message, "The site redirects in a loop.");
    }
    if (error.contains("DECODING")) {
      return new ObolException(
          ErrorCode.BAD_CONTENT, message, "The site sent a damaged body. Try again later.");
    }
    return new ObolException(
        ErrorCode.NETWORK, message, "Check the URL and that the site is up, then try again.");
  }

  /** Returns the first line of Playwright's message, without its stack and call log. */
  static String reason(RuntimeException failure) {
    String text = String.valueOf(failure.getMessage());
    Matcher message = MESSAGE.matcher(text);
    String line = message.find() ? message.group(1) : text.lines().findFirst().orElse("");
    return Spelling.shorten(line.replaceFirst("^(Error: )+", ""), 300);
  }
}
