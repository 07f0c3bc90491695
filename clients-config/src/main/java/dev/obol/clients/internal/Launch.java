package dev.obol.clients.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a client starts Obol. Both paths are absolute, since clients give servers next to no
 * environment.
 */
public record Launch(Path command, List<String> args, Path javaHome) {
  /**
   * Returns whether an existing entry's arguments give way to these: they do if there are some
   * here, or if they were meant for another command, such as {@code java -jar}.
   */
  boolean replacesArguments(@Nullable String firstExisting) {
    return !args.isEmpty() || (firstExisting != null && !firstExisting.matches("serve|--.*"));
  }
}
