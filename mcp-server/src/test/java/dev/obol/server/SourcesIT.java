package dev.obol.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.testing.Needs;
import dev.obol.testing.ObolProcess;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import okio.ByteString;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Runs the manual's examples of sources, signing, plugins and storage in the packaged server. */
class SourcesIT {
  private static final Path EXAMPLES = Needs.projectRoot().resolve("docs/examples");

  @TempDir static Path home;
  private static Site site;
  private static ObolProcess obol;

  @BeforeAll
  static void start() {
    site =
        Site.start()
            .on(
                "/api/products",
                exchange ->
                    exchange.json(
                        exchange.target().contains("?page=1&")
                            ? "{\"items\":[{\"id\":12345678901234567890}]}"
                            : "{\"items\":[]}"))
            .on("/api/contacts", exchange -> exchange.json("[{\"phone\":\"555 0100\"}]"))
            .on("/orders", exchange -> exchange.json("{}"))
            .page(
                "/feed.xml",
                "<rss><channel><item><title>Caf&eacute;</title><pubDate>5 Mar 2024</pubDate></item></channel></rss>")
            .page("/sitemap.xml", "<urlset><url><loc>/about</loc></url></urlset>")
            .page("/prices.csv", "sku;price\nA-1;1,50\n");
    obol =
        ObolProcess.start(
            home,
            Map.of(
                "OBOL_WORKSPACE",
                home.toString(),
                "OBOL_SECRETS",
                "API_TOKEN@127.0.0.1,API_SECRET",
                "API_TOKEN",
                "the-token",
                "API_SECRET",
                "the-secret"));
  }

  @AfterAll
  static void stop() {
    obol.close();
    site.close();
  }

  private static JsonNode run(String example) throws IOException {
    JsonNode result =
        obol.call(
                "graph_pipeline_run",
                "toml",
                Files.readString(EXAMPLES.resolve(example)),
                "vars",
                Map.of("site", site.url("")),
                "wait_secs",
                150)
            .json();
    assertThat(result.get("errors")).as(result.toString()).isEmpty();
    return result.get("outputs");
  }

  @Test
  void aToolReadsAFeed() {
    assertThat(
            obol.call("graph_scrape_rss", "url", site.url("/feed.xml"))
                .json()
                .at("/data/0/title")
                .asString())
        .isEqualTo("Café");
  }

  @Test
  void sources() throws IOException {
    JsonNode outputs = run("sources.toml");
    assertThat(outputs.at("/products/data")).hasToString("[{\"id\":12345678901234567890}]");
    assertThat(site.requests("/api/products").get(0).header("Authorization"))
        .isEqualTo("Bearer the-token");
    assertThat(outputs.at("/news/data/0/published").asString()).isEqualTo("2024-03-05T00:00:00Z");
    assertThat(outputs.at("/pages/data/0/url").asString()).endsWith("/about");
    assertThat(outputs.at("/prices/data/0/price").asString()).isEqualTo("1,50");
  }

  @Test
  void signing() throws IOException {
    run("signing.toml");
    Site.Exchange sent = site.requests("/orders").get(0);
    String time = sent.header("X-Signature").replaceFirst("t=(\\d+),.*", "$1");
    assertThat(sent.header("X-Signature"))
        .isEqualTo(
            "t="
                + time
                + ",v1="
                + ByteString.encodeUtf8(time + "." + sent.body())
                    .hmacSha256(ByteString.encodeUtf8("the-secret"))
                    .hex());
  }

  @Test
  void pluginAndStorage() throws IOException {
    Files.copy(EXAMPLES.resolve("mask-digits.wasm"), home.resolve("mask-digits.wasm"));
    assertThat(run("storage.toml").at("/loaded/data/0/phone").asString()).isEqualTo("### ####");
    assertThat(home.resolve("storage/contacts/saved/latest.json")).exists();
  }
}
