package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.tool.ToolResult;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class WaitAndExtractTest extends InBrowser {
  private static final String STORIES =
      """
      <h1>News</h1><main id=m></main><script>m.innerHTML = `
        <article class="story big"><h2><a href="https://a.test/1">First</a></h2><time datetime=2025-01-15></time></article>
        <article class=story><h2><a href="https://a.test/2">Second</a></h2></article>
        <article class=story>Advert</article>`</script>""";
  private static final JsonNode SCHEMA =
      Agent.json(
          """
          {'title':{'selector':'h2'},'url':{'selector':'h2 a','attr':'href'},
           'date':{'selector':'time','attr':'datetime','required':false}}""");

  @Test
  void waitsForStatesTextAndScriptsAndShowsWhatChanged() {
    show("<p id=spin>Working</p><button id=go class=btn disabled>Go</button>");
    agent.eval(
        "setTimeout(() => { spin.remove(); go.disabled = false; go.after('All done') }, 300)");

    ToolResult result = agent.call("wait", "selector", "#go", "state", "enabled");

    assertThat(result.json().path("ref").asString()).isEqualTo(agent.ref("[button]"));
    assertThat(Agent.lines(result)).contains("All done");
    agent.call(
        "wait",
        "text",
        "all DONE",
        "text_gone",
        "Working",
        "script",
        "!go.disabled",
        "min_length",
        50);
    agent.call("wait", "selector", "#spin", "state", "detached");
    ObolException late = agent.fails("wait", "text", "Never", "timeout_secs", 0.2);
    assertThat(late.code()).isEqualTo(ErrorCode.TIMEOUT);
    assertThat(late).hasMessageContaining("Never");
  }

  @Test
  void aNavigationWaitsForWhatTheLoadEventSetsOff() {
    String snapshot =
        show(
            """
            <h1>Orders</h1><p id=state>None</p><script>
            const count = (n) => { state.textContent = 'Step ' + n; if (n < 8) setTimeout(count, 5, n + 1) };
            onload = () => setTimeout(count, 0, 1)</script>""");

    assertThat(snapshot).contains("Step 8");
  }

  @Test
  void everySelectorAndFilterFindsItsElement() {
    show(
        """
        <a href=/a>Other</a><a id=x name=n class='k big' data-testid=t href=/b style=color:red>Order received</a>""");
    String wanted = agent.ref("Order");

    for (String selector :
        List.of(
            "id=x",
            "name=n",
            "class=k",
            "testid=t",
            "link=Order received",
            "partial_link=received",
            "//a[2]",
            "xpath=//a[@id]",
            "text=order",
            "css=#x",
            "a:has-text('order')",
            wanted)) {
      assertThat(found("selectors", List.of("#none", selector))).as(selector).isEqualTo(wanted);
    }
    for (String filter :
        List.of(
            "{'of':'text','is':'ORDER','match':'word','ignore_case':true}",
            "{'of':'text','is':'Other','not':true}",
            "{'of':'class','is':'big'}",
            "{'of':'id','is':'x'}",
            "{'of':'attribute','name':'href','is':'b$','match':'regex'}",
            "{'of':'property','name':'pathname','is':'/b'}",
            "{'of':'css','name':'color','is':'rgb(255, 0, 0)'}")) {
      assertThat(found("selector", "tag=a", "filters", Agent.json(filter)))
          .as(filter)
          .isEqualTo(wanted);
    }
  }

  @Test
  void waitsForReadinessAndNavigation() {
    site.page("/next", "<p>Next");
    site.on(
        "/slow",
        exchange -> {
          Thread.sleep(900);
          exchange.send(200, "Arrived");
        });
    show("<p>Start");
    agent.eval("void fetch('/slow').then(r => r.text()).then(t => document.body.append(t))");

    assertThat(Agent.lines(agent.call("wait"))).contains("Arrived");
    agent.call("wait", "until", "stable");
    agent.eval("setTimeout(() => location = '/next', 200)");
    assertThat(Agent.lines(agent.call("wait", "until", "navigation", "url", "*/next")))
        .contains("Next");
  }

  @Test
  void queryAndExtractReadTheRenderedPage() {
    site.page("/", STORIES);

    assertThat(
            agent
                .call(
                    "query",
                    "url",
                    site.url("/"),
                    "selector",
                    "h2 a",
                    "fields",
                    Map.of("link", "href"))
                .json())
        .isEqualTo(
            Agent.json(
                "[{'text':'First','link':'https://a.test/1'},{'text':'Second','link':'https://a.test/2'}]"));
    assertThat(agent.call("query", "selector", ".none").json()).isEmpty();
    assertThat(agent.call("extract", "root_selector", ".big", "schema", SCHEMA).json())
        .isEqualTo(Agent.json("[{'title':'First','url':'https://a.test/1','date':'2025-01-15'}]"));
    assertThat(agent.fails("extract", "root_selector", ".story", "schema", SCHEMA))
        .hasMessageContaining("title");

    JsonNode resilient =
        agent.call("extract_resilient", "root_selector", ".story", "schema", SCHEMA).json();
    assertThat(List.of(resilient.path("count").asInt(), resilient.path("skipped").asInt()))
        .containsExactly(2, 1);
    JsonNode fallback =
        agent
            .call(
                "extract_with_fallback",
                "root_selectors",
                List.of(".old", "h1", ".big"),
                "schema",
                SCHEMA)
            .json();
    assertThat(fallback.path("root_selector").asString()).isEqualTo(".big");
    assertThat(fallback.at("/results/0/title").asString()).isEqualTo("First");
  }

  @Test
  void findsSimilarElementsFromAFingerprintSelectorOrReference() {
    show(STORIES);
    JsonNode fingerprint =
        Agent.json("{'tag':'article','classes':['story'],'attr_names':[],'depth':2}");

    JsonNode similar = agent.call("find_similar", "fingerprint", fingerprint).json();

    assertThat(similar.valueStream().map(one -> one.path("score").asDouble()))
        .containsExactly(1.0, 1.0, 0.825);
    assertThat(similar.at("/0/outer_html").asString()).startsWith("<article class=\"story\">");
    assertThat(agent.call("find_similar", "selector", "article:last-child").json())
        .isEqualTo(similar);
    assertThat(agent.call("find_similar", "ref", agent.ref("Advert")).json()).isEqualTo(similar);
  }

  @Test
  void aVirtualListIsCollectedWhole() {
    show(
        """
        <div id=pane style='height:300px;overflow:auto'><div style='height:1800px;position:relative'>
        <table id=rows style=position:absolute cellspacing=0></table></div></div><script>
        for (let i = 0; i < 12; i++) rows.insertRow().insertCell().style = 'height:30px;padding:0';
        (pane.onscroll = () => {
          const first = Math.min(48, Math.floor(pane.scrollTop / 30));
          rows.style.top = first * 30 + 'px';
          [...rows.rows].forEach((row, i) => row.cells[0].textContent = 'Row ' + (first + i));
        })()</script>""");

    ToolResult result =
        agent.call(
            "extract",
            "root_selector",
            "tr",
            "schema",
            Agent.json("{'name':{'selector':'td'}}"),
            "max_scrolls",
            50);

    assertThat(result.json().valueStream().map(row -> row.path("name").asString()))
        .containsExactlyElementsOf(IntStream.range(0, 60).mapToObj(i -> "Row " + i).toList());
    assertThat(result.notes().has("complete")).isFalse();
  }

  @Test
  void anEndlessListStopsAtItsLimit() {
    site.on("/more", exchange -> exchange.send(200, "<li style=height:200px>Same".repeat(5)));
    show(
        """
        <ul id=list></ul><p id=end>…</p><script>
        new IntersectionObserver(async ([seen]) => seen.isIntersecting &&
          list.insertAdjacentHTML('beforeend', await (await fetch('/more')).text())).observe(end)</script>""");

    ToolResult result = agent.call("query", "selector", "li", "max_scrolls", 100, "limit", 18);

    assertThat(result.json()).hasSize(18);
    assertThat(result.notes().path("complete").asBoolean(true)).isFalse();
  }

  private String found(Object... arguments) {
    return agent.call("wait", arguments).json().path("ref").asString();
  }
}
