package dev.obol.clients.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import dev.obol.internal.TextDecoder;
import dev.obol.internal.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/** Merges Obol's entry into a client's file on disk. */
public final class ConfigFile {
  private static final int MAX_BYTES = 64 << 20;

  /**
   * Whether the file changed, and where its earlier content went.
   *
   * @param converted whether it was not UTF-8, so that its encoding may have been guessed
   */
  public record Outcome(boolean changed, Optional<Path> backup, boolean converted) {}

  private ConfigFile() {}

  /**
   * A file that cannot be understood is left alone. A link is followed, and permissions are kept.
   */
  public static Outcome write(Path file, Client client, Launch launch) {
    try {
      if (!Files.exists(file)) {
        Path created =
            Files.isSymbolicLink(file) ? file.resolveSibling(Files.readSymbolicLink(file)) : file;
        Files.createDirectories(created.toAbsolutePath().resolveSibling(""));
        Files.writeString(file, client.merge("", launch));
        return new Outcome(true, Optional.empty(), false);
      }
      Path real = file.toRealPath();
      byte[] bytes = TextFiles.readBytes(real, MAX_BYTES);
      String existing = TextDecoder.decode(bytes);
      String merged = client.merge(existing, launch);
      if (merged.equals(existing)) {
        return new Outcome(false, Optional.empty(), false);
      }
      Path backup =
          Files.copy(real, unusedSibling(real, ".bak"), StandardCopyOption.COPY_ATTRIBUTES);
      Path draft =
          Files.copy(real, unusedSibling(real, ".new"), StandardCopyOption.COPY_ATTRIBUTES);
      Files.move(Files.writeString(draft, merged), real, StandardCopyOption.ATOMIC_MOVE);
      return new Outcome(true, Optional.of(backup), !new String(bytes, UTF_8).endsWith(existing));
    } catch (IOException e) {
      throw FileFaults.cannot("write", file, e, "Check its permissions.");
    } catch (ObolException e) {
      throw new ObolException(e.code(), file + " was not changed. " + e.getMessage(), e.hint(), e);
    }
  }

  private static Path unusedSibling(Path file, String suffix) {
    Path sibling = file.resolveSibling(file.getFileName() + suffix);
    for (int number = 2; Files.exists(sibling); number++) {
      sibling = file.resolveSibling(file.getFileName() + suffix + number);
    }
    return sibling;
  }
}
