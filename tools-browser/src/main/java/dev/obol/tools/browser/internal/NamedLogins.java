package dev.obol.tools.browser.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.tool.ToolCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** One caller's saved logins. They are outside the workspace, where no other tool can read them. */
record NamedLogins(Path folder) {
  private static final String SUFFIX = ".json";
  private static final int MAX_LISTED = 20;

  static NamedLogins of(Engine engine, ToolCall call) {
    String owner =
        call.caller().equals(ToolCall.LOCAL_CALLER)
            ? call.caller()
            : HexFormat.of().formatHex(call.caller().getBytes(UTF_8));
    return new NamedLogins(engine.settings().home().resolve("logins").resolve(owner));
  }

  Path fileFor(String name) {
    if (!name.matches("\\w[\\w.@-]{0,79}")) {
      throw ObolException.invalid(
          "\"" + Spelling.shorten(name, 80) + "\" is not a name for a login.",
          "Use up to 80 letters, digits and . @ _ -.");
    }
    return folder.resolve(name + SUFFIX);
  }

  Path existing(String name) {
    Path file = fileFor(name);
    if (!Files.exists(file)) {
      List<String> saved = names();
      throw new ObolException(
          ErrorCode.NOT_FOUND,
          "No login is saved as " + name + ".",
          saved.isEmpty()
              ? "Log in, then call browser_session_save with that name."
              : "Choose from " + saved + ", or log in and call browser_session_save.");
    }
    return file;
  }

  private List<String> names() {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(file -> file.endsWith(SUFFIX))
          .map(file -> file.substring(0, file.length() - SUFFIX.length()))
          .sorted()
          .limit(MAX_LISTED)
          .toList();
    } catch (IOException noneSavedYet) {
      return List.of();
    }
  }
}
