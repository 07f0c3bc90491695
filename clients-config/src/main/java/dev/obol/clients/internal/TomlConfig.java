package dev.obol.clients.internal;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;

/**
 * The TOML form of Codex. JSON strings and arrays of them are valid TOML, so Json writes the
 * values.
 */
record TomlConfig() implements ConfigFormat {
  private static final String TABLE = "mcp_servers." + ENTRY;
  private static final String STRING = "\"(?:[^\"\\\\\\n]|\\\\.)*+\"|'[^'\\n]*+'";
  private static final Pattern VALUE =
      Pattern.compile("=\\s*(" + STRING + "|\\[(?:" + STRING + "|#.*|[\\s,])*+])");

  /** Codex would give up after 10 s, which a start that must build first can take. */
  private static final long STARTUP_TIMEOUT_SECS = 120;

  @Override
  public String merge(String existing, Launch launch) {
    TomlParseResult old = parse(existing);
    if (old.contains(TABLE + ".url")) {
      throw ConfigFormat.namesRemoteServer();
    }
    String withHeader =
        (existing.isBlank() ? "" : existing.stripTrailing() + "\n\n") + "[" + TABLE + "]\n";
    String merged = Toml.parse(withHeader).hasErrors() ? existing : withHeader;
    if (!old.contains(TABLE + ".startup_timeout_sec")
        && !old.contains(TABLE + ".startup_timeout_ms")) {
      merged = set(merged, "startup_timeout_sec", STARTUP_TIMEOUT_SECS);
    }
    merged = set(merged, "env.JAVA_HOME", launch.javaHome().toString());
    if (launch.replacesArguments(
        old.get(TABLE + ".args") instanceof TomlArray args && !args.isEmpty()
            ? args.get(0).toString()
            : null)) {
      merged = set(merged, "args", launch.args());
    }
    return set(merged, "command", launch.command().toString());
  }

  /** A table can be written in several ways, so this takes the first edit that has the effect. */
  private static String set(String text, String key, Object value) {
    String path = TABLE + "." + key;
    return edits(text, path, Json.write(value)).stream()
        .filter(edited -> holds(edited, path, value))
        .findFirst()
        .orElseThrow(() -> cannotEdit("there is no place for " + path));
  }

  private static List<String> edits(String text, String path, String value) {
    TomlParseResult toml = parse(text);
    List<String> edits = new ArrayList<>(List.of(text));
    TomlPosition old = toml.inputPositionOf(path);
    Matcher found = VALUE.matcher(text);
    if (old != null && found.find(offsetOf(text, old))) {
      edits.add(text.substring(0, found.start(1)) + value + text.substring(found.end(1)));
    }
    for (int dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
      TomlPosition table = toml.inputPositionOf(path.substring(0, dot));
      if (table != null) {
        edits.addAll(
            insertions(text, offsetOf(text, table), path.substring(dot + 1) + " = " + value));
      }
    }
    edits.add(path + " = " + value + "\n" + text);
    return edits;
  }

  /** Puts the member below the table's header, or within its braces. */
  private static List<String> insertions(String text, int table, String member) {
    String ended = text.endsWith("\n") ? text : text + "\n";
    int below = ended.indexOf('\n', table) + 1;
    int within = ended.indexOf('{', table) + 1;
    return List.of(
        new StringBuilder(ended).insert(below, member + "\n").toString(),
        new StringBuilder(ended).insert(within, " " + member + ",").toString(),
        new StringBuilder(ended).insert(within, " " + member + " ").toString());
  }

  private static boolean holds(String text, String path, Object value) {
    TomlParseResult toml = Toml.parse(text);
    Object held = toml.hasErrors() ? null : toml.get(path);
    return value.equals(held instanceof TomlArray array ? array.toList() : held);
  }

  private static int offsetOf(String text, TomlPosition position) {
    int offset = 0;
    for (int line = 1; line < position.line(); line++) {
      offset = text.indexOf('\n', offset) + 1;
    }
    return offset + position.column() - 1;
  }

  private static TomlParseResult parse(String text) {
    TomlParseResult toml = Toml.parse(text);
    if (toml.hasErrors()) {
      throw cannotEdit(toml.errors().get(0).toString());
    }
    return toml;
  }

  private static ObolException cannotEdit(String reason) {
    return ObolException.invalid(
        "It cannot be edited as TOML: " + reason + ".",
        "Mend the file, or add the entry that obol config prints without --write.");
  }
}
