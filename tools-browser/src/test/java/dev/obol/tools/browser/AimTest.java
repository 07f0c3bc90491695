package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Where on an element a click lands. */
class AimTest extends InBrowser {
  private static final String RECORDER =
      "<script>const hits = []; addEventListener('click', (e) => hits.push(e.target.id))</script>";

  @Test
  void aClickAvoidsTheControlsWithinItsElementAndWhatCoversItsMiddle() {
    show(
        RECORDER
            + """
            <label id=terms for=agree>I agree to <a id=link href=#terms>the terms of sale</a></label>
            <input id=agree type=checkbox>
            <div id=card style="cursor:pointer;width:300px;padding:30px;text-align:center">
              Order <button id=remove>Remove</button> seven</div>
            <div id=wrapper style="cursor:pointer;width:fit-content;padding:30px"><button id=only>Pay</button></div>
            <svg width=99 height=99><circle id=ring cx=50 cy=50 r=35 fill=none stroke=red stroke-width=20 /></svg>""");

    for (String id : new String[] {"#terms", "#card", "#wrapper", "#ring"}) {
      agent.call("click", "selector", id);
    }

    assertThat(agent.eval("hits.join()").asString()).isEqualTo("terms,agree,card,only,ring");
  }

  @Test
  void aLinkWithNoBoxIsClickedOnItsContent() {
    show(
        RECORDER
            + """
            <p><a id=bare href=#a style="display:contents">Bare</a></p>
            <a id=logo href=#b><b id=image style="float:left">Logo</b></a>""");

    agent.call("click", "ref", agent.ref("'Bare'"));
    agent.call("click", "ref", agent.ref("'Logo'"));

    assertThat(agent.eval("hits.join()").asString()).isEqualTo("bare,image");
  }

  @Test
  void anElementThatPulsesForEverTakesHoversAndClicks() {
    show(
        RECORDER
            + """
            <style>@keyframes pulse { to { scale: 1.3 } } button { animation: pulse 1s linear infinite }</style>
            <button id=buy onmouseenter="hits.push('over')">Buy</button>""");

    agent.act("[{'action':'hover','selector':'#buy'},{'action':'click','selector':'#buy'}]");

    assertThat(agent.eval("hits.join()").asString()).isEqualTo("over,buy");
  }

  @Test
  void aPageThatIsWiderThanAPhoneTakesHoversAndClicks() {
    site.on(
        "/wide",
        exchange ->
            exchange.html(
                RECORDER
                    + """
                    <meta name=viewport content="width=device-width,initial-scale=1">
                    <div style="width:900px;height:1500px"></div>
                    <button id=far style="margin-left:700px" onmouseenter="hits.push('over')">Far</button>"""));
    String id = agent.acquire("device", "iPhone 13");
    agent.call("navigate", "session_id", id, "url", site.url("/wide"));

    agent.call(
        "act",
        "session_id",
        id,
        "steps",
        Agent.json("[{'action':'hover','selector':'#far'},{'action':'click','selector':'#far'}]"));

    assertThat(agent.call("eval", "session_id", id, "script", "hits.join()").text())
        .contains("over,far");
    agent.call("release", "session_id", id);
  }

  @Test
  void aClickThatItsElementSlipsFromIsReported() {
    show(
        """
        <input id=name onblur="error.hidden = false"><p id=error hidden>Too<br>short</p>
        <div><button id=save>Save</button></div>
        <button id=menu onpointerdown="document.body.style = 'pointer-events: none; margin: 5px'">Menu</button>""");
    agent.call("fill", "selector", "#name", "text", "a");

    assertThat(agent.call("click", "selector", "#save").text()).contains("moved away");
    assertThat(agent.call("click", "selector", "#save").text()).doesNotContain("moved away");
    assertThat(agent.call("click", "selector", "#menu").text()).doesNotContain("moved away");
  }

  @Test
  void aMiddleClickAnswersWithTheTabThatItOpens() {
    site.on(
        "/next",
        exchange -> {
          Thread.sleep(300);
          exchange.html("<h1>Arrived</h1>");
        });
    show("<a href=/next>Go</a>");

    assertThat(Agent.lines(agent.act("[{'action':'middle_click','selector':'a'}]")))
        .contains("Arrived");
    agent.call("tabs", "action", "close");
  }

  @Test
  void aSelectorLeadsFromAHostIntoItsShadowRoot() {
    show(
        """
        <main><x-card id=one><template shadowrootmode=open><p><b title="a, b c">1</b></p>
          <x-tag><template shadowrootmode=open><b>2</b></template></x-tag></template></x-card></main>
        <x-card><template shadowrootmode=open><b>3</b></template></x-card>""");

    assertThat(textsOf("main #one b")).isEqualTo("12");
    assertThat(textsOf("x-card p > b[title='a, b c'] , x-card x-tag b")).isEqualTo("12");
    assertThat(textsOf("x-card:not(main *) b")).isEqualTo("3");
    assertThat(textsOf("aside b")).isEmpty();
  }

  private String textsOf(String selector) {
    return String.join(
        "",
        agent.call("query", "selector", selector).json().findValuesAsString("text").stream()
            .sorted()
            .toList());
  }
}
