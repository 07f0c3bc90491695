package dev.obol.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.crawl.Crawler;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.job.Failure;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.Jobs;
import dev.obol.job.internal.ClusterOptions;
import dev.obol.job.internal.Completion;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.Task;
import dev.obol.job.internal.TaskQueue;
import dev.obol.testing.Await;
import dev.obol.testing.Manual;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaQueueTest extends BrokerContract {
  private static RedisServer redis;
  private static KafkaServer kafka;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    redis = new RedisServer(folder);
    kafka = new KafkaServer(folder);
  }

  @AfterAll
  static void stop() {
    if (redis != null) {
      redis.close();
    }
    if (kafka != null) {
      kafka.close();
    }
  }

  @Override
  Map<String, String> settings() {
    Map<String, String> settings =
        Manual.variablesOf(
            Manual.block("cluster.md", "kafka://")
                .replace("kafka1:9092", kafka.address())
                .replace("redis://redis1:6379", redis.url()));
    settings.putAll(Map.of("OBOL_KAFKA_PARTITIONS", "3", "OBOL_CONNECT_TIMEOUT_SECS", "60"));
    return settings;
  }

  @Test
  void commitsUpToTheFirstUnfinishedTaskAndPublishesDeadLetters() throws Exception {
    String name = ClusterOptions.of(engine.settings()).name();
    startWith(task("a", 0), task("b", 1), task("c", 2));
    List<Task> tasks = lease(feed, 3);
    Admin admin = machines.keep(Admin.create(Map.of("bootstrap.servers", kafka.address())));
    Callable<Long> committed =
        () -> {
          assertThat(feed.lease(1, 0)).isEmpty();
          feed.settle(List.of());
          return admin
              .listConsumerGroupOffsets(name + "." + job)
              .partitionsToOffsetAndMetadata()
              .get()
              .values()
              .stream()
              .mapToLong(OffsetAndMetadata::offset)
              .sum();
        };
    end(new Completion.Done(tasks.get(2), new Outcome()));
    end(new Completion.Dead(tasks.get(0), new Failure(ErrorCode.TIMEOUT, "Too slow.", "", null)));

    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            kafka.address(),
            "group.id",
            name,
            "auto.offset.reset",
            "earliest");
    KafkaConsumer<byte[], byte[]> reader =
        machines.keep(
            new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    Await.until("only the first is committed", () -> committed.call() == 1);
    end(new Completion.Done(tasks.get(1), new Outcome()));
    Await.until("all are committed", () -> committed.call() == 3);

    reader.subscribe(List.of(name + ".dead-letters"));
    ConsumerRecord<byte[], byte[]> letter = reader.poll(Duration.ofSeconds(60)).iterator().next();
    assertThat(Task.decode(letter.value())).isEqualTo(task("a", 0));
    assertThat(letter.headers().lastHeader("failure").value())
        .asString(UTF_8)
        .contains("Too slow.");
    engine.get(TaskQueue.PART).discard(job);
    Await.until(
        "its topic is gone",
        () -> admin.listTopics().names().get().stream().noneMatch(topic -> topic.contains(job)));
  }

  @Test
  void aCrawlGoesOnWhenAWorkerAndThenKafkaAreLost() throws Exception {
    TreeSite tree = machines.keep(new TreeSite(60));
    Engine doomed = machines.worker();
    machines.worker();
    Job crawl = engine.get(Crawler.PART).start(tree.crawl().delay(Duration.ofMillis(30)));
    Await.until("it has begun", () -> tree.served.get() > 10);
    doomed.close();
    kafka.restart();
    assertThat(crawl.await().state()).isEqualTo(JobState.DONE);
    assertThat(TreeSite.urlsOf(crawl)).containsExactlyInAnyOrderElementsOf(tree.urls);
  }

  @Test
  void needsRedisForTheState() {
    assertThatThrownBy(() -> machines.engine("REDIS_URL", "").get(Jobs.PART))
        .hasMessageContaining("REDIS_URL is not set");
  }
}
