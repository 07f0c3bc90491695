package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.testing.Await;
import dev.obol.testing.Needs;
import dev.obol.tool.Resource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class SessionToolsTest extends InBrowser {
  private static final String STATE =
      "[document.cookie.includes('sid='), localStorage.token ?? null]";

  @Test
  void optionsReallyConfigureASessionAndTheRestAreNamed() {
    site.page("/", "<meta name=viewport content='width=device-width'><img src=/a.png>");
    JsonNode opened =
        agent
            .call(
                "acquire",
                "device",
                "pixel 5",
                "locale",
                "de_DE",
                "timezone",
                "Asia/Tokyo",
                "location",
                Map.of("latitude", 35.5, "longitude", 139.5),
                "block",
                "image",
                "tls_profile",
                "chrome131",
                "cdp_fix_mode",
                "enableDisable")
            .json();
    String id = opened.path("session_id").asString();
    agent.call("navigate", "session_id", id, "url", site.url("/"));

    String script =
        """
        [innerWidth, navigator.maxTouchPoints > 0, (1.5).toLocaleString(), new Date(0).getHours(),
         await new Promise(ok => navigator.geolocation.getCurrentPosition(at => ok(at.coords.latitude)))]""";
    assertThat(agent.call("eval", "session_id", id, "script", script).json().path("result"))
        .isEqualTo(Agent.json("[393,true,'1,5',9,35.5]"));
    assertThat(site.requests("/").get(0).header("User-Agent")).contains("Pixel 5");
    assertThat(site.requests("/").get(0).header("Accept-Language")).startsWith("de-DE");
    assertThat(site.requests("/a.png")).isEmpty();
    assertThat(id).matches("[0-9A-Z]{26}");
    assertThat(opened.at("/requested_metadata/tls_profile").asString()).isEqualTo("chrome131");
    assertThat(opened.path("not_applied").propertyNames())
        .containsExactly("cdp_fix_mode", "tls_profile");

    Resource resource =
        agent.provider.resources("local").stream()
            .filter(r -> r.uri().equals("browser://session/" + id))
            .findFirst()
            .orElseThrow();
    JsonNode state = Json.tree(resource.reader().get());
    assertThat(state.at("/config/proxy").isNull()).isTrue();
    assertThat(state.path("pool_max").asInt()).isEqualTo(10);
    assertThat(
            catchThrowableOfType(
                    ObolException.class, () -> agent.callAs("other", "content", "session_id", id))
                .code())
        .isEqualTo(ErrorCode.NOT_FOUND);

    assertThat(agent.call("release", "session_id", id).text()).isEqualTo("{\"released\":true}");
    assertThat(agent.fails("content", "session_id", id).code()).isEqualTo(ErrorCode.NOT_FOUND);
    assertThat(agent.provider.resources("local")).noneMatch(one -> one.uri().endsWith(id));
  }

  @Test
  void badOptionsAreNamedAndCostNoPlace() {
    int active = agent.call("pool_stats").json().path("active").asInt();

    assertThat(agent.fails("acquire", "device", "iPhon 15").hint()).contains("iPhone 15");
    assertThat(agent.fails("acquire", "timezone", "Europe/Berln").hint()).contains("Europe/Berlin");
    assertThat(agent.fails("acquire", "user_agent", "a\r\nb: c").code())
        .isEqualTo(ErrorCode.INVALID_ARGUMENT);
    assertThat(agent.fails("attach", "mode", "extension_bridge").code())
        .isEqualTo(ErrorCode.UNSUPPORTED);
    assertThat(agent.call("pool_stats").json().path("active").asInt()).isEqualTo(active);
  }

  @Test
  void aLoginPassesBetweenSessionsOnlyWhenItIsRestored() throws IOException {
    show("<p>Shop<script>document.title = localStorage.token ?? 'Guest'</script>");
    agent.eval("document.cookie = 'sid=1'; localStorage.token = 'ключ'");
    JsonNode saved =
        agent
            .call(
                "session_save",
                "file_path",
                "login.json",
                "name",
                "shop",
                "ttl_secs",
                3600,
                "include_snapshot",
                true)
            .json();
    assertThat(saved.path("origin").asString()).isEqualTo(site.url(""));
    assertThat(saved.path("local_storage_keys").asInt()).isEqualTo(1);
    assertThat(Path.of(saved.path("saved_to_file").asString()))
        .isEqualTo(agent.workspace("login.json"));

    String id = agent.acquire();
    agent.call("navigate", "session_id", id, "url", site.url("/"));
    assertThat(state(id)).isEqualTo(Agent.json("[false,null]"));
    assertThat(agent.fails("session_restore", "session_id", id).code())
        .isEqualTo(ErrorCode.NOT_FOUND);
    agent.call("navigate", "session_id", id, "url", "about:blank");
    int visits = site.requests("/").size();

    JsonNode restored =
        agent
            .call("auth_session", "session_id", id, "mode", "resume", "file_path", "login.json")
            .json();

    assertThat(restored.path("source").asString()).isEqualTo("file");
    assertThat(state(id)).isEqualTo(Agent.json("[true,'ключ']"));
    assertThat(agent.call("tabs", "session_id", id).json().findValuesAsString("title"))
        .containsExactly("ключ");
    assertThat(site.requests("/")).hasSize(visits + 1);
    agent.call("release", "session_id", id);

    for (Object[] source :
        List.of(
            new Object[] {"snapshot", saved.path("snapshot")},
            new Object[] {"name", "shop"},
            new Object[0])) {
      agent.eval("document.cookie = 'sid=; max-age=0'; localStorage.clear()");
      agent.call("session_restore", source);
      assertThat(state("default")).isEqualTo(Agent.json("[true,'ключ']"));
    }
    JsonNode old = saved.path("snapshot").asObject().put("captured_at", 1);
    assertThat(agent.fails("session_restore", "snapshot", old)).hasMessageContaining("expired");
    assertThat(agent.fails("session_save", "name", "../up").code())
        .isEqualTo(ErrorCode.INVALID_ARGUMENT);
  }

  @Test
  void releasingAnAttachedSessionLeavesTheBrowserAndItsTab(@TempDir Path folder) throws Exception {
    site.page("/", "<title>Mine</title><button onclick='document.title=`Used`'>Go</button>");
    Process chrome =
        new ProcessBuilder(
                Needs.chromium().toString(),
                "--headless",
                "--no-sandbox",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--remote-debugging-port=0",
                "--user-data-dir=" + folder,
                site.url("/"))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      Path announcement = folder.resolve("DevToolsActivePort");
      Await.until(
          "Chromium listens",
          () -> !site.requests("/").isEmpty() && Files.readAllLines(announcement).size() == 2);
      List<String> lines = Files.readAllLines(announcement);
      String endpoint = "ws://127.0.0.1:" + lines.get(0) + lines.get(1);

      String id =
          agent
              .call("attach", "mode", "cdp_ws", "endpoint", endpoint)
              .json()
              .path("session_id")
              .asString();
      agent.call(
          "eval",
          "session_id",
          id,
          "script",
          "void setTimeout(() => { fetch('/asking'); confirm() }, 500)");
      Await.until("a dialog is open", () -> !site.requests("/asking").isEmpty());
      agent.call("click", "session_id", id, "selector", "button");
      agent.call("release", "session_id", id);

      id =
          agent
              .call("attach", "endpoint", "http://127.0.0.1:" + lines.get(0))
              .json()
              .path("session_id")
              .asString();
      assertThat(agent.call("snapshot", "session_id", id).text()).startsWith("Page: \"Used\"");
      agent.call("release", "session_id", id);
      assertThat(chrome.isAlive()).isTrue();
    } finally {
      List<ProcessHandle> children = chrome.descendants().toList();
      children.forEach(ProcessHandle::destroyForcibly);
      chrome.destroyForcibly().waitFor();
    }
  }

  private JsonNode state(String id) {
    return agent.call("eval", "session_id", id, "script", STATE).json().path("result");
  }

  @Test
  void aCallThatFindsNothingSaysWhatIsThere() {
    String id = agent.acquire();
    assertThat(agent.call("snapshot", "session_id", id).notes().toString())
        .contains("browser_navigate");
    assertThat(agent.fails("click", "session_id", id, "ref", "@e1"))
        .hasMessageContaining("no snapshot");
    site.page("/", "<h1>Tea</h1>");
    assertThat(
            agent.call("query", "session_id", id, "url", site.url("/"), "selector", "h1").notes())
        .isEmpty();
    assertThat(agent.call("query", "session_id", id, "selector", ".nope").notes().toString())
        .contains(".nope matches nothing");
    agent.call("session_save", "session_id", id, "name", "teashop");
    assertThat(agent.fails("session_restore", "session_id", id, "name", "taeshop").hint())
        .contains("teashop");
    agent.call("release", "session_id", id);
  }

  @Test
  void aStorageStateThatPlaywrightSavedIsRestored() throws IOException {
    site.page("/", "<p>Shop");
    String elsewhere = site.url("").replace("127.0.0.1", "localhost");
    Files.writeString(
        agent.workspace("state.json"),
        Agent.json(
                """
   {'cookies':[{'name':'sid','value':'7','domain':'127.0.0.1','path':'/','expires':-1,'httpOnly':true,'secure':false,'sameSite':'Lax','_crHasCrossSiteAncestor':false}],
    'origins':[{'origin':'%s','localStorage':[{'name':'token','value':'a'}]},{'origin':'%s','localStorage':[{'name':'token','value':'b'}],'indexedDB':[]}]}""",
                site.url(""), elsewhere)
            .toString());
    String id = agent.acquire();

    JsonNode restored =
        agent.call("session_restore", "session_id", id, "file_path", "state.json").json();

    assertThat(restored.path("local_storage_keys").asInt()).isEqualTo(2);
    assertThat(site.requests()).isEmpty();
    assertThat(List.of(site.url("/"), elsewhere))
        .extracting(
            url -> {
              agent.call("navigate", "session_id", id, "url", url);
              return agent
                  .call("eval", "session_id", id, "script", "localStorage.token")
                  .json()
                  .path("result")
                  .asString();
            })
        .containsExactly("a", "b");
    assertThat(site.requests("/").get(0).header("Cookie")).isEqualTo("sid=7");
    agent.call("release", "session_id", id);
  }
}
