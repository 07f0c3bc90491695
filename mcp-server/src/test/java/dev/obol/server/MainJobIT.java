package dev.obol.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.internal.Deadline;
import dev.obol.testing.Await;
import dev.obol.testing.Daemon;
import dev.obol.testing.Needs;
import dev.obol.testing.ObolProcess;
import dev.obol.testing.ObolProcess.Reply;
import dev.obol.testing.RealProxy;
import dev.obol.testing.Site;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The Python manual, read directly, through real proxies and in Chromium. */
class MainJobIT {
  private static final String WORDS = "JavaScript Object Notation";

  @TempDir Path home;
  @AutoClose final Site manual = Site.start().folder(Needs.pythonDocs());
  @AutoClose ObolProcess obol;
  final String page = manual.url("/library/json.html");

  @Test
  void aPipedScriptTakesEffectInOrderAndLeavesNoChild() {
    Needs.chromium();
    try (RealProxy proxy = RealProxy.tinyproxy()) {
      obol = ObolProcess.startWithoutHandshake(home, Map.of());
      int read = obol.sendCall("graph_read", "url", page);
      obol.sendCall("proxy_add", "url", proxy.url());
      int scraped = obol.sendCall("scrape_proxied", "url", page);
      int stats = obol.send("resources/read", Map.of("uri", "proxy://pool/stats"));
      obol.sendCall("browser_navigate", "url", page);
      int content = obol.sendCall("browser_content", "max_chars", 0);
      assertThat(new Reply(obol.await(content)).json().get("html").asString()).contains(WORDS);
      List<ProcessHandle> children = obol.handle().descendants().toList();
      assertThat(obol.finish()).isZero();
      assertThat(new Reply(obol.await(read)).text())
          .startsWith("# ")
          .contains(WORDS, "```", ">>> import json")
          .doesNotContain("Report a Bug");
      assertThat(new Reply(obol.await(scraped)).json().get("data").asString())
          .contains("<title>json");
      assertThat(obol.await(stats).at("/result/contents/0/text").asString())
          .contains("\"total\":1");
      proxy.assertSaw(manual);
      assertThat(children).isNotEmpty();
      Await.until(
          "the browser has gone", () -> children.stream().noneMatch(ProcessHandle::isAlive));
    }
  }

  @Test
  void browserProxiedWaitsItsWholeTimeForAPlaceInThePool() {
    Needs.chromium();
    obol = ObolProcess.start(home, Map.of("OBOL_POOL_MAX", "1"));
    obol.call("proxy_add", "url", "127.0.0.1:" + Daemon.freePort());
    obol.call("proxy_add", "url", "127.0.0.1:" + Daemon.freePort());
    obol.call("browser_acquire");
    Deadline most = Deadline.after(Duration.ofMillis(1500));

    Reply reply = obol.call("browser_proxied", "url", page, "timeout_secs", 2);

    assertThat(reply.error().get("code").asString()).isEqualTo("busy");
    assertThat(most.hasPassed()).as("it waited beyond one proxy's share").isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "socks5"})
  void theProxiedToolsMoveOnAndNeverGoDirect(String kind) {
    Needs.chromium();
    obol =
        ObolProcess.start(home, Map.of("OBOL_PROXIES", kind + "://127.0.0.1:" + Daemon.freePort()));
    for (String tool : List.of("scrape_proxied", "browser_proxied")) {
      assertThat(obol.call(tool, "url", page).error().get("code").asString()).isEqualTo("proxy");
    }
    assertThat(manual.requests()).isEmpty();
    try (RealProxy proxy = kind.equals("http") ? RealProxy.tinyproxy() : RealProxy.microsocks()) {
      obol.call("proxy_add", "url", proxy.url());
      JsonNode rendered = obol.call("browser_proxied", "url", page, "max_chars", 0).json();
      assertThat(rendered.at("/navigation/title").asString()).startsWith("json — JSON encoder");
      assertThat(rendered.get("html").asString()).contains(WORDS);
      proxy.assertSaw(manual);
      assertThat(
              obol.call("scrape_proxied", "url", manual.url("/gone")).error().get("status").asInt())
          .isEqualTo(404);
      assertThat(
              obol.call("browser_proxied", "url", manual.url("/gone"))
                  .json()
                  .at("/navigation/status")
                  .asInt())
          .isEqualTo(404);
      Reply list = obol.call("proxy_list");
      assertThat(list.json().at("/proxies/0/failures").asInt()).isGreaterThan(2);
      assertThat(list.json().at("/proxies/1").toString())
          .contains("\"successes\":3,\"failures\":0");
      assertThat(list.text() + obol.stderr()).doesNotContain(RealProxy.PASSWORD);
    }
  }
}
