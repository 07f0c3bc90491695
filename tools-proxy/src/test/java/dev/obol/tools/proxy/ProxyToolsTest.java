package dev.obol.tools.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import dev.obol.testing.Await;
import dev.obol.testing.Site;
import dev.obol.tool.Progress;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.internal.Binder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ProxyToolsTest {
  @AutoClose final Site site = Site.start();

  // Health checks are off, since these proxies are only names.
  final Settings settings =
      Settings.of(
          Map.of(
              "OBOL_PROXY_CHECK_INTERVAL_SECS", "0",
              "OBOL_FREELIST_THE_SPEEDX_SOCKS5", site.url("/socks5.txt"),
              "OBOL_FREELIST_CLARKETM_HTTP", site.url("/gone.txt"),
              "OBOL_FREEAPIPROXIES_URL", site.url("/api")));

  @AutoClose Engine engine = Engine.builder(settings).build();

  @Test
  void onlyAcquiringShowsThePassword() {
    String id =
        call(
                "proxy_add",
                Map.of(
                    "url",
                    "a.test:1080",
                    "proxy_type",
                    "socks5",
                    "username",
                    "bob",
                    "password",
                    "p@ss"))
            .get("proxy_id")
            .asString();
    assertThat(call("proxy_acquire", Map.of()).get("proxy_url").asString())
        .isEqualTo("socks5://bob:p%40ss@a.test:1080");
    assertThat(call("proxy_list", Map.of()).at("/proxies/0/url").asString())
        .isEqualTo("socks5://bob:***@a.test:1080");
    assertThat(call("proxy_remove", Map.of("proxy_id", id)).toString())
        .isEqualTo("{\"removed\":true}");
    assertThatThrownBy(() -> call("proxy_remove", Map.of("proxy_id", id)))
        .hasMessageContaining("No proxy in the pool has the id");
  }

  @Test
  void fiveFailedReleasesOpenTheCircuit() {
    call("proxy_add", Map.of("url", "http://a.test:1"));
    for (int i = 0; i < 5; i++) {
      Map<String, Object> release =
          Map.of(
              "handle_token",
              call("proxy_acquire", Map.of()).get("handle_token"),
              "success",
              false);
      assertThat(call("proxy_release", release).toString()).isEqualTo("{\"released\":true}");
      assertThatThrownBy(() -> call("proxy_release", release))
          .hasMessageContaining("released already");
    }
    assertThat(call("proxy_pool_stats", Map.of()).toString())
        .isEqualTo("{\"total\":1,\"healthy\":0,\"open\":1,\"active_sessions\":0}");
  }

  @Test
  void aLeakedHandleExpiresWithoutBlame() {
    engine = Engine.builder(settings.with("OBOL_PROXY_HANDLE_TTL_SECS", "0.05")).build();
    call("proxy_add", Map.of("url", "http://a.test:1"));
    call("proxy_acquire", Map.of());
    Await.until(
        "the handle expires",
        () -> call("proxy_list", Map.of()).at("/proxies/0/in_use").asInt() == 0);
    assertThat(call("proxy_list", Map.of()).at("/proxies/0/failures").asInt()).isZero();
  }

  @Test
  void choosesByCapabilityAndDomain() {
    call("proxy_add", Map.of("url", "http://a.test:1"));
    call(
        "proxy_add",
        Map.of(
            "url",
            "socks5://b.test:2",
            "capabilities",
            Map.of("geo_country", "de", "socks5_udp", true)));
    assertThat(
            call(
                    "proxy_acquire_with_capabilities",
                    Map.of("require_geo_country", "DE", "require_socks5_udp", true))
                .get("proxy_url")
                .asString())
        .isEqualTo("socks5://b.test:2");
    assertThatThrownBy(
            () -> call("proxy_acquire_with_capabilities", Map.of("require_http3_tunnel", true)))
        .hasMessageContaining("capabilities");
    assertThat(call("proxy_acquire_for_domain", Map.of("domain", "Shop.test")).get("proxy_url"))
        .isEqualTo(
            call("proxy_acquire_for_domain", Map.of("domain", "https://shop.test/cart"))
                .get("proxy_url"));
  }

  @Test
  void oneBrokenFeedDoesNotLoseTheOthers() {
    site.on("/socks5.txt", e -> e.send(200, "a.test:1\nb.test:2\na.test:1\nnonsense\n"));
    JsonNode result =
        call(
            "proxy_fetch_freelist",
            Map.of(
                "sources", List.of("the_speedx_socks5", "clarketm_http"), "tags", List.of("free")));
    assertThat(result.toString())
        .startsWith("{\"loaded\":2,\"duplicates\":1,\"skipped\":1,\"errors\":{\"clarketm_http\":")
        .contains("404");
    assertThat(call("proxy_list", Map.of()).at("/proxies/1").toString())
        .contains("socks5://b.test:2", "[\"free\"]");
  }

  @Test
  void loadsJsonWithTypesAndCountries() {
    site.on(
        "/api",
        e ->
            e.json(
                "[{\"ip\": \"a.test\", \"port\": \"8080\", \"type\": [\"SOCKS4\", \"SOCKS5\"], \"country\": \"Chile\", \"countryCode\": \"CL\"}]"));
    assertThat(call("proxy_fetch_freeapiproxies", Map.of()).get("loaded").asInt()).isOne();
    assertThat(
            call("proxy_acquire_with_capabilities", Map.of("require_geo_country", "cl"))
                .get("proxy_url")
                .asString())
        .isEqualTo("socks5://a.test:8080");
    site.page("/page", "<html>Moved</html>");
    assertThatThrownBy(
            () -> call("proxy_fetch_freeapiproxies", Map.of("endpoint", site.url("/page"))))
        .hasMessageContaining("is not a proxy list");
  }

  private JsonNode call(String name, Map<String, Object> arguments) {
    return run(
        new ProxyTools(engine)
            .tools().stream().filter(tool -> tool.name().equals(name)).findFirst().orElseThrow(),
        arguments);
  }

  private static <A extends Record> JsonNode run(Tool<A> tool, Map<String, Object> arguments) {
    return tool.handle(
            Binder.bind(Json.tree(arguments), tool.argumentType()),
            ToolCall.reportingTo(Progress.NONE))
        .json();
  }
}
