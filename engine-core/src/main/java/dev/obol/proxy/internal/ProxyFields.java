package dev.obol.proxy.internal;

import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.proxy.Capabilities;
import dev.obol.proxy.ProxySpec;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A proxy given as named fields: a row under a header, or a JSON object. */
final class ProxyFields {
  /** The fields that are read, each with the names that vendors give it. */
  enum Field {
    HOST(
        "host hostname ip ipaddress address server proxy proxyaddress proxyhost proxyip url proxyurl"),
    PORT("port proxyport"),
    USERNAME("user username login"),
    PASSWORD("pass password pwd"),
    PROTOCOL("protocol protocols type scheme proxytype"),
    COUNTRY("country countrycode geocountry");

    private final String names;

    Field(String names) {
      this.names = names;
    }

    static Optional<Field> named(String name) {
      String folded = Spelling.fold(name);
      return Set.of(values()).stream()
          .filter(field -> List.of(field.names.split(" ")).contains(folded))
          .findFirst();
    }
  }

  private final Map<Field, String> values = new EnumMap<>(Field.class);

  /** A country's code wins over its name; of other repeats, the first does. */
  void put(Field field, String value) {
    // Spreadsheets write a whole number as 8080.0.
    String text = field == Field.PORT ? value.strip().replaceFirst("[.,]0+$", "") : value.strip();
    if (!text.isEmpty() && (field != Field.COUNTRY || text.matches("[A-Za-z]{2}"))) {
      values.putIfAbsent(field, text);
    }
  }

  ProxySpec toSpec(ProxyEndpoint.Type usualType, Trust trust) {
    String host = values.get(Field.HOST);
    if (host == null) {
      throw ObolException.invalid("It has no host.", "");
    }
    String port = values.get(Field.PORT);
    String address =
        port == null || host.endsWith(":" + port) ? host : bracketed(host) + ":" + port;
    ProxyEndpoint endpoint = ProxyNotation.parse(address, type(usualType));
    if (values.containsKey(Field.PASSWORD)
        && !values.containsKey(Field.USERNAME)
        && endpoint.username() == null) {
      throw ObolException.invalid("It has a password but no user name.", "");
    }
    return ProxySpec.of(
            new ProxyEndpoint(
                endpoint.type(),
                endpoint.host(),
                endpoint.port(),
                values.getOrDefault(Field.USERNAME, endpoint.username()),
                values.getOrDefault(Field.PASSWORD, endpoint.password()),
                trust))
        .withCapabilities(Capabilities.USUAL.withGeoCountry(values.get(Field.COUNTRY)));
  }

  /**
   * In a list's protocol column, "https" means an HTTP proxy that can tunnel, not TLS to the proxy.
   */
  private ProxyEndpoint.Type type(ProxyEndpoint.Type usualType) {
    String protocol = values.getOrDefault(Field.PROTOCOL, "").toLowerCase(Locale.ROOT);
    if (protocol.contains("socks5")) {
      return ProxyEndpoint.Type.SOCKS5;
    }
    if (protocol.contains("socks4")) {
      return ProxyEndpoint.Type.SOCKS4;
    }
    return protocol.contains("http")
        ? ProxyEndpoint.Type.HTTP
        : ProxyEndpoint.Type.ofScheme(protocol).orElse(usualType);
  }

  private static String bracketed(String host) {
    return host.matches("[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:.]*") ? "[" + host + "]" : host;
  }
}
