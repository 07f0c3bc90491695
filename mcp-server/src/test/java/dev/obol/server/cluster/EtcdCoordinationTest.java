package dev.obol.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.job.ClusterLock;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.ClusterState;
import dev.obol.job.internal.Member;
import dev.obol.telemetry.internal.Telemetry;
import dev.obol.testing.Await;
import dev.obol.testing.Daemon;
import dev.obol.testing.Manual;
import dev.obol.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class EtcdCoordinationTest extends CoordinationContract {
  private String url;

  @Override
  Map<String, String> start(Path folder, Machines owner) {
    int port = Daemon.freePort();
    url = "http://127.0.0.1:" + port;
    String peer = "http://127.0.0.1:" + Daemon.freePort();
    owner.keep(
        new Daemon(
            List.of(
                Needs.program("etcd").toString(),
                "--data-dir=" + folder.resolve("etcd"),
                "--listen-client-urls=" + url,
                "--advertise-client-urls=" + url,
                "--listen-peer-urls=" + peer,
                "--initial-advertise-peer-urls=" + peer,
                "--initial-cluster=default=" + peer,
                "--bcrypt-cost=4"),
            port));
    Fetcher fetcher = owner.engine().get(Fetcher.PART);
    Await.until(
        "etcd has a leader",
        () -> fetcher.fetch(FetchRequest.get(url + "/health").build()).text().contains("true"));
    // The first member is down, and is named without its scheme.
    return Manual.variablesOf(
        Manual.block("cluster.md", "OBOL_ETCD")
            .replace("http://etcd1:2379", "127.0.0.1:" + Daemon.freePort())
            .replaceAll("http://etcd[23]:2379", url)
            .replace("redis://redis1:6379", owner.keep(new RedisServer(folder)).url()));
  }

  private JsonNode post(String method, String body) {
    FetchRequest request =
        FetchRequest.get(url + "/v3/" + method)
            .method("POST")
            .body(body.getBytes(UTF_8), "application/json")
            .build();
    return Json.parse(
        machines.engine().get(Fetcher.PART).fetch(request).orThrow().text(), "etcd's answer");
  }

  @Test
  void aWorkerWhoseLeaseEndedJoinsAgain() {
    Cluster cluster = machines.worker().get(Cluster.PART);
    assertThat(cluster.state().coordinator()).isEqualTo("etcd");
    String lease = post("lease/leases", "{}").at("/leases/0/ID").asString();
    post("lease/revoke", "{\"ID\":\"" + lease + "\"}");
    Await.until(
        "it is back",
        () -> cluster.state().members().size() == 1 && cluster.state().leader() != null);
  }

  private void put(String key, String value) {
    post("kv/put", Json.write(Map.of("key", key.getBytes(UTF_8), "value", value.getBytes(UTF_8))));
  }

  @Test
  void opensTheKeysOfFormat1AndRefusesANewerOne() throws IOException {
    Properties stored = new Properties();
    try (InputStream fixture = getClass().getResourceAsStream("etcd-v1.properties")) {
      stored.load(fixture);
    }
    stored.stringPropertyNames().forEach(key -> put(key, stored.getProperty(key)));
    Engine reader = machines.engine("OBOL_QUEUE_NAME", "obol");

    Member member =
        new Member(1, "w1:42:Y2BT", List.of("eu"), 256, 3, "2026-12-20T03:53:40Z", List.of("01MA"));
    assertThat(reader.get(Cluster.PART).state())
        .isEqualTo(
            new ClusterState(
                "redis", "etcd", List.of(member), member.id(), 0, Map.of("max_tasks", "5")));
    assertThat(ClusterLock.tryAcquire(reader, "nightly")).isEmpty();

    put("obol/held/members/later", "{\"version\":2}");
    assertThatThrownBy(reader.get(Cluster.PART)::state)
        .hasMessageContainingAll("worker", "newer Obol");
    put("obol/version", "2");
    assertThatThrownBy(() -> machines.worker("OBOL_QUEUE_NAME", "obol"))
        .hasMessageContainingAll("in etcd", "newer Obol");
  }

  @Test
  void logsIn() {
    post("auth/user/add", "{\"name\":\"root\",\"password\":\"p@ss\"}");
    post("auth/role/add", "{\"name\":\"root\"}");
    post("auth/user/grant", "{\"user\":\"root\",\"role\":\"root\"}");
    post("auth/enable", "{}");
    Engine right = machines.worker("OBOL_ETCD", url.replace("//", "//root:p%40ss@"));
    assertThat(right.get(Cluster.PART).state().members()).hasSize(1);
    assertThatThrownBy(() -> machines.worker("OBOL_ETCD", url.replace("//", "//root:hunter2@")))
        .hasMessageContaining("authentication failed")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void anUnreachableEtcdIsAnError() {
    assertThatThrownBy(() -> machines.worker("OBOL_ETCD", "127.0.0.1:" + Daemon.freePort()))
        .hasMessageContaining("etcd cannot be used");
  }

  @Test
  void itsCallsAreNotReportedAsFetches() {
    Engine engine = machines.engine();
    AtomicInteger spans = new AtomicInteger();
    engine.get(Telemetry.PART).add(span -> spans::incrementAndGet);
    assertThat(engine.get(Cluster.PART).state().coordinator()).isEqualTo("etcd");
    assertThat(spans).hasValue(0);
  }
}
