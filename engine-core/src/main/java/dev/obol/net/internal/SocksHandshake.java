package dev.obol.net.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.net.ProxyEndpoint;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Asks a SOCKS proxy for a connection: SOCKS4 and 4a, and SOCKS5 (RFC 1928, 1929). The JDK's client
 * is not used, as it takes its login from one global authenticator.
 */
final class SocksHandshake {
  private static final int CONNECT = 1;
  private static final int NO_LOGIN = 0;
  private static final int PASSWORD_LOGIN = 2;
  private static final int IPV4 = 1;
  private static final int NAME = 3;
  private static final int IPV6 = 4;
  private static final int SOCKS4_GRANTED = 90;
  private static final int SOCKS4_FAILED = 91;
  private static final int SOCKS5_NOT_ALLOWED = 2;
  private static final List<String> SOCKS5_REPLIES =
      List.of(
          "succeeded",
          "general failure",
          "not allowed",
          "network unreachable",
          "host unreachable",
          "connection refused",
          "timed out");

  private final ProxyEndpoint proxy;
  private final Socket socket;
  private final DataInputStream in;
  private final ByteArrayOutputStream message = new ByteArrayOutputStream();

  SocksHandshake(ProxyEndpoint proxy, Socket socket) throws IOException {
    this.proxy = proxy;
    this.socket = socket;
    this.in = new DataInputStream(socket.getInputStream());
  }

  void connect4(String host, int port) throws IOException {
    Optional<InetAddress> ipv4 = AddressLiterals.parse(host).filter(Inet4Address.class::isInstance);
    put(4, CONNECT, port >> 8, port);
    message.writeBytes(ipv4.map(InetAddress::getAddress).orElse(new byte[] {0, 0, 0, 1}));
    putTerminated(proxy.username());
    if (ipv4.isEmpty()) {
      putTerminated(host);
    }
    send();
    expectVersion(0);
    int reply = in.readUnsignedByte();
    if (reply == SOCKS4_FAILED) {
      throw DialException.siteUnreachable(
          proxy,
          host + ":" + port,
          "request rejected or failed"
              + (ipv4.isPresent() ? "" : ". If it lacks SOCKS4a, set OBOL_SOCKS4_LOCAL_DNS=true"));
    }
    if (reply != SOCKS4_GRANTED) {
      throw DialException.proxyFailed(proxy, "refused the user name");
    }
    in.readFully(new byte[6]);
  }

  void logIn5() throws IOException {
    if (proxy.username() == null) {
      put(5, 1, NO_LOGIN);
    } else {
      put(5, 2, NO_LOGIN, PASSWORD_LOGIN);
    }
    send();
    expectVersion(5);
    int method = in.readUnsignedByte();
    if (method == NO_LOGIN) {
      return;
    }
    if (method != PASSWORD_LOGIN || proxy.username() == null) {
      throw DialException.proxyFailed(proxy, "needs a login");
    }
    put(1);
    putCounted(proxy.username());
    putCounted(proxy.password());
    send();
    if ((in.readUnsignedShort() & 0xff) != 0) {
      throw DialException.proxyFailed(proxy, "refused the user name or password");
    }
  }

  void connect5(String host, int port) throws IOException {
    put(5, CONNECT, 0);
    Optional<InetAddress> address = AddressLiterals.parse(host);
    if (address.isPresent()) {
      put(address.get() instanceof Inet4Address ? IPV4 : IPV6);
      message.writeBytes(address.get().getAddress());
    } else {
      put(NAME);
      putCounted(host);
    }
    put(port >> 8, port);
    send();
    expectVersion(5);
    int reply = in.readUnsignedByte();
    if (reply == SOCKS5_NOT_ALLOWED || reply >= SOCKS5_REPLIES.size()) {
      throw DialException.proxyFailed(proxy, "does not allow a connection to " + host + ":" + port);
    }
    if (reply != 0) {
      throw DialException.siteUnreachable(proxy, host + ":" + port, SOCKS5_REPLIES.get(reply));
    }
    int boundType = in.readUnsignedShort() & 0xff;
    int boundLength = boundType == NAME ? in.readUnsignedByte() : boundType == IPV6 ? 16 : 4;
    in.readFully(new byte[boundLength + 2]);
  }

  private void expectVersion(int version) throws IOException {
    if (in.readUnsignedByte() != version) {
      throw DialException.proxyFailed(proxy, "does not speak " + proxy.type());
    }
  }

  private void put(int... bytes) {
    for (int b : bytes) {
      message.write(b);
    }
  }

  private void putTerminated(@Nullable String text) {
    message.writeBytes((text == null ? "" : text.replace("\0", "")).getBytes(UTF_8));
    put(0);
  }

  private void putCounted(@Nullable String text) throws DialException {
    byte[] bytes = (text == null ? "" : text).getBytes(UTF_8);
    if (bytes.length > 255) {
      throw DialException.proxyFailed(proxy, "cannot take a name or password of over 255 bytes");
    }
    put(bytes.length);
    message.writeBytes(bytes);
  }

  private void send() throws IOException {
    message.writeTo(socket.getOutputStream());
    message.reset();
  }
}
