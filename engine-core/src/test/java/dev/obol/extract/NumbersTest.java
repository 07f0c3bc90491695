package dev.obol.extract;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          $1,299.00             | en | 1299.00
          1.299,00 €            | en | 1299.00
          1 299,5 kr            | en | 1299.5
          CHF 1'299.50          | en | 1299.50
          ₹12,34,567            | en | 1234567
          1,299                 | en | 1299
          1,299                 | de | 1.299
          1.299                 | de | 1299
          0.125                 | de | 0.125
          4.5 out of 5          | en | 4.5
          -$3.20                | en | -3.20
          −7 °C                 | en | -7
          SKU-42                | en | 42
          Rs.250                | en | 250
          .5                    | en | 0.5
          1.2k stars            | en | 1200
          5kg                   | en | 5
          1.5e3                 | en | 1500
          １２３円              | ja | 123
          12345678901234567890  | en | 12345678901234567890
          1.2.3                 | en |
          free                  | en |
          """)
  void readsNumbersAsPagesWriteThem(String text, String language, BigDecimal expected) {
    assertThat(Numbers.first(text, () -> Locale.forLanguageTag(language)).orElse(null))
        .isEqualTo(expected);
  }

  @Property(seed = "1", tries = 200)
  void readsBackAPriceFromAnyLocale(
      @ForAll @LongRange(min = -99_999_999_999L, max = 99_999_999_999L) long cents) {
    BigDecimal price = BigDecimal.valueOf(cents, 2);
    for (String tag : new String[] {"en-US", "de-DE", "fr-FR", "de-CH", "sv-SE"}) {
      String text = String.format(Locale.forLanguageTag(tag), "%,.2f", price);
      assertThat(Numbers.first(text, () -> Locale.ROOT)).contains(price);
    }
  }

  @ParameterizedTest
  @CsvSource({"1½ cups,1.5", "2 ¾,2.75", "⅓ cup,0.3333", "-1½,-1.5", "Paris¹ 12,12", "120²,120"})
  void aFractionOrFootnoteDoesNotJoinTheDigitsBeforeIt(String text, String number) {
    assertThat(Numbers.first(text, () -> Locale.ROOT).orElseThrow()).hasToString(number);
  }
}
