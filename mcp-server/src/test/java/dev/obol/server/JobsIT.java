package dev.obol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import dev.obol.testing.Await;
import dev.obol.testing.Needs;
import dev.obol.testing.ObolProcess;
import dev.obol.testing.RealProxy;
import dev.obol.testing.Site;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import okio.ByteString;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Pipelines, crawls and jobs in the packaged process, and the examples of their manuals. */
class JobsIT {
  private static final Path EXAMPLES = Needs.projectRoot().resolve("docs/examples");

  @TempDir Path home;
  private final Site shop =
      Site.start()
          .page(
              "/",
              "<title>Shop</title><p>Welcome</p><a class=product href=/product/1>1</a><a rel=next href=/2>more</a>")
          .page(
              "/2", "<a class=product href=/product/1>1</a><a class=product href=/product/2>2</a>")
          .page("/product/1", product("=Pen", "4.50"))
          .page("/product/2", product("Lamp", "30"))
          .page("/product/3", product("=Pen", "4.50"));

  @AfterEach
  void stop() {
    shop.close();
  }

  private static String product(String name, String price) {
    return "<div class=product><h1>" + name + "</h1><p class=price>$" + price + "</p></div>";
  }

  private static String example(String name) throws IOException {
    return Files.readString(EXAMPLES.resolve(name));
  }

  @Test
  void theExamplePipelinesRunAsTools() throws IOException {
    String entries =
        Stream.of("/", "/product/1", "/product/2", "/product/3")
            .map(path -> "<url><loc>" + shop.url(path) + "</loc></url>")
            .collect(Collectors.joining());
    shop.on("/sitemap.xml", exchange -> exchange.send(200, "<urlset>" + entries + "</urlset>"));
    try (ObolProcess server = ObolProcess.start(home, Map.of())) {
      JsonNode checked =
          server.call("graph_pipeline_validate", "toml", example("shop-prices.toml")).json();
      assertThat(checked.path("execution_order"))
          .map(JsonNode::asString)
          .containsExactly("sitemap", "products", "all", "distinct", "cheap", "save");
      JsonNode prices =
          server
              .call(
                  "graph_pipeline_run",
                  "toml",
                  example("shop-prices.toml"),
                  "vars",
                  Map.of("site", shop.url("")))
              .json();
      assertThat(prices.path("errors")).as(prices.toString()).isEmpty();
      assertThat(home.resolve("files/cheap.csv"))
          .content()
          .matches("name,price\r\n'=Pen,4.50?\r\n");

      JsonNode read =
          server
              .call(
                  "graph_pipeline_run",
                  "toml",
                  example("read-and-store.json"),
                  "url",
                  shop.url("/"))
              .json();
      assertThat(read.path("errors")).as(read.toString()).isEmpty();
      assertThat(read.path("skipped")).map(JsonNode::asString).containsExactly("render");
      assertThat(read.at("/outputs/fetch/metadata/status").asInt()).isEqualTo(200);
      assertThat(home.resolve("files/pages/index.md")).content().contains("Welcome");

      String cycle = "nodes = [{name='a', service='http', depends_on=['a']}]";
      assertThat(
              server.call("graph_pipeline_validate", "toml", cycle).json().path("error").asString())
          .startsWith("Cycle detected: a → a");
      assertThat(server.call("graph_pipeline_run", "toml", cycle).error().path("code").asString())
          .isEqualTo("invalid_argument");
    }
  }

  @Test
  void theExampleModuleRuns() throws Exception {
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Needs.projectRoot().resolve("mcp-server/target/lib") + "/*",
            EXAMPLES.resolve("ShopCrawler.java").toString(),
            shop.url("/"));
    java.environment().put("OBOL_HOME", home.toString());
    String printed =
        new String(java.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
    assertThat(printed.lines())
        .containsOnlyOnce(
            "{\"name\":\"=Pen\",\"price\":\"$4.50\"}", "{\"name\":\"Lamp\",\"price\":\"$30\"}");
    assertThat(example("ShopCrawler.java").lines()).hasSizeLessThanOrEqualTo(30);
  }

  @Test
  void aSignedEventRunsTheExampleOnce() throws Exception {
    Path log = home.resolve("log");
    Process obol =
        ObolProcess.command(
                home,
                Map.of("OBOL_WEBHOOK_SECRET", "shh"),
                "run",
                EXAMPLES.resolve("on-event.toml").toString(),
                "--webhook",
                "0")
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Await.until("it listens", () -> Files.readString(log).contains("/trigger"));
      String body = Json.write(Map.of("url", shop.url("/2")));
      HttpRequest event =
          HttpRequest.newBuilder(
                  URI.create(
                      Files.readString(log).replaceFirst("(?s).*listening on (\\S+).*", "$1")))
              .header(
                  "X-Hub-Signature-256",
                  "sha256="
                      + ByteString.encodeUtf8(body).hmacSha256(ByteString.encodeUtf8("shh")).hex())
              .header("X-GitHub-Delivery", "d1")
              .POST(HttpRequest.BodyPublishers.ofString(body))
              .build();
      String first =
          HttpClient.newHttpClient().send(event, HttpResponse.BodyHandlers.ofString()).body();
      assertThat(
              HttpClient.newHttpClient().send(event, HttpResponse.BodyHandlers.ofString()).body())
          .isEqualTo(first);
      Await.until("both are reported", () -> Files.readString(log).split("done:", -1).length == 3);
      assertThat(home.resolve("events.jsonl"))
          .hasContent("{\"url\":\"" + shop.url("/2") + "\",\"status\":200}");
    } finally {
      obol.destroy();
      obol.waitFor();
    }
  }

  @Test
  void aLongCrawlBecomesAJobWhoseDeadLettersCanBeRetried() {
    CountDownLatch release = new CountDownLatch(1);
    shop.on(
        "/product/2",
        exchange -> {
          release.await();
          exchange.send(403, "");
        });
    try (ObolProcess server = ObolProcess.start(home, Map.of())) {
      JsonNode partial = server.call("graph_crawl", "url", shop.url("/"), "wait_secs", 0).json();
      String id = partial.path("job_id").asString();
      assertThat(partial.path("state").asString()).isEqualTo("running");
      release.countDown();
      JsonNode ended =
          server.call("graph_job", "action", "dead_letters", "job_id", id, "wait_secs", 100).json();
      assertThat(ended.at("/dead_letters/0/url").asString()).isEqualTo(shop.url("/product/2"));
      shop.page("/product/2", product("Lamp", "30"));
      JsonNode retried =
          server.call("graph_job", "action", "retry", "job_id", id, "offset", 3).json();
      assertThat(List.of(retried.path("pages").asInt(), retried.path("failed").asInt()))
          .containsExactly(4, 0);
      assertThat(retried.path("results")).singleElement().asString().contains("Lamp");
      assertThat(
              server
                  .call("graph_crawl", "url", shop.url("/nowhere"))
                  .error()
                  .path("status")
                  .asInt())
          .isEqualTo(404);
    }
  }

  @Test
  void aCrawlWithAKnownKeyIsNotRunAgain() {
    try (ObolProcess server = ObolProcess.start(home, Map.of())) {
      JsonNode first =
          server.call("graph_crawl", "url", shop.url("/"), "idempotency_key", "monday").json();
      int requests = shop.requests().size();

      JsonNode again =
          server.call("graph_crawl", "url", shop.url("/"), "idempotency_key", "monday").json();

      assertThat(again.path("job_id")).isEqualTo(first.path("job_id"));
      assertThat(again.path("results")).isNotEmpty().isEqualTo(first.path("results"));
      assertThat(shop.requests()).hasSize(requests);
    }
  }

  @Test
  void crawlsAndNodesRenderThroughTheProxyPool() {
    shop.page(
        "/app",
        "<div id=root></div><script>root.innerHTML = '<p>Made by a script</p><a href=/product/' + '2>x</a>'</script>");
    try (RealProxy proxy = RealProxy.tinyproxy();
        ObolProcess server =
            ObolProcess.start(
                home,
                Map.of(
                    "OBOL_PROXIES",
                    proxy.url(),
                    "OBOL_CHROME_PATH",
                    Needs.chromium().toString()))) {
      JsonNode crawled =
          server
              .call(
                  "graph_crawl",
                  "url",
                  shop.url("/app"),
                  "render",
                  "auto",
                  "proxy",
                  true,
                  "wait_secs",
                  100)
              .json();
      assertThat(crawled.at("/results/0/content").asString()).contains("Made by a script");
      assertThat(crawled.at("/results/1/content").asString()).contains("Lamp");
      String node =
          "nodes = [{name='b', service='browser', proxy=true, url='"
              + shop.url("/product/1")
              + "'}]";
      assertThat(
              server
                  .call("graph_pipeline_run", "toml", node)
                  .json()
                  .at("/outputs/b/data")
                  .toString())
          .contains("Pen");
      assertThat(proxy.log()).contains("/product/1", "/product/2");
    }
  }

  @Test
  void cancellingTheCallCancelsItsCrawl() throws Exception {
    CountDownLatch asked = new CountDownLatch(1);
    shop.on(
        "/2",
        exchange -> {
          asked.countDown();
          new CountDownLatch(1).await();
        });
    try (ObolProcess server = ObolProcess.start(home, Map.of())) {
      int id = server.sendCall("graph_crawl", "url", shop.url("/"));
      asked.await();
      server.write(
          "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/cancelled\",\"params\":{\"requestId\":"
              + id
              + "}}");
      Await.until(
          "the job is cancelled",
          () -> server.call("graph_job", "action", "list").text().contains("\"cancelled\""));
      assertThat(server.messages()).noneMatch(message -> message.path("id").asInt() == id);
    }
  }

  @Test
  void aCrawlCanRenderEveryPageAndFollowSubdomains() {
    Needs.chromium();
    String link = "http://docs.shop.localhost:" + shop.port() + "/product/1";
    shop.page(
        "/",
        "<p>Enough text to be no empty shell.</p><script>document.write('<a href="
            + link
            + ">Pen</a>')</script>");
    try (ObolProcess server = ObolProcess.start(home, Map.of())) {
      String start = "http://shop.localhost:" + shop.port() + "/";
      JsonNode crawl =
          server.call("graph_crawl", "url", start, "render", "always", "follow", "domain").json();
      assertThat(crawl.path("results"))
          .map(page -> page.path("url").asString())
          .containsExactly(start, link);
    }
  }

  @Test
  void theCommandPrintsPagesAndListsItsJob() {
    ObolProcess.Run crawl =
        ObolProcess.run(home, Map.of(), "crawl", shop.url("/"), "--max-depth", "1");
    assertThat(crawl.out().lines()).hasSize(3).first().asString().contains("\"title\":\"Shop\"");
    assertThat(crawl.err()).contains("done: 3 pages, 0 failed, 1 skipped (max_depth)");
    assertThat(ObolProcess.run(home, Map.of(), "jobs").out()).containsPattern("done +crawl +3");
  }

  @Test
  void theCommandFindsAndCancelsTheJobOfAKey() {
    Settings settings =
        Settings.of(Map.of("OBOL_HOME", home.toString(), "OBOL_API_KEYS", "ann:key-of-ann"));
    try (Aggregator obol = Aggregator.builder().settings(settings).build();
        HttpListener listener = obol.listen("0")) {
      ControlClient ann = new ControlClient(listener.url(), "key-of-ann");
      ann.post("/api/cluster/pause");
      String job = ann.post("/api/jobs", Map.of("url", shop.url("/"))).at("/job_id");
      assertThat(ObolProcess.run(home, Map.of(), "jobs", "--caller", "ann").out()).contains(job);
      assertThat(ObolProcess.run(home, Map.of(), "jobs", "cancel", job).exitCode()).isZero();
      ann.awaitState(job, "cancelled");
    }
  }

  @Test
  void aTimeZoneWithoutAScheduleIsRefused() {
    assertThat(ObolProcess.run(home, Map.of(), "crawl", shop.url("/"), "--timezone", "UTC").err())
        .contains("--timezone needs --cron");
    assertThat(shop.requests()).isEmpty();
  }
}
