package dev.obol.acquire.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.acquire.Attempt;
import dev.obol.acquire.Attempt.Outcome;
import dev.obol.acquire.Tier;
import dev.obol.block.BlockDetector;
import dev.obol.block.Detection;
import dev.obol.block.internal.Glance;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.page.internal.BoundedJsoup;
import dev.obol.page.internal.Shells;
import dev.obol.page.internal.dom.Dom;
import java.net.ConnectException;
import java.net.SocketException;
import java.security.GeneralSecurityException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jsoup.select.Selector.SelectorParseException;
import org.jspecify.annotations.Nullable;

/** Says how an attempt ended. */
public final class Judge {
  private static final int START_BYTES = 1024;

  /** Markup, after any byte order mark, that does not open a feed or sitemap. */
  private static final Pattern PAGE_START =
      Pattern.compile("(?i)[^!-~]*+<(?!\\?xml|rss|feed|rdf|urlset|sitemapindex)");

  private Judge() {}

  public static Attempt attempt(Tier tier, FetchResponse response, @Nullable String selector) {
    int status = response.status();
    Optional<Detection> block = blockIn(response);
    if (block.isPresent()) {
      return new Attempt(tier, Outcome.BLOCKED, status, block.get(), block.get().summary());
    }
    if (!tier.usesBrowser()) {
      boolean succeeded = status / 100 == 2;
      // A refusal that is all script may be a gate which no signature knows.
      if ((succeeded || (status == 403 && tier != Tier.HTTP_PLAIN)) && isShell(response)) {
        return new Attempt(
            tier, Outcome.NEEDS_BROWSER, status, null, "an empty shell for scripts to fill");
      }
      if (succeeded && selector != null && !hasElement(response, selector)) {
        return new Attempt(
            tier, Outcome.NEEDS_BROWSER, status, null, "nothing matches " + selector);
      }
    }
    return new Attempt(
        tier, status == 403 ? Outcome.REFUSED : Outcome.ANSWERED, status, null, "HTTP " + status);
  }

  /** A 429 that names a wait is waited out, whatever its page looks like. */
  public static Optional<Detection> blockIn(FetchResponse response) {
    return response.status() == 429 && response.retryAfter().isPresent()
        ? Optional.empty()
        : BlockDetector.findBlock(response);
  }

  /** Returns the response, or throws {@code blocked} if it is a block page. */
  public static FetchResponse unlessBlocked(FetchResponse response) {
    Optional<Detection> block = blockIn(response);
    if (block.isPresent()) {
      throw block.get().toFailure(response.url(), response.status());
    }
    return response;
  }

  /**
   * As {@link #unlessBlocked}, where data is expected. An API's refusal in JSON is its own and says
   * why, and a feed or CSV file is no page though it is served as one.
   */
  public static FetchResponse unlessBlockedData(FetchResponse response) {
    byte[] body = response.body();
    String start = new String(body, 0, Math.min(body.length, START_BYTES), ISO_8859_1);
    boolean isData =
        response.mediaType().contains("json")
            || (response.status() / 100 == 2 && !PAGE_START.matcher(start).lookingAt());
    return isData ? response : unlessBlocked(response);
  }

  /** Returns whether the site hung up on the handshake, which a check of fingerprints does. */
  public static boolean brokeOffHandshake(ObolException failure) {
    boolean inTls = false;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof GeneralSecurityException
          || cause instanceof SSLPeerUnverifiedException
          || cause instanceof ConnectException) {
        return false;
      }
      inTls |=
          cause instanceof SSLException
              || (cause instanceof SocketException && failure.getMessage().contains("https://"));
    }
    return inTls && (failure.code() == ErrorCode.TLS || failure.code() == ErrorCode.NETWORK);
  }

  static boolean hasScript(FetchResponse response) {
    return new String(response.body(), ISO_8859_1).toLowerCase(Locale.ROOT).contains("<script");
  }

  private static boolean isShell(FetchResponse response) {
    if (!Glance.isSparsePage(response) || !hasScript(response)) {
      return false;
    }
    Dom dom = Dom.parse(response.text().getBytes(UTF_8));
    return Shells.isEmptyShell(dom) && Shells.forwardsTo(dom, response.url()).isEmpty();
  }

  /** A selector that only a browser understands is left to the browser. */
  private static boolean hasElement(FetchResponse response, String selector) {
    try {
      return !response.isBinary()
          && BoundedJsoup.parse(response.text(), response.url()).selectFirst(selector) != null;
    } catch (SelectorParseException | IllegalArgumentException e) {
      return false;
    }
  }
}
