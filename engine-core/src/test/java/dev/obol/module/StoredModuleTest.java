package dev.obol.module;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.engine.Engine;
import dev.obol.internal.Sqlite;
import dev.obol.job.Job;
import dev.obol.job.JobState;
import dev.obol.job.Jobs;
import dev.obol.job.TestEngines;
import dev.obol.testing.Site;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A module's run that an earlier release stored must resume, with each option of its requests. */
class StoredModuleTest {
  record Item(String shop, int itemId) {}

  private static CrawlerModule module() {
    CrawlerNode<Item> price =
        CrawlerNode.of(
            "price",
            Item.class,
            item ->
                List.of(
                    Request.of("POST", item.shop() + "/price/" + item.itemId())
                        .withForm(Map.of("q", "é"))
                        .withHeaders(Map.of("X-Plain", "1"))
                        .withSecretHeader("X-Key", "${env:KEY}")
                        .withCookies(Map.of("c", "2"))
                        .withMeta("label", "item " + item.itemId())
                        .withSleep(Duration.ofMillis(1))
                        .withPriority(-item.itemId())
                        .withSession(true)
                        .withResponseCache(Duration.ZERO)
                        .withAnyStatus()),
            (response, item) ->
                new Parsed()
                    .withData(Map.of("says", response.meta("label")))
                    .withNext(response.json()));
    return CrawlerModule.named("shop")
        .serial()
        .ignoreRobots()
        .locked()
        .output("out.jsonl")
        .step(
            CrawlerNode.fetching(
                "start",
                page -> {
                  String shop = page.url().replaceFirst("/$", "");
                  return new Parsed().withNext(new Item(shop, 1)).withNext(new Item(shop, 2));
                }))
        .step(price)
        .step(
            CrawlerNode.joining(
                "sum",
                Integer.class,
                all ->
                    new Parsed().withData(Map.of("says", all.stream().mapToInt(it -> it).sum()))))
        .build();
  }

  private static Engine engineAt(Path home) {
    return TestEngines.at(home, "OBOL_SECRETS", "KEY", "KEY", "k3y-value").build();
  }

  @Test
  void resumesARunOfFormatOne(@TempDir Path home) throws IOException {
    try (Site site = Site.start().on("/price/2", exchange -> exchange.send(404, "7"));
        Engine engine = engineAt(home);
        InputStream dump = getClass().getResourceAsStream("/stored/module-jobs-1.sql")) {
      try (Sqlite file = Sqlite.openForeign(home.resolve("jobs.db"))) {
        file.script(
            new String(dump.readAllBytes(), UTF_8)
                .replace("@SITE@", site.url(""))
                .replace("@HOME@", home.toRealPath().toString()));
      }
      Path output = Files.createDirectories(home.resolve("files")).resolve("out.jsonl");
      Files.writeString(output, "{\"says\":\"item 1\"}\n{\"cut short by a cr");

      engine.get(Modules.PART).register(module());
      Job job = engine.get(Jobs.PART).get(engine.get(Jobs.PART).list(1).get(0).id());
      assertThat(job.resume().await().state()).isEqualTo(JobState.DONE);

      assertThat(output)
          .hasContent("{\"says\":\"item 1\"}\n{\"says\":\"item 2\"}\n{\"says\":12}\n");
      assertThat(site.requests()).hasSize(1);
      Site.Exchange sent = site.requests().get(0);
      assertThat(
              List.of(
                  sent.method(),
                  sent.body(),
                  sent.header("X-Plain"),
                  sent.header("X-Key"),
                  sent.header("Cookie")))
          .containsExactly("POST", "q=%C3%A9", "1", "k3y-value", "c=2");
    }
  }
}
