package dev.obol.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingTest {
  private static final List<String> NAMES =
      List.of("feed", "read", "query", "limit", "max_pages", "url");

  @ParameterizedTest
  @CsvSource({
    "raed, Did you mean read?",
    "q, Did you mean query?",
    "maxPage, Did you mean max_pages?",
    "ulr, Did you mean url?",
    "zebra, ''",
    "'', ''"
  })
  void suggestsOnlyALikelyName(String typed, String suggestion) {
    assertThat(Spelling.suggestion(typed, NAMES).strip()).isEqualTo(suggestion);
  }
}
