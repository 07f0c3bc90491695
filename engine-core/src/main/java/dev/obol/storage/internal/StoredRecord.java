package dev.obol.storage.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FormatVersions;
import java.time.Instant;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A value in storage, with where it came from. Its id is unique in the whole store. */
public record StoredRecord(
    int version,
    String id,
    String pipelineId,
    String nodeName,
    Instant storedAt,
    String schemaId,
    String sourceUrl,
    Map<String, String> metadata,
    JsonNode data) {
  public static final int VERSION = 1;

  /** Throws if something stored is in a format that this release does not know. */
  public static void checkVersion(int version, String subject) {
    if (version < 1) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          subject + " was not stored by Obol.",
          "Use a place of Obol's own.");
    }
    FormatVersions.requireKnown(subject, version, VERSION);
  }
}
