package dev.obol.job.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;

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

  @Property(seed = "1")
  void aNewerEnvelopeIsRefused(@ForAll EnvelopeFormat format) {
    byte[] envelope = format.encode(new Task(2, "key", 0, 1, "", Json.object()));
    assertThatThrownBy(() -> Task.decode(envelope)).hasMessageContaining("newer Obol");
  }
}
