package dev.obol.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.browser.BrowserPage;
import dev.obol.browser.BrowserPool;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import dev.obol.testing.Await;
import dev.obol.testing.Needs;
import dev.obol.testing.Site;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard as an operator uses it, in Chromium. */
class DashboardTest {
  private static final String MARKUP =
      "<img src=x onerror=window.ran=1><script>window.ran=1</script>";

  private final AtomicBoolean mended = new AtomicBoolean();
  private BrowserPage page;

  @AutoClose
  final Site site =
      Site.start()
          .page("/", "<title>" + MARKUP.replace("<", "&lt;") + "</title><p>Home")
          .on(
              "/flaky",
              call -> call.send(mended.get() ? 200 : 500, MARKUP, "Content-Type", "text/plain"));

  @Test
  void anOperatorLogsInSeesTextAsTextAndRetries(@TempDir Path home) {
    Settings settings =
        Settings.of(System.getenv())
            .with("OBOL_HOME", home.toString())
            .with("OBOL_CHROME_PATH", Needs.chromium().toString())
            .with("OBOL_API_KEYS", "local:the-key")
            .with("OBOL_POOL_MIN", "0")
            .with("OBOL_LAUNCH_TIMEOUT_SECS", "120")
            .with("OBOL_HTTP_RETRIES", "0");
    try (Aggregator obol = Aggregator.builder().settings(settings).build();
        HttpListener listener = obol.listenForControl("0")) {
      List<Map<String, Object>> nodes =
          List.of(
              Map.of("name", "page", "service", "read", "url", site.url("/"), "render", "never"),
              // The error quotes what it was given, which is the page's own title.
              Map.of("name", "each", "service", "merge", "for_each", "${page.metadata.title}"),
              Map.of("name", "flaky", "service", "http", "url", site.url("/flaky")));
      obol.call(
              "graph_pipeline_run",
              Map.of("toml", Json.write(Map.of("id", MARKUP, "nodes", nodes))))
          .orThrow();
      obol.call("browser_navigate", Map.of("url", site.url("/?visited"))).orThrow();
      obol.call("proxy_add", Map.of("url", "user:hush@127.0.0.1:" + site.port())).orThrow();

      page = obol.engine().get(BrowserPool.PART).acquire().page();
      page.navigate(listener.url().toString());
      logIn("a wrong key");
      awaitText("#login", "That key is wrong");
      logIn("the-key");

      awaitText("#jobs", MARKUP);
      awaitText("#letters", "must give a list, not \"" + MARKUP);
      awaitText("#graph", "http · failed");
      awaitText("#browser", "/?visited");
      awaitText("#proxies", "127.0.0.1:" + site.port());
      assertThat(page.html()).doesNotContain("hush", "the-key");
      assertThat(
              page.evaluate(
                      "[window.ran ?? 0, document.querySelectorAll('main img, main script').length, document.querySelectorAll('.edge').length]")
                  .toString())
          .isEqualTo("[0,0,1]");
      assertThat(
              page.evaluate(
                      "(() => { try { document.body.innerHTML = '<b>'; } catch (e) { return e.name; } })()")
                  .asString())
          .isEqualTo("TypeError");
      Await.until(
          "the chart has a rise",
          () ->
              page.evaluate("document.querySelector('polyline.tasks').getBBox().height > 0")
                  .asBoolean());

      mended.set(true);
      page.query("#letters button").first().click();
      awaitText("#graph", "http · done");
      assertThat(site.requests("/flaky")).hasSize(2);

      page.query("#cluster button").first().click();
      awaitText("#health", "All work is paused");

      listener.close();
      awaitText("#offline", "does not answer");
    }
  }

  private void logIn(String key) {
    Await.until(
        "it asks for the key",
        () -> page.evaluate("document.activeElement.id").asString().equals("key"));
    page.input().type(key);
    page.input().press("Enter");
  }

  private void awaitText(String selector, String text) {
    Await.until(
        selector + " shows " + text,
        () ->
            page.evaluate("document.querySelector('" + selector + "').textContent")
                .asString()
                .contains(text));
  }
}
