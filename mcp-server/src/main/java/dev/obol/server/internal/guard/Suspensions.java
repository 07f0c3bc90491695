package dev.obol.server.internal.guard;

import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import dev.obol.internal.PrivateFiles;
import dev.obol.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The tools and callers that are suspended: one empty file for each, in a folder of the home. Every
 * server that shares the home sees a change at its next call.
 */
public final class Suspensions {
  /** Stands for every tool. */
  public static final String ALL = "all";

  private final Path folder;

  public Suspensions(Settings settings) {
    this.folder = settings.home().resolve("suspended");
  }

  public boolean has(String name) {
    return folder.resolve(name.toLowerCase(Locale.ROOT)).toFile().exists();
  }

  public List<String> list() {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : Arrays.stream(names).sorted().toList();
  }

  public void set(String name, boolean suspended) {
    if (!name.matches("[\\w-]+")) {
      throw ObolException.invalid(
          "\"" + name + "\" is not the name of a tool or key.", "Use letters, digits, _ and -.");
    }
    Path marker = folder.resolve(name.toLowerCase(Locale.ROOT));
    try {
      if (suspended) {
        PrivateFiles.createIfMissing(marker);
      } else {
        Files.deleteIfExists(marker);
      }
    } catch (IOException e) {
      throw FileFaults.cannot("change", marker, e, "Check the permissions of OBOL_HOME.");
    }
  }
}
