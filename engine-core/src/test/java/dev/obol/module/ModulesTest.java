package dev.obol.module;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.job.Jobs;
import dev.obol.job.Schedule;
import dev.obol.job.TestEngines;
import dev.obol.testing.Await;
import dev.obol.testing.Site;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ModulesTest {
  record Item(String shop, int itemId) {}

  @TempDir Path home;
  private final Site site =
      Site.start()
          .on("/robots.txt", e -> e.send(200, "User-agent: *\nDisallow: /no"))
          .otherwise(e -> e.json("{\"price\": 5}"));
  private final List<String> events = new CopyOnWriteArrayList<>();
  private Engine engine;
  private Modules modules;

  @BeforeEach
  void start() {
    engine = TestEngines.at(home, "OBOL_SECRETS", "KEY", "KEY", "k3y-value").build();
    modules = engine.get(Modules.PART);
  }

  @AfterEach
  void stop() {
    engine.close();
    site.close();
  }

  private CrawlerModule.Builder sending(Request... requests) {
    return CrawlerModule.named("test")
        .serial()
        .step(
            CrawlerNode.of(
                "send",
                String.class,
                any -> List.of(requests),
                (response, any) ->
                    new Parsed()
                        .withData(
                            Map.of(
                                "tag",
                                response.meta("tag").asString("") + response.http().status()))));
  }

  private Job run(CrawlerModule.Builder module) {
    Job job = modules.start(module.build(), site.url("/"));
    job.await();
    return job;
  }

  private List<String> paths() {
    return site.requests().stream()
        .map(Site.Exchange::path)
        .filter(path -> !path.equals("/robots.txt"))
        .toList();
  }

  private CrawlerNode<Item> price(String name) {
    return CrawlerNode.of(
        name,
        Item.class,
        item -> List.of(Request.get(site.url("/" + name + "/" + item.itemId()))),
        (response, item) -> new Parsed().withNext(response.json().path("price").asInt()));
  }

  @Test
  void aGraphBranchesWithTypedInputsAndJoinsOnce() {
    Job job =
        run(
            CrawlerModule.named("dag")
                .node(
                    CrawlerNode.fetching(
                        "start",
                        page ->
                            new Parsed()
                                .withNext(new Item("s", 1))
                                .withNext(new Item("s", 1))
                                .withNext("a", new Item("s", 2))))
                .node(price("a"), "start")
                .node(price("b"), "start")
                .node(
                    CrawlerNode.joining(
                        "sum",
                        Integer.class,
                        prices ->
                            new Parsed()
                                .withData(Map.of("sum", prices.stream().mapToInt(it -> it).sum()))),
                    "a",
                    "b"));
    assertThat(paths()).containsExactlyInAnyOrder("/", "/a/1", "/a/2", "/b/1");
    assertThat(TestEngines.field(job, "sum")).containsExactly("15");
  }

  @Test
  void mapsThatAreEqualInAnyOrderAreOneInput() {
    Map<String, Integer> ascending = new TreeMap<>(Map.of("a", 1, "b", 2));
    Map<String, Integer> descending = new TreeMap<>(Comparator.reverseOrder());
    descending.putAll(ascending);
    run(
        CrawlerModule.named("maps")
            .step(
                CrawlerNode.fetching(
                    "start", page -> new Parsed().withNext(ascending).withNext(descending)))
            .step(
                CrawlerNode.of(
                    "next",
                    JsonNode.class,
                    input -> List.of(Request.get(site.url("/next"))),
                    (page, input) -> new Parsed())));

    assertThat(paths()).containsExactly("/", "/next");
  }

  @Test
  void aJoinCannotBePlacedOnWorkers() {
    assertThatThrownBy(
            () -> CrawlerNode.joining("sum", Integer.class, all -> new Parsed()).onWorkers("eu"))
        .hasMessageContaining("steers the job");
  }

  @Test
  void sendsWhatTheBuildersSayInPriorityOrder() {
    site.on("/login", e -> e.send(200, "", "Set-Cookie", "s=1")).on("/gone", e -> e.send(404, ""));
    Job job =
        run(
            sending(
                    Request.of("POST", site.url("/json"))
                        .withJson(new Item("é", 1))
                        .withParams(Map.of("q", "a&b"))
                        .withCookies(Map.of("c", "2"))
                        .withHeaders(Map.of("X-Plain", "${env:KEY}"))
                        .withSecretHeader("X-Key", "${env:KEY}")
                        .withMeta("tag", "json"),
                    Request.get(site.url("/gone"))
                        .withAnyStatus()
                        .withSession(false)
                        .withSleep(Duration.ofMillis(1)),
                    Request.get(site.url("/no")),
                    Request.of("POST", site.url("/login"))
                        .withForm(Map.of("user", "a b"))
                        .withPriority(9))
                .session());
    Site.Exchange json = site.requests("/json").get(0);
    assertThat(
            List.of(
                json.target(),
                json.body(),
                json.header("Cookie"),
                json.header("X-Plain"),
                json.header("X-Key")))
        .containsExactly(
            "/json?q=a%26b",
            "{\"shop\":\"é\",\"item_id\":1}", "c=2; s=1", "${env:KEY}", "k3y-value");
    assertThat(site.requests("/login").get(0).body()).isEqualTo("user=a+b");
    assertThat(site.requests("/gone").get(0).header("Cookie")).isNull();
    assertThat(TestEngines.field(job, "tag")).containsExactly("200", "json200", "404");
    assertThat(job.status().skipped()).containsEntry("robots", 1L);
  }

  @Test
  void hooksAndMiddlewareRunInOrder() {
    for (int weight : new int[] {2, 1}) {
      modules
          .addDownloadMiddleware(
              weight,
              (request, next) -> {
                events.add("download" + weight);
                return next.fetch(request);
              })
          .addDataMiddleware(
              weight,
              data -> {
                events.add("data" + weight);
                return Optional.of(data.asObject().put("last", weight));
              })
          .addStoreMiddleware(
              weight,
              (record, next) -> {
                events.add("store" + weight);
                next.accept(record);
              });
    }
    run(
        sending(Request.get(site.url("/")))
            .output("out.csv")
            .preProcess(() -> events.add("pre"))
            .postProcess(status -> events.add("post" + status.count(JobStatus.RECORDS))));
    assertThat(events)
        .containsExactly(
            "pre", "download1", "download2", "data1", "data2", "store1", "store2", "post1");
    assertThat(home.resolve("files/out.csv")).hasContent("tag,last\r\n200,2\r\n");
  }

  @Test
  void finishEndsTheRunAndAWrongTargetIsADeadLetter() {
    Job endless =
        run(
            CrawlerModule.named("endless")
                .step(
                    CrawlerNode.fetching(
                        "page",
                        page -> {
                          Parsed parsed = new Parsed().withNext("page", page.url() + "x");
                          return page.url().endsWith("xx") ? parsed.finish() : parsed;
                        })));
    assertThat(endless.status().state()).isEqualTo(JobState.DONE);
    assertThat(paths()).containsExactly("/", "/x", "/xx");
    Job lost =
        run(
            CrawlerModule.named("lost")
                .step(CrawlerNode.fetching("page", page -> new Parsed().withNext("nowhere", 1))));
    assertThat(lost.status().error().message()).isEqualTo("No node nowhere follows page.");
  }

  @Test
  void cachesAndLimitsTheRate() {
    long before = System.nanoTime();
    CrawlerModule.Builder module =
        sending(Request.get(site.url("/a")), Request.get(site.url("/b")))
            .rateLimit(5)
            .responseCache(Duration.ofMinutes(9));
    run(module);
    assertThat(System.nanoTime() - before).isGreaterThanOrEqualTo(200_000_000L);
    assertThat(run(module).records(0, 9)).hasSize(2);
    assertThat(paths()).containsExactly("/a", "/b");
  }

  @Test
  void aLockedModuleRunsAloneAndResumesOnlyWithItsOwnCode() {
    site.on(
        "/",
        e -> {
          if (paths().size() == 1) {
            new CountDownLatch(1).await();
          }
          e.json("1");
        });
    CrawlerModule.Builder module = sending(Request.get(site.url("/"))).locked();
    String id = modules.start(module.build(), "").id();
    Await.until("it is running", () -> !paths().isEmpty());
    assertThatThrownBy(() -> modules.start(module.build(), ""))
        .hasMessageContaining("Only one job");
    engine.close();
    start();
    Job job = engine.get(Jobs.PART).get(id);
    assertThatThrownBy(job::resume).hasMessageContaining("not registered");
    modules.register(module.version(2).build());
    assertThatThrownBy(job::resume).hasMessageContaining("version 1");
    modules.register(module.version(1).build());
    assertThat(job.resume().await().count(JobStatus.RECORDS)).isEqualTo(1);
  }

  @Test
  void runsOnItsSchedule() throws InterruptedException {
    CrawlerModule module =
        sending(Request.get(site.url("/"))).cron(Schedule.of("* * * * * *", "UTC")).build();
    Thread clock =
        new Thread(
            () -> {
              try {
                modules.runOnSchedule(module, "");
              } catch (ObolException e) {
                events.add(e.code().wireName());
              }
            });
    clock.start();
    Await.until("it has run twice", () -> paths().size() >= 2);
    clock.interrupt();
    clock.join();
    assertThat(events).containsExactly("cancelled");
  }
}
