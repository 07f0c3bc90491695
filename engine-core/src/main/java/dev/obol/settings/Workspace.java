package dev.obol.settings;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The only folder whose files tools may read or write. A path cannot leave it, through {@code ..}
 * or a symbolic link either.
 */
public final class Workspace {
  private static final Setting<Optional<String>> FOLDER = Setting.text("OBOL_WORKSPACE");

  private final Path root;
  private final boolean confined;

  private Workspace(Path root, boolean confined) {
    this.root = root;
    this.confined = confined;
  }

  /** Returns {@code OBOL_WORKSPACE}, by default {@code files} in the home folder. */
  public static Workspace of(Settings settings) {
    return new Workspace(
        settings.get(FOLDER).map(settings::path).orElseGet(() -> settings.home().resolve("files")),
        true);
  }

  /** Returns the current directory with no confinement, for paths that a person typed. */
  public static Workspace unconfined() {
    return unconfined(Path.of(""));
  }

  /** As {@link #unconfined()}, with relative paths starting at {@code folder}. */
  public static Workspace unconfined(Path folder) {
    return new Workspace(folder.toAbsolutePath(), false);
  }

  public boolean isConfined() {
    return confined;
  }

  public Path root() {
    return root;
  }

  /** Returns the absolute form of {@code path}, which need not exist, or throws {@code denied}. */
  public Path resolve(String path) {
    try {
      Path resolved = root.resolve(path).normalize();
      if (confined && !withoutLinks(resolved).startsWith(withoutLinks(root))) {
        throw outside(path);
      }
      return resolved;
    } catch (InvalidPathException e) {
      throw ObolException.invalid(
          "Not a valid path: " + e.getReason() + ".", "Give a plain file name.");
    } catch (IOException danglingLink) {
      throw outside(path);
    }
  }

  /** As {@link #resolve}, and creates the folders above the file. */
  public Path resolveForWriting(String path) {
    Path file = resolve(path);
    Path folder = file.getParent();
    try {
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return file;
    } catch (IOException e) {
      throw FileFaults.cannot("create the folder", folder, e, "Choose another path.");
    }
  }

  private static Path withoutLinks(Path path) throws IOException {
    Path existing = path;
    while (existing != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
      existing = existing.getParent();
    }
    return existing == null ? path : existing.toRealPath().resolve(existing.relativize(path));
  }

  private ObolException outside(String path) {
    return new ObolException(
        ErrorCode.DENIED,
        "The path " + path + " is outside the workspace " + root + ".",
        "Use a relative path inside it, or set OBOL_WORKSPACE to the folder that tools may use.");
  }
}
