package dev.obol.proxy;

import dev.obol.error.ObolException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a proxy is declared to do, or what a caller needs of one. Obol does not verify it. Start
 * from {@link #NONE} or {@link #USUAL}; each {@code with} method returns a copy. Immutable.
 */
public final class Capabilities {
  /** As a requirement, every proxy meets it. */
  public static final Capabilities NONE = new Capabilities(false, false, false, null);

  /** What a proxy is taken to do when nothing is said: it can tunnel HTTPS. */
  public static final Capabilities USUAL = NONE.withHttpsConnect(true);

  private final boolean httpsConnect;
  private final boolean socks5Udp;
  private final boolean http3Tunnel;
  private final @Nullable String geoCountry;

  private Capabilities(
      boolean httpsConnect, boolean socks5Udp, boolean http3Tunnel, @Nullable String geoCountry) {
    this.httpsConnect = httpsConnect;
    this.socks5Udp = socks5Udp;
    this.http3Tunnel = http3Tunnel;
    this.geoCountry = geoCountry;
  }

  public Capabilities withHttpsConnect(boolean tunnels) {
    return new Capabilities(tunnels, socks5Udp, http3Tunnel, geoCountry);
  }

  public Capabilities withSocks5Udp(boolean relays) {
    return new Capabilities(httpsConnect, relays, http3Tunnel, geoCountry);
  }

  public Capabilities withHttp3Tunnel(boolean tunnels) {
    return new Capabilities(httpsConnect, socks5Udp, tunnels, geoCountry);
  }

  /** Takes the ISO 3166-1 alpha-2 code of the exit, in either case, or null for none. */
  public Capabilities withGeoCountry(@Nullable String country) {
    String code = country == null ? null : country.strip().toUpperCase(Locale.ROOT);
    if (code != null && !code.matches("[A-Z]{2}")) {
      throw ObolException.invalid(
          "A country must be a two-letter code.", "Use ISO 3166-1 alpha-2, such as US or DE.");
    }
    return new Capabilities(httpsConnect, socks5Udp, http3Tunnel, code);
  }

  public boolean httpsConnect() {
    return httpsConnect;
  }

  public boolean socks5Udp() {
    return socks5Udp;
  }

  public boolean http3Tunnel() {
    return http3Tunnel;
  }

  /** Returns the code in upper case. */
  public Optional<String> geoCountry() {
    return Optional.ofNullable(geoCountry);
  }

  boolean meets(Capabilities required) {
    return (httpsConnect || !required.httpsConnect)
        && (socks5Udp || !required.socks5Udp)
        && (http3Tunnel || !required.http3Tunnel)
        && (required.geoCountry == null || required.geoCountry.equals(geoCountry));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Capabilities that && meets(that) && that.meets(this);
  }

  @Override
  public int hashCode() {
    return Objects.hash(httpsConnect, socks5Udp, http3Tunnel, geoCountry);
  }
}
