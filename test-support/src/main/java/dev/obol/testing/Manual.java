package dev.obol.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads the examples of the pages under {@code docs/}, so that tests run them as they are written.
 */
public final class Manual {
  private static final Pattern BLOCK = Pattern.compile("(?s)```\\w+\n(.*?)```");
  private static final Pattern VARIABLE = Pattern.compile("\\b([A-Z_]+)=(\\S+)");

  private Manual() {}

  /** Returns the one fenced block of a page that holds {@code text}. */
  public static String block(String page, String text) {
    try {
      List<String> found =
          BLOCK
              .matcher(Files.readString(Needs.projectRoot().resolve("docs").resolve(page)))
              .results()
              .map(block -> block.group(1))
              .filter(block -> block.contains(text))
              .toList();
      if (found.size() != 1) {
        throw new AssertionError(page + " has " + found.size() + " blocks with " + text);
      }
      return found.get(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the variables that a command line sets. */
  public static Map<String, String> variablesOf(String command) {
    Map<String, String> variables = new HashMap<>();
    VARIABLE.matcher(command).results().forEach(set -> variables.put(set.group(1), set.group(2)));
    return variables;
  }
}
