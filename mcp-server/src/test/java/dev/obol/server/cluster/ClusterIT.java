package dev.obol.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.internal.Json;
import dev.obol.testing.Await;
import dev.obol.testing.ObolProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real worker processes, which are killed and signalled. */
class ClusterIT {
  private static final int PAGES = 10_000;
  private static final int CONCURRENCY = 8;

  @TempDir Path folder;
  private final List<ObolProcess> processes = new ArrayList<>();
  private RedisServer redis;

  @BeforeEach
  void start() {
    redis = new RedisServer(folder);
  }

  @AfterEach
  void stop() {
    processes.forEach(process -> process.handle().destroyForcibly());
    processes.forEach(ObolProcess::close);
    if (redis != null) {
      redis.close();
    }
  }

  private ObolProcess launch(String... args) {
    Map<String, String> env =
        Map.of("OBOL_QUEUE", redis.url(), "OBOL_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    ObolProcess process =
        ObolProcess.startWithoutHandshake(folder.resolve("home" + processes.size()), env, args);
    processes.add(process);
    return process;
  }

  private List<ObolProcess> workers(int count) {
    List<ObolProcess> workers = IntStream.range(0, count).mapToObj(n -> launch("worker")).toList();
    workers.forEach(
        worker -> Await.until("a worker is ready", () -> worker.stderr().contains("is ready")));
    return workers;
  }

  /** Waits in steps, so that only a crawl that stands still runs out of time. */
  private static void awaitPages(TreeSite tree, int pages) {
    while (tree.served.get() < pages) {
      int before = tree.served.get();
      Await.until(
          "more than " + before + " pages are served",
          () -> tree.served.get() > before || before >= pages);
    }
  }

  @Test
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void aCrawlOutlivesAWorkerAndTheBrokerWithEveryPageOnce() throws IOException {
    try (TreeSite tree = new TreeSite(PAGES)) {
      List<ObolProcess> workers = workers(3);
      Path output = folder.resolve("pages.jsonl");
      long began = System.nanoTime();
      ObolProcess crawl =
          launch(
              "crawl",
              tree.urls.get(0),
              "--max-pages=99999",
              "--delay-ms=2",
              "--concurrency=" + CONCURRENCY,
              "--output=" + output);
      awaitPages(tree, PAGES / 4);
      workers.get(0).handle().destroyForcibly();
      awaitPages(tree, PAGES / 2);
      redis.restart();
      awaitPages(tree, PAGES);

      assertThat(crawl.finish()).as(crawl.stderr()).isZero();
      assertThat(
              Files.readAllLines(output).stream()
                  .map(line -> Json.parse(line, "A line").path("url").asString())
                  .sorted()
                  .toList())
          .isEqualTo(tree.urls.stream().sorted().toList());
      // Only what the killed worker was running is fetched again.
      assertThat(tree.served.get()).isBetween(PAGES, PAGES + CONCURRENCY);
      assertThat(Duration.ofNanos(System.nanoTime() - began))
          .isGreaterThan(Duration.ofMillis(2L * PAGES));
    }
  }

  @Test
  void aWorkerFinishesItsTaskOnSigterm() throws IOException {
    try (TreeSite tree = new TreeSite(1)) {
      ObolProcess worker = workers(1).get(0);
      tree.site.on(
          "/0",
          exchange -> {
            worker.handle().destroy();
            Await.until("it drains", () -> worker.stderr().contains("draining"));
            exchange.html("<title>Late</title><p>The last page.</p>");
          });
      ObolProcess crawl = launch("crawl", tree.urls.get(0));
      assertThat(crawl.finish()).as(crawl.stderr()).isZero();
      assertThat(worker.finish()).isZero();
      assertThat(tree.site.requests("/0")).hasSize(1);

      assertThat(crawl.stderr()).doesNotContain("noeviction");
      redis.send("CONFIG SET maxmemory 1gb maxmemory-policy allkeys-lru");
      ObolProcess state = launch("cluster", "max_tasks=5");
      assertThat(state.finish()).isZero();
      assertThat(state.stderr()).contains("allkeys-lru", "noeviction");
      assertThat(state.messages().get(0).path("members")).isEmpty();
      assertThat(state.messages().get(0).at("/settings/max_tasks").asString()).isEqualTo("5");
    }
  }

  @Test
  void aScheduleFiresOnceHoweverManyKeepIt() {
    try (TreeSite tree = new TreeSite(1)) {
      List<ObolProcess> keepers =
          List.of(
              launch("crawl", tree.urls.get(0), "--cron", "* * * * * *", "--max-pages", "1"),
              launch("crawl", "--max-pages=1", "--cron=* * * * * *", tree.urls.get(0)));
      Await.until(
          "both report one job",
          () ->
              keepers
                  .get(0)
                  .stderr()
                  .lines()
                  .anyMatch(
                      line -> line.startsWith("job ") && keepers.get(1).stderr().contains(line)));
    }
  }
}
