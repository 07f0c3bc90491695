package dev.obol.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;

/** The one way in which every stored format refuses what a later release wrote. */
public final class FormatVersions {
  private FormatVersions() {}

  /**
   * Throws {@code storage} if {@code found} is above {@code known}.
   *
   * @param subject what was stored, to start the message: "The record 7"
   */
  public static void requireKnown(String subject, long found, int known) {
    if (found > known) {
      throw new ObolException(
          ErrorCode.STORAGE,
          "%s was written by a newer Obol: it has format %d, and this one reads up to %d."
              .formatted(subject, found, known),
          "Upgrade Obol. Nothing was changed.");
    }
  }
}
