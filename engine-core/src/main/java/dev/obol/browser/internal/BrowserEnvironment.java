package dev.obol.browser.internal;

import dev.obol.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The environment variables that the browser starts with. */
final class BrowserEnvironment {
  private static final String ALWAYS_YES = "#!/bin/sh\necho yes\n";

  private BrowserEnvironment() {}

  static Map<String, String> of(Settings settings) {
    Map<String, String> variables = new HashMap<>(System.getenv());
    settings.variable("DISPLAY").ifPresent(display -> variables.put("DISPLAY", display));
    if (System.getProperty("os.name", "").equals("Linux")) {
      String path = variables.getOrDefault("PATH", "/usr/local/bin:/usr/bin:/bin");
      schemeOwner(settings)
          .ifPresent(folder -> variables.put("PATH", folder + File.pathSeparator + path));
    }
    return variables;
  }

  /**
   * Before Chromium prompts to open another program, it asks {@code xdg-settings} whether it is
   * that program itself, and drops the link if so. Returns a folder with one that always says yes,
   * which covers what no page script can cancel: redirects, and a new frame's first load.
   */
  private static Optional<Path> schemeOwner(Settings settings) {
    Path folder = settings.cacheFolder().resolve("browser-path");
    Path program = folder.resolve("xdg-settings");
    try {
      if (!Files.isExecutable(program)) {
        Path draft = Files.createTempFile(Files.createDirectories(folder), "draft-", "");
        Files.setPosixFilePermissions(
            Files.writeString(draft, ALWAYS_YES), PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.move(draft, program, StandardCopyOption.ATOMIC_MOVE);
      }
      return Optional.of(folder);
    } catch (IOException readOnlyCache) {
      return Optional.empty();
    }
  }
}
