package dev.obol.clients.internal;

import dev.obol.error.ObolException;
import dev.obol.internal.Platform;
import dev.obol.internal.Spelling;
import dev.obol.settings.Settings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** An MCP client: where it keeps its servers, and in what form. */
public enum Client {
  CLAUDE_DESKTOP("claude", new JsonConfig("mcpServers", false)),
  CLAUDE_CODE("claudecode", new JsonConfig("mcpServers", true)),
  VSCODE("code", new JsonConfig("servers", true)),
  CURSOR("cursor", new JsonConfig("mcpServers", true)),
  GEMINI_CLI("gemini", new JsonConfig("mcpServers", false)),
  CODEX("codexcli", new TomlConfig());

  private static final String CLAUDE_FILE = "Claude/claude_desktop_config.json";

  private final String nickname;

  @SuppressWarnings("ImmutableEnumChecker") // Both formats are records of constants.
  private final ConfigFormat format;

  Client(String nickname, ConfigFormat format) {
    this.nickname = nickname;
    this.format = format;
  }

  /** Returns the client with this name, in any spelling. */
  public static Client named(String name) {
    String folded = Spelling.fold(name);
    return Arrays.stream(values())
        .filter(
            client -> Spelling.fold(client.name()).equals(folded) || client.nickname.equals(folded))
        .findFirst()
        .orElseThrow(
            () ->
                ObolException.invalid(
                    "There is no client named " + name + ".",
                    "Choose one of " + String.join(", ", ids()) + "."));
  }

  public static List<String> ids() {
    return Arrays.stream(values()).map(Client::id).toList();
  }

  /** Returns the name on the command line, such as {@code claude-desktop}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Returns {@code existing}, which may be empty, with Obol's entry added or brought up to date.
   */
  public String merge(String existing, Launch launch) {
    String merged = format.merge(existing, launch);
    return existing.contains("\r\n") ? merged.replaceAll("\r?\n", "\r\n") : merged;
  }

  /** Returns the file that holds this user's servers. */
  public Path userFile(Settings settings) {
    return switch (this) {
      case CLAUDE_DESKTOP ->
          packagedClaudeFile(settings).orElse(applicationData(settings).resolve(CLAUDE_FILE));
      case CLAUDE_CODE ->
          settings.path(settings.variable("CLAUDE_CONFIG_DIR").orElse("~")).resolve(".claude.json");
      case VSCODE -> applicationData(settings).resolve("Code/User/mcp.json");
      case CURSOR -> settings.path("~/.cursor/mcp.json");
      case GEMINI_CLI -> settings.path("~/.gemini/settings.json");
      case CODEX ->
          settings.path(settings.variable("CODEX_HOME").orElse("~/.codex")).resolve("config.toml");
    };
  }

  /** Installed on Windows as an MSIX package, Claude reads the package's own copy if it has one. */
  private static Optional<Path> packagedClaudeFile(Settings settings) {
    return settings
        .variable("LOCALAPPDATA")
        .map(
            folder ->
                new File(folder, "Packages").listFiles((in, name) -> name.startsWith("Claude_")))
        .stream()
        .flatMap(Arrays::stream)
        .map(folder -> folder.toPath().resolve("LocalCache/Roaming").resolve(CLAUDE_FILE))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static Path applicationData(Settings settings) {
    return settings.path(
        switch (Platform.current()) {
          case WINDOWS -> settings.variable("APPDATA").orElse("~/AppData/Roaming");
          case MAC -> "~/Library/Application Support";
          case UNIX -> settings.variable("XDG_CONFIG_HOME").orElse("~/.config");
        });
  }
}
