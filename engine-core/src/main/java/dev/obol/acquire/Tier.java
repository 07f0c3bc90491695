package dev.obol.acquire;

import java.util.Locale;
import java.util.Optional;

/** The ways to get a page, the cheapest first. */
public enum Tier {
  HTTP_PLAIN,
  /** HTTP with a browser's TLS handshake and headers. */
  HTTP_TLS_PROFILED,
  /** A browser at the default stealth level. */
  BROWSER_BASIC,
  /** A browser at the advanced stealth level, which waits longer for a challenge to pass. */
  BROWSER_ADVANCED;

  /** Returns the tier above, or nothing at the top. */
  public Optional<Tier> next() {
    return switch (this) {
      case HTTP_PLAIN -> Optional.of(HTTP_TLS_PROFILED);
      case HTTP_TLS_PROFILED -> Optional.of(BROWSER_BASIC);
      case BROWSER_BASIC -> Optional.of(BROWSER_ADVANCED);
      case BROWSER_ADVANCED -> Optional.empty();
    };
  }

  public boolean usesBrowser() {
    return compareTo(BROWSER_BASIC) >= 0;
  }

  /** Returns the tier as results spell it, such as {@code http_plain}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }

  Tier atMost(Tier other) {
    return compareTo(other) <= 0 ? this : other;
  }

  Tier atLeast(Tier other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
