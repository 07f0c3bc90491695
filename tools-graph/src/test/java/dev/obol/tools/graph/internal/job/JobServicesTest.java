package dev.obol.tools.graph.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.crawl.Crawl;
import dev.obol.crawl.Crawler;
import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.job.Job;
import dev.obol.pipeline.Pipeline;
import dev.obol.pipeline.PipelineResult;
import dev.obol.pipeline.Pipelines;
import dev.obol.settings.Settings;
import dev.obol.testing.Await;
import dev.obol.testing.Site;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobServicesTest {
  @TempDir Path home;
  private Engine engine;
  private Pipelines pipelines;

  @BeforeEach
  void start() {
    engine =
        Engine.builder(Settings.of(Map.of("OBOL_HOME", home.toString(), "OBOL_HTTP_RETRIES", "0")))
            .build();
    pipelines = engine.get(Pipelines.PART);
  }

  @AfterEach
  void stop() {
    engine.close();
  }

  private Job start(String... nodes) {
    return pipelines.start(Pipeline.of("nodes = [{" + String.join("},\n{", nodes) + "}]"));
  }

  private PipelineResult result(Job job) {
    job.await();
    return pipelines.result(job);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          service='filter', where='@.n > 1.5 && $.tag in ["a", "b"]' | [{n:2,tag:a}]
          service='filter', where='@.ok'                             | [{n:3,ok:true}]
          service='filter', where='!@.ok', limit=1                   | [{n:1,tag:a,ok:false}]
          service='map', fields={id='$.n', price='$5', t=['$.tag']}  | [{id:1,price:$5,t:[a]},{id:2,price:$5,t:[a]},{id:3,price:$5,t:[null]}]
          service='map', select='n'                                  | [1,2,3]
          service='deduplicate', key='tag'                           | [{n:1,tag:a,ok:false},{n:3,ok:true}]
          service='deduplicate', key='misspelt'                      | [{n:1,tag:a,ok:false},{n:2,tag:a},{n:3,ok:true}]
          """)
  void reshapesAList(String service, String expected) {
    PipelineResult result =
        result(
            start(
                "name='it', input=[{n=1, tag='a', ok=false}, {n=2, tag='a'}, {n=3, ok=true}], "
                    + service));
    assertThat(result.errors()).isEmpty();
    assertThat(result.outputs().get("it").data().toString().replace("\"", "")).isEqualTo(expected);
  }

  @Test
  void aSinkNodeGivesReceiptsAndProvenanceAndKeepsItsKeysOnRetry() {
    try (Site site = Site.start()) {
      site.on("/list", e -> e.json("[{\"a\": 1}, {\"a\": 2}]"));
      site.on("/in", e -> e.send(site.requests("/in").size() == 2 ? 500 : 200, ""));
      Job job =
          start(
              "name='list', service='http', url='" + site.url("/list") + "'",
              "name='post', service='sink', depends_on=['list'], to='"
                  + site.url("/in")
                  + "', schema_id='a-v1', metadata={tenant='t'}");
      assertThat(result(job).errors()).containsOnlyKeys("post");
      assertThat(
              result(job.retry())
                  .outputs()
                  .get("post")
                  .data()
                  .at("/receipts/1/platform")
                  .asString())
          .isEqualTo("http");
      assertThat(site.requests("/in").stream().map(e -> e.header("Idempotency-Key")).distinct())
          .hasSize(2);
      assertThat(site.requests("/in")).as("the first record is not sent again").hasSize(3);
      assertThat(Json.parse(site.requests("/in").get(0).body(), "body").toString())
          .contains(
              "\"schema_id\":\"a-v1\"",
              site.url("/list"),
              "\"run_id\":\"" + job.id(),
              "\"tenant\":\"t\"");
    }
  }

  @Test
  void aSinkAppendsAndLeavesItsFileAloneAfterAGap() throws IOException {
    for (int run = 0; run < 2; run++) {
      result(start("name='save', service='jsonl', input=[1], path='a.jsonl', append=true"));
    }
    result(
        start(
            "name='no', service='merge', condition='false'",
            "name='save', service='sink', depends_on=['no'], to='a.jsonl'"));
    assertThat(Files.readAllLines(home.resolve("files/a.jsonl"))).containsExactly("1", "1");
  }

  @Test
  void runsThatAppendToOneFileTakeTurns() throws IOException {
    List<String> numbers = IntStream.range(0, 20).mapToObj(String::valueOf).toList();
    List<Job> jobs =
        numbers.stream()
            .map(n -> start("name='a', service='jsonl', path='a.jsonl', append=true, input=" + n))
            .toList();
    assertThat(jobs).allSatisfy(job -> assertThat(result(job).errors()).isEmpty());
    assertThat(Files.readAllLines(home.resolve("files/a.jsonl")))
        .containsExactlyInAnyOrderElementsOf(numbers);
  }

  @Test
  void skippedNodesLeadToNoRecordOfNulls() {
    PipelineResult result =
        result(
            start(
                "name='a', service='merge', condition='false'",
                "name='b', service='map', depends_on=['a'], fields={n=['$.n']}",
                "name='fixed', service='map', depends_on=['a'], fields={n=1}",
                "name='save', service='sink', depends_on=['a', 'b'], to='a.jsonl'"));
    assertThat(result.skipped()).containsOnlyKeys("a", "b");
    assertThat(result.outputs().get("fixed").data()).hasToString("{\"n\":1}");
    assertThat(home.resolve("files/a.jsonl")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'/mug'",
        "{url='/mug', lastmod='2025'}",
        "{loc='/mug'}",
        "{link='/mug', content='A teaser'}",
        "{url='/other', content='<h1>Mug</h1>'}"
      })
  void readAndExtractLoadAnItemThatIsALinkAndNotOneThatIsAPage(String item) {
    try (Site site = Site.start().page("/mug", "<h1>Mug</h1>")) {
      // The links lead back to the page that they came from, which must not pass for having it.
      String each = "depends_on=['from'], for_each=[" + item + "]";
      PipelineResult result =
          result(
              start(
                  "name='from', service='http', url='" + site.url("/mug") + "'",
                  "name='r', service='read', " + each,
                  "name='x', service='extract', schema={name='h1'}, " + each));
      assertThat(result.outputs().get("r").data().at("/0/content").asString()).isEqualTo("# Mug");
      assertThat(result.outputs().get("x").data().at("/0/0/name").asString()).isEqualTo("Mug");
    }
  }

  @Test
  void aWebhookNodeFeedsItsEventDownstream() {
    int port;
    try (Site spare = Site.start()) {
      port = spare.port();
    }
    Job job =
        start(
            "name='hook', service='webhook-trigger', params={bind_address='127.0.0.1:"
                + port
                + "', path_prefix='/in'}",
            "name='pick', service='map', depends_on=['hook'], select='ref'");
    HttpRequest event =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/in/trigger"))
            .POST(HttpRequest.BodyPublishers.ofString("{\"ref\": \"main\"}"))
            .build();
    Await.until(
        "the event is taken",
        () -> {
          try {
            return HttpClient.newHttpClient()
                    .send(event, HttpResponse.BodyHandlers.discarding())
                    .statusCode()
                == 200;
          } catch (ConnectException notYet) {
            return false;
          }
        });
    assertThat(result(job).outputs().get("pick").data().asString()).isEqualTo("main");
  }

  @Test
  void anHttpNodeTakesItsOwnTimeLimitRedirectLimitAndProxy() {
    try (Site site = Site.start();
        Site proxy = Site.start()) {
      site.on("/", e -> e.redirect(302, "/next")).page("/next", "Direct");
      proxy.otherwise(e -> e.html("Proxied"));
      String http = "service='http', url='" + site.url("/") + "', ";
      PipelineResult result =
          result(
              start(
                  "name='far', " + http + "config={timeout=60, max_redirects=0}",
                  "name='via', " + http + "config={proxy='" + proxy.url("") + "'}"));
      assertThat(result.errors().get("far").message()).contains("more than 0 times");
      assertThat(result.outputs().get("via").data().asString()).isEqualTo("Proxied");
    }
  }

  @Test
  void anHttpNodeSendsFormsRepeatedParametersAndALogin() {
    try (Site site = Site.start()) {
      site.on("/", e -> e.html(e.target() + " " + e.header("Authorization") + " " + e.body()));
      PipelineResult result =
          result(
              start(
                  "name='a', service='http', url='"
                      + site.url("/")
                      + "', method='POST', query={q=[1, 2]}, body={n='a b'},"
                      + " auth={type='bearer', token='t'}, headers={Content-Type='application/x-www-form-urlencoded'}"));
      assertThat(result.outputs().get("a").data().asString()).isEqualTo("/?q=1&q=2 Bearer t n=a+b");
    }
  }

  @Test
  void aListOfLinksFansOutByItsNodesNameAndSaysSoOtherwise() {
    try (Site site = Site.start()) {
      site.page("/a", "A")
          .page("/map", "<urlset><url><loc>" + site.url("/a") + "</loc></url></urlset>");
      PipelineResult result =
          result(
              start(
                  "name='s', service='sitemap', url='" + site.url("/map") + "'",
                  "name='each', service='http', for_each='s'",
                  "name='one', service='http', depends_on=['s']",
                  "name='read', service='read', depends_on=['s']",
                  "name='texts', service='read', input=['" + site.url("/a") + "']",
                  "name='kept', service='filter', depends_on=['s'], where='@.loc =~ /.*a/'",
                  "name='locs', service='map', depends_on=['kept'], fields={at='$.loc'}"));
      assertThat(result.outputs().get("each").data()).hasToString("[\"A\"]");
      assertThat(result.outputs().get("locs").data().at("/0/at").asString())
          .isEqualTo(site.url("/a"));
      assertThat(result.errors())
          .containsOnlyKeys("one", "read", "texts")
          .allSatisfy((node, error) -> assertThat(error.hint()).contains("for_each"));
    }
  }

  @Test
  void aFileNameIsNotTakenForADefinition() {
    assertThat(pipelines.validate(Pipeline.of("jobs/daily.toml")).summary())
        .contains("name of a file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          service='sink', to='a.csv', colums=['a']  | Did you mean columns?
          service='jsonl', path='a', append='maybe' | true or false
          service='sink', to='a.xlsx'               | There is no sink for "xlsx"
          service='sink'                            | no destination
          """)
  void aSinksFaultsAreFoundBeforeAnythingRuns(String node, String problem) {
    assertThat(pipelines.validate(Pipeline.of("nodes = [{name='a', " + node + "}]")).summary())
        .contains(problem);
  }

  @Test
  void aSinkWhoseKindATemplateDecidesIsCheckedWhenItRuns() {
    Pipeline pipeline =
        Pipeline.of(
            "nodes = [{name='a', service='sink', to='${vars.to}', input=[1], columns=['value']}]");
    assertThat(result(pipelines.start(pipeline.withVariable("to", "a.csv"))).errors()).isEmpty();
    assertThat(home.resolve("files/a.csv")).hasContent("value\n1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          $.content_type == "application/javascript"                | true
          $.content_type != "application/javascript"                | false
          $.content_type == "application/javascript; charset=utf-8" | true
          """)
  void aConditionNeedNotNameTheCharset(String condition, boolean runs) {
    try (Site site = Site.start()) {
      site.on("/", e -> e.send(200, "1", "Content-Type", "application/javascript; charset=utf-8"));
      PipelineResult result =
          result(
              start(
                  "name='a', service='http', url='" + site.url("/") + "'",
                  "name='b', service='merge', depends_on=['a'], condition='" + condition + "'"));
      assertThat(result.outputs().containsKey("b")).isEqualTo(runs);
    }
  }

  @Test
  void aTargetIsAUrlUnlessTheServiceHasTargetsOfItsOwn() {
    try (Site site = Site.start()) {
      site.on("/", e -> e.json("{\"data\": {\"a\": 1}}"));
      PipelineResult result =
          result(
              start(
                  "name='url', service='graphql', query='{a}', target='" + site.url("/") + "'",
                  "name='named', service='graphql', query='{a}', target='shop'"));
      assertThat(result.outputs()).containsOnlyKeys("url");
      assertThat(result.errors().get("named").message()).contains("no GraphQL target \"shop\"");
    }
  }

  @Test
  void aUrlUnderAnotherNameIsNotReplacedByTheOneUpstream() throws IOException {
    Files.writeString(Files.createDirectories(home.resolve("files")).resolve("a.csv"), "n\n1\n");
    try (Site site = Site.start().page("/", "Page")) {
      PipelineResult result =
          result(
              start(
                  "name='a', service='http', url='" + site.url("/") + "'",
                  "name='b', service='csv', depends_on=['a'], path='a.csv'"));
      assertThat(result.errors()).isEmpty();
      assertThat(result.outputs().get("b").data()).hasToString("[{\"n\":\"1\"}]");
    }
  }

  @Test
  void aCrawlThatRobotsForbidsSaysWhyItHasNoPage() {
    try (Site site = Site.start().page("/robots.txt", "User-agent: *\nDisallow: /")) {
      Job job = engine.get(Crawler.PART).start(Crawl.from(site.url("/")));
      assertThat(JobReports.of(engine, job.await()).at("/warnings/0").asString())
          .contains("robots.txt forbids");
    }
  }

  @Test
  void afterASkippedNodeAPageIsLoadedIfItsUrlIsKnownAndElseSkipped() {
    try (Site site = Site.start().page("/", "<h1>Mug</h1>")) {
      PipelineResult result =
          result(
              start(
                  "name='fetch', service='http', url='" + site.url("/") + "'",
                  "name='render', service='merge', depends_on=['fetch'], condition='false'",
                  "name='known', service='extract', depends_on=['render'], schema={name='h1'}",
                  "name='off', service='merge', condition='false'",
                  "name='read', service='read', depends_on=['off']",
                  "name='get', service='http', depends_on=['off']",
                  "name='first', service='http'"));
      assertThat(result.outputs().get("known").data().at("/0/name").asString()).isEqualTo("Mug");
      assertThat(result.skipped()).containsOnlyKeys("render", "off", "read", "get");
      assertThat(result.errors()).containsOnlyKeys("first");
    }
  }
}
