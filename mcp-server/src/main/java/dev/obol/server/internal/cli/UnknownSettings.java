package dev.obol.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.server.internal.guard.Access;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import dev.obol.tool.Tool;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

/** Finds misspelt settings, which nothing would ever read. The known names come from the manual. */
final class UnknownSettings {
  private UnknownSettings() {}

  /** Returns a sentence for each name that starts like a setting and is none. */
  static List<String> among(Collection<String> names) {
    if (names.isEmpty()) {
      return List.of();
    }
    List<String> known = known();
    return names.stream()
        .filter(name -> name.startsWith("OBOL_"))
        .filter(
            name ->
                known.stream()
                    .noneMatch(
                        each -> each.endsWith("_") ? name.startsWith(each) : name.equals(each)))
        .sorted()
        .map(
            name ->
                name
                    + " is not a setting. Did you mean "
                    + Spelling.nearest(name, known).orElseThrow()
                    + "?")
        .toList();
  }

  /** Returns a sentence for each entry of an allow or deny list that covers no tool. */
  static List<String> inToolLists(Settings settings) {
    List<String> problems = new ArrayList<>();
    for (String name : settings.names()) {
      if (name.startsWith("OBOL_")
          && (name.endsWith("_ALLOW_TOOLS") || name.endsWith("_DENY_TOOLS"))) {
        List<Tool<?>> tools = ToolsCommand.builtIn();
        for (String entry : settings.get(Setting.list(name))) {
          if (tools.stream().noneMatch(tool -> Access.covers(List.of(entry), tool))) {
            problems.add(
                name + " lists " + entry + ", which matches no tool." + suggestion(entry, tools));
          }
        }
      }
    }
    return problems;
  }

  private static String suggestion(String entry, List<Tool<?>> tools) {
    List<String> names = tools.stream().map(Tool::name).toList();
    return names.stream().anyMatch(name -> name.startsWith(entry + "_"))
        ? " Did you mean " + entry + "_*?"
        : Spelling.suggestion(entry, names);
  }

  private static List<String> known() {
    try (InputStream in =
        Objects.requireNonNull(UnknownSettings.class.getResourceAsStream("settings.txt"))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw ObolException.from(e);
    }
  }
}
