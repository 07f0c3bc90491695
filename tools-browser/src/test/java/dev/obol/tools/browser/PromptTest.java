package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.testing.Await;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The prompts of the browser itself, which would take a tab's input. */
class PromptTest extends InBrowser {
  @Test
  void aLinkForAnotherProgramLeavesTheTabUsable() {
    show(
        """
        <a href=tel:1>Call</a><button onclick="this.textContent='Done'">Next</button>
        <script>navigation.onnavigate = e => (window.stopped ??= []).push(e.defaultPrevented);
        onload = () => location = 'meeting://join'</script>""");
    agent.click("'Call'");
    assertThat(agent.eval("stopped")).hasToString("[true,true]");
    assertThat(agent.click("'Next'")).contains("Done");
  }

  @Test
  void aPasskeyRequestDoesNotSwallowLaterClicks() {
    site.page(
        "/",
        """
        <button onclick="navigator.credentials.get({publicKey:{challenge:new Uint8Array(16)}})">Passkey</button>
        <button id=n onclick="this.textContent++">0</button>""");
    agent.open(site.url("/").replace("127.0.0.1", "localhost"));
    agent.click("'Passkey'");
    agent.call("wait", "until", "stable");
    assertThat(agent.call("click", "selector", "#n").json().has("notices")).isFalse();
    assertThat(agent.eval("n.textContent").asString()).isEqualTo("1");
  }

  @Test
  void aClickThatThePageNeverGotIsReported() {
    show(
        """
        <button id=n>Next</button><script>for (const type of ['pointerdown', 'mousedown', 'click'])
        addEventListener(type, e => e.stopImmediatePropagation(), true)</script>""");
    assertThat(agent.call("click", "selector", "#n").json().path("notices").toString())
        .contains("did not receive the click");
  }

  @Test
  void aCancelledFormLeavesTheTabUsable() {
    show(
        """
  <form action=mailto:a@example.com method=post><button>Mail</button></form>
  <form action=/kept><button>Keep</button></form><button onclick="this.textContent='Done'">Next</button>
  <script>navigation.onnavigate = e => e.destination.url.includes('kept') && e.preventDefault()</script>""");
    agent.click("'Mail'");
    agent.click("'Keep'");
    assertThat(agent.click("'Next'")).contains("Done");
    assertThat(site.requests("/kept")).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFrameOrRedirectForAnotherProgramLeavesTheTabUsable() {
    site.on("/join", exchange -> exchange.redirect(302, "meeting://join"));
    show(
        """
  <button onclick="document.body.appendChild(document.createElement('iframe')).src = 'meeting://join'">Frame</button>
  <a href=/join>Redirect</a><button id=n onclick="this.textContent++">0</button>""");
    agent.click("'Frame'");
    agent.click("'Redirect'");
    agent.call("wait", "until", "stable");
    assertThat(Agent.lines(agent.call("click", "selector", "#n"))).contains("\"1\"");
  }

  @Test
  void anHttpLoginIsAskedForInWordsAndKeptOutOfResults() {
    site.on(
        "/private",
        exchange -> {
          if (exchange.header("Authorization") == null) {
            exchange.send(401, "", "WWW-Authenticate", "Basic realm=staff");
          } else {
            exchange.html("<p>Inside");
          }
        });
    String id = agent.acquire();
    String url = site.url("/private");
    assertThat(agent.call("navigate", "session_id", id, "url", url).text())
        .contains("asks for an HTTP login");
    assertThat(
            Agent.lines(
                agent.call(
                    "navigate", "session_id", id, "url", url.replace("//", "//ada:tea-time@"))))
        .contains("Inside")
        .doesNotContain("tea-time");
    assertThat(agent.call("network", "session_id", id).text()).doesNotContain("tea-time");
    agent.call("release", "session_id", id);
  }

  @Test
  void aRequestThatWantsALoginDoesNotHoldTheTabForGood() {
    site.on(
        "/private", exchange -> exchange.send(401, "", "WWW-Authenticate", "Basic realm=staff"));
    show("<button id=n onclick='this.textContent++'>0</button>");
    agent.eval("void fetch('/private')");
    Await.until(
        "the prompt has taken a click",
        () -> agent.call("click", "selector", "#n").json().has("notices"));
    Await.until(
        "clicks arrive again",
        () -> agent.call("click", "selector", "#n").json().path("changed").asBoolean());
  }
}
