package dev.obol.browser;

/**
 * A test of a string.
 *
 * @param text for {@link Mode#REGEX}, a JavaScript regular expression
 */
public record TextMatch(String text, Mode mode, boolean ignoreCase) {
  /** How much of the string must match. */
  public enum Mode {
    EXACT,
    PARTIAL,
    /** A part that neither starts nor ends inside a word. */
    WORD,
    REGEX
  }

  /** Matches the whole string. */
  public static TextMatch exact(String text) {
    return new TextMatch(text, Mode.EXACT, false);
  }

  /** Matches any part of it. */
  public static TextMatch partial(String text) {
    return new TextMatch(text, Mode.PARTIAL, false);
  }

  /** Matches a part that neither starts nor ends inside a word. */
  public static TextMatch word(String text) {
    return new TextMatch(text, Mode.WORD, false);
  }

  /** Searches with a JavaScript regular expression. */
  public static TextMatch regex(String pattern) {
    return new TextMatch(pattern, Mode.REGEX, false);
  }

  public TextMatch ignoringCase() {
    return new TextMatch(text, mode, true);
  }
}
