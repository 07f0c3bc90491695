package dev.obol.extract;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormatSymbols;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the first number in text such as "$1,299.00", "1.299,00 €" or "4.5 out of 5". */
final class Numbers {
  private static final int MAX_TEXT = 10_000;
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?<sign>(?<![\\p{L}\\d])[-−–]\\p{Sc}?)?"
              + "(?<digits>\\d{1,3}(?:[ '’]\\d{3}(?!\\d)){1,20}(?:[.,]\\d{1,40})?"
              + "|\\d{1,100}(?:[.,]\\d{1,100}){0,20}|(?<![\\p{L}.])\\.\\d{1,40}|(?=[¼-¾⅐-⅞]))"
              + "(?: ?(?<fraction>[¼-¾⅐-⅞]))?"
              + "(?<exponent>[eE][-+]?\\d{1,2}(?![\\p{L}\\d]))?"
              + "(?<scale>[kKMB](?![\\p{L}\\d]))?");
  private static final Pattern GROUPED =
      Pattern.compile("\\d+|\\d{1,3}(?:[.,]\\d{2,3})*[.,]\\d{3}");

  /** In their plain forms, fractions and superscripts would run into the digits before them. */
  private static final Pattern SAFE_TO_NORMALIZE = Pattern.compile("\\P{No}+");

  private Numbers() {}

  /**
   * Returns the number with the digits it was written with.
   *
   * @param locale decides the one ambiguous form: a single separator before three digits
   */
  static Optional<BigDecimal> first(String text, Supplier<Locale> locale) {
    String start = text.substring(0, Math.min(text.length(), MAX_TEXT));
    Matcher found =
        NUMBER.matcher(
            SAFE_TO_NORMALIZE
                .matcher(start)
                .replaceAll(run -> Matcher.quoteReplacement(plain(run.group()))));
    if (!found.find()) {
      return Optional.empty();
    }
    String digits = found.group("digits");
    int point = decimalPoint(digits, locale);
    String whole = (point < 0 ? digits : digits.substring(0, point)).replaceAll("[ '’]", "");
    if (!whole.isEmpty() && !GROUPED.matcher(whole).matches()) {
      return Optional.empty();
    }
    BigDecimal number =
        new BigDecimal(
            "0"
                + whole.replaceAll("[.,]", "")
                + (point < 0 ? "" : "." + digits.substring(point + 1))
                + (found.group("exponent") == null ? "" : found.group("exponent")));
    number = number.add(fraction(found.group("fraction")));
    number = found.group("sign") == null ? number : number.negate();
    String scale = found.group("scale");
    int zeros = scale == null ? 0 : 3 * (1 + "KMB".indexOf(scale.toUpperCase(Locale.ROOT)));
    BigDecimal scaled = number.scaleByPowerOfTen(zeros);
    return Optional.of(scaled.setScale(Math.max(0, scaled.scale())));
  }

  private static BigDecimal fraction(@Nullable String symbol) {
    if (symbol == null) {
      return BigDecimal.ZERO;
    }
    String[] terms = plain(symbol).split("⁄", -1);
    return new BigDecimal(terms[0]).divide(new BigDecimal(terms[1]), new MathContext(4));
  }

  private static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC);
  }

  private static int decimalPoint(String digits, Supplier<Locale> locale) {
    int last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
    if (last < 0 || digits.indexOf(digits.charAt(last)) < last) {
      return -1;
    }
    if (!digits.matches("[1-9]\\d{0,2}[.,]\\d{3}")) {
      return last;
    }
    boolean commaIsDecimal =
        DecimalFormatSymbols.getInstance(locale.get()).getDecimalSeparator() == ',';
    return commaIsDecimal == (digits.charAt(last) == ',') ? last : -1;
  }
}
