package dev.obol.internal;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads users' files whole, within a limit, however they were saved. */
public final class TextFiles {
  private TextFiles() {}

  public static String read(Path file, int maxBytes) {
    return TextDecoder.decode(readBytes(file, maxBytes));
  }

  public static byte[] readBytes(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new ObolException(
            ErrorCode.TOO_LARGE,
            file + " is larger than the limit of " + maxBytes + " bytes.",
            "Split the file.");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new ObolException(
          ErrorCode.NOT_FOUND,
          "There is no file " + file + ".",
          "Check the path. For a tool it starts at the workspace, OBOL_WORKSPACE.",
          e);
    } catch (IOException e) {
      throw FileFaults.cannot("read", file, e, "Check the path and its permissions.");
    }
  }

  /** Removes the Markdown code fence around text pasted from a chat. Line numbers stay the same. */
  public static String withoutFence(String text) {
    return text.stripLeading().startsWith("```")
        ? text.replaceFirst("```\\w*+", "").replaceFirst("(?<=[\r\n])```\\s*+\\z", "")
        : text;
  }
}
