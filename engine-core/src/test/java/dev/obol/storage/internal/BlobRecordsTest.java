package dev.obol.storage.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.internal.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Records in a folder that ignores case, as those of macOS and Windows do. */
class BlobRecordsTest {
  private record IgnoringCase(NavigableMap<String, byte[]> files) implements Blobs {
    @Override
    public void put(String key, byte[] bytes) {
      files.put(key, bytes);
    }

    @Override
    public Optional<byte[]> get(String key) {
      return Optional.ofNullable(files.get(key));
    }

    @Override
    public List<String> list(String prefix, String after, int limit) {
      return files.tailMap(after, false).keySet().stream()
          .filter(key -> key.startsWith(prefix))
          .limit(limit)
          .toList();
    }

    @Override
    public void delete(String key) {
      files.remove(key);
    }
  }

  private final RecordStore store =
      new BlobRecords(new IgnoringCase(new TreeMap<>(String.CASE_INSENSITIVE_ORDER)));

  private void put(String pipeline, String id, int data) {
    store.put(
        new StoredRecord(
            1, id, pipeline, "node", Instant.EPOCH, "", "", Map.of(), Json.tree(data)));
  }

  @Test
  void anIdInAnotherCaseIsNotTakenForTheFirst() {
    put("shop", "aB", 1);

    assertThatThrownBy(() -> put("shop", "Ab", 2)).hasMessageContaining("differs only in case");
    assertThat(store.get("Ab")).isEmpty();
    assertThat(store.delete("Ab")).isFalse();
    assertThat(store.get("aB").orElseThrow().data().asInt()).isEqualTo(1);
  }

  @Test
  void aRecordThatMovesToAPipelineInAnotherCaseIsKept() {
    put("shop", "1", 1);
    put("Shop", "1", 2);

    assertThat(store.get("1").orElseThrow().data().asInt()).isEqualTo(2);
    assertThat(store.list(null, null, null, 9).entries()).hasSize(1);
  }
}
