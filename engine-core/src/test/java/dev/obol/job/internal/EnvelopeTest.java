package dev.obol.job.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import tools.jackson.databind.JsonNode;

class EnvelopeTest {
  @Property(seed = "1", tries = 200)
  void everyFormatKeepsATaskWhole(
      @ForAll EnvelopeFormat format,
      @ForAll @CharRange(from = 0, to = 0xffff) String text,
      @ForAll long priority,
      @ForAll BigDecimal decimal) {
    Task task = Task.of(text, priority, Map.of("é" + text, List.of(text, priority, decimal, true)));
    assertThat(Task.decode(format.encode(task)).payload().propertyNames())
        .containsExactly("é" + text);
    assertThat(Task.decode(format.encode(task))).isEqualTo(Task.decode(task.encode()));
  }

  @Property(seed = "1", tries = 300)
  void aDamagedEnvelopeIsReadOrRefusedClearly(@ForAll int position, @ForAll byte value) {
    byte[] envelope =
        EnvelopeFormat.MSGPACK.encode(Task.of("key", 1, Map.of("a", List.of(1.5, "é"))));
    envelope[Math.floorMod(position, envelope.length)] = value;
    try {
      assertThat(Task.decode(envelope).encode()).isNotEmpty();
    } catch (ObolException refused) {
      assertThat(refused.code()).isEqualTo(ErrorCode.STORAGE);
    }
  }

  @Property(seed = "1")
  void halfASurrogatePairSurvivesInANameAndAValue(@ForAll EnvelopeFormat format) {
    Task task = Task.of("key", 0, Map.of("a\ud83d", "\ude00b", "\ude00", "\ud83dx 😀"));
    assertThat(Task.decode(format.encode(task))).isEqualTo(task);
  }

  /** These are also the messages of Kafka, and the dead letters that other programs read. */
  @Property(seed = "1")
  void formatOneIsReadAndWrittenAsItWasReleased(@ForAll EnvelopeFormat format) throws IOException {
    String url = "https://a.test/é";
    JsonNode payload =
        Json.parse(
            "{\"url\":\""
                + url
                + "\",\"all\":[1.50,12345678901234567890,\"\\ud800\",null,true,{}]}",
            "It");
    Task task = new Task(1, url, -3, 2, "eu", payload);
    try (InputStream fixture =
        getClass()
            .getResourceAsStream("/stored/task-1." + format.name().toLowerCase(Locale.ROOT))) {
      byte[] stored = fixture.readAllBytes();
      assertThat(Task.decode(stored)).isEqualTo(task);
      assertThat(format.encode(task)).isEqualTo(stored);
    }
  }

  @Property(seed = "1")
  void aNewerEnvelopeIsRefused(@ForAll EnvelopeFormat format) {
    byte[] envelope = format.encode(new Task(2, "key", 0, 1, "", Json.object()));
    assertThatThrownBy(() -> Task.decode(envelope)).hasMessageContaining("newer Obol");
  }
}
