package dev.obol.net.internal;

import dev.obol.net.ProxyEndpoint;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tells a forwarding proxy's own error page from the site's, by the marks that proxies leave. */
public final class ProxyReplies {
  private ProxyReplies() {}

  public static void requireFromSite(
      ProxyEndpoint proxy, String host, int status, Function<String, @Nullable String> headers)
      throws DialException {
    if (status < 400 || (status != 407 && !isMarkedByProxy(headers))) {
      return;
    }
    if (status >= 500) {
      throw DialException.siteUnreachable(proxy, host, "HTTP " + status);
    }
    String refused = status == 401 || status == 407 ? "the login" : "the request";
    throw DialException.proxyFailed(proxy, "refused " + refused + " (HTTP " + status + ")");
  }

  private static boolean isMarkedByProxy(Function<String, @Nullable String> headers) {
    return headers.apply("Proxy-Authenticate") != null
        || headers.apply("X-Squid-Error") != null
        || String.valueOf(headers.apply("Server")).toLowerCase(Locale.ROOT).startsWith("tinyproxy");
  }
}
