package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.RenderedPage;
import dev.obol.fetch.FetchRequest;
import dev.obol.testing.Site;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FramesAndShadowsTest extends InBrowser {
  private static final String CARDS =
      """
      <x-card sku=1><i slot=name>Green &amp; black</i><data value=7>Unseen</data></x-card>
      <x-card sku=2><i slot=name>White</i><data value=9>Unseen</data></x-card>
      <script>customElements.define('x-card', class extends HTMLElement {
        constructor() {
          super(); window.made = (window.made ?? 0) + 1;
          this.attachShadow({mode: 'open'}).innerHTML =
            `<style>h2 {color: red}</style><h2><slot name=name></slot> tea</h2> <a href='/buy?a&b="c"'>Buy</a>`;
        }
      })</script>""";
  private static final JsonNode SCHEMA =
      Agent.json("{'name':{'selector':'h2'},'stock':{'selector':'data','attr':'value'}}");
  private static final JsonNode RECORDS =
      Agent.json("[{'name':'Green & black tea','stock':'7'},{'name':'White tea','stock':'9'}]");

  @Test
  void shadowRootsAreReadAsTheyAreDisplayed() {
    show(CARDS);

    assertThat(agent.call("extract", "root_selector", "x-card", "schema", SCHEMA).json())
        .isEqualTo(RECORDS);
    assertThat(agent.call("query", "selector", "x-card").json().findValuesAsString("text"))
        .containsExactly("Green & black tea Buy", "White tea Buy");
    assertThat(
            agent
                .call("query", "selector", "h2", "fields", Map.of("html", "outerHTML"))
                .json()
                .at("/1/html")
                .asString())
        .isEqualTo("<h2><i slot=\"name\">White</i> tea</h2>");
    assertThat(agent.call("content", "format", "text", "scope", "page").text())
        .contains("White tea")
        .doesNotContain("Unseen", "red");
    assertThat(agent.eval("made").asInt()).isEqualTo(2);
  }

  @Test
  void aRenderedPageHasItsShadowContent() {
    site.page("/", CARDS);

    RenderedPage page =
        agent.engine.get(BrowserPool.PART).render(FetchRequest.get(site.url("/")).build(), "h2");

    assertThat(page.html()).contains("White</i> tea</h2>");
  }

  @Test
  void aFrameIsReadWhenThePageHasNoMatch() {
    try (Site other = Site.startOn("127.0.0.2")) {
      other.page("/", CARDS);
      show(
          "<p>Outer</p><iframe hidden srcdoc='<x-card>Tracker</x-card>'></iframe><iframe src=%s></iframe>"
              .formatted(other.url("/")));

      assertThat(agent.call("extract", "root_selector", "x-card", "schema", SCHEMA).json())
          .isEqualTo(RECORDS);
      assertThat(
              agent
                  .call(
                      "extract_with_fallback",
                      "root_selectors",
                      List.of(".old", "x-card"),
                      "schema",
                      SCHEMA)
                  .json()
                  .path("results"))
          .isEqualTo(RECORDS);
      assertThat(
              agent
                  .call(
                      "extract", "root_selector", "x-card[sku]", "schema", SCHEMA, "max_scrolls", 1)
                  .json())
          .isEqualTo(RECORDS);
      JsonNode content = agent.call("content", "format", "markdown", "scope", "page").json();
      assertThat(content.path("markdown").asString()).isEqualTo("Outer");
      assertThat(content.path("frames")).hasSize(1);
      assertThat(content.at("/frames/0/markdown").asString()).contains(other.url("/buy"));
      assertThat(agent.call("content", "format", "markdown", "selector", "[sku='2']").text())
          .contains("White", other.url("/buy"))
          .doesNotContain("Green");
    }
  }

  @Test
  void similarElementsComeWithReferencesToActOn() {
    show(
        """
      <button class=buy>Outer</button>
      <iframe srcdoc="<p><button class='buy new' onclick='this.textContent=`Bought`'>Inner</button>"></iframe>""");

    JsonNode similar = agent.call("find_similar", "selector", "button", "threshold", 0.6).json();

    assertThat(similar.valueStream().map(one -> one.path("score").asDouble()))
        .containsExactly(1.0, 0.625);
    JsonNode inner = similar.at("/1/ref");
    assertThat(Agent.lines(agent.call("click", "ref", inner))).contains("Bought");
    assertThat(
            agent
                .call(
                    "eval", "ref", inner, "script", "button => [button.textContent, location.href]")
                .json()
                .path("result"))
        .isEqualTo(Agent.json("['Bought','about:srcdoc']"));
  }
}
