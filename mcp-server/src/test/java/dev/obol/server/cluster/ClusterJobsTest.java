package dev.obol.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.crawl.Crawl;
import dev.obol.crawl.Crawler;
import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.job.Jobs;
import dev.obol.job.Worker;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.Scheduler;
import dev.obol.module.CrawlerModule;
import dev.obol.module.CrawlerNode;
import dev.obol.module.Modules;
import dev.obol.module.Parsed;
import dev.obol.pipeline.Pipeline;
import dev.obol.pipeline.Pipelines;
import dev.obol.settings.Workspace;
import dev.obol.testing.Await;
import dev.obol.testing.RealProxy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Crawls, pipelines and modules across the machines of a cluster. */
class ClusterJobsTest {
  private static final String SECRET = "correct-horse-battery";

  @TempDir Path folder;
  private RedisServer redis;
  private Machines machines;
  private TreeSite tree;

  @BeforeEach
  void start() {
    redis = new RedisServer(folder);
    machines =
        new Machines(
            folder,
            Map.of("OBOL_QUEUE", redis.url(), "OBOL_SECRET_KEY", "one key for all machines"));
    machines.keep(redis);
    tree = machines.keep(new TreeSite(60));
  }

  @AfterEach
  void stop() throws Exception {
    if (machines != null) {
      machines.close();
    }
  }

  /** Makes a page wait until the returned latch is opened. */
  private CountDownLatch hold(String path) {
    CountDownLatch gate = new CountDownLatch(1);
    tree.site.on(
        path,
        exchange -> {
          Await.until("the gate opens", () -> gate.getCount() == 0);
          exchange.html("<p>held</p><a href=/1>on</a>");
        });
    return gate;
  }

  @Test
  void secretsAreResolvedOnTheWorkerAndNeverStored() throws IOException {
    tree.site.on("/echo", exchange -> exchange.send(200, "You sent " + exchange.header("X-Token")));
    machines.worker("TOKEN", SECRET, "OBOL_SECRETS", "TOKEN", "OBOL_WORKER_GROUPS", "trusted");
    machines.worker();
    Engine server = machines.engine();
    String login = tree.urls.get(1).replace("//", "//ann:" + SECRET + "@");
    String definition =
        """
        execution = { mode = "distributed", queue = "%s/0" }
        [[nodes]]
        name = "echo"
        service = "http"
        url = "%s"
        worker_group = "trusted"
        headers = { X-Token = "${env:TOKEN}" }
        [[nodes]]
        name = "login"
        service = "http"
        url = "%s"
        depends_on = ["echo"]
        """
            .formatted(redis.url(), tree.site.url("/echo"), login);

    assertThat(server.get(Pipelines.PART).start(Pipeline.of(definition)).await().state())
        .isEqualTo(JobState.DONE);
    assertThat(
            server
                .get(Crawler.PART)
                .start(Crawl.from(login).maxPages(3))
                .await()
                .count(JobStatus.PAGES))
        .isEqualTo(3);
    assertThat(tree.site.requests("/echo").get(0).header("X-Token")).isEqualTo(SECRET);
    assertThat(tree.site.requests("/1"))
        .hasSize(2)
        .allMatch(request -> request.header("Authorization") != null);
    assertThat(redis.written().contains("You sent")).isTrue();
    assertThat(redis.written().contains(SECRET)).isFalse();
  }

  @Test
  void aPersonsPipelineWritesThatPersonsFilesFromAWorker() {
    machines.worker();
    Engine person =
        machines.keep(
            machines
                .builder()
                .with(Engine.WORKSPACE, engine -> Workspace.unconfined(folder))
                .build());
    String definition =
        """
        services = [{ name = "q", kind = "distributed-redis", config = { url = "%s" } }]
        nodes = [
          { name = "each", service = "http", for_each = %s },
          { name = "save", service = "sink", input = "each.metadata.items", to = "all.jsonl" }]
        """
            .formatted(redis.url(), Json.write(tree.urls));
    Job run = person.get(Pipelines.PART).start(Pipeline.of(definition));
    assertThat(run.await().error()).isNull();
    assertThat(folder.resolve("all.jsonl")).content().hasLineCount(60);
    assertThatThrownBy(() -> machines.engine().get(Jobs.PART).get(run.id()).retry())
        .hasMessageContaining("by hand");
  }

  @Test
  void aWorkerFinishesTheJobOfAServerThatHasGone() {
    CountDownLatch gate = hold("/0");
    machines.worker();
    Engine server = machines.engine();
    String id = server.get(Crawler.PART).start(tree.crawl().output("pages.jsonl")).id();
    Path output = server.get(Engine.WORKSPACE).resolve("pages.jsonl");
    Await.until("the crawl has begun", () -> !tree.site.requests("/0").isEmpty());
    server.close();
    gate.countDown();

    assertThat(machines.engine().get(Jobs.PART).get(id).await().state()).isEqualTo(JobState.DONE);
    assertThat(output).content().hasLineCount(60);
  }

  @Test
  void aJobGoesOnAfterAnOutageThatOutlastsEveryonesPatience() {
    String[] impatient = {"OBOL_QUEUE_PATIENCE_SECS", "0.1", "OBOL_VISIBILITY_TIMEOUT_SECS", "3"};
    CountDownLatch gate = hold("/0");
    machines.worker(impatient);
    Engine server = machines.engine(impatient);
    Job job = server.get(Crawler.PART).start(tree.crawl());
    Await.until("the crawl has begun", () -> !tree.site.requests("/0").isEmpty());
    redis.close();
    gate.countDown();
    assertThatThrownBy(job::status).hasMessageContaining("cannot be reached");
    Await.until("the server gives up", () -> !server.get(Scheduler.PART).runsHere(job.id()));

    redis.restart();
    Job later = machines.engine().get(Jobs.PART).get(job.id());
    Await.until("it is done", () -> later.status().state() == JobState.DONE);
    assertThat(TreeSite.urlsOf(later)).containsExactlyInAnyOrderElementsOf(tree.urls);
  }

  @Test
  void anyServerPausesAndResumesAJob() {
    machines.worker();
    String id =
        machines.engine().get(Crawler.PART).start(tree.crawl().delay(Duration.ofMillis(50))).id();
    Job job = machines.engine().get(Jobs.PART).get(id);
    CountDownLatch gate = hold("/59");
    Await.until("it has begun", () -> tree.served.get() > 3);
    assertThat(job.pause().state()).isEqualTo(JobState.PAUSED);
    gate.countDown();
    assertThat(job.resume().await().state()).isEqualTo(JobState.DONE);
    assertThat(TreeSite.urlsOf(job)).containsExactlyInAnyOrderElementsOf(tree.urls);
    assertThat(tree.served).hasValue(59);
  }

  @Test
  void aModuleRunsWhereItsCodeIs() {
    AtomicInteger parsedByWorker = new AtomicInteger();
    Engine plain = machines.worker();
    Modules submitter = machines.engine().get(Modules.PART);
    assertThat(
            submitter
                .start(module(new AtomicInteger()), tree.urls.get(0))
                .await()
                .count(JobStatus.PAGES))
        .isEqualTo(60);

    Engine able = machines.engine();
    able.get(Modules.PART).register(module(parsedByWorker));
    machines.keep(Worker.start(able));
    assertThat(plain.get(Cluster.PART).state().members()).hasSize(2);
    machines
        .engine()
        .get(Modules.PART)
        .start(module(new AtomicInteger()), tree.urls.get(0))
        .await();
    assertThat(parsedByWorker).hasValue(60);
  }

  private static CrawlerModule module(AtomicInteger parsed) {
    return CrawlerModule.named("tree")
        .step(
            CrawlerNode.fetching(
                "page",
                page -> {
                  parsed.incrementAndGet();
                  Parsed found = new Parsed();
                  page.links("a").forEach(url -> found.withNext("page", url));
                  return found;
                }))
        .rateLimit(500)
        .build();
  }

  @Test
  void processesOnTheEmbeddedQueueShareARedisCache() throws IOException {
    String definition =
        """
        services = [{ name = "c", kind = "cache-redis", config = { url = "%s", key_prefix = "app", default_ttl = 777 } }]
        nodes = [{ name = "page", service = "http", url = "%s", cache = "c" }]
        """
            .formatted(redis.url(), tree.urls.get(0));
    for (int run = 0; run < 2; run++) {
      Pipelines pipelines = machines.engine("OBOL_QUEUE", "").get(Pipelines.PART);
      assertThat(pipelines.start(Pipeline.of(definition)).await().error()).isNull();
    }
    assertThat(tree.served).hasValue(1);
    assertThat(redis.written()).contains("app:");

    redis.send("FLUSHALL");
    redis.send("CONFIG SET maxmemory 1");
    Pipelines full = machines.engine("OBOL_QUEUE", "").get(Pipelines.PART);
    Job uncached = full.start(Pipeline.of(definition));
    assertThat(uncached.await().error()).isNull();
    assertThat(full.result(uncached).outputs().get("page").metadata().path("warnings").toString())
        .contains("It was not cached");

    redis.close();
    Job lost = machines.engine("OBOL_QUEUE", "").get(Pipelines.PART).start(Pipeline.of(definition));
    assertThat(lost.await().error().message()).contains("cannot be reached");
  }

  @Test
  void aWorkerWithoutProxiesLeavesAProxiedCrawlToOthers() {
    RealProxy proxy = machines.keep(RealProxy.tinyproxy());
    machines.worker();
    Engine server = machines.engine("OBOL_PROXIES", proxy.url());
    JobStatus status = server.get(Crawler.PART).start(tree.crawl().proxy(true)).await();
    assertThat(status.count(JobStatus.PAGES)).isEqualTo(60);
    assertThat(tree.site.requests()).allMatch(request -> request.header("Via") != null);
  }
}
