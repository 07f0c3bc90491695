package dev.obol.job.internal;

import dev.obol.internal.Json;
import java.util.Map;
import java.util.TreeMap;
import okio.ByteString;
import tools.jackson.databind.JsonNode;

/** Makes short stable keys for seen sets, caches and change detection. */
public final class Digest {
  private Digest() {}

  /** Returns 128 bits of the SHA-256 of a value's JSON, in hexadecimal. */
  public static String of(Object value) {
    return ByteString.of(Stored.bytes(value)).sha256().substring(0, 16).hex();
  }

  /** As {@link #of}, but the order of an object's members does not count. That of a map varies. */
  public static String ofUnordered(Object value) {
    return of(sorted(Json.tree(value)));
  }

  private static JsonNode sorted(JsonNode json) {
    if (json.isArray()) {
      return Json.array().addAll(json.valueStream().map(Digest::sorted).toList());
    }
    if (!json.isObject()) {
      return json;
    }
    Map<String, JsonNode> members = new TreeMap<>();
    json.forEachEntry((name, member) -> members.put(name, sorted(member)));
    return Json.object().setAll(members);
  }
}
