package dev.obol.server.internal.cli;

import dev.obol.error.ObolException;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What to log, and in what form. Reading it loads no logging class.
 *
 * @param levels by the logger's name
 */
record LogSettings(Format format, Map<String, String> levels) {
  private static final Setting<Optional<String>> LEVELS = Setting.text("OBOL_LOG");
  private static final Setting<Format> FORMAT = Setting.choice("OBOL_LOG_FORMAT", Format.TEXT);
  private static final List<String> LEVEL_NAMES =
      List.of("off", "error", "warn", "info", "debug", "trace");

  enum Format {
    TEXT,
    JSON
  }

  /** {@code RUST_LOG} may be meant for other programs, so what Obol cannot use there is skipped. */
  static LogSettings of(Settings settings) {
    Optional<String> own = settings.get(LEVELS);
    Map<String, String> levels = new LinkedHashMap<>();
    for (String directive : own.orElse(settings.variable("RUST_LOG").orElse("")).split(",", -1)) {
      if (!directive.isBlank() && !apply(directive.strip(), levels) && own.isPresent()) {
        throw ObolException.invalid(
            LEVELS.name() + " has \"" + directive.strip() + "\", which names no level.",
            "Use " + String.join(", ", LEVEL_NAMES) + ", alone or as in obol_proxy=debug.");
      }
    }
    return new LogSettings(settings.get(FORMAT), levels);
  }

  /** Takes a level, a target with its level, or one of Obol's targets alone, for all its logs. */
  private static boolean apply(String directive, Map<String, String> levels) {
    String[] parts = directive.split("=", 2);
    if (parts.length == 1) {
      boolean isTarget = directive.startsWith("obol") || directive.startsWith("stygian");
      return apply(isTarget ? directive + "=trace" : "obol=" + directive, levels);
    }
    String level = parts[1].strip().toLowerCase(Locale.ROOT).replace("warning", "warn");
    if (!LEVEL_NAMES.contains(level)) {
      return false;
    }
    for (String logger : loggersOf(parts[0].strip())) {
      levels.put(logger, level);
    }
    return true;
  }

  /** Maps a target such as {@code obol_proxy} or {@code stygian_proxy} to its packages. */
  private static List<String> loggersOf(String target) {
    String subject = target.replaceFirst("^(?:obol|stygian)_?([a-z]*).*", "$1");
    if (subject.equals(target)) {
      return List.of(target);
    }
    return switch (subject) {
      case "" -> List.of("dev.obol");
      case "mcp" -> List.of("dev.obol.server");
      case "graph" ->
          List.of(
              "dev.obol.tools.graph",
              "dev.obol.fetch",
              "dev.obol.pipeline",
              "dev.obol.job",
              "dev.obol.crawl");
      default -> List.of("dev.obol." + subject, "dev.obol.tools." + subject);
    };
  }
}
