package dev.obol.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A proxy on loopback. Tinyproxy and microsocks ask for the login {@link #USER}, {@link #PASSWORD}.
 */
public final class RealProxy implements AutoCloseable {
  public static final String USER = "alice";
  public static final String PASSWORD = "s3cret-pw";

  private final String scheme;
  private final int port;
  private final Daemon daemon;

  private RealProxy(String scheme, int port, List<String> command) {
    this.scheme = scheme;
    this.port = port;
    this.daemon = new Daemon(command, port);
  }

  /** Starts an HTTP proxy. */
  public static RealProxy tinyproxy() {
    String program = Needs.program("tinyproxy").toString();
    int port = Daemon.freePort();
    String config =
        "Port %d\nListen 127.0.0.1\nLogLevel Connect\nMaxClients 600\nBasicAuth %s %s\n"
            .formatted(port, USER, PASSWORD);
    return new RealProxy("http", port, List.of(program, "-d", "-c", fileOf(config)));
  }

  /** Starts Dante as a SOCKS4 proxy to loopback alone. It takes any login, and lacks SOCKS4a. */
  public static RealProxy dante() {
    String program = Needs.program("danted", "sockd").toString();
    int port = Daemon.freePort();
    String config =
        """
        logoutput: stderr
        internal: 127.0.0.1 port = %d
        external: 127.0.0.1
        clientmethod: none
        socksmethod: none
        client pass { from: 127.0.0.0/8 to: 127.0.0.0/8 }
        socks pass {
          from: 127.0.0.0/8 to: 127.0.0.0/8
          proxyprotocol: socks_v4
          log: connect
        }
        """
            .formatted(port);
    return new RealProxy("socks4", port, List.of(program, "-f", fileOf(config), "-p", fileOf("")));
  }

  /** Starts a SOCKS5 proxy. */
  public static RealProxy microsocks() {
    String program = Needs.program("microsocks").toString();
    int port = Daemon.freePort();
    return new RealProxy(
        "socks5",
        port,
        List.of(program, "-i", "127.0.0.1", "-p", "" + port, "-u", USER, "-P", PASSWORD));
  }

  /** Returns the proxy's URL with the right login. */
  public String url() {
    return urlWithPassword(PASSWORD);
  }

  public String urlWithPassword(String password) {
    return scheme + "://" + USER + ":" + password + "@127.0.0.1:" + port;
  }

  public int port() {
    return port;
  }

  public String log() {
    return daemon.log();
  }

  /** Waits until the proxy's own log shows a request or connection to the site. */
  public void assertSaw(Site site) {
    Await.until(
        "the proxy logs port " + site.port(),
        () -> Pattern.compile("[:.]" + site.port() + "\\b").matcher(log()).find());
  }

  @Override
  public void close() {
    daemon.close();
  }

  private static String fileOf(String text) {
    try {
      Path file = Files.createTempFile("obol-proxy", ".conf");
      file.toFile().deleteOnExit();
      return Files.writeString(file, text).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
