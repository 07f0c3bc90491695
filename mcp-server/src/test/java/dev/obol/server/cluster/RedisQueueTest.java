package dev.obol.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.crawl.Crawler;
import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.job.Job;
import dev.obol.job.JobStatus;
import dev.obol.job.Jobs;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.SharedPace;
import dev.obol.job.internal.SharedStore;
import dev.obol.testing.ScriptedServer;
import dev.obol.testing.TestAuthority;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RedisQueueTest extends BrokerContract {
  private static RedisServer redis;

  @BeforeAll
  static void start(@TempDir Path folder) {
    redis = new RedisServer(folder);
  }

  @AfterAll
  static void stop() {
    if (redis != null) {
      redis.close();
    }
  }

  @Override
  Map<String, String> settings() {
    return Map.of("OBOL_QUEUE", redis.url(), "OBOL_QUEUE_FORMAT", "msgpack");
  }

  @Test
  void oldJobsAreForgottenExceptTheLastOfASeries() {
    TreeSite tree = machines.keep(new TreeSite(3));
    Job first = engine.get(Crawler.PART).start(tree.crawl());
    first.await();
    Job second = engine.get(Crawler.PART).start(tree.crawl().changesOnly(true));
    assertThat(second.await().count("change:unchanged")).isEqualTo(3);

    ((SharedStore) store).forgetOld(Duration.ZERO);
    assertThat(engine.get(Jobs.PART).list(9))
        .extracting(JobStatus::id)
        .containsExactly(second.id());
    assertThatThrownBy(first::status).hasMessageContaining("There is no job");
  }

  @Test
  void turnsAtOnceAndPausesHoldForEveryProcess() {
    Engine other = machines.engine();
    SharedPace theirs = other.get(Cluster.PART).pace().orElseThrow();
    SharedPace ours = engine.get(Cluster.PART).pace().orElseThrow();
    assertThat(theirs.take("host", Duration.ZERO, 2, 1)).isZero();
    assertThat(ours.take("host", Duration.ZERO, 2, 1)).isZero();
    assertThat(ours.take("host", Duration.ZERO, 2, 2)).isPositive();
    ours.end("host", 1);
    assertThat(ours.take("host", Duration.ZERO, 2, 2)).isZero();

    theirs.pause("busy", Duration.ofMinutes(5));
    theirs.pause("busy", Duration.ZERO);
    other.close();
    assertThat(ours.take("host", Duration.ZERO, 2, 3)).isZero();
    assertThat(ours.take("busy", Duration.ZERO, 0, 4)).isGreaterThan(Duration.ofMinutes(1));
  }

  @Test
  void speaksTlsOnlyToAServerThatItTrusts() throws Exception {
    int port = URI.create(redis.url()).getPort();
    String url =
        "rediss://localhost:"
            + machines
                .keep(ScriptedServer.startTls(client -> ScriptedServer.relay(client, port)))
                .port();

    assertThat(
            machines
                .engine("OBOL_QUEUE", url, "OBOL_CA_FILE", TestAuthority.file())
                .get(Jobs.PART)
                .list(1))
        .isEmpty();
    assertThatThrownBy(() -> machines.engine("OBOL_QUEUE", url).get(Jobs.PART))
        .isInstanceOfSatisfying(
            ObolException.class, e -> assertThat(e.hint()).contains("OBOL_CA_FILE"));
  }

  @Test
  void aLoginIsUsedAndNeverShown(@TempDir Path folder) {
    String url = machines.keep(new RedisServer(folder, "--requirepass", "p@ss word")).url();
    Engine right = machines.engine("OBOL_QUEUE", url.replace("//", "//:p%40ss%20word@") + "/3");
    assertThat(right.get(Jobs.PART).list(1)).isEmpty();
    Engine wrong = machines.engine("OBOL_QUEUE", url.replace("//", "//:hunter2@"));
    assertThatThrownBy(() -> wrong.get(Jobs.PART))
        .hasMessageContaining("WRONGPASS")
        .hasMessageNotContaining("hunter2");
  }
}
