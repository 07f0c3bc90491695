package dev.obol.server;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.internal.Json;
import dev.obol.testing.Needs;
import dev.obol.testing.ObolProcess;
import dev.obol.testing.ObolProcess.Run;
import dev.obol.testing.Site;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class CommandLineIT {
  @TempDir Path home;

  @AutoClose
  final Site site = Site.start().page("/", "<p>" + "Long text. ".repeat(3000) + "The end.</p>");

  @Test
  void theDemoRunsTheMainJob() {
    Needs.chromium();
    Run demo = run("demo");
    assertThat(demo.out())
        .as(demo.err())
        .contains("42 obols", "The proxy saw: /, /coins", "Every step worked");
    assertThat(demo.exitCode()).isZero();
  }

  @Test
  void callIsUncutAndFailsWithItsExitCode() {
    assertThat(run("call", "graph_read", "url=" + site.url("/"), "{\"format\": \"text\"}").out())
        .endsWith("The end.");
    Run missing = run("call", "graph_scrape", "url=" + site.url("/gone"));
    assertThat(missing.exitCode()).isOne();
    assertThat(missing.out()).startsWith("{\"error\":{\"code\":\"http_status\"");
    assertThat(run("call", "graph_raed").err()).contains("Did you mean graph_read?");
  }

  @Test
  void readTakesAUrlOrAFileInAnyLocale() throws Exception {
    Path output = home.resolve("out/page.md");
    assertThat(run("read", site.url("/"), "--output", output.toString()).out()).isEmpty();
    assertThat(Files.readString(output)).endsWith("The end.\n");
    Path file = Files.writeString(home.resolve("my page.html"), "<h1>Größe</h1>", UTF_16);
    assertThat(ObolProcess.run(home, Map.of("LC_ALL", "C"), "read", file.toString()).out())
        .isEqualTo("# Größe");
    assertThat(run("read", "missing.html").err()).contains("There is no file missing.html");
  }

  @Test
  void theWrittenConfigurationWorksWithNoEnvironment() throws Exception {
    Path file = home.resolve("mcp.json");
    assertThat(
            run("config", "vscode", "--write", "--file", file.toString(), "--tools", "proxy")
                .exitCode())
        .isZero();
    JsonNode entry = Json.parse(Files.readString(file), "It").at("/servers/obol");
    ProcessBuilder bare =
        new ProcessBuilder(
            entry.get("command").asString(),
            entry.at("/args/0").asString(),
            entry.at("/args/1").asString());
    bare.directory(home.toFile()).environment().clear();
    bare.environment()
        .putAll(Map.of("JAVA_HOME", entry.at("/env/JAVA_HOME").asString(), "OBOL_NO_BUILD", "1"));
    Path request =
        Files.writeString(
            home.resolve("request"), "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/list\"}");
    String reply =
        new String(
            bare.redirectInput(request.toFile()).start().getInputStream().readAllBytes(),
            StandardCharsets.UTF_8);
    assertThat(reply).contains("proxy_add").doesNotContain("graph_read");
  }

  @Test
  void doctorNamesWhatIsWrongAndHowToMendIt() {
    Needs.chromium();
    assertThat(run("doctor").out()).contains("ok    browser").doesNotContain("FAIL");
    Run ill =
        ObolProcess.run(
            home,
            Map.of(
                "OBOL_CHROME_PATH",
                "/no/chrome",
                "OBOL_HTTP_RETRIES",
                "lots",
                "OBOL_DENY_TOOLS",
                "browser",
                "OBOL_MAXCHARS",
                "1"),
            "doctor");
    assertThat(ill.exitCode()).isOne();
    assertThat(ill.out())
        .contains(
            "obol install-browser",
            "OBOL_HTTP_RETRIES is \"lots\"",
            "Did you mean browser_*?",
            "Did you mean OBOL_MAX_CHARS?");
  }

  @Test
  void aFlagBeatsAVariableWhichBeatsTheFile() throws Exception {
    Files.writeString(home.resolve("obol.toml"), "tools = \"proxy\"");
    assertThat(firstTool(Map.of())).startsWith("proxy_");
    assertThat(firstTool(Map.of("STYGIAN_TOOLS", "browser"))).startsWith("browser_");
    assertThat(firstTool(Map.of("OBOL_TOOLS", "browser"), "serve", "--tools=graph"))
        .startsWith("graph_");
    assertThat(firstTool(Map.of(), "--tools", "proxy, browser")).startsWith("browser_");
    assertThat(run("--tools", "prxy").err()).contains("Did you mean proxy?");
  }

  @Test
  void suspendReachesARunningServer() {
    try (ObolProcess server = ObolProcess.start(home, Map.of())) {
      assertThat(run("suspend", "proxy_list").out()).isEqualTo("proxy_list");
      assertThat(server.call("proxy_list").error().get("code").asString()).isEqualTo("denied");
      assertThat(run("suspend", "pool_stats").out()).contains("browser_pool_stats");
      run("suspend", "--lift", "proxy_list");
      assertThat(server.call("proxy_list").isError()).isFalse();
    }
  }

  @Test
  void theRehearsalForTheClassArchiveRunsToItsEnd() {
    assertThat(run("rehearse")).isEqualTo(new Run(0, "", ""));
  }

  @Test
  void completionKnowsTheCommands() {
    assertThat(run("completion").out())
        .contains(
            "complete -F",
            "install-browser",
            "--render",
            "gemini-cli",
            "graph_read",
            "\"markdown\"")
        .doesNotContain("+o default");
  }

  @Test
  void toolsListsThemAndExplainsOne() {
    assertThat(run("tools").out()).containsPattern("(?m)^graph_read +Read a web page");
    assertThat(run("tools", "graph_read").out())
        .containsPattern("(?m)^  format +markdown\\|text\\|html\\|links; default markdown");
  }

  @Test
  void readTakesStdinAndFailsIfItsOutputIsLost() throws Exception {
    ProcessBuilder read =
        ObolProcess.command(home, Map.of(), "read", "-")
            .redirectInput(Files.writeString(home.resolve("in"), "<html><h1>Hi</h1>").toFile());
    assertThat(read.start().getInputStream()).hasContent("# Hi\n");
    File fullDisk = new File("/dev/full");
    if (fullDisk.exists()) {
      Process failing = read.redirectOutput(fullDisk).start();
      assertThat(failing.errorReader(StandardCharsets.UTF_8).readLine())
          .contains("Cannot write stdout");
      assertThat(failing.waitFor()).isOne();
    }
  }

  @Test
  void logsEachCallAtDebugAndRefusesABadLevel() {
    assertThat(
            ObolProcess.run(home, Map.of("RUST_LOG", "stygian_mcp=debug"), "call", "proxy_list")
                .err())
        .contains("local called proxy_list: ok");
    assertThat(ObolProcess.run(home, Map.of("OBOL_LOG", "loud")).err())
        .startsWith("obol: OBOL_LOG has \"loud\"");
  }

  private String firstTool(Map<String, String> env, String... args) {
    try (ObolProcess server = ObolProcess.start(home, env, args)) {
      return server.request("tools/list", Map.of()).at("/result/tools/0/name").asString();
    }
  }

  private Run run(String... args) {
    return ObolProcess.run(home, Map.of(), args);
  }
}
