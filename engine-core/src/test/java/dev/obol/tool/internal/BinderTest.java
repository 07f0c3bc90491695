package dev.obol.tool.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.tool.Arg;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinderTest {
  enum Mode {
    FAST,
    ADD_BINDING
  }

  record Step(String action, @Nullable Step then) {}

  record Args(
      @Arg(value = "Where", aliases = "loc") String url,
      @Arg(byDefault = "30", min = 1, max = 60) int timeoutSecs,
      @Nullable Boolean deep,
      @Nullable Mode mode,
      @Arg(byDefault = "[]") List<Step> steps,
      @Nullable Map<String, String> headers) {}

  @Test
  void fillsDefaultsAndTreatsNullAsMissing() {
    assertThat(bind("{'loc': 'u', 'timeout_secs': null}"))
        .isEqualTo(new Args("u", 30, null, null, List.of(), null));
  }

  record Paging(@Arg(byDefault = "10", max = 99) int limit, @Nullable String cursor) {}

  record Listing(String name, @Inline Paging paging, @Nullable Mode mode) {}

  @Test
  void theArgumentsOfAnInlineRecordStandBesideTheOthers() {
    assertThat(
            Binder.bind(
                Json.tree(Map.of("name", "n", "cursor", "c", "mode", "fast")), Listing.class))
        .isEqualTo(new Listing("n", new Paging(10, "c"), Mode.FAST));
    assertThat(Schemas.of(Listing.class).path("properties").propertyNames())
        .containsExactly("name", "limit", "cursor", "mode");
    assertThatThrownBy(
            () -> Binder.bind(Json.tree(Map.of("name", "n", "limit", 100)), Listing.class))
        .hasMessageStartingWith("The argument limit must be at most 99");
  }

  @Test
  void acceptsValuesSentAsStrings() {
    assertThat(
            bind(
                "{'url': 7, 'timeout_secs': '5.0', 'deep': 'True', 'mode': 'addBinding', 'steps': '[{\\'action\\': \\'go\\'}]', 'headers': '{\\'a\\': 1}'}"))
        .isEqualTo(
            new Args(
                "7", 5, true, Mode.ADD_BINDING, List.of(new Step("go", null)), Map.of("a", "1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{} | The argument url is missing.",
        "{'url': 'u', 'timeout': 1} | Unknown argument timeout. Did you mean timeout_secs?",
        "{'url': 'u', 'timeout_secs': 0} | The argument timeout_secs must be from 1 to 60, not 0.",
        "{'url': 'u', 'timeout_secs': 1.5} | The argument timeout_secs must be a whole number, not 1.5.",
        "{'url': 'u', 'timeout_secs': 1e999999} | The argument timeout_secs must be a whole number of an ordinary size, not 1E+999999.",
        "{'url': []} | The argument url must be a string, not [].",
        "{'url': 'u', 'mode': 1} | The argument mode must be one of fast, add_binding, not 1.",
        "{'url': 'u', 'steps': [{'acton': 'go'}]} | Unknown argument steps[0].acton. Did you mean action?",
        "{'url': 'u', 'loc': 'v'} | The argument url is given under two names, with different values."
      })
  void saysWhatIsWrong(String json, String message) {
    assertThatThrownBy(() -> bind(json)).hasMessage(message);
  }

  @Test
  void theSchemaFollowsTheRecord() {
    var schema = Schemas.of(Args.class);
    assertThat(schema.get("required").toString()).isEqualTo("[\"url\"]");
    assertThat(schema.at("/properties/timeout_secs").toString())
        .isEqualTo("{\"type\":\"integer\",\"default\":30}");
    assertThat(schema.at("/properties/steps/items/properties/then").toString())
        .isEqualTo("{\"type\":\"object\"}");
  }

  private static Args bind(String json) {
    return Binder.bind(Json.parse(json.replace('\'', '"'), "Test"), Args.class);
  }

  @Test
  void makesNoWildGuessAndListsTheChoicesOfAMissingArgument() {
    record Wait(DayOfWeek day, @Nullable Integer maxAgeSecs) {}
    assertThatThrownBy(() -> Binder.bind(Json.object().put("timeout_secs", 1), Wait.class))
        .hasMessage("Unknown argument timeout_secs.");
    assertThatThrownBy(() -> Binder.bind(Json.object(), Wait.class))
        .isInstanceOfSatisfying(
            ObolException.class,
            e -> assertThat(e.hint()).startsWith("Add day: one of monday, tuesday"));
  }
}
