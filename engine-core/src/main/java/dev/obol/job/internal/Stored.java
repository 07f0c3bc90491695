package dev.obol.job.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FormatVersions;
import dev.obol.internal.Json;
import dev.obol.internal.PlainNumbers;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;

/** Reads back the JSON that Obol stored, which wraps what it parsed in a few more levels. */
public final class Stored {
  private static final JsonMapper READER =
      JsonMapper.builder(
              Json.factory()
                  .rebuild()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(2 * Json.MAX_DEPTH)
                          .maxStringLength(Integer.MAX_VALUE)
                          .build())
                  .build())
          .nodeFactory(PlainNumbers.NODES)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private Stored() {}

  public static JsonNode tree(byte[] json) {
    try {
      return READER.readTree(json);
    } catch (JacksonException unusual) {
      return treeOfText(json);
    }
  }

  /** The slower way, which also reads a name with half a surrogate pair. */
  private static JsonNode treeOfText(byte[] json) {
    try {
      return Json.read(READER, new String(json, UTF_8));
    } catch (JacksonException e) {
      throw damaged(e);
    }
  }

  public static <T> T read(byte[] json, Class<T> type) {
    return read(tree(json), type);
  }

  public static <T> T read(JsonNode json, Class<T> type) {
    try {
      return Json.mapper().treeToValue(json, type);
    } catch (JacksonException e) {
      throw damaged(e);
    }
  }

  /** Returns UTF-8 in which even half a surrogate pair survives, as an escape. */
  public static byte[] bytes(Object value) {
    return Json.mapper().writeValueAsBytes(value);
  }

  /** Reads an envelope, or refuses one whose {@code version} is newer than {@code known}. */
  static <T> T readVersioned(JsonNode tree, Class<T> type, String subject, int known) {
    FormatVersions.requireKnown(subject, tree.path("version").asLong(0), known);
    return read(tree, type);
  }

  private static ObolException damaged(JacksonException cause) {
    return new ObolException(
        ErrorCode.STORAGE,
        "A job's stored data cannot be read: " + Json.describe(cause),
        "Start the job again.",
        cause);
  }
}
