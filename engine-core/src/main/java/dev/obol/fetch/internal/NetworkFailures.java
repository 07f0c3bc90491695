package dev.obol.fetch.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.internal.DialException;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** Says in a user's words what an I/O failure means. */
public final class NetworkFailures {
  private NetworkFailures() {}

  /** A failure behind a proxy carries the detail {@code proxy}. */
  public static ObolException explain(
      IOException failure, String url, @Nullable ProxyEndpoint proxy) {
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof DialException explained) {
        return explained.failure();
      }
      root = cause;
    }
    // The message for an early end describes the reader's buffer.
    String reason =
        root.getMessage() == null || root instanceof EOFException
            ? "the connection was closed"
            : root.getMessage();
    ObolException explained = explain(failure, Urls.forMessage(url), reason);
    return proxy == null ? explained : explained.with("proxy", proxy.toString());
  }

  private static ObolException explain(IOException failure, String site, String reason) {
    if (failure instanceof UnknownHostException) {
      return new ObolException(
          ErrorCode.NETWORK,
          "The host name of " + site + " does not resolve.",
          "Check its spelling and the network.",
          failure);
    }
    if (isTls(failure)) {
      return new ObolException(
          ErrorCode.TLS,
          "The TLS handshake with " + site + " failed: " + reason.lines().findFirst().orElse(""),
          "Check the URL. To trust a private certificate authority, set OBOL_CA_FILE.",
          failure);
    }
    if (failure instanceof SocketTimeoutException) {
      return new ObolException(
          ErrorCode.TIMEOUT, "Connecting to " + site + " timed out.", "Try again later.", failure);
    }
    if (failure instanceof ConnectException) {
      return new ObolException(
          ErrorCode.NETWORK,
          "Cannot connect to " + site + ": " + reason + ".",
          "Check the URL and that the site is up.",
          failure);
    }
    return new ObolException(
        ErrorCode.NETWORK,
        "The connection to " + site + " broke before the response was whole: " + reason + ".",
        "Try again.",
        failure);
  }

  private static boolean isTls(IOException failure) {
    return failure instanceof SSLHandshakeException
        || failure instanceof SSLPeerUnverifiedException
        || (failure instanceof SSLException && !(failure.getCause() instanceof IOException));
  }
}
