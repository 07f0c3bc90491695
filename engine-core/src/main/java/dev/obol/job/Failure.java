package dev.obol.job;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import org.jspecify.annotations.Nullable;

/**
 * A stored {@link ObolException}.
 *
 * @param status the HTTP status, if the site answered
 */
public record Failure(ErrorCode code, String message, String hint, @Nullable Integer status) {
  /** Keeps what can be stored: the cause and any other details are left out. */
  public static Failure of(ObolException failure) {
    return new Failure(
        failure.code(),
        failure.getMessage(),
        failure.hint(),
        failure.details().get("status") instanceof Integer status ? status : null);
  }

  /** Returns it in the form to throw. */
  public ObolException toException() {
    ObolException failure = new ObolException(code, message, hint);
    return status == null ? failure : failure.with("status", status);
  }
}
