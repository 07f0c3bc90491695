package dev.obol.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.internal.Json;
import dev.obol.server.ControlClient.Answer;
import dev.obol.settings.Settings;
import dev.obol.testing.Await;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlPlaneTest {
  private static final String GUARDED =
      """
      id = "private-pipeline"
      [[nodes]]
      name = "private-node"
      service = "HTTP"
      url = "%s"
      circuit_breaker = { failure_threshold = 1, reset_secs = %d }
      [[nodes]]
      name = "after"
      service = "merge"
      depends_on = ["private-node"]
      """;

  private final AtomicBoolean mended = new AtomicBoolean();
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();

  @AutoClose
  final Site site =
      Site.start()
          .page("/", "<title>Home</title><a href=/slow>a</a><a href=/flaky>b</a>")
          .on("/slow", call -> call.html("<p>slow " + released.join()))
          .on(
              "/flaky",
              call -> call.send(mended.get() ? 200 : 500, "<p>flaky", "Content-Type", "text/html"));

  @TempDir Path home;
  Aggregator obol;
  HttpListener listener;
  ControlClient ann;
  ControlClient bob;
  ControlClient nobody;

  private void start(String... more) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "OBOL_HOME",
                home.toString(),
                "OBOL_API_KEYS",
                "ann:key-of-ann,bob:key-of-bob",
                "OBOL_HTTP_RETRIES",
                "0"));
    for (int i = 0; i < more.length; i += 2) {
      settings.put(more[i], more[i + 1]);
    }
    obol = Aggregator.builder().settings(Settings.of(settings)).build();
    listener = obol.listen("0");
    ann = new ControlClient(listener.url(), "key-of-ann");
    bob = new ControlClient(listener.url(), "key-of-bob");
    nobody = new ControlClient(listener.url(), "");
  }

  @AfterEach
  void stop() {
    released.complete(true);
    listener.close();
    obol.close();
  }

  @Test
  void onlyHealthMetricsAndThePageArePublic() {
    start();
    assertThat(nobody.get("/health").at("/status")).isEqualTo("ok");
    assertThat(nobody.get("/metrics").body())
        .contains(
            "obol_requests_total{",
            "obol_request_duration_seconds_bucket{",
            "obol_errors_total{",
            "obol_worker_pool_active{",
            "obol_worker_pool_queued{",
            "obol_circuit_breaker_state{",
            "obol_cache_hits_total{",
            "obol_cache_misses_total{");
    assertThat(nobody.get("/").headers().get("Content-Security-Policy"))
        .contains("default-src 'none'")
        .doesNotContain("unsafe");
    for (String path :
        List.of("overview", "jobs", "jobs/x/graph", "settings", "cluster", "nothing")) {
      assertThat(nobody.get("/api/" + path).status()).as(path).isEqualTo(401);
    }
    assertThat(nobody.post("/api/jobs", Map.of("url", site.url("/"))).status()).isEqualTo(401);
    assertThat(
            ann.send("POST", "/api/jobs/x/cancel", null, "", "Origin", "https://other.test")
                .status())
        .isEqualTo(403);
    assertThat(site.requests()).isEmpty();
  }

  @Test
  void aCrawlIsSubmittedWatchedSteeredAndRetried() {
    start();
    Answer accepted = ann.post("/api/jobs", Map.of("url", site.url("/")));
    String job = accepted.at("/job_id");
    String path = accepted.headers().get("Location");
    assertThat(accepted.status()).isEqualTo(202);
    Await.until(
        "only the slow page is left",
        () ->
            ann.get(path).at("/failed").equals("1")
                && metric("obol_worker_pool_active{pool=\"crawl\"}") == 1);
    assertThat(metric("obol_jobs_running{pool=\"crawl\"}")).isEqualTo(1);

    CompletableFuture<Answer> pausing =
        CompletableFuture.supplyAsync(() -> ann.post(path + "/pause"));
    ann.awaitState(job, "paused");
    released.complete(true);
    assertThat(pausing.join().at("/state")).isEqualTo("paused");
    assertThat(ann.post(path + "/resume?wait_secs=60").at("/state")).isEqualTo("done");
    assertThat(ann.get(path + "/dead_letters").at("/dead_letters/0/url"))
        .isEqualTo(site.url("/flaky"));

    mended.set(true);
    assertThat(ann.post(path + "/retry?wait_secs=60").json()).isEqualTo(ann.get(path).json());
    assertThat(ann.get(path + "/results?offset=2").at("/results/0/content")).isEqualTo("flaky");
    assertThat(metric("obol_tasks_total{pool=\"crawl\",status=\"ok\"}")).isEqualTo(3);
    assertThat(metric("obol_tasks_total{pool=\"crawl\",status=\"error\"}")).isEqualTo(1);
    assertThat(
            metric("obol_requests_total{service=\"fetch\",status=\"ok\"}")
                + metric("obol_requests_total{service=\"fetch\",status=\"error\"}"))
        .isEqualTo(site.requests().size());
    assertThat(metric("obol_tool_calls_total{status=\"ok\",tool=\"graph_crawl\"}")).isEqualTo(1);
  }

  @Test
  void aKeyGetsOnlyItsOwnJobsAndToolsAndIsAudited() throws IOException {
    Path audit = home.resolve("audit.jsonl");
    start(
        "OBOL_AUDIT_LOG",
        audit.toString(),
        "OBOL_CALLER_BOB_DENY_TOOLS",
        "graph_crawl,proxy_*",
        "OBOL_DENY_HOSTS",
        "localhost");
    String path = "/api/jobs/" + runGuarded(60).at("/job_id");
    for (Answer refused :
        List.of(
            bob.get(path),
            bob.get(path + "/graph"),
            bob.get(path + "/results"),
            bob.post(path + "/retry"))) {
      assertThat(refused.status()).isEqualTo(404);
    }
    assertThat(bob.get("/api/jobs").json().get("jobs")).isEmpty();
    assertThat(bob.get("/api/overview").json().get("jobs")).isEmpty();
    assertThat(bob.get("/api/overview").at("/proxies/error/code")).isEqualTo("denied");
    assertThat(bob.post("/api/jobs", Map.of("url", site.url("/"))).status()).isEqualTo(403);
    assertThat(
            ann.post("/api/jobs", Map.of("url", "http://localhost:" + site.port(), "wait_secs", 60))
                .status())
        .isEqualTo(403);
    List<String> calls = Files.readAllLines(audit);
    assertThat(calls)
        .map(line -> Json.parse(line, line))
        .map(
            call ->
                call.path("caller").asString()
                    + " "
                    + call.path("tool").asString()
                    + " "
                    + call.path("outcome").asString())
        .contains("ann graph_pipeline_run ok", "bob graph_job not_found", "bob graph_crawl denied");
    assertThat(
            ann.get("/api/overview").at("/jobs/1/name")
                + ann.get("/api/overview").at("/jobs/0/name"))
        .contains("private-pipeline");
    assertThat(Files.readAllLines(audit)).isEqualTo(calls);
  }

  @Test
  void anOpenBreakerShowsInPublicWithNothingOfTheUsers() {
    start();
    String job = runGuarded(3600).at("/job_id");
    Answer health = nobody.get("/health");
    assertThat(health.status()).isEqualTo(200);
    assertThat(
            List.of(
                health.at("/status"),
                health.at("/services/http"),
                health.at("/services/ai_claude")))
        .containsExactly("degraded", "unhealthy", "healthy");
    assertThat(metric("obol_circuit_breaker_state{service=\"http\"}")).isEqualTo(1);
    assertThat(metric("obol_errors_total{error_kind=\"http_status\",service=\"http\"}"))
        .isEqualTo(1);
    assertThat(health.body() + nobody.get("/metrics").body())
        .doesNotContain("private", "127.0.0.1", "flaky", "\"ann\"", job);
    Answer graph = ann.get("/api/jobs/" + job + "/graph");
    assertThat(graph.json().findValuesAsString("state")).containsExactly("failed", "skipped");
    assertThat(graph.at("/nodes/1/depends_on/0")).isEqualTo("private-node");
  }

  @Test
  void aRestedBreakerIsDegradedUntilACallPasses() {
    start();
    String job = runGuarded(1).at("/job_id");
    Await.until(
        "it has rested", () -> nobody.get("/health").at("/services/http").equals("degraded"));
    assertThat(metric("obol_circuit_breaker_state{service=\"http\"}")).isEqualTo(2);
    mended.set(true);
    ann.post("/api/jobs/" + job + "/retry?wait_secs=60");
    assertThat(nobody.get("/health").at("/status")).isEqualTo("ok");
    assertThat(metric("obol_circuit_breaker_transitions_total{service=\"http\"}")).isEqualTo(3);
  }

  @Test
  void countsCachesAndTokens() {
    site.on(
        "/api/chat",
        call ->
            call.json(
                "{\"message\":{\"content\":\"{\\\"name\\\":\\\"Home\\\"}\"},\"done\":true,\"done_reason\":\"stop\",\"prompt_eval_count\":31,\"eval_count\":7}"));
    start("OLLAMA_BASE_URL", site.url(""));
    for (int i = 0; i < 2; i++) {
      obol.call("graph_read", Map.of("url", site.url("/"), "max_age_secs", 3600, "render", "never"))
          .orThrow();
    }
    assertThat(metric("obol_cache_misses_total{cache=\"page\"}")).isEqualTo(1);
    assertThat(metric("obol_cache_hits_total{cache=\"page\"}")).isEqualTo(1);
    Map<String, Object> schema =
        Map.of("type", "object", "properties", Map.of("name", Map.of("type", "string")));
    for (int i = 0; i < 2; i++) {
      obol.call(
              "graph_extract",
              Map.of("url", site.url("/"), "prompt", "Name it", "json_schema", schema))
          .orThrow();
    }
    assertThat(metric("obol_ai_tokens_total{direction=\"in\",provider=\"ollama\"}")).isEqualTo(31);
    assertThat(metric("obol_ai_tokens_total{direction=\"out\",provider=\"ollama\"}")).isEqualTo(7);
    assertThat(metric("obol_cache_hits_total{cache=\"ai\"}")).isEqualTo(1);
  }

  @Test
  void theWholeClusterIsPausedAndTunedByThoseWhoMay() {
    start("OBOL_CALLER_BOB_READ_ONLY", "true");
    released.complete(true);
    assertThat(bob.post("/api/cluster/pause").status()).isEqualTo(403);
    assertThat(ann.post("/api/cluster/pause").at("/cluster/paused")).isEqualTo("true");
    String job = ann.post("/api/jobs", Map.of("url", site.url("/"))).at("/job_id");
    Await.until("its task waits", () -> metric("obol_worker_pool_queued{pool=\"crawl\"}") == 1);
    assertThat(bob.get("/api/cluster").at("/queue") + bob.get("/api/cluster").at("/queue_depth"))
        .isEqualTo("embedded1");
    assertThat(site.requests("/")).isEmpty();
    ann.post("/api/cluster/resume");
    ann.awaitState(job, "done");

    assertThat(put("max_tasks", "{\"value\": 4}").status()).isEqualTo(200);
    assertThat(put("min_delay_ms", "250").status()).isEqualTo(200);
    assertRefused(put("max_tasks", "0"), 400, "max_tasks");
    assertRefused(put("max_tasks", "{}"), 400, "no value");
    assertRefused(put("OBOL_NETWORK", "\"local\""), 400, "no cluster setting");
    assertThat(ann.get("/api/settings").at("/cluster/max_tasks")).isEqualTo("4");
    assertThat(
            ann.send("DELETE", "/api/settings/min_delay_ms", null, null)
                .at("/cluster/min_delay_ms"))
        .isEqualTo("0");
  }

  @Test
  void showsNoSecret() {
    start(
        "OBOL_WORKERS",
        "7",
        "STYGIAN_POOL_MAX",
        "3",
        "OBOL_PROXIES",
        "http://user:hush-1@127.0.0.1:" + site.port(),
        "OBOL_POSTGRES_URL",
        "postgres://db.test/x?password=hush-2",
        "OBOL_WEBHOK_SECRT",
        "hush-3",
        "OPENAI_API_KEY",
        "hush-4",
        "OBOL_SECRETS",
        "OBOL_MY_MAX",
        "OBOL_MY_MAX",
        "hush-5",
        "OBOL_BROWSER_ARGS",
        "--token=hush-6");
    Answer settings = ann.get("/api/settings");
    assertThat(
            List.of(
                settings.at("/process/OBOL_WORKERS"),
                settings.at("/process/OBOL_POOL_MAX"),
                settings.at("/process/OBOL_API_KEYS")))
        .containsExactly("7", "3", "***");
    ann.post(
        "/api/jobs", Map.of("url", site.url("/").replace("//", "//user:hush-7@"), "max_pages", 1));
    Answer overview = ann.get("/api/overview");
    assertThat(overview.at("/proxies/total") + overview.at("/jobs/0/kind")).isEqualTo("1crawl");
    assertThat(settings.body() + overview.body()).doesNotContain("hush", "key-of");
  }

  @Test
  void aRepeatedIdempotencyKeyGetsTheFirstJob() {
    start();
    String toml = GUARDED.formatted(site.url("/"), 1);
    List<Answer> answers =
        List.of("a", "a", "b").stream()
            .map(
                key ->
                    ann.send(
                        "POST",
                        "/api/pipelines?wait_secs=60",
                        "application/toml",
                        toml,
                        "Idempotency-Key",
                        key))
            .toList();
    assertThat(answers).extracting(Answer::status).containsOnly(200);
    assertThat(answers.get(0).at("/job_id"))
        .isEqualTo(answers.get(1).at("/job_id"))
        .isNotEqualTo(answers.get(2).at("/job_id"));
  }

  @Test
  void aRepeatedKeyGetsTheFirstCrawl() {
    start();
    String crawl = Json.write(Map.of("url", site.url("/")));
    List<String> jobs =
        Stream.of("a", "a", "b")
            .map(
                key ->
                    ann.send("POST", "/api/jobs", "application/json", crawl, "Idempotency-Key", key)
                        .at("/job_id"))
            .toList();
    assertThat(jobs.get(0)).isEqualTo(jobs.get(1)).isNotEqualTo(jobs.get(2));
  }

  @Test
  void badRequestsAreExplained() {
    start("OBOL_MAX_MESSAGE_BYTES", "2000");
    assertRefused(
        ann.post("/api/jobs", Map.of("url", site.url("/"), "max_page", 1)), 400, "max_pages");
    assertRefused(ann.post("/api/jobs", List.of(1)), 400, "JSON object");
    assertRefused(
        ann.post("/api/jobs", Map.of("url", site.url("/"), "wait_secs", "soon")), 400, "wait_secs");
    assertRefused(ann.send("POST", "/api/jobs", "application/json", "{"), 400, "not valid JSON");
    assertRefused(ann.send("POST", "/api/jobs", "text/plain", "{}"), 415, "application/json");
    assertRefused(ann.post("/api/pipelines", Map.of("toml", "#".repeat(2000))), 413, "2000 bytes");
    assertRefused(
        ann.post("/api/pipelines", Map.of("toml", "[[nodes]]\nname='a'\nservice='htp'")),
        400,
        "htp");
    assertRefused(ann.get("/api/jobs?limit=none"), 400, "limit");
    assertRefused(ann.get("/api/jobs/x/cancel"), 405, "POST");
    assertRefused(ann.post("/health"), 405, "GET");
    assertRefused(ann.get("/api/job"), 404, "/api/jobs");
    assertThat(ann.post("/api/pipelines/validate", Map.of("toml", "nodes = 1")).at("/valid"))
        .isEqualTo("false");
  }

  private static void assertRefused(Answer answer, int status, String words) {
    assertThat(answer.status()).as(answer.body()).isEqualTo(status);
    assertThat(answer.at("/error/message") + answer.at("/error/hint")).contains(words);
  }

  private Answer put(String name, String json) {
    return ann.send("PUT", "/api/settings/" + name, "application/json", json);
  }

  private Answer runGuarded(int resetSecs) {
    return ann.post(
        "/api/pipelines",
        Map.of("toml", GUARDED.formatted(site.url("/flaky"), resetSecs), "wait_secs", 60));
  }

  private double metric(String series) {
    String text = nobody.get("/metrics").body();
    return text.lines()
        .filter(line -> line.startsWith(series + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .findFirst()
        .orElseThrow(() -> new AssertionError(series + " is not in\n" + text));
  }

  @Test
  void argumentsComeFromTheQueryOrTheBodyOnEveryRoute() {
    start();
    String query = "?wait_secs=30&exclude=/slow&exclude=/flaky&url=" + site.url("/");
    Answer crawl = ann.send("POST", "/api/jobs" + query, "application/json", "");
    assertThat(crawl.at("/skipped/excluded")).as(crawl.body()).isEqualTo("2");

    Answer failed =
        ann.post("/api/jobs", Map.of("url", site.url("/"), "exclude", "/slow", "wait_secs", 30));
    mended.set(true);
    Answer retried =
        ann.post(
            failed.headers().get("Location") + "/retry",
            Map.of("wait_secs", 30, "action", "cancel"));
    assertThat(List.of(retried.at("/state"), retried.at("/pages"))).containsExactly("done", "2");
  }
}
