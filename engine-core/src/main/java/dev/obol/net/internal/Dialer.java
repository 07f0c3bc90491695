package dev.obol.net.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.settings.Setting;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.function.Consumer;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/**
 * Opens connections under the network policy, directly or through any kind of proxy. Each method
 * hands its socket to {@code opened} before it blocks, so that another thread can abort it.
 * Refusals and proxy faults are {@link DialException}s.
 */
public final class Dialer {
  public static final Part<Dialer> PART = Part.of(Dialer::new);

  public static final Setting<Duration> CONNECT_TIMEOUT =
      Setting.seconds("OBOL_CONNECT_TIMEOUT_SECS", 10);

  private static final Setting<Boolean> SOCKS4_LOCAL_DNS =
      Setting.flag("OBOL_SOCKS4_LOCAL_DNS", false);

  private final Engine engine;
  private final NetworkPolicy policy;
  private final int timeoutMillis;

  private Dialer(Engine engine) {
    this.engine = engine;
    this.policy = engine.get(NetworkPolicy.PART);
    this.timeoutMillis = (int) engine.settings().get(CONNECT_TIMEOUT).toMillis();
  }

  /** Connects to the first address of {@code host} that answers. */
  public Socket direct(String host, int port, Trust trust, Consumer<Closeable> opened)
      throws IOException {
    IOException failure = new UnknownHostException(host);
    try {
      for (InetAddress address : policy.resolve(host, trust)) {
        Socket socket = new Socket(Proxy.NO_PROXY);
        opened.accept(socket);
        try {
          socket.connect(new InetSocketAddress(address, port), timeoutMillis);
          socket.setTcpNoDelay(true);
          return socket;
        } catch (IOException e) {
          socket.close();
          failure = e;
        }
      }
    } catch (ObolException refusal) {
      throw new DialException(refusal);
    }
    throw failure;
  }

  /** Connects to the proxy itself, with TLS if it is an HTTPS proxy. */
  public Socket toProxy(ProxyEndpoint proxy, Consumer<Closeable> opened) throws IOException {
    try {
      Socket socket = direct(proxy.host(), proxy.port(), proxy.trust(), opened);
      return proxy.type() == ProxyEndpoint.Type.HTTPS ? secure(socket, proxy) : socket;
    } catch (IOException e) {
      throw blame(proxy, "cannot be reached", e);
    }
  }

  /** Opens a tunnel to {@code host} through the proxy, which resolves the name. */
  public Socket through(
      ProxyEndpoint proxy, String host, int port, Trust trust, Consumer<Closeable> opened)
      throws IOException {
    String target = host;
    try {
      policy.checkHost(host, trust);
      if (proxy.type() == ProxyEndpoint.Type.SOCKS4 && engine.settings().get(SOCKS4_LOCAL_DNS)) {
        target = ipv4Of(host, trust);
      }
    } catch (ObolException refusal) {
      throw new DialException(refusal);
    }
    Socket socket = toProxy(proxy, opened);
    try {
      socket.setSoTimeout(timeoutMillis);
      switch (proxy.type()) {
        case HTTP, HTTPS -> ConnectHandshake.connect(proxy, socket, host, port);
        case SOCKS4 -> new SocksHandshake(proxy, socket).connect4(target, port);
        case SOCKS5 -> {
          SocksHandshake handshake = new SocksHandshake(proxy, socket);
          handshake.logIn5();
          handshake.connect5(host, port);
        }
      }
      socket.setSoTimeout(0);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw blame(proxy, "did not open a tunnel", e);
    }
  }

  /** Checks a proxy without naming any site: it must accept a connection, and a SOCKS5 login. */
  public void probe(ProxyEndpoint proxy, Consumer<Closeable> opened) throws IOException {
    try (Socket socket = toProxy(proxy, opened)) {
      if (proxy.type() == ProxyEndpoint.Type.SOCKS5) {
        socket.setSoTimeout(timeoutMillis);
        new SocksHandshake(proxy, socket).logIn5();
      }
    } catch (IOException e) {
      throw blame(proxy, "did not answer the greeting", e);
    }
  }

  /** SOCKS4 without its extension 4a takes nothing else. */
  private String ipv4Of(String host, Trust trust) throws UnknownHostException {
    return policy.resolve(host, trust).stream()
        .filter(Inet4Address.class::isInstance)
        .findFirst()
        .orElseThrow(() -> new UnknownHostException(host + " has no IPv4 address"))
        .getHostAddress();
  }

  private Socket secure(Socket plain, ProxyEndpoint proxy) throws IOException {
    try {
      SSLSocket socket =
          (SSLSocket)
              engine
                  .get(TlsTrust.PART)
                  .socketFactory()
                  .createSocket(plain, proxy.host(), proxy.port(), true);
      SSLParameters parameters = socket.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      socket.setSSLParameters(parameters);
      socket.setSoTimeout(timeoutMillis);
      socket.startHandshake();
      socket.setSoTimeout(0);
      return socket;
    } catch (IOException | RuntimeException e) {
      plain.close();
      throw e;
    }
  }

  private static DialException blame(ProxyEndpoint proxy, String what, IOException cause) {
    if (cause instanceof DialException explained) {
      return explained;
    }
    String reason =
        cause instanceof UnknownHostException
            ? "its name does not resolve"
            : cause instanceof SocketTimeoutException
                ? "timed out"
                : cause instanceof EOFException ? "it closed the connection" : cause.getMessage();
    return DialException.proxyFailed(proxy, what + ": " + reason);
  }
}
