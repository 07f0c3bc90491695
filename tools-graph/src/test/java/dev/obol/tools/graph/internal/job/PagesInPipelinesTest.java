package dev.obol.tools.graph.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.engine.Engine;
import dev.obol.job.Job;
import dev.obol.pipeline.Pipeline;
import dev.obol.pipeline.PipelineResult;
import dev.obol.pipeline.Pipelines;
import dev.obol.settings.Settings;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nodes that load pages, feeding each other. */
class PagesInPipelinesTest {
  private static final String PAGE = "<h1>Mug</h1><a href=buy>Buy</a>";
  private static final String LINK = "schema={to={selector='a', type='url'}}";

  @TempDir Path home;
  @AutoClose private final Site site = Site.start().page("/a/", PAGE).page("/b/", PAGE);

  @Test
  void eachPageOfAFanOutKeepsItsUrl() throws IOException {
    PipelineResult result =
        run(
            """
        nodes = [
          {name='pages', service='http', for_each=['~/a/', '~/b/']},
          {name='all', service='extract', depends_on=['pages'], LINK},
          {name='each', service='extract', for_each='pages', cache=true, LINK},
          {name='read', service='read', for_each='pages'},
          {name='again', service='extract', for_each='read', url='${item.url}', LINK},
          {name='save', service='sink', depends_on=['all'], to='x.jsonl', provenance=true}]
        """);

    assertThat(result.errors()).isEmpty();
    for (String node : new String[] {"all", "each", "again"}) {
      assertThat(result.outputs().get(node).data().findValuesAsString("to"))
          .containsExactly(site.url("/a/buy"), site.url("/b/buy"));
    }
    assertThat(Files.readAllLines(home.resolve("files/x.jsonl")).get(1))
        .contains("\"_source_url\":\"" + site.url("/b/") + "\"");
  }

  @Test
  void aListOfPagesGivesAListHoweverShort() {
    PipelineResult result =
        run(
            """
        nodes = [
          {name='none', service='http', for_each=[]},
          {name='one', service='http', for_each=['~/a/']},
          {name='extract0', service='extract', depends_on=['none'], LINK},
          {name='read0', service='read', depends_on=['none']},
          {name='extract1', service='extract', depends_on=['one'], kind='metadata'},
          {name='read1', service='read', depends_on=['one']}]
        """);

    assertThat(result.errors()).isEmpty();
    assertThat(result.outputs().get("extract0").data()).hasToString("[]");
    assertThat(result.outputs().get("read0").data()).hasToString("[]");
    assertThat(result.outputs().get("extract1").data().at("/0").has("json_ld")).isTrue();
    assertThat(result.outputs().get("read1").data().at("/0/url").asString())
        .isEqualTo(site.url("/a/"));
  }

  @Test
  void thePolicyReachesExtractNodesAndItsQueueUsesUpNoTimeLimit() {
    site.on("/", e -> e.send(200, PAGE, "Content-Type", "text/html", "Set-Cookie", "seen=1"));
    PipelineResult result =
        run(
            """
        policy = {rate_limit_rps = 1, warmup = true}
        nodes = [{name='each', service='extract', for_each=[1, 2, 3], url='~/a/', timeout_secs=7, LINK}]
        """);

    assertThat(result.errors()).isEmpty();
    // Three at once would each have visited the start page.
    assertThat(site.requests("/")).hasSize(1);
  }

  @Test
  void severalUrlsUnderASlowRateTakeTurns() {
    site.page("/", PAGE);
    run(
        """
        policy = {rate_limit_rps = 1, warmup = true}
        nodes = [{name='both', service='read', urls=['~/a/', '~/b/'], timeout_secs=7}]
        """);

    assertThat(site.requests())
        .extracting(sent -> sent.target())
        .containsExactly("/", "/a/", "/b/");
  }

  @Test
  void aSmallDecimalKeepsItsDigitsFromNodeToNode() {
    site.on("/rate", e -> e.json("{\"n\": 0.00000012}"));
    run(
        """
        nodes = [
          {name='rate', service='rest', url='~/rate'},
          {name='same', service='map', depends_on=['rate'], select='n'},
          {name='use', service='http', url='~/a/?n=${same.data}'}]
        """);

    assertThat(site.requests().get(1).target()).isEqualTo("/a/?n=0.00000012");
  }

  private PipelineResult run(String toml) {
    try (Engine engine =
        Engine.builder(Settings.of(Map.of("OBOL_HOME", home.toString()))).build()) {
      Pipelines pipelines = engine.get(Pipelines.PART);
      Job job = pipelines.start(Pipeline.of(toml.replace("~", site.url("")).replace("LINK", LINK)));
      job.await();
      return pipelines.result(job);
    }
  }
}
