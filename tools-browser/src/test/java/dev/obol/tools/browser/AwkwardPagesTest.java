package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.RenderedPage;
import dev.obol.fetch.FetchRequest;
import dev.obol.tool.Turn;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Reading, filling and picturing pages where the obvious way goes wrong. */
class AwkwardPagesTest extends InBrowser {
  @Test
  void aUrlThatBringsNoPageIsNotAnsweredWithThePageBefore() {
    site.on("/none", exchange -> exchange.send(204, ""));
    site.on("/file", exchange -> exchange.send(200, "x", "Content-Disposition", "attachment"));
    show("<p>Before");

    Map.of("/none", "answered 204", "/file", "is a download")
        .forEach(
            (path, cause) -> {
              assertThat(agent.fails("content", "url", site.url(path))).hasMessageContaining(cause);
              assertThat(agent.fails("query", "url", site.url(path), "selector", "p"))
                  .hasMessageContaining(cause);
            });
    assertThat(agent.call("content", "url", site.url("/#part")).text()).contains("Before");
    assertThat(
            agent
                .engine
                .get(BrowserPool.PART)
                .render(FetchRequest.get(site.url("/none")).build(), null))
        .extracting(RenderedPage::url, RenderedPage::status, RenderedPage::html)
        .containsExactly(site.url("/none"), 204, "");
  }

  @Test
  void theBrowsersOwnErrorPageIsNotContent() {
    site.on("/broken", exchange -> exchange.send(500, ""));

    var result = agent.call("content", "url", site.url("/broken"));

    assertThat(result.json().path("html").asString()).isEmpty();
    assertThat(result.notes().path("status").asInt()).isEqualTo(500);
  }

  @Test
  void aFormWithAFieldNamedNodeTypeIsRead() {
    assertThat(show("<form><input name=nodeType><b>Inside</b></form>")).contains("Inside");
    assertThat(agent.call("extract", "root_selector", "form", "schema", Map.of("b", "b")).text())
        .contains("Inside");
  }

  @Test
  void aPickerTakesEachValidSpellingAndKeepsItsValueAfterABadOne() {
    show(
        "<input id=a type=date><input id=b type=datetime-local><input id=c type=range max=10 step=2><input id=d type=color>");

    for (List<String> field :
        List.of(
            List.of("#a", "2025-01-15", "01/15/2025"),
            List.of("#b", "2025-01-15 10:30:00", "noon"),
            List.of("#c", "4.0", "7"),
            List.of("#d", "#FF8800", "reddish"))) {
      agent.call("fill", "selector", field.get(0), "text", field.get(1));
      assertThat(agent.fails("fill", "selector", field.get(0), "text", field.get(2)))
          .hasMessageContaining("is unchanged");
    }

    assertThat(agent.eval("[a, b, c, d].map((one) => one.value).join()").asString())
        .isEqualTo("2025-01-15,2025-01-15T10:30,4,#ff8800");
  }

  @Test
  void elementsThatAScriptNestedAreExtractedWhereTheyAre() {
    show(
        """
        <body><script>
        const el = (tag, ...inside) => { const made = document.createElement(tag); made.append(...inside); return made; };
        document.body.append(el('table', el('tr', el('td', el('p', 'Price', el('div', '9 < 10')), el('a', el('a', 'In'))))));
        </script>""");

    var schema = Agent.json("{'price':'p','inner':'a > a'}");
    assertThat(agent.call("extract", "root_selector", "table > tr", "schema", schema).json())
        .isEqualTo(Agent.json("[{'price':'Price 9 < 10','inner':'In'}]"));
  }

  @Test
  void anElementThatPulsesOrIsInADistantCrossSiteFrameCanBePictured() {
    site.page("/inner", "<article>Inside</article>");
    show(
        """
        <style>@keyframes pulse { to { scale: 1.3 } } div { animation: pulse 1s linear infinite }</style>
        <div><b>Sale</b></div><p style="height:9000px"></p><iframe src="http://localhost:%d/inner"></iframe>"""
            .formatted(site.port()));

    for (String selector : List.of("b", "article")) {
      var saved = agent.call("screenshot", "selector", selector, "file_path", "part.png").json();
      assertThat(saved.path("height").asInt()).isBetween(10, 50);
    }
  }

  @Test
  void thePoolsFiguresWaitForAnEarlierRelease() {
    assertThat(agent.turnsOf("release"))
        .anyMatch(turn -> agent.turnsOf("pool_stats").contains(Turn.exclusive(turn.lane())));
  }
}
