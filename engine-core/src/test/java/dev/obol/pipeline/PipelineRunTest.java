package dev.obol.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.Jobs;
import dev.obol.job.TestEngines;
import dev.obol.testing.Await;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineRunTest {
  @TempDir Path home;
  private final Site site = Site.start().otherwise(exchange -> exchange.html(exchange.target()));
  private Engine engine;
  private Pipelines pipelines;

  @BeforeEach
  void start() {
    engine =
        TestEngines.withPublicLoopback(
            home, "OBOL_SECRETS", "TOKEN@127.0.0.1", "TOKEN", "t0p-s3cret");
    pipelines = engine.get(Pipelines.PART);
  }

  @AfterEach
  void stop() {
    engine.close();
    site.close();
  }

  private Pipeline of(String... nodes) {
    return Pipeline.of(
        ("nodes = [{" + String.join("},\n{", nodes) + "}]").replace("SITE", site.url("")));
  }

  private PipelineResult run(String... nodes) {
    Job job = pipelines.start(of(nodes));
    job.await();
    return pipelines.result(job);
  }

  private static String data(PipelineResult result, String node) {
    assertThat(result.outputs()).as(result.toString()).containsKey(node);
    return result.outputs().get(node).data().toString().replace('"', '\'');
  }

  @Test
  void fansOutOverFetchedJsonAndJoinsInOrder() {
    site.on(
        "/list",
        e -> e.json("{\"items\": [{\"id\": \"a b&c\"}, {\"id\": \"gone\"}, {\"id\": \"../x\"}]}"));
    site.on("/p/gone", e -> e.send(404, ""));
    PipelineResult result =
        run(
            "name='list', service='get', url='SITE/list'",
            "name='each', service='get', for_each='list.data.items', url='SITE/p/${item.id}?i=${index}&q=${item.id}'",
            "name='after', service='value', value={first='${each.data[0]}', n='${each.metadata.count}', no='${list.data.x | optional}', plain='$${x}'}");
    assertThat(data(result, "each"))
        .isEqualTo("['/p/a%20b%26c?i=0&q=a%20b%26c','/p/..%2Fx?i=2&q=..%2Fx']");
    assertThat(data(result, "after"))
        .isEqualTo("{'first':'/p/a%20b%26c?i=0&q=a%20b%26c','n':2,'no':null,'plain':'${x}'}");
    assertThat(result.errors()).containsOnlyKeys("each[1]");
  }

  @Test
  void aNodeStartsWhenItsOwnInputsAreReady() {
    CountDownLatch reached = new CountDownLatch(1);
    site.on(
        "/slow",
        e -> {
          reached.await();
          e.html("slow");
        });
    site.on(
        "/second",
        e -> {
          reached.countDown();
          e.html("second");
        });
    PipelineResult result =
        run(
            "name='slow', service='get', url='SITE/slow'",
            "name='first', service='get', url='SITE/first'",
            "name='second', service='get', url='/second', depends_on=['first']",
            "name='both', service='value', depends_on=['slow', 'second']");
    assertThat(data(result, "both")).isEqualTo("{'input':{'slow':'slow','second':'second'}}");
  }

  @Test
  void aFailureStopsOnlyItsDependentsAndRetryFinishesThem() {
    AtomicBoolean broken = new AtomicBoolean(true);
    site.on("/a", e -> e.send(broken.get() ? 500 : 200, "a"));
    Job job =
        pipelines.start(
            of(
                "name='a', service='get', url='SITE/a'",
                "name='b', service='value', depends_on=['a']",
                "name='c', service='value', depends_on=['b', 'other']",
                "name='other', service='get', url='SITE/other'"));
    assertThat(job.await().state()).isEqualTo(JobState.FAILED);
    assertThat(pipelines.result(job).outputs()).containsOnlyKeys("other");
    assertThat(pipelines.result(job).skipped())
        .containsEntry("c", "It depends on a, which failed.");
    broken.set(false);
    assertThat(job.retry().await().state()).isEqualTo(JobState.DONE);
    assertThat(pipelines.result(job).outputs()).containsOnlyKeys("a", "b", "c", "other");
    assertThat(site.requests("/other")).hasSize(1);
  }

  @Test
  void skippedNodesLeaveAGapThatOthersCanCross() {
    PipelineResult result =
        run(
            "name='page', service='get', url='SITE/page'",
            "name='no', service='value', depends_on=['page'], condition=\"$.content_type == 'application/javascript'\"",
            "name='yes', service='value', value=1, condition=\"$.page.metadata.content_type =~ /text.*/ && $.data != '$'\"",
            "name='render', service='absent', depends_on=['page']",
            "name='again', service='get', depends_on=['render']",
            "name='needy', service='value', value='${no.data.x}'");
    assertThat(result.skipped()).containsOnlyKeys("no", "render", "needy");
    assertThat(result.skipped().get("render")).startsWith("There is no browser.");
    assertThat(data(result, "again")).isEqualTo("'/page'");
    assertThat(result.errors()).isEmpty();
  }

  @Test
  void secretsAreSentButNeverStoredOrExpandedInContent() throws IOException {
    site.on("/echo", e -> e.html(e.header("X-Key") + " ${env:TOKEN}"));
    PipelineResult result =
        run(
            "name='a', service='get', url='SITE/echo?k=${env:TOKEN}', headers={X-Key='${env:TOKEN}'}, stamp={text='${env:TOKEN}'}",
            "name='b', service='get', url='SITE/b', headers={X-Key='${a.data}'}",
            "name='elsewhere', service='get', url='http://127.0.0.2:1/?k=${env:TOKEN}'");
    assertThat(site.requests("/echo").get(0).header("X-Stamp")).isEqualTo("t0p-s3cret");
    assertThat(site.requests("/b").get(0).header("X-Key")).isEqualTo("*** ${env:TOKEN}");
    assertThat(result.errors().get("elsewhere").code()).isEqualTo(ErrorCode.DENIED);
    engine.close();
    assertThat(Files.readString(home.resolve("jobs.db"), StandardCharsets.ISO_8859_1))
        .contains("env:TOKEN")
        .doesNotContain("t0p-s3cret");
  }

  @Test
  void publicContentCannotChooseAPrivateHostButTheAuthorCan() {
    try (Site outside = Site.startOn("127.0.0.2")) {
      outside.on("/", e -> e.json("{\"next\": \"" + site.url("/private") + "\", \"word\": \"w\"}"));
      PipelineResult result =
          run(
              "name='public', service='get', url='" + outside.url("/") + "'",
              "name='relay', service='value', value='${public.data.next}'",
              "name='lured', service='get', url='${relay.data}'",
              "name='meant', service='get', url='SITE/save/${public.data.word}'");
      assertThat(result.errors().get("lured").code()).isEqualTo(ErrorCode.DENIED);
      assertThat(site.requests()).extracting(Site.Exchange::path).containsExactly("/save/w");
    }
  }

  @Test
  void timeLimitsRetriesAndBreakers() {
    site.on("/hang", e -> new CountDownLatch(1).await());
    site.on("/flaky", e -> e.send(site.requests("/flaky").size() < 3 ? 503 : 200, "ok"));
    site.on("/down", e -> e.send(500, ""));
    site.on("/missing", e -> e.send(404, ""));
    PipelineResult result =
        run(
            "name='hang', service='get', url='SITE/hang', config={timeout_ms=100}",
            "name='flaky', service='get', url='SITE/flaky', retry={max_attempts=3, initial_backoff_ms=1}",
            "name='missing', service='get', url='SITE/missing', retries=3",
            "name='down', service='get', url='SITE/down', retry={max_attempts=6, initial_backoff_ms=1}, circuit_breaker={failure_threshold=2}");
    assertThat(result.errors().get("hang").code()).isEqualTo(ErrorCode.TIMEOUT);
    assertThat(data(result, "flaky")).isEqualTo("'ok'");
    assertThat(site.requests("/missing")).hasSize(1);
    assertThat(site.requests("/down")).hasSize(2);
    assertThat(result.errors().get("down").message()).contains("circuit breaker");
  }

  @Test
  void cachesAndIdempotencyKeysSaveRequests() {
    for (String cache : new String[] {"true", "'cache-memory'"}) {
      String node = "name='a', service='get', url='SITE/" + cache.length() + "', cache=" + cache;
      run(node);
      assertThat(run(node).outputs().get("a").metadata().path("cached").asBoolean()).isTrue();
    }
    Pipeline once = of("name='a', service='get', url='SITE/once'").withIdempotencyKey("k");
    assertThat(pipelines.start(once).id()).isEqualTo(pipelines.start(once).await().id());
    assertThat(pipelines.start(once).await().state()).isEqualTo(JobState.DONE);
    assertThat(site.requests()).hasSize(3);
    assertThatThrownBy(
            () -> pipelines.start(of("name='b', service='value'").withIdempotencyKey("k")))
        .hasMessageContaining("other work");
  }

  @Test
  void aRunThatShutdownInterruptsGoesOnWhereItWas() {
    site.on(
        "/b",
        e -> {
          if (site.requests("/b").size() == 1) {
            new CountDownLatch(1).await();
          }
          e.html("b");
        });
    String id =
        pipelines
            .start(
                of(
                    "name='a', service='get', url='SITE/a'",
                    "name='b', service='get', url='SITE/b', depends_on=['a']"))
            .id();
    Await.until("b is asked for", () -> !site.requests("/b").isEmpty());
    engine.close();
    start();
    Job job = engine.get(Jobs.PART).get(id);
    assertThat(job.status().state()).isEqualTo(JobState.INTERRUPTED);
    job.resume().await();
    assertThat(data(pipelines.result(job), "b")).isEqualTo("'b'");
    assertThat(site.requests("/a")).hasSize(1);
  }

  @Test
  void neverRunsLocallyOrDirectlyWhenToldOtherwise() {
    Pipeline distributed =
        Pipeline.of("nodes = [{name='a', service='value'}]\n[execution]\nmode='distributed'");
    assertThatThrownBy(() -> pipelines.start(distributed))
        .hasMessageContaining("OBOL_QUEUE is not set");
    assertThat(run("name='a', service='get', url='SITE/', proxy=true").errors().get("a").code())
        .isEqualTo(ErrorCode.PROXY);
    assertThat(site.requests()).isEmpty();
  }

  @Test
  void aCredentialThatIsWrittenOutIsStoredEncryptedAndSurvivesARestart() throws IOException {
    AtomicBoolean open = new AtomicBoolean();
    site.on(
        "/",
        e ->
            e.send(
                open.get() && "Bearer hunter22".equals(e.header("Authorization")) ? 200 : 403,
                "in"));
    Job job =
        pipelines.start(
            of("name='a', service='get', url='SITE/', headers={Authorization='Bearer hunter22'}"));
    job.await();
    engine.close();
    try (var files = Files.walk(home)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).doesNotContain("hunter22");
      }
    }
    start();
    open.set(true);
    Job again = engine.get(Jobs.PART).get(job.id()).retry();
    again.await();
    assertThat(data(pipelines.result(again), "a")).isEqualTo("'in'");
  }

  @Test
  void aStepThatIsRegisteredInCodeJoinsTheRequestsOfANode() {
    site.on("/", e -> e.html(e.header("X-Sig")));
    pipelines.register(
        new RequestStep<>(
            "seal",
            TestServices.Stamp.class,
            given ->
                (request, next) ->
                    next.fetch(request.toBuilder().header("X-Sig", given.text()).build())));
    assertThat(data(run("name='a', service='get', url='SITE/', seal={text='mine'}"), "a"))
        .isEqualTo("'mine'");
  }
}
