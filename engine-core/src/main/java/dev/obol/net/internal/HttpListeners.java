package dev.obol.net.internal;

import com.sun.net.httpserver.HttpServer;
import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens the JDK's HTTP server, with the limits that every listener of Obol has. */
public final class HttpListeners {
  private static final Pattern ADDRESS = Pattern.compile("(?:(.*):)?(\\d{1,5})");
  private static final int BACKLOG = 1024;

  static {
    // Read once by the JDK. Without them, replies wait for delayed ACKs and a slow sender holds a
    // thread.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "60");
    System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "4096");
  }

  private HttpListeners() {}

  /** Resolves {@code [HOST:]PORT}. The host defaults to loopback, and port 0 is any free one. */
  public static InetSocketAddress addressOf(String text) {
    Matcher parts = ADDRESS.matcher(text.strip());
    if (parts.matches() && Integer.parseInt(parts.group(2)) <= 65_535) {
      String host =
          parts.group(1) == null || parts.group(1).isEmpty() ? "127.0.0.1" : parts.group(1);
      InetSocketAddress address = new InetSocketAddress(host, Integer.parseInt(parts.group(2)));
      if (!address.isUnresolved()) {
        return address;
      }
    }
    throw ObolException.invalid(
        "\"" + Spelling.shorten(text, 80) + "\" is not [HOST:]PORT, or its host is unknown.",
        "For example: 8080 or 0.0.0.0:8080");
  }

  /** Returns a server that is bound, and not yet started. */
  public static HttpServer bind(InetSocketAddress address) throws IOException {
    return HttpServer.create(address, BACKLOG);
  }
}
