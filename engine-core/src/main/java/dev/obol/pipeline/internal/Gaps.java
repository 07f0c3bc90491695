package dev.obol.pipeline.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.pipeline.ServiceCall;

/** Lets a service that has no use for empty input tell a skipped node from a faulty definition. */
public final class Gaps {
  private Gaps() {}

  /** Skips the node if its input is missing because the nodes before it gave no output. */
  public static void skipAfterOne(ServiceCall call) {
    if (call.input().isMissingNode() && call instanceof NodeCall node && node.isAfterGap()) {
      throw new ObolException(
          ErrorCode.UNAVAILABLE, "It needs input.", "The nodes before it gave no output.");
    }
  }
}
