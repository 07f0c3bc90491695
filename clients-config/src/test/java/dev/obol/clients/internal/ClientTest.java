package dev.obol.clients.internal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.settings.Settings;
import dev.obol.testing.Needs;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

class ClientTest {
  private static final Launch LAUNCH =
      new Launch(Path.of("/path/to/obol/bin/obol"), List.of(), Path.of("/path/to/jdk"));
  private static final Launch MOVED =
      new Launch(Path.of("/my \"new\" place/obol"), List.of("--tools", "lean"), Path.of("/jdk25"));

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void theSamplesAreWhatItWrites(Client client) throws Exception {
    String name = client.id() + (client == Client.CODEX ? ".toml" : ".json");
    String sample =
        Files.readString(Needs.projectRoot().resolve("clients-config/samples").resolve(name));
    assertThat(client.merge("", LAUNCH)).isEqualTo(sample);
    assertThat(client.merge(sample, LAUNCH)).isEqualTo(sample);
  }

  @Test
  void keepsCommentsAndOtherServers() {
    String mine =
        "// my servers\n{\n  \"servers\": { // keep\n    \"other\": {\"command\": \"x\"}, /* é */\n  },\n}\n";
    String merged = Client.VSCODE.merge(mine, LAUNCH);
    assertThat(merged)
        .startsWith("// my servers\n")
        .contains("// keep\n    \"other\": {\"command\": \"x\"}, /* é */\n  },\n}\n");
    assertThat(new JsoncDocument(merged).hasObject(List.of("servers", "obol", "env"))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "// only a comment",
        "{ // open\n}",
        "{\"mcpServers\": null}",
        "{\"a\": {\"mcpServers\": {}}}",
        "{\"mcpServers\":{}}"
      })
  void findsAPlaceInAnyFile(String existing) {
    assertThat(
            new JsoncDocument(Client.CURSOR.merge(existing, LAUNCH))
                .hasObject(List.of("mcpServers", "obol")))
        .isTrue();
  }

  @Test
  void anExistingEntryKeepsWhatTheUserAdded() {
    String mine =
        "{\"mcpServers\": {\"obol\": {\"command\": \"old\", \"args\": [], \"env\": {\"JAVA_HOME\": \"j\", \"OBOL_LOG\": \"debug\"}}}}";
    assertThat(Client.CLAUDE_DESKTOP.merge(mine, MOVED))
        .isEqualTo(
            mine.replace("\"old\"", "\"/my \\\"new\\\" place/obol\"")
                .replace("[]", "[\"--tools\",\"lean\"]")
                .replace("\"j\"", "\"/jdk25\""));
  }

  @Test
  void editsTomlInPlace() {
    String mine =
        "model = \"x\" # mine\r\n[mcp_servers.obol]\r\ncommand = 'old' # was here\r\nargs = [\r\n \"a\", # first\r\n]\r\n[mcp_servers.other]\r\ncommand = \"y\"\r\n";
    String merged = Client.CODEX.merge(mine, MOVED);
    assertThat(merged)
        .contains("# mine\r\n", "# was here\r\n", "[mcp_servers.other]\r\ncommand = \"y\"\r\n")
        .doesNotContainPattern("[^\r]\n");
    assertThat(Toml.parse(merged).getString("mcp_servers.obol.command"))
        .isEqualTo(MOVED.command().toString());
    assertThat(Toml.parse(merged).getArray("mcp_servers.obol.args").toList())
        .containsExactly("--tools", "lean");
  }

  @Test
  void writesThroughALinkWithABackupAndTheSamePermissions() throws Exception {
    Path real = Files.writeString(folder.resolve("real.json"), "{\"theme\": \"dünn\"}", UTF_16);
    byte[] before = Files.readAllBytes(real);
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link.json"), real);
    assertThat(ConfigFile.write(link, Client.CURSOR, LAUNCH).backup().orElseThrow())
        .hasBinaryContent(before);
    assertThat(link).isSymbolicLink();
    assertThat(Files.readString(real)).contains("dünn", "obol");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-------");
    assertThat(ConfigFile.write(link, Client.CURSOR, LAUNCH).changed()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"a\": ", "[]", "{\"mcpServers\": [1]}"})
  void leavesABrokenFileAlone(String broken) throws Exception {
    Path file = Files.writeString(folder.resolve("mcp.json"), broken);
    assertThatThrownBy(() -> ConfigFile.write(file, Client.CURSOR, LAUNCH))
        .hasMessageContaining("was not changed");
    assertThat(file).hasContent(broken);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[mcp_servers.obol]\ncommand = 'old'\n[mcp_servers.obol.env]\nA = 'b'",
        "[mcp_servers.obol.env]\nA = 'b'\n[other]\nc = {}",
        "[mcp_servers.obol]\nenv = { A = 'b' }\ncommand = 'old'",
        "[mcp_servers.obol]\nenv = { A = 'b', JAVA_HOME = 'old' }",
        "[mcp_servers.obol]\nenv.A = 'b'",
        "[mcp_servers]\nobol = { command = 'old', env = { A = 'b' } }",
        "mcp_servers.obol.env.A = 'b'",
        "mcp_servers = { obol = { env = { A = 'b' } } }"
      })
  void setsJavaHomeHoweverTheTomlIsWritten(String existing) {
    String merged = Client.CODEX.merge(existing, MOVED);
    TomlTable entry = Toml.parse(merged).getTable("mcp_servers.obol");
    assertThat(entry.getTable("env").toMap()).isEqualTo(Map.of("A", "b", "JAVA_HOME", "/jdk25"));
    assertThat(entry.getString("command")).isEqualTo(MOVED.command().toString());
    assertThat(Client.CODEX.merge(merged, MOVED)).isEqualTo(merged);
  }

  @Test
  void joinsAnInlineTableOfServers() {
    TomlTable merged =
        Toml.parse(Client.CODEX.merge("mcp_servers = { x = { command = 'y' } }", LAUNCH));
    assertThat(merged.getString("mcp_servers.x.command")).isEqualTo("y");
    assertThat(merged.getString("mcp_servers.obol.command")).isEqualTo(LAUNCH.command().toString());
  }

  @Test
  void keepsObolsOwnArgumentsButNotThoseOfAnotherCommand() {
    String json = "{\"servers\": {\"obol\": {\"command\": \"old\", \"args\": [\"%s\", \"x\"]}}}";
    String toml = "[mcp_servers.obol]\ncommand = \"old\"\nargs = [\"%s\", \"x\"]";
    assertThat(Client.VSCODE.merge(json.formatted("--tools"), LAUNCH)).contains("\"x\"");
    assertThat(Client.CODEX.merge(toml.formatted("serve"), LAUNCH)).contains("\"x\"");
    assertThat(Client.VSCODE.merge(json.formatted("-jar"), LAUNCH)).contains("\"args\": []");
    assertThat(Client.CODEX.merge(toml.formatted("-jar"), LAUNCH)).contains("args = []");
  }

  @Test
  void leavesAnEntryForARemoteServerAlone() {
    assertThatThrownBy(
            () -> Client.CURSOR.merge("{\"mcpServers\": {\"obol\": {\"url\": \"u\"}}}", LAUNCH))
        .hasMessageContaining("by URL");
    assertThatThrownBy(() -> Client.CODEX.merge("[mcp_servers.obol]\nurl = 'u'", LAUNCH))
        .hasMessageContaining("by URL");
  }

  @Test
  void indentsAsTheFileDoes() {
    assertThat(Client.VSCODE.merge("{\n\t\"servers\": {}\n}", LAUNCH))
        .contains("\n\t\t\"obol\": {\n\t\t\t\"type\"")
        .doesNotContain("  ");
  }

  @Test
  void createsTheFileThatALinkPointsTo() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("link.json"), Path.of("dotfiles/mcp.json"));
    ConfigFile.write(link, Client.CURSOR, LAUNCH);
    assertThat(folder.resolve("dotfiles/mcp.json")).hasContent(Client.CURSOR.merge("", LAUNCH));
  }

  @Test
  void findsTheFileOfClaudeInstalledAsAWindowsPackage() throws Exception {
    Settings settings = Settings.of(Map.of("LOCALAPPDATA", folder.toString(), "HOME", "/home/ann"));
    Path packaged =
        Files.createDirectories(folder.resolve("Packages/Claude_abc/LocalCache/Roaming/Claude"))
            .resolve("claude_desktop_config.json");
    assertThat(Client.CLAUDE_DESKTOP.userFile(settings)).startsWithRaw(Path.of("/home/ann"));
    Files.writeString(packaged, "{}");
    assertThat(Client.CLAUDE_DESKTOP.userFile(settings)).isEqualTo(packaged);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, '', false", "UTF-8, '\uFEFF', false", "GBK, '', true"})
  void saysWhenItChangedTheEncoding(Charset charset, String mark, boolean converted)
      throws Exception {
    Path file =
        Files.writeString(folder.resolve("mcp.json"), mark + "{\r\n\"a\": \"dünn\"}", charset);
    assertThat(ConfigFile.write(file, Client.CURSOR, LAUNCH).converted()).isEqualTo(converted);
  }
}
