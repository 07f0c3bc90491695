package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.internal.Json;
import dev.obol.testing.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class InspectToolsTest extends InBrowser {
  @Test
  void tabsOpenSwitchAndClose() {
    site.page("/b", "<title>B</title><p>Second");
    show(
        "<a href=/b target=_blank>Open</a><button onclick='this.textContent=`Done`'>Stay</button>");
    String stay = agent.ref("Stay");

    assertThat(agent.click("Open")).contains("Second");
    assertThat(agent.call("tabs", "action", "new", "url", site.url("/b")).json().path("tabs"))
        .hasSize(3);
    JsonNode tabs = agent.call("tabs", "action", "close").json().path("tabs");
    assertThat(
            tabs.valueStream().map(tab -> tab.path("title").asString() + " " + tab.path("current")))
        .containsExactly("Test false", "B true");

    assertThat(Agent.lines(agent.call("click", "ref", stay))).contains("Done");
    assertThat(Agent.lines(agent.call("tabs", "action", "select", "tab", tabs.at("/1/tab"))))
        .contains("Second");
    agent.call("tabs", "action", "close", "tab", tabs.at("/1/tab"));
    assertThat(agent.fails("tabs", "action", "select", "tab", tabs.at("/1/tab")).code())
        .isEqualTo(ErrorCode.NOT_FOUND);
  }

  @Test
  void requestsAndConsoleAreLoggedAndExportedWithoutSecrets() throws IOException {
    site.on(
        "/api",
        exchange ->
            exchange.send(
                201,
                "{\"ok\":1}",
                "Content-Type",
                "application/json",
                "Set-Cookie",
                "sid=cookie-value"));
    agent.call("network", "action", "clear");
    show("<p>Hi<script>console.warn('Careful', 1); nope()</script>");
    agent.eval(
        "for (const _ of [1, 2]) await (await fetch('/api?access_token=query-value', {headers: {Authorization: 'header-value'}})).text()");

    JsonNode request = agent.call("network", "url", "/api").json().at("/requests/0");
    assertThat(request.path("status").asInt()).isEqualTo(201);
    assertThat(
            agent
                .call("network", "action", "body", "id", request.path("id"))
                .json()
                .path("body")
                .asString())
        .isEqualTo("{\"ok\":1}");
    assertThat(agent.call("network", "action", "console").text())
        .contains("Careful 1", "nope is not defined");

    agent.call("network", "action", "har", "file_path", "run.har");
    String har = Files.readString(agent.workspace("run.har"));
    assertThat(har)
        .contains("sid=***")
        .doesNotContain("cookie-value", "query-value", "header-value");
    JsonNode first = Json.parse(har, "HAR").at("/log/entries/0");
    assertThat(first.at("/request/url").asString()).isEqualTo(site.url("/"));
    assertThat(first.at("/response/content/text").asString()).contains("<p>Hi");
    assertThat(first.propertyNames()).contains("startedDateTime", "time", "cache", "timings");
  }

  @Test
  void requestsAreBlockedAndMockedUntilThatIsUndone() {
    site.on("/api", exchange -> exchange.send(200, "real"));
    String fetch = "fetch('/api').then(r => r.text(), () => 'failed')";

    agent.call("network", "action", "block", "types", List.of("image"));
    agent.call("network", "action", "mock", "url", "**/api", "body", "mocked");
    show("<img src=/picture.png>");
    assertThat(agent.eval(fetch).asString()).isEqualTo("mocked");
    agent.call("network", "action", "mock", "url", "**/api", "status", 0);
    assertThat(agent.eval(fetch).asString()).isEqualTo("failed");
    assertThat(site.requests("/picture.png")).isEmpty();

    agent.call("network", "action", "unmock");
    agent.call("network", "action", "block", "types", List.of());
    show("<img src=/picture.png>");
    assertThat(agent.eval(fetch).asString()).isEqualTo("real");
    assertThat(site.requests("/picture.png")).hasSize(1);
  }

  @Test
  void rawDevToolsWorkOnlyWhenAllowed() {
    agent.call("cdp", "subscribe", "Page.loadEventFired");
    show("<p>Hi");

    JsonNode answer =
        agent
            .call("cdp", "method", "Runtime.evaluate", "params", Agent.json("{'expression':'6*7'}"))
            .json();

    assertThat(answer.at("/result/result/value").asInt()).isEqualTo(42);
    assertThat(answer.at("/events/0/method").asString()).isEqualTo("Page.loadEventFired");
    agent.call("cdp", "unsubscribe", "Page.loadEventFired");
    assertThat(agent.fails("cdp", "method", "No.such").code())
        .isEqualTo(ErrorCode.INVALID_ARGUMENT);
    try (Agent usual = new Agent(Engine.builder(Agent.settings()).build())) {
      assertThat(usual.fails("cdp", "method", "Browser.getVersion").code())
          .isEqualTo(ErrorCode.DENIED);
    }
  }

  @Test
  void addedHeadersGoToOneOriginAndStayOutOfTheHar() {
    String id = agent.acquire();
    try (Site other = Site.startOn("127.0.0.2")) {
      other.page("/", "<p>Elsewhere");
      site.on(
          "/",
          exchange ->
              exchange.send(
                  200,
                  "<a href=/away>Away</a>",
                  "Content-Type",
                  "text/html",
                  "Set-Cookie",
                  "sid=1"));
      site.on("/away", exchange -> exchange.redirect(302, other.url("/")));
      agent.call(
          "network",
          "session_id",
          id,
          "action",
          "headers",
          "url",
          site.url(""),
          "headers",
          Map.of("X-Pin", "${env:PIN}"));

      agent.call("tabs", "session_id", id, "action", "new", "url", site.url("/"));
      agent.call("click", "session_id", id, "selector", "a");

      assertThat(site.requests())
          .extracting(request -> request.header("X-Pin"))
          .containsOnly(Agent.SECRET);
      assertThat(site.requests("/away").get(0).header("Cookie")).isEqualTo("sid=1");
      assertThat(other.requests("/").get(0).header("X-Pin")).isNull();
      assertThat(agent.call("network", "session_id", id, "action", "har").text())
          .doesNotContain(Agent.SECRET);
      agent.call(
          "network",
          "session_id",
          id,
          "action",
          "headers",
          "url",
          site.url("/"),
          "headers",
          Map.of());
      agent.call("navigate", "session_id", id, "url", site.url("/plain"));
      assertThat(site.requests("/plain").get(0).header("X-Pin")).isNull();
    } finally {
      agent.call("release", "session_id", id);
    }
  }

  @Test
  void aSessionIsSlowedAndTakenOffline() {
    site.page("/", "<p>Hi");
    String id =
        agent.acquire(
            "permissions",
            List.of("notifications"),
            "init_script",
            "window.early = !document.body");
    agent.call("navigate", "session_id", id, "url", site.url("/"));
    Function<String, JsonNode> eval =
        script -> agent.call("eval", "session_id", id, "script", script).json().path("result");
    assertThat(
            eval.apply(
                "[early, (await navigator.permissions.query({name: 'notifications'})).state]"))
        .isEqualTo(Agent.json("[true,'granted']"));

    agent.call("network", "session_id", id, "action", "throttle", "latency_ms", 60_000);
    assertThat(
            eval.apply("fetch('/', {signal: AbortSignal.timeout(300)}).catch(e => e.name)")
                .asString())
        .isEqualTo("TimeoutError");
    agent.call("network", "session_id", id, "action", "throttle", "latency_ms", 1);
    agent.call("network", "session_id", id, "action", "offline");
    assertThat(eval.apply("fetch('/').catch(e => e.name)").asString()).isEqualTo("TypeError");
    agent.call("network", "session_id", id, "action", "throttle");
    assertThat(eval.apply("fetch('/').catch(() => navigator.onLine)"))
        .isEqualTo(Agent.json("false"));
    agent.call("network", "session_id", id, "action", "online");
    assertThat(eval.apply("(await fetch('/')).status").asInt()).isEqualTo(200);
    agent.call("release", "session_id", id);
  }

  @Test
  void anArgumentOfAnotherActionIsRefused() {
    assertThat(agent.fails("network", "url", "/api", "body", "mocked"))
        .hasMessage("The action requests does not take body.");
    assertThat(agent.fails("tabs", "url", site.url("/"))).hasMessageContaining("action new");
    assertThat(agent.fails("tabs", "tab", 1)).hasMessageContaining("select");
  }

  @Test
  void devToolsTakeAnElementAndWaitForAnEvent() {
    show("<iframe srcdoc='<button style=width:70px>Go</button>'></iframe>");

    assertThat(
            agent
                .call("cdp", "method", "DOM.getBoxModel", "ref", agent.ref("Go"))
                .json()
                .at("/result/model/width")
                .asInt())
        .isEqualTo(70);
    agent.call("cdp", "subscribe", "Page.navigatedWithinDocument");
    agent.eval("setTimeout(() => location.hash = 'late', 100)");
    assertThat(agent.call("cdp", "wait_secs", 60).text()).contains("#late");
    agent.call("cdp", "unsubscribe", "Page.navigatedWithinDocument");
    agent.eval("location.hash = 'unheard'");
    assertThat(agent.call("cdp").text()).doesNotContain("#unheard");
  }
}
