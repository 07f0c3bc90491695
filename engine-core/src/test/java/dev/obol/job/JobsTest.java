package dev.obol.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.crawl.Crawl;
import dev.obol.crawl.Crawler;
import dev.obol.crawl.internal.CrawlKind;
import dev.obol.crawl.internal.CrawlPlan;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.internal.Ids;
import dev.obol.internal.Json;
import dev.obol.internal.Sqlite;
import dev.obol.job.internal.Completion;
import dev.obol.job.internal.JobSpec;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.Submitter;
import dev.obol.job.internal.Task;
import dev.obol.testing.Await;
import dev.obol.testing.Site;
import dev.obol.tool.internal.Binder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class JobsTest {
  private static final int PAGES = 40;

  @TempDir Path home;
  private final Semaphore gate = new Semaphore(1000);
  private volatile int filler;
  private final Site site =
      Site.start()
          .otherwise(
              exchange -> {
                gate.acquire();
                int n = Integer.parseInt(exchange.path().substring(1));
                exchange.html(
                    "<p>%s</p><a href=/%d>a</a><a href=/%d>b</a>"
                        .formatted(Ids.random(filler), 2 * n % PAGES, (2 * n + 1) % PAGES));
              });
  private final Crawl crawl = Crawl.from(site.url("/0")).respectRobots(false).concurrency(4);

  @AfterEach
  void stop() {
    site.close();
  }

  private Job startAndHold(Engine engine, Crawl wanted) {
    gate.drainPermits();
    gate.release(10);
    Job job = engine.get(Crawler.PART).start(wanted);
    Await.until(
        "it is held up",
        () -> job.status().count(JobStatus.PAGES) == 10 && gate.hasQueuedThreads());
    return job;
  }

  @Test
  void twoEnginesSteerOneJobAndNeverRunATaskTwice() {
    try (Engine one = TestEngines.at(home).build();
        Engine two = TestEngines.at(home).build()) {
      Job here = startAndHold(one, crawl.output("pages.db"));
      Job there = two.get(Jobs.PART).get(here.id());
      assertThat(there.resume().status().state()).isEqualTo(JobState.RUNNING);
      assertThat(there.pause().state()).isEqualTo(JobState.PAUSED);
      gate.release(1000);
      assertThat(here.await().state()).isEqualTo(JobState.PAUSED);
      assertThat(here.status().count(JobStatus.PAGES)).isLessThan(PAGES);
      there.resume();
      assertThat(here.resume().await().state()).isEqualTo(JobState.DONE);
      assertThat(site.requests()).hasSize(PAGES);
      assertThat(TestEngines.field(there, "url")).hasSize(PAGES).doesNotHaveDuplicates();
      try (Sqlite sink = Sqlite.openForeign(home.resolve("files/pages.db"))) {
        assertThat(sink.number("SELECT count(DISTINCT data ->> 'url') FROM records"))
            .isEqualTo(PAGES);
      }
    }
  }

  @Test
  void cancelKeepsTheRecordsAndIsFinal() {
    try (Engine engine = TestEngines.at(home).build()) {
      Job job = startAndHold(engine, crawl.output("pages.jsonl"));
      assertThat(job.cancel().state()).isEqualTo(JobState.CANCELLED);
      job.await();
      assertThat(home.resolve("files/pages.jsonl")).content().hasLineCount(10);
      assertThat(job.status().count(JobStatus.FAILED)).isZero();
      assertThatThrownBy(job::resume).hasMessageContaining("was cancelled");
      assertThatThrownBy(() -> engine.get(Jobs.PART).of("other").get(job.id()))
          .hasMessageContaining("There is no job");
      assertThat(engine.get(Jobs.PART).of("other").list(9)).isEmpty();
      assertThatThrownBy(() -> job.records(0, -1)).hasMessageContaining("cannot be negative");
    }
  }

  @Test
  void aFullStoreStopsTheJobAndKeepsWhatItHas() throws IOException {
    filler = 60_000;
    String id;
    try (Engine cramped = TestEngines.at(home, "OBOL_JOBS_MAX_MB", "1").build()) {
      Job job = cramped.get(Crawler.PART).start(crawl.output("pages.jsonl"));
      JobStatus status = job.await();
      id = job.id();
      assertThat(status.state()).isEqualTo(JobState.FAILED);
      assertThat(status.error().code()).isEqualTo(ErrorCode.STORAGE);
      assertThat(status.error().message()).contains("disk is full");
      assertThat(job.records(0, PAGES)).isNotEmpty().hasSize((int) status.count(JobStatus.PAGES));
    }
    Files.delete(home.resolve("files/pages.jsonl"));
    try (Engine roomy = TestEngines.at(home).build()) {
      assertThat(roomy.get(Jobs.PART).get(id).resume().await().state()).isEqualTo(JobState.DONE);
      assertThat(Files.readAllLines(home.resolve("files/pages.jsonl")))
          .hasSize(PAGES)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void aResumedCrawlSendsNoRecordThatAnEndpointHasTaken() {
    try (Site sink = Site.start();
        Engine engine = TestEngines.at(home).build()) {
      sink.otherwise(exchange -> exchange.send(sink.requests().size() == 20 ? 400 : 200, ""));
      Job job = engine.get(Crawler.PART).start(crawl.output(sink.url("/in")));
      assertThat(job.await().state()).isEqualTo(JobState.FAILED);

      assertThat(job.resume().await().state()).isEqualTo(JobState.DONE);
      assertThat(sink.requests()).hasSize(PAGES + 1);
    }
  }

  @Test
  void aCredentialInAHeaderIsStoredEncryptedAndSentAfterAResume() {
    String id;
    try (Engine engine = TestEngines.at(home).build()) {
      id =
          startAndHold(
                  engine,
                  crawl.headers(Map.of("Authorization", "Bearer hunter22")).output("pages.jsonl"))
              .id();
      JsonNode stored = engine.get(JobStore.PART).spec(id).definition();
      assertThat(stored.toString()).doesNotContain("hunter22");
      assertThat(stored.path("output").asString()).endsWith("pages.jsonl");
    }
    gate.release(1000);
    try (Engine engine = TestEngines.at(home).build()) {
      assertThat(engine.get(Jobs.PART).get(id).resume().await().count(JobStatus.PAGES))
          .isEqualTo(PAGES);
      assertThat(site.requests())
          .extracting(request -> request.header("Authorization"))
          .containsOnly("Bearer hunter22");
    }
  }

  @Test
  void completingATaskTwiceOrPastTheLimitChangesNothing() {
    try (Engine engine = TestEngines.at(home).build()) {
      JobStore store = engine.get(JobStore.PART);
      String job = store.create(JobSpec.of("test", "t", "", 1, 1, Submitter.of(engine, "local")));
      Task first = Task.of("first", 0, "");
      Task second = Task.of("second", 0, "");
      store.apply(job, new Outcome().offer(first).offer(second));
      Outcome outcome =
          new Outcome()
              .count(JobStatus.PAGES)
              .record("", 1)
              .offer(Task.of("join", 0, "").needing(2));
      store.complete(
          job,
          List.of(
              new Completion.Done(first, outcome),
              new Completion.Done(first, outcome),
              new Completion.Done(second, outcome)));
      assertThat(store.status(job).counters())
          .isEqualTo(Map.of("pages", 1L, "records", 1L, "skipped:max_pages", 1L));
    }
  }

  @Test
  void refusesANewerEnvelopeAndAQueueThatItLacks() {
    assertThatThrownBy(() -> Task.decode("{\"version\": 2}".getBytes(StandardCharsets.UTF_8)))
        .hasMessageContaining("newer Obol");
    try (Engine engine = TestEngines.at(home, "OBOL_QUEUE", "nats://127.0.0.1:1").build()) {
      assertThatThrownBy(() -> engine.get(Crawler.PART).start(crawl))
          .hasMessageContaining("OBOL_QUEUE");
    }
  }

  @Test
  void refusesANewerJobAndANewerDatabase() {
    assertThatThrownBy(() -> JobSpec.decode("{\"version\": 2}".getBytes(StandardCharsets.UTF_8)))
        .hasMessageContaining("newer Obol");
    try (Sqlite file = Sqlite.openForeign(home.resolve("jobs.db"));
        Engine engine = TestEngines.at(home).build()) {
      file.script("PRAGMA user_version = 2");
      assertThatThrownBy(() -> engine.get(Jobs.PART)).hasMessageContaining("newer Obol");
    }
  }

  /**
   * Were either to change, the first crawl after an upgrade would call every page new or changed.
   */
  @Test
  void theDigestsThatChangesAreFoundByStayAsTheyWereReleased() {
    site.page("/fixed", "<title>T</title><p>Café</p>");
    try (Engine engine = TestEngines.at(home).build()) {
      CrawlPlan plan =
          Binder.bind(
              Json.tree(
                  Map.of(
                      "url",
                      "http://127.0.0.1:1/",
                      "max_depth",
                      2,
                      "include",
                      "/a/*",
                      "schema",
                      Map.of("name", "h1"))),
              CrawlPlan.class);
      assertThat(CrawlKind.specOf(engine, plan, "local").series())
          .isEqualTo("bfa83c048f0193b617df446eb34b5ddc");

      Job job = engine.get(Crawler.PART).start(Crawl.from(site.url("/fixed")).respectRobots(false));
      job.await();
      assertThat(
              engine
                  .get(JobStore.PART)
                  .value(job.id(), "page:" + site.url("/fixed"))
                  .orElseThrow()
                  .path("digest")
                  .asString())
          .isEqualTo("f28e958b5b6896f0e3d2e58468e47374");
    }
  }

  @Test
  void forgetsOldJobsButTheLastOfEachSeries() {
    try (Engine engine = TestEngines.at(home).build()) {
      engine.get(Crawler.PART).start(crawl.maxPages(1)).await();
      engine.get(Crawler.PART).start(crawl.maxPages(2)).await();
    }
    try (Sqlite file = Sqlite.openForeign(home.resolve("jobs.db"))) {
      file.update("UPDATE jobs SET updated_at = 0");
    }
    try (Engine engine = TestEngines.at(home).build()) {
      assertThat(engine.get(Jobs.PART).list(9))
          .extracting(job -> job.count(JobStatus.PAGES))
          .containsExactly(2L);
    }
  }

  @Test
  void aProcessThatKeepsRunningForgetsOldJobsToo() {
    try (Engine engine = TestEngines.at(home).build();
        Sqlite file = Sqlite.openForeign(home.resolve("jobs.db"))) {
      engine.get(Crawler.PART).start(crawl.maxPages(1)).await();
      engine.get(Crawler.PART).start(crawl.maxPages(2)).await();
      file.update("UPDATE jobs SET updated_at = 0");
      engine.get(Crawler.PART).start(crawl.maxPages(3)).await();

      assertThat(engine.get(Jobs.PART).list(9))
          .extracting(job -> job.count(JobStatus.PAGES))
          .containsExactly(3L, 2L);
    }
  }

  @Test
  void aSecretInAnOutputUrlGoesOnlyToTheHostThatItIsGrantedTo() {
    try (Site sink = Site.start().otherwise(exchange -> exchange.json("{}"));
        Engine engine =
            TestEngines.at(home, "OBOL_SECRETS", "KEY@localhost", "KEY", "k3y").build()) {
      String other = "127.0.0.1:" + sink.port();
      for (String authority :
          List.of(other, "u@localhost:1@" + other, other + "?@localhost", other + "\\@localhost")) {
        JobStatus status =
            engine
                .get(Crawler.PART)
                .start(crawl.maxPages(1).output("http://" + authority + "/${env:KEY}"))
                .await();
        assertThat(status.error().message()).as(authority).contains("KEY may not be used");
      }
      assertThat(sink.requests()).isEmpty();

      engine
          .get(Crawler.PART)
          .start(crawl.maxPages(1).output("http://localhost:" + sink.port() + "/${env:KEY}"))
          .await();
      assertThat(sink.requests("/k3y")).isNotEmpty();
    }
  }
}
