package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class IsolatedWorldTest extends InBrowser {
  private static final String BUTTON = "<button onclick=\"this.textContent = 'Done'\">Go</button>";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<script>function Map(id) { this.id = id }</script>",
        "<script>Array.prototype.toJSON = () => 'x'; Array.from = list => [].slice.call(list)</script>",
        "<img name=body><form name=title></form>",
        "<script>onload = () => { window.Set = function () {} }</script>"
      })
  void aPageThatRedefinesBuiltInsIsReadAndUsed(String oldLibrary) {
    assertThat(show(oldLibrary + BUTTON)).contains("Page: \"Test\"");

    assertThat(agent.click("'Go'")).contains("Done");
    assertThat(agent.call("query", "selector", "button").text()).isEqualTo("[{\"text\":\"Done\"}]");
    assertThat(agent.eval("({list: [1, 'a']})")).isEqualTo(Agent.json("{'list':[1,'a']}"));
  }

  @Test
  void inAnIsolatedWorldThePageDoesNotSeeItselfRead() {
    site.page(
        "/",
        BUTTON
            + """
        <script>const real = getComputedStyle; let looks = 0;
        window.getComputedStyle = (...given) => (looks++, real(...given))</script>""");

    assertThat(looksSeenWith("isolatedWorld")).isZero();
    assertThat(looksSeenWith("none")).isPositive();
  }

  private int looksSeenWith(String mode) {
    JsonNode opened = agent.call("acquire", "cdp_fix_mode", mode).json();
    JsonNode id = opened.path("session_id");
    assertThat(opened.has("not_applied")).isFalse();
    agent.call("navigate", "session_id", id, "url", site.url("/"));
    assertThat(Agent.lines(agent.call("click", "session_id", id, "selector", "button")))
        .contains("Done");
    int looks =
        agent.call("eval", "session_id", id, "script", "looks").json().path("result").asInt();
    agent.call("release", "session_id", id);
    return looks;
  }
}
