package dev.obol.extract;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FormatVersions;
import dev.obol.internal.Json;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;

/**
 * How a page looked while a schema worked on it.
 *
 * @param fields by path; only those that nearly every record had
 */
record Layout(int version, ElementFingerprint root, int records, Map<String, Trace> fields) {
  static final int VERSION = 1;

  static Layout parse(String text) {
    JsonNode json = Json.parse(text, "The saved layout");
    FormatVersions.requireKnown("The saved layout", json.path("version").asInt(0), VERSION);
    try {
      return Json.mapper()
          .readerFor(Layout.class)
          .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .readValue(json);
    } catch (JacksonException e) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          "The saved layout is damaged: " + Json.describe(e),
          "Save it again.",
          e);
    }
  }
}
