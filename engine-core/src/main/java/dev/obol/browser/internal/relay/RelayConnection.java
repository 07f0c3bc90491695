package dev.obol.browser.internal.relay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.obol.browser.internal.relay.Upstream.Link;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.internal.DialException;
import dev.obol.net.internal.ProxyReplies;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One connection from the browser: a tunnel, or plain requests in turn. Browsers do not pipeline,
 * so a new request means that the last response is over, and responses are copied unparsed.
 */
final class RelayConnection {
  private static final int BUFFER_BYTES = 1 << 16;

  private static final Pattern STATUS_LINE = Pattern.compile("HTTP/\\S+ +(\\d{3})");

  private final Relay relay;
  private final Upstream upstream;
  private final Socket browser;
  private volatile @Nullable Closeable dialling;
  private volatile @Nullable Link link;
  private volatile boolean tunnel;

  RelayConnection(Relay relay, Upstream upstream, Socket browser) {
    this.relay = relay;
    this.upstream = upstream;
    this.browser = browser;
  }

  void serve() {
    try {
      browser.setTcpNoDelay(true);
      InputStream in = new BufferedInputStream(browser.getInputStream());
      RequestHead head = RequestHead.read(in);
      while (!head.opensTunnel()) {
        forward(head, in);
        head = RequestHead.read(in);
      }
      tunnel = true;
      Link opened = connect(head);
      browser.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(ISO_8859_1));
      relay.inBackground(() -> copyResponses(opened));
      in.transferTo(opened.socket().getOutputStream());
    } catch (IOException ended) {
      // The browser sees a failed request, and Relay.failure has the reason.
    } finally {
      close();
    }
  }

  boolean isPrivateTunnel() {
    Link current = link;
    return tunnel && current != null && current.isPrivate();
  }

  void review() {
    Link current = link;
    if (current != null && !upstream.mayReachPrivate(current.site())) {
      close();
    }
  }

  void close() {
    Relay.closeQuietly(browser);
    Relay.closeQuietly(dialling);
    relay.forget(this);
  }

  private void forward(RequestHead head, InputStream in) throws IOException {
    Link current = link;
    // Few HTTP proxies keep a connection open, and fewer say so.
    if (current == null
        || current.forwarder() != null
        || !current.site().equals(head.site())
        || (current.isPrivate() && !upstream.mayReachPrivate(head.site()))) {
      Link opened = connect(head);
      relay.inBackground(() -> copyResponses(opened));
      current = opened;
    }
    ProxyEndpoint proxy = current.forwarder();
    OutputStream out = current.socket().getOutputStream();
    out.write(proxy == null ? head.forSite() : head.forProxy(proxy.basicAuthorization()));
    head.copyBody(in, out);
  }

  private Link connect(RequestHead head) throws IOException {
    link = null;
    Relay.closeQuietly(dialling);
    try {
      Link opened = upstream.open(head.site(), head.opensTunnel(), socket -> dialling = socket);
      link = opened;
      relay.reached(opened);
      return opened;
    } catch (IOException e) {
      relay.failed(head.site(), e);
      throw e;
    }
  }

  private void copyResponses(Link from) {
    byte[] buffer = new byte[BUFFER_BYTES];
    try {
      InputStream in = from.socket().getInputStream();
      ProxyEndpoint proxy = from.forwarder();
      int count = proxy == null ? in.read(buffer) : readFromProxy(from, proxy, buffer);
      for (; count >= 0; count = in.read(buffer)) {
        browser.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException e) {
      if (from.equals(link)) {
        reset();
      }
    } finally {
      if (from.equals(link)) {
        close();
      }
    }
  }

  /** Reads the start of a response, which tells whether the proxy did its part. */
  private int readFromProxy(Link from, ProxyEndpoint proxy, byte[] buffer) throws IOException {
    String site = from.site().host();
    DialException failure;
    try {
      InputStream in = from.socket().getInputStream();
      int count = 0;
      String head = "";
      while (count < buffer.length && !head.contains("\n\r\n") && mayBeHttp(head)) {
        int more = in.read(buffer, count, buffer.length - count);
        if (more < 0) {
          break;
        }
        count += more;
        head = new String(buffer, 0, count, ISO_8859_1);
      }
      Matcher status = STATUS_LINE.matcher(head);
      if (status.lookingAt()) {
        ProxyReplies.requireFromSite(
            proxy, site, Integer.parseInt(status.group(1)), headersOf(head)::get);
        return count;
      }
      // A proxy hangs up when the site does, so that alone is not held against it.
      failure =
          head.isEmpty()
              ? DialException.siteUnreachable(
                  proxy, site, "the connection closed without an answer")
              : DialException.proxyFailed(proxy, "does not speak HTTP");
    } catch (DialException e) {
      failure = e;
    } catch (IOException e) {
      if (from.socket().isClosed()) {
        throw e;
      }
      failure = DialException.siteUnreachable(proxy, site, "the connection broke");
    }
    relay.failed(from.site(), failure);
    throw failure;
  }

  private static Map<String, String> headersOf(String head) {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    head.lines()
        .takeWhile(line -> !line.isEmpty())
        .map(line -> line.split(":", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> headers.put(parts[0], parts[1].strip()));
    return headers;
  }

  private static boolean mayBeHttp(String start) {
    return start.startsWith("HTTP/") || "HTTP/".startsWith(start);
  }

  /** An orderly close would pass a cut body off as whole. */
  private void reset() {
    try {
      browser.setSoLinger(true, 0);
    } catch (IOException alreadyClosed) {
      // Then the browser has gone first.
    }
  }
}
