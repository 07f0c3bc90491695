package dev.obol.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;

/** Puts a failed file operation into words, since the JDK often gives only a class and a path. */
public final class FileFaults {
  private FileFaults() {}

  /**
   * Returns a {@code storage} failure such as "Cannot write /a/b: permission denied (/a)."
   *
   * @param action the words between "Cannot" and the path
   */
  public static ObolException cannot(String action, Path path, Exception cause, String hint) {
    String culprit = cause instanceof FileSystemException fault ? fault.getFile() : null;
    String where = culprit == null || culprit.equals(path.toString()) ? "" : " (" + culprit + ")";
    return new ObolException(
        ErrorCode.STORAGE,
        "Cannot " + action + " " + path + ": " + reason(cause) + where + ".",
        hint,
        cause);
  }

  private static String reason(Exception cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (cause instanceof FileAlreadyExistsException
        || cause instanceof NotDirectoryException) {
      return "a file is in the way";
    } else if (cause instanceof DirectoryNotEmptyException) {
      return "a folder is in the way";
    } else if (cause instanceof FileSystemException fault && fault.getReason() != null) {
      return fault.getReason().toLowerCase(Locale.ROOT);
    }
    return Objects.requireNonNullElseGet(cause.getMessage(), cause::toString);
  }
}
