package dev.obol.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.testing.Await;
import dev.obol.testing.Daemon;
import dev.obol.testing.Manual;
import dev.obol.testing.Needs;
import dev.obol.testing.ObolProcess;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of the pages on crawls, jobs and clusters, with only hosts and ports changed.
 */
class ManualCommandsIT {
  private static final String ENDED = "the script has ended";

  @TempDir Path folder;
  private final List<Process> shells = new ArrayList<>();

  @AutoClose
  private final Site site =
      Site.start()
          .page("/", "<title>Home</title><p>Home</p><a href=/docs/>Docs</a>")
          .page("/docs/", "<title>Docs</title><p>Contents</p><a href=one>One</a><a href=/>Home</a>")
          .page("/docs/one", "<title>One</title><p>The first page.</p>");

  /** Starts a script, whose shell stays for what it leaves in the background. Returns its log. */
  private Path start(String script, Map<String, String> env) throws IOException {
    Path log = folder.resolve(shells.size() + ".log");
    String local =
        script.replace("https://example.com", site.url("")).replace("bin/obol", "\"$OBOL\"");
    ProcessBuilder shell = ObolProcess.command(folder.resolve("home"), env);
    shell.environment().put("OBOL", Path.of(shell.command().get(0)).toAbsolutePath().toString());
    shell.environment().put("no_proxy", "*");
    shells.add(
        shell
            .command("sh", "-ec", local + "\necho " + ENDED + "\nwait")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start());
    return log;
  }

  private String awaitLine(Path log, String text) throws IOException {
    Process shell = shells.get(Integer.parseInt(log.getFileName().toString().replace(".log", "")));
    Await.until(text, () -> !shell.isAlive() || Files.readString(log).contains(text));
    assertThat(log).content().contains(text);
    return Files.readString(log);
  }

  private String run(String script) throws IOException {
    return awaitLine(start(script, Map.of()), ENDED);
  }

  @AfterEach
  void stop() {
    for (Process shell : shells) {
      List<ProcessHandle> children = shell.descendants().toList();
      children.forEach(ProcessHandle::destroyForcibly);
      Await.until(
          "its programs have ended",
          () -> !shell.isAlive() || children.stream().noneMatch(ProcessHandle::isAlive));
      shell.destroyForcibly().onExit().join();
    }
  }

  @Test
  void aCrawlWritesAFolderOfMarkdown() throws IOException {
    String command = Manual.block("crawling.md", "obol crawl").strip();
    run(
        command
            + " --header 'X-One: a=b' --header X-Two=c:d --policy '{\"max_tier\": \"http_plain\"}'");

    assertThat(folder.resolve("pages/docs/one.md")).content().contains("The first page.");
    assertThat(site.requests("/")).isEmpty();
    Site.Exchange request = site.requests("/docs/one").get(0);
    assertThat(List.of(request.header("X-One"), request.header("X-Two")))
        .containsExactly("a=b", "c:d");
  }

  @Test
  void aScheduledCrawlWaitsForAWeekdayMorningInParis() throws IOException {
    assertThat(awaitLine(start(Manual.block("jobs.md", "--cron"), Map.of()), ":30:00Z"))
        .containsPattern("first run at \\S+T0[45]:30:00Z");
  }

  @Test
  void aClusterStartsAndCrawls() throws IOException {
    Needs.program("redis-server");
    String port = String.valueOf(Daemon.freePort());
    String log =
        run(
            Manual.block("cluster.md", "redis-server")
                .replace("6379", port)
                .replace("redis-server", "redis-server --port " + port));

    assertThat(folder.resolve("pages.jsonl")).content().hasLineCount(3);
    assertThat(log).contains("{\"queue\":\"redis\",\"coordinator\":\"redis\"");
  }

  @Test
  void eachWayToTheControlPlaneTakesACrawl() throws IOException {
    Needs.program("curl");
    try (RedisServer redis = new RedisServer(folder)) {
      for (String command : Manual.block("control-plane.md", "--control").lines().toList()) {
        Map<String, String> env =
            command.contains("worker")
                ? Map.of("OBOL_QUEUE", redis.url())
                : Map.of("OBOL_NETWORK", "local");
        String port = String.valueOf(Daemon.freePort());
        awaitLine(start(command.replace("8080", port), env), "127.0.0.1:" + port);

        assertThat(run(Manual.block("control-plane.md", "curl").replace("8080", port)))
            .contains("\"state\":\"done\"", "The first page.", "obol_tasks_total");
      }
    }
  }
}
