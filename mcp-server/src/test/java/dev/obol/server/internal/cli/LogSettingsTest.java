package dev.obol.server.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Warning | {dev.obol=warn}",
        "warn, okhttp3 = debug, | {dev.obol=warn, okhttp3=debug}",
        "stygian_mcp | {dev.obol.server=trace}",
        "stygian_proxy::health=off | {dev.obol.proxy=off, dev.obol.tools.proxy=off}"
      })
  void readsLevelsAndTargets(String given, String levels) {
    assertThat(read("OBOL_LOG", given).levels()).hasToString(levels);
  }

  @Test
  void refusesItsOwnBadValuesButNotThoseOfOtherPrograms() {
    assertThat(read("RUST_LOG", "warn,hyper").levels()).hasToString("{dev.obol=warn}");
    assertThatThrownBy(() -> read("OBOL_LOG", "warn,obol=debgu")).hasMessageContaining("debgu");
    assertThatThrownBy(() -> read("OBOL_LOG_FORMAT", "xml")).hasMessageContaining("xml");
  }

  private static LogSettings read(String name, String value) {
    return LogSettings.of(Settings.of(Map.of(name, value)));
  }
}
