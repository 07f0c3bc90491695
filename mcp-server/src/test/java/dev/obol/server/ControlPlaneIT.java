package dev.obol.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.testing.Await;
import dev.obol.testing.Daemon;
import dev.obol.testing.Needs;
import dev.obol.testing.ObolProcess;
import dev.obol.testing.Site;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlPlaneIT {
  @TempDir Path home;

  @AutoClose
  final Site site = Site.start().page("/", "<p>Home").on("/v1/traces", call -> call.send(200, ""));

  @Test
  void besideStdioItShowsTheAgentsWorkAndSpansLeaveAtTheEnd() {
    Map<String, String> env =
        Map.of("OTEL_EXPORTER_OTLP_ENDPOINT", site.url(""), "OTEL_BSP_SCHEDULE_DELAY", "600000");
    try (ObolProcess obol = ObolProcess.start(home, env, "serve", "--control", "0")) {
      String job = obol.call("graph_crawl", "url", site.url("/")).json().get("job_id").asString();
      ControlClient control = clientOf(obol);
      assertThat(control.get("/api/overview").at("/jobs/0/job_id")).isEqualTo(job);
      assertThat(control.get("/metrics").body()).contains("tool=\"graph_crawl\"");
      assertThat(control.get("/dashboard/main.js").status()).isEqualTo(200);
      assertThat(control.post("/mcp", Map.of()).status()).isEqualTo(404);
      assertThat(obol.finish()).isZero();
      assertThat(site.requests("/v1/traces").get(0).body()).contains("tool_call", "job_run", job);
    }
  }

  @Test
  void aWorkerShowsItsClusterAndFailsItsProbeWithoutTheBroker() {
    int port = Daemon.freePort();
    List<String> redis =
        List.of(
            Needs.program("redis-server", "valkey-server").toString(),
            "--bind",
            "127.0.0.1",
            "--port",
            String.valueOf(port),
            "--dir",
            home.toString(),
            "--save",
            "");
    Map<String, String> env =
        Map.of("OBOL_QUEUE", "redis://127.0.0.1:" + port, "OBOL_LOG_FORMAT", "json");
    try (Daemon broker = new Daemon(redis, port);
        ObolProcess worker =
            ObolProcess.startWithoutHandshake(home, env, "worker", "--control", "0")) {
      try {
        ControlClient control = clientOf(worker);
        Await.until("it has joined", () -> worker.stderr().contains("is ready"));
        assertThat(worker.stderr().lines()).allMatch(line -> line.startsWith("{"));
        ControlClient.Answer cluster = control.get("/api/cluster");
        assertThat(cluster.at("/queue")).isEqualTo("redis");
        assertThat(worker.stderr()).contains("worker " + cluster.at("/members/0/id") + " is ready");
        assertThat(control.get("/api/settings").at("/process/OBOL_QUEUE")).isEqualTo("redis://***");
        control.awaitState(
            control.post("/api/jobs", Map.of("url", site.url("/"))).at("/job_id"), "done");
        assertThat(control.get("/metrics").body())
            .contains("obol_tasks_total{pool=\"crawl\",status=\"ok\"} 1");

        broker.close();
        Await.until("the probe fails", () -> control.get("/health").status() == 503);
        assertThat(control.get("/health").at("/services/queue")).isEqualTo("unhealthy");
        assertThat(control.get("/api/overview").at("/cluster/error/code")).isEqualTo("unavailable");
        assertThat(control.get("/metrics").body())
            .contains("obol_tasks_total")
            .doesNotContain("127.0.0.1");
      } finally {
        worker.handle().destroyForcibly();
      }
    }
  }

  @Test
  void anOrdinaryCallLoadsNeitherLibrary() {
    try (ObolProcess obol =
        ObolProcess.start(home, Map.of("OBOL_JAVA_OPTS", "-Xlog:class+load:stderr"))) {
      assertThat(obol.call("graph_scrape", "url", site.url("/")).isError()).isFalse();
      obol.finish();
      assertThat(obol.stderr())
          .contains("dev.obol.telemetry.")
          .doesNotContain("io.micrometer.", "io.opentelemetry.", "dev.obol.backend.telemetry.");
    }
  }

  private static ControlClient clientOf(ObolProcess obol) {
    Await.until("it listens", () -> obol.stderr().contains("The dashboard is at"));
    return new ControlClient(
        URI.create(obol.stderr().replaceFirst("(?s).*dashboard is at (http://[^/]+/).*", "$1")),
        "");
  }
}
