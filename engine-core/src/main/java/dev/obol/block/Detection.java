package dev.obol.block;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import java.util.List;
import java.util.Locale;

/**
 * What a response says about anti-bot protection. A provider alone is no block: many ordinary pages
 * come through one.
 *
 * @param provider such as {@code Cloudflare}, or {@link #UNKNOWN}
 * @param confidence in the provider, from 0 to 1: a ranking of the evidence, not a measured chance
 * @param evidence the signs that were found, which never quote a cookie's or a header's own value
 */
public record Detection(String provider, Kind kind, double confidence, List<String> evidence) {
  /** The provider when no known product left a sign. */
  public static final String UNKNOWN = "Unknown";

  /** What stands in for the content. */
  public enum Kind {
    /** Nothing: the response is the site's own answer. */
    NONE,
    /** A refusal with nothing to solve. */
    DENIAL,
    /** A script that a browser may pass by itself. */
    CHALLENGE,
    /** A test for a person. */
    CAPTCHA
  }

  /** Copies the evidence. */
  public Detection {
    evidence = List.copyOf(evidence);
  }

  /** Returns whether something stands in for the content. */
  public boolean blocked() {
    return kind != Kind.NONE;
  }

  /** Returns the block in a few words, such as "a CAPTCHA (DataDome)". */
  public String summary() {
    String what =
        switch (kind) {
          case NONE -> "no block";
          case DENIAL -> "a block page";
          case CHALLENGE -> "a bot challenge";
          case CAPTCHA -> "a CAPTCHA";
        };
    return what + " (" + (provider.equals(UNKNOWN) ? "unknown vendor" : provider) + ")";
  }

  /** Returns how a person can carry on. */
  public String nextStep() {
    String byHand =
        "open the page in a headed browser (OBOL_HEADLESS=false) or your own (browser_attach), pass"
            + " the check by hand, then keep the login with browser_session_save.";
    return switch (kind) {
      case CAPTCHA -> "Obol never solves a CAPTCHA. To carry on, " + byHand;
      case CHALLENGE -> "To carry on, " + byHand;
      case DENIAL, NONE ->
          "The site refuses this client or address. Use its API or ask its owner for access;"
              + " graph_charon_analyze_and_plan diagnoses a HAR of the visit.";
    };
  }

  /** Returns the {@code blocked} error for a response from {@code url}. */
  public ObolException toFailure(String url, int status) {
    return new ObolException(
            ErrorCode.BLOCKED,
            "%s answered with %s in place of the content. Evidence: %s."
                .formatted(Urls.forMessage(url), summary(), String.join("; ", evidence)),
            nextStep())
        .with("vendor", provider)
        .with("kind", kind.name().toLowerCase(Locale.ROOT))
        .with("confidence", confidence)
        .with("evidence", evidence)
        .with("status", status);
  }
}
