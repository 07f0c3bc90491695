package dev.obol.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.internal.Json;
import dev.obol.job.DeadLetter;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.job.Jobs;
import dev.obol.job.TestEngines;
import dev.obol.sink.SinkRecord;
import dev.obol.testing.Await;
import dev.obol.testing.RealProxy;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CrawlTest {
  @TempDir Path home;
  private final Site site = Site.start().on("/robots.txt", exchange -> exchange.send(404, ""));
  private final Crawl crawl = Crawl.from(site.url("/"));
  private Engine engine;

  @BeforeEach
  void start() {
    engine = TestEngines.withPublicLoopback(home, "OBOL_HTTP_RETRIES", "3");
  }

  @AfterEach
  void stop() {
    engine.close();
    site.close();
  }

  private static String linking(String... targets) {
    return "<title>T</title><p>Text</p>"
        + Arrays.stream(targets)
            .map(to -> "<a href='" + to + "'>link</a> ")
            .collect(Collectors.joining());
  }

  private static String linkingToPages(int count) {
    return linking(IntStream.range(0, count).mapToObj(i -> "/p/" + i).toArray(String[]::new));
  }

  private Job run(Crawl wanted) {
    Job job = engine.get(Crawler.PART).start(wanted);
    job.await();
    return job;
  }

  private List<String> paths(Job job) {
    return TestEngines.field(job, "url").stream()
        .map(url -> url.replace(site.url(""), ""))
        .toList();
  }

  @Test
  void visitsEachPageOnceAndCountsWhatItSkips() {
    site.on("/robots.txt", e -> e.send(200, "User-agent: *\nDisallow: /private\n"));
    site.page(
        "/",
        linking(
            "/a?x=1&y=2#top",
            "/a?y=2&utm_source=n&x=%31",
            "/index.html",
            "/private/1",
            "/logo.png",
            "/old",
            "/out",
            "/sneak",
            "/gone",
            "/blob",
            "/tmp/x",
            "http://127.0.0.2:1/"));
    site.page("/a", linking("/", "/logo.png"));
    site.on("/old", e -> e.redirect(301, "/a?x=1&y=2"))
        .on("/out", e -> e.redirect(302, "http://127.0.0.2:1/x"));
    site.on("/sneak", e -> e.redirect(302, "/private/2"))
        .on("/blob", e -> e.send(200, new byte[] {0, 1, 2, 0}, "Content-Type", "image/png"));
    Job job = run(crawl.exclude(List.of("/tmp/*")));
    assertThat(paths(job)).containsExactly("/", "/a?x=1&y=2");
    assertThat(job.status().skipped())
        .isEqualTo(
            Map.of("robots", 2L, "not_a_page", 2L, "redirect", 3L, "off_site", 2L, "excluded", 1L));
    assertThat(job.deadLetters(0, 9))
        .extracting(DeadLetter::task)
        .containsExactly(site.url("/gone"));
    assertThat(site.requests())
        .extracting(Site.Exchange::path)
        .doesNotHaveDuplicates()
        .noneMatch(path -> path.startsWith("/private"));
  }

  @Test
  void stopsAtExactlyThePageLimitWithoutFetchingMore() {
    site.otherwise(e -> e.html(linkingToPages(100))).on("/p/1", e -> e.send(404, ""));
    Job job = run(crawl.maxPages(7).concurrency(32));
    assertThat(paths(job)).hasSize(7);
    assertThat(site.requests()).hasSize(7 + 2);
    assertThat(job.status().skipped()).containsEntry("max_pages", 93L);
  }

  @Test
  void depthIsTheShortestWayEvenWhenThatWayIsSlow() {
    site.page("/", linking("/slow", "/a")).page("/a", linking("/b")).page("/b", linking("/x"));
    site.page("/x", linking("/y")).page("/y", linking("/z"));
    site.on(
        "/slow",
        e -> {
          Await.until(
              "the long way has reached /x",
              () -> engine.get(Jobs.PART).list(1).get(0).count(JobStatus.PAGES) >= 3);
          e.html(linking("/x"));
        });
    assertThat(paths(run(crawl.maxDepth(3))))
        .containsExactlyInAnyOrder("/", "/slow", "/a", "/b", "/x", "/y");
  }

  @Test
  void followsTheStartUrlsRedirectAndCookieChecksButNotLoops() {
    try (Site front = Site.start()) {
      front.on("/", e -> e.redirect(301, site.url("/")));
      site.page("/", linking("/check", "/loop1"))
          .on("/loop1", e -> e.redirect(302, "/loop2"))
          .on("/loop2", e -> e.redirect(302, "/loop1"));
      site.on(
          "/check",
          e -> {
            if (e.header("Cookie") == null) {
              e.send(302, "", "Location", "/check", "Set-Cookie", "ok=1");
            } else {
              e.html(linking());
            }
          });
      Job job = run(Crawl.from(front.url("/")).headers(Map.of("X-Key", "k")));
      assertThat(paths(job)).containsExactly("/", "/check");
      assertThat(job.deadLetters(0, 9).get(0).error().message()).contains("redirects more than");
      assertThat(front.requests("/").get(0).header("X-Key")).isEqualTo("k");
      assertThat(site.requests()).allMatch(request -> request.header("X-Key") == null);
    }
  }

  @Test
  void leavesTrapsBehind() {
    site.otherwise(e -> e.html(linking("more/")));
    site.page("/", linking("/maze/", "/calendar?month=1"));
    site.on(
        "/calendar",
        e -> e.html(linking("?month=" + (Integer.parseInt(e.target().split("=", -1)[1]) + 1))));
    JobStatus status = run(crawl.maxPages(100_000)).status();
    assertThat(status.count(JobStatus.PAGES)).isEqualTo(1 + 4 + 37);
    assertThat(status.skipped()).containsEntry("trap", 2L);
  }

  @Test
  void seedsFromTheSitemapAndVisitsRelevantLinksFirst() {
    site.otherwise(e -> e.html(linking()))
        .page("/", linkingToPages(30) + "<a href=/z>Our prices</a>");
    site.on(
        "/sitemap.xml",
        e -> e.send(200, "<urlset><url><loc>" + site.url("/orphan") + "</loc></url></urlset>"));
    assertThat(paths(run(crawl.sitemap(true).include(List.of("orphan")))))
        .containsExactly("/", "/orphan");
    assertThat(paths(run(crawl.query("price").maxPages(2)))).containsExactly("/", "/z");
  }

  @Test
  void extractsWithASchema() {
    site.page("/", "<ul><li><b>a</b><li><b>b</b></ul>");
    Job job = run(crawl.extract("li", Json.parse("{\"name\": {\"selector\": \"b\"}}", "schema")));
    assertThat(job.records(0, 1).get(0).data().path("data"))
        .hasToString("[{\"name\":\"a\"},{\"name\":\"b\"}]");
  }

  @Test
  void keepsToCrawlDelay() {
    List<Long> times = new CopyOnWriteArrayList<>();
    site.on("/robots.txt", e -> e.send(200, "User-agent: obol\nCrawl-delay: 0.2\n"));
    site.otherwise(
        e -> {
          times.add(System.nanoTime());
          e.html(linkingToPages(3));
        });
    long before = System.nanoTime();
    run(crawl);
    assertThat(times.get(3) - before).isGreaterThanOrEqualTo(4 * 200_000_000L);
  }

  @Test
  void backsOffFromAHostThatPushesBackAndLosesNothing() {
    AtomicInteger open = new AtomicInteger();
    site.page("/", linkingToPages(60))
        .otherwise(
            e -> {
              boolean tooMany = open.incrementAndGet() > 2;
              Thread.sleep(tooMany ? 0 : 15);
              open.decrementAndGet();
              e.send(tooMany ? 429 : 200, "page", "Content-Type", "text/html");
            });
    assertThat(paths(run(crawl.maxPages(100).concurrency(16)))).hasSize(61);
    assertThat(site.requests()).hasSizeLessThan(120);
  }

  @Test
  void aPublicSiteIsSpacedOutAndCannotLeadToAPrivateOne() {
    try (Site outside = Site.startOn("127.0.0.2")) {
      outside.page("/", linking("/a", site.url("/inside"))).page("/a", linking());
      long before = System.nanoTime();
      Job job = run(Crawl.from(outside.url("/")).follow(Crawl.Follow.ANY));
      assertThat(System.nanoTime() - before).isGreaterThanOrEqualTo(2 * 250_000_000L);
      assertThat(job.deadLetters(0, 9))
          .extracting(letter -> letter.error().code())
          .containsExactly(ErrorCode.DENIED);
      assertThat(site.requests()).isEmpty();
    }
  }

  @Test
  void fetchesNothingWhileRobotsTxtIsInDoubt() {
    site.page("/", linking()).on("/robots.txt", e -> e.send(501, ""));
    Job job = run(crawl);
    assertThat(job.status().state()).isEqualTo(JobState.FAILED);
    assertThat(site.requests("/")).isEmpty();
    assertThat(paths(run(crawl.respectRobots(false)))).containsExactly("/");
  }

  @Test
  void reportsOnlyChanges() {
    String links = "<nav>" + linking("/same", "/edited", "/deleted", "/flaky") + "</nav>";
    site.otherwise(e -> e.html("<p>one")).page("/", links);
    run(crawl);
    site.page("/same", "<p>one").page("/edited", "<p>two</p><a href=/new>n</a>");
    site.on("/deleted", e -> e.send(404, "")).on("/flaky", e -> e.send(403, ""));
    Job second = run(crawl.changesOnly(true));
    assertThat(
            IntStream.range(0, 3)
                .mapToObj(
                    i -> paths(second).get(i) + " " + TestEngines.field(second, "change").get(i)))
        .containsExactly("/edited changed", "/new new", "/deleted removed");
    assertThat(second.status().count(JobStatus.RECORDS)).isEqualTo(3);
    site.page("/flaky", "<p>one");
    assertThat(paths(run(crawl.changesOnly(true)))).isEmpty();
  }

  @Test
  void goesThroughTheProxyPoolOrNotAtAll() {
    site.page("/", linking("/a")).page("/a", linking());
    assertThat(run(crawl.proxy(true)).status().error().code()).isEqualTo(ErrorCode.PROXY);
    assertThat(site.requests()).isEmpty();
    try (RealProxy proxy = RealProxy.tinyproxy()) {
      engine.close();
      engine = TestEngines.at(home, "OBOL_PROXIES", proxy.url()).build();
      assertThat(paths(run(crawl.proxy(true)))).containsExactly("/", "/a");
      assertThat(site.requests()).hasSize(3).allMatch(request -> request.header("Via") != null);
    }
  }

  @Test
  void refusesBadInputBeforeMakingAJob() {
    Crawler crawler = engine.get(Crawler.PART);
    assertThatThrownBy(() -> crawler.start(crawl.include(List.of("(a"))))
        .hasMessageContaining("regular expression");
    assertThatThrownBy(() -> crawler.start(crawl.maxDepth(-1))).hasMessageContaining("max_depth");
    assertThatThrownBy(() -> crawler.start(crawl.output("../x.csv")))
        .hasMessageContaining("outside the workspace");
    assertThatThrownBy(() -> crawler.start(crawl.output("x.json"))).hasMessageContaining("jsonl?");
    assertThat(engine.get(Jobs.PART).list(9)).isEmpty();
  }

  @Test
  void followsAMetaRefreshAsARedirect() {
    site.page("/", "<meta http-equiv=Refresh content='0; url=/v2/'>Moved");
    site.page("/v2/", linking("/self"));
    site.page("/self", "<meta http-equiv=refresh content='5; url=/self?utm_source=x'>Live");
    assertThat(paths(run(crawl))).containsExactly("/v2/", "/self");
  }

  @Test
  void startsFromASitemap() {
    site.page(
        "/maps/docs.xml",
        "<?xml version='1.0'?><!-- all --><urlset><url><loc>"
            + site.url("/a")
            + "</loc></url></urlset>");
    site.page("/a", linking("/b")).page("/b", linking());
    assertThat(paths(run(Crawl.from(site.url("/maps/docs.xml"))))).containsExactly("/a", "/b");
  }

  @Test
  void relocatesFieldsOnlyWhereTheSchemaWorkedOrTheNewSelectorsDo() {
    String shop =
        "<div class=item><h2>Red kettle</h2><b class=price>$24.50</b></div><div class=item><h2>Blue mug</h2><b class=price>$6.00</b></div>";
    Crawl prices =
        crawl
            .extract(".item", Json.object().put("name", "h2").put("price", ".price"))
            .concurrency(1);
    site.page("/", shop + linking("/team")).page("/team", shop.replace("item", "person"));
    List<SinkRecord> before = run(prices).records(0, 9);
    String changed = shop.replace("item", "tile").replace("price", "amount");
    site.page("/", changed + linking("/team", "/new")).page("/new", changed);
    List<SinkRecord> after = run(prices).records(0, 9);
    JsonNode found = before.get(0).data().get("data");
    assertThat(found).hasSize(2);
    assertThat(after)
        .map(record -> record.data().get("data"))
        .containsExactly(found, Json.array(), found);
    assertThat(after.get(2).data().get("relocated").findValuesAsString("to"))
        .containsExactly("div.tile", "b.amount");
  }

  @Test
  void aRemovedPageThatARetryBringsBackIsNew() {
    site.page("/", linking("/a")).page("/a", linking());
    run(crawl);
    site.on("/a", e -> e.send(404, ""));
    Job second = run(crawl.changesOnly(true));
    site.page("/a", linking());
    second.retry().await();
    assertThat(TestEngines.field(second, "change")).containsExactly("removed", "new");
  }

  @Test
  void thePagesOfASitemapThatFailsAreNotRemoved() {
    String map = "<urlset><url><loc>" + site.url("/listed") + "</loc></url></urlset>";
    site.on("/robots.txt", e -> e.send(200, "Sitemap: " + site.url("/map.xml")));
    site.page("/", linking()).page("/listed", linking()).on("/map.xml", e -> e.send(200, map));
    Crawl changes = crawl.sitemap(true).changesOnly(true);
    assertThat(paths(run(changes))).containsExactly("/", "/listed");
    site.on("/map.xml", e -> e.send(403, ""));
    assertThat(paths(run(changes))).isEmpty();
    site.on("/map.xml", e -> e.send(200, "<urlset></urlset>"));
    assertThat(TestEngines.field(run(changes), "change")).containsExactly("removed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pages.jsonl", "pages.csv"})
  void anEarlierOutputOutlivesACrawlThatGetsNoPage(String name) {
    Path file = home.resolve("files").resolve(name);
    Crawl saved = crawl.output(name);
    site.page("/", linking());
    run(saved);
    site.on("/", e -> e.send(404, ""));
    assertThat(run(saved).status().state()).isEqualTo(JobState.FAILED);
    assertThat(file).content().contains(site.url("/"));
    site.page("/", linking());
    run(saved.changesOnly(true));
    assertThat(file).isEmptyFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pages.jsonl", "pages.csv"})
  void anOutputThatAnotherJobReplacedIsWrittenAgain(String name) {
    site.page("/", linking("/late")).on("/late", e -> e.send(403, ""));
    Job first = run(crawl.output(name));
    site.otherwise(e -> e.html("<p>foreign</p>" + linkingToPages(5)));
    run(Crawl.from(site.url("/other")).output(name));
    site.page("/late", linking());
    assertThat(first.retry().await().state()).isEqualTo(JobState.DONE);
    assertThat(home.resolve("files").resolve(name))
        .content()
        .containsOnlyOnce(site.url("/") + (name.endsWith("csv") ? "," : "\""))
        .doesNotContain("foreign");
  }

  @Test
  void anOutputThatCannotBeWrittenFailsBeforeAnyRequest() throws IOException {
    Files.createDirectories(home.resolve("files/folder.jsonl"));
    assertThat(run(crawl.output("folder.jsonl")).status().state()).isEqualTo(JobState.FAILED);
    assertThat(site.requests()).isEmpty();
  }
}
