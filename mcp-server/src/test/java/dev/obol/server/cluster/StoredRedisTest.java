package dev.obol.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.obol.backend.redis.internal.RedisCaches;
import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.Jobs;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.JobSpec;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.SharedStore;
import dev.obol.job.internal.Submitter;
import dev.obol.job.internal.Task;
import dev.obol.job.internal.TaskQueue;
import dev.obol.pipeline.internal.OutputCache;
import dev.obol.sink.SinkRecord;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Snapshots of Redis in format 1, as a release wrote them. Never rewrite the files. */
class StoredRedisTest {
  @TempDir Path folder;
  private Machines machines;
  private RedisServer redis;

  private Engine open(String snapshot) throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream(snapshot)) {
      Files.copy(fixture, folder.resolve("dump.rdb"));
    }
    redis = new RedisServer(folder, "--appendonly", "no");
    machines = new Machines(folder, Map.of("OBOL_QUEUE", redis.url(), "OBOL_QUEUE_NAME", "obol"));
    machines.keep(redis);
    return machines.engine("OBOL_WORKER_GROUPS", "eu");
  }

  @AfterEach
  void stop() throws Exception {
    if (machines != null) {
      machines.close();
    }
  }

  private static JobSpec spec(Engine engine) {
    return JobSpec.of("test", "a job", "work", 4, 1000, Submitter.of(engine, "local"));
  }

  private static Task task(String key, long priority) {
    return QueueContract.task(key, priority);
  }

  @Test
  void aCrawlThatEndedOpensAndItsDeadLetterIsRetried() throws IOException {
    Engine reader = open("redis-v1.rdb");
    Job stored = reader.get(Jobs.PART).get(reader.get(Jobs.PART).list(1).get(0).id());

    assertThat(stored.status().counters())
        .isEqualTo(Map.of("pages", 1L, "records", 1L, "failed", 1L));
    assertThat(stored.records(0, 9).get(0).data().path("title").asString()).isEqualTo("Café");
    assertThat(stored.deadLetters(0, 9).get(0).error().status()).isEqualTo(404);
    machines.keep(reader.get(JobStore.PART).start(stored.id(), true).orElseThrow());
    TaskQueue.Feed again = machines.keep(reader.get(TaskQueue.PART).open(stored.id()));
    assertThat(QueueContract.lease(again, 1).get(0).payload().path("url").asString())
        .endsWith("/gone");
  }

  @Test
  void aJobWhoseWorkerDiedGoesOnWithEveryTask() throws IOException {
    Engine reader = open("redis-v1-running.rdb");
    SharedStore store = (SharedStore) reader.get(JobStore.PART);
    String job = store.running().get(0);

    assertThat(store.status(job).state()).isEqualTo(JobState.INTERRUPTED);
    assertThat(store.status(job).counters())
        .isEqualTo(Map.of("pages", 1L, "records", 1L, "queued", 2L, "skipped:robots", 1L));
    assertThat(store.records(job, 0, 9))
        .extracting(SinkRecord::sourceUrl, SinkRecord::data)
        .containsExactly(tuple("https://a.test/", Json.tree("Café")));
    assertThat(store.values(job, "v:", "", 9)).isEqualTo(Map.of("v:1", Json.tree(7)));
    assertThat(store.create(spec(reader).keyed("once"))).isEqualTo(job);
    assertThatThrownBy(() -> store.create(spec(reader).inSeries("nightly", true)))
        .hasMessageContaining("Only one job");
    assertThat(store.lastDoneIn("nightly")).contains(store.newest("local", 9).get(1));

    machines.keep(store.adopt(job).orElseThrow());
    store.apply(job, new Outcome().offer(task("done", 0)).offer(task("join", 3).needing(2)));
    assertThat(QueueContract.lease(machines.keep(reader.get(TaskQueue.PART).open(job)), 3))
        .containsExactlyInAnyOrder(
            task("leased", 1), task("placed", 2).inGroup("eu"), task("join", 3).needing(2));
  }

  @Test
  void settingsAndCachesOpenAndANewerFormatIsRefused() throws IOException {
    Engine reader = open("redis-v1-running.rdb");

    assertThat(reader.get(Cluster.PART).live().maxTasks()).isEqualTo(5);
    assertThat(reader.get(JobStore.PART).cached("key")).contains(Json.tree("of the store"));
    assertThat(cacheOf(reader).get("key")).contains(Json.tree("of cache-redis"));

    redis.send("SET obol:version 2");
    assertThatThrownBy(() -> machines.engine().get(Jobs.PART))
        .hasMessageContainingAll("in Redis", "newer Obol");
  }

  private static OutputCache cacheOf(Engine engine) {
    return new RedisCaches().open(engine, Json.object());
  }
}
