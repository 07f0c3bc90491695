package dev.obol.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.net.internal.AddressLiterals;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.net.internal.Zone;
import dev.obol.settings.Settings;
import dev.obol.testing.Needs;
import dev.obol.testing.RealProxy;
import dev.obol.testing.ScriptedServer;
import dev.obol.testing.Site;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The guards, through the tools, on each way that an address, a path or a secret can come in. Here
 * 127.0.0.2 stands for a public site. In the tables, OUT is its URL, and IN is the name and port of
 * a private server that must see no connection.
 */
class EveryRouteTest {
  @TempDir Path home;

  @AutoClose
  final ScriptedServer inside =
      ScriptedServer.answering("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n{}");

  @AutoClose
  final Site outside = Site.startOn("127.0.0.2").on("/data", e -> e.json("[{\"a\": 1}]"));

  @AutoClose Aggregator obol;

  @AfterEach
  void nothingReachedThePrivateServer() {
    assertThat(inside.connections()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          graph_read | {'url': 'http://IN/', 'render': 'always'}
          graph_extract | {'url': 'http://IN/', 'kind': 'tables'}
          graph_scrape | {'url': 'OUT/data', 'proxy_url': 'socks5://IN'}
          graph_scrape_rest | {'url': 'http://IN/'}
          graph_scrape_graphql | {'url': 'http://IN/', 'query': '{ a }'}
          graph_scrape_sitemap | {'url': 'http://IN/'}
          graph_scrape_rss | {'url': 'http://IN/'}
          graph_crawl | {'url': 'http://IN/'}
          graph_crawl | {'url': 'OUT/data', 'output': 'http://IN/'}
          graph_crawl | {'url': 'OUT/data', 'output': 'postgres://u:p@IN/db'}
          proxy_fetch_freeapiproxies | {'endpoint': 'http://IN/'}
          browser_attach | {'mode': 'cdp_ws', 'endpoint': 'ws://IN/devtools'}
          browser_acquire_and_extract | {'url': 'http://IN/', 'mode': 'resilient'}
          browser_navigate | {'url': 'http://IN/'}
          websocket | {'url': 'ws://IN/'}
          csv | {'url': 'http://IN/'}
          openapi | {'url': 'http://IN/'}
          http_escalating | {'url': 'http://IN/'}
          http | {'url': 'OUT/data', 'signing': {'type': 'sidecar', 'endpoint': 'http://IN/'}}
          sink | {'to': 'http://IN/', 'input': {'a': 1}}
          storage-postgres | {'url': 'postgres://u:p@IN/db', 'action': 'list', 'pipeline_id': 'p'}
          storage-s3 | {'endpoint': 'http://IN', 'path_style': true, 'bucket': 'bucket', 'access_key': 'a', 'secret_key': 's', 'action': 'list', 'pipeline_id': 'p'}
          """)
  void noArgumentNamesAPrivateAddressWhileTheNetworkIsPublic(
      String toolOrService, String arguments) {
    Needs.chromium();
    start(Map.of("OBOL_NETWORK", "public"));
    assertThat(call(toolOrService, arguments)).contains("loopback or private");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          graph_read | {'url': 'OUT/'} | text/html | <meta http-equiv=refresh content='0; url=http://IN/'>
          graph_read | {'url': 'OUT/', 'render': 'always'} | text/html | <p>Hi</p><img src=http://IN/><iframe src=http://IN/></iframe><script src=http://IN/></script><script>fetch('http://IN/'); new WebSocket('ws://IN/')</script>
          graph_scrape_rest | {'url': 'OUT/', 'pagination': {'strategy': 'link_header', 'max_pages': 2}} | application/json | [1]
          graph_scrape_sitemap | {'url': 'OUT/'} | text/xml | <sitemapindex><sitemap><loc>http://IN/map.xml</loc></sitemap></sitemapindex>
          graph_scrape_sitemap | {'url': 'OUT/robots.txt'} | text/plain | Sitemap: http://IN/map.xml
          graph_scrape_rss | {'url': 'OUT/'} | text/html | <html><link rel=alternate type=application/rss+xml href=http://IN/feed>
          graph_crawl | {'url': 'OUT/redirect'} | text/html | <p>Hi</p>
          openapi | {'url': 'OUT/', 'operation': 'GET /a'} | application/json | {'openapi': '3.0.0', 'servers': [{'url': 'http://IN'}], 'paths': {'/a': {'get': {}}}}
          openapi | {'url': 'OUT/', 'operation': 'GET /a'} | application/json | {'openapi': '3.0.0', 'paths': {'/a': {'$ref': 'http://IN/more.json#/a'}}}
          graph_pipeline_run | {'toml': '{\\'nodes\\': [{\\'id\\': \\'a\\', \\'service\\': \\'rest\\', \\'url\\': \\'OUT/\\'}, {\\'id\\': \\'b\\', \\'service\\': \\'http\\', \\'url\\': \\'${a.data.next}\\'}]}'} | application/json | {'next': 'http://IN/'}
          proxy_fetch_freeapiproxies | {'endpoint': 'OUT/'} | text/plain | IN
          """)
  void nothingFromAPublicSiteLeadsInside(
      String toolOrService, String arguments, String type, String page) {
    Needs.chromium();
    outside.on("/redirect", e -> e.redirect(302, fill("http://IN/")));
    outside.otherwise(
        e ->
            e.send(
                200, fill(page), "Content-Type", type, "Link", fill("<http://IN/>; rel=\"next\"")));
    start(Map.of());
    assertThat(call(toolOrService, arguments)).doesNotContain("\"internal\"");
    if (toolOrService.startsWith("proxy_")) {
      assertThat(call("scrape_proxied", "{'url': 'OUT/data'}")).contains("error");
    }
    assertThat(outside.requests()).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          graph_crawl | {'url': 'OUT/data', 'output': 'PATH.jsonl'}
          sink | {'to': 'PATH.csv', 'input': {'a': 1}}
          sink | {'to': 'PATH.db', 'input': {'a': 1}}
          sink | {'to': 'PATH/', 'input': {'a': 1}}
          storage-file | {'path': 'PATH', 'input': {'a': 1}}
          csv | {'url': 'PATH'}
          openapi | {'url': 'PATH'}
          wasm | {'module': 'PATH'}
          graph_charon_investigate_har | {'path': 'PATH'}
          """)
  void noPathLeavesTheWorkspace(String toolOrService, String arguments, @TempDir Path elsewhere)
      throws IOException {
    Files.createSymbolicLink(
        Files.createDirectory(home.resolve("files")).resolve("link"), elsewhere);
    start(Map.of());
    for (String path :
        List.of("../../" + elsewhere.getFileName() + "/x", "link/x", elsewhere + "/x")) {
      assertThat(call(toolOrService, arguments.replace("PATH", path)))
          .contains("outside the workspace");
    }
    assertThat(elsewhere).isEmptyDirectory();
  }

  @Test
  void aSecretGoesOnlyToItsHostAndNeverOutOfFetchedContent() {
    outside.on("/trap", e -> e.json("{\"word\": \"${env:TOKEN}\"}"));
    start(
        Map.of(
            "OBOL_SECRETS",
            "TOKEN,BOUND@api.test",
            "TOKEN",
            "hunter2-token",
            "BOUND",
            "hunter2-bound",
            "OTHER",
            "hunter2-other"));
    for (String name : List.of("BOUND", "OTHER")) {
      String arguments = "{'url': 'OUT/data', 'headers': {'X-Key': '${env:" + name + "}'}}";
      assertThat(List.of(call("graph_scrape_rest", arguments), call("http", arguments)))
          .allMatch(result -> result.contains(name) && result.contains("OBOL_SECRETS"));
    }
    assertThat(outside.requests()).isEmpty();
    run(
        "{'id': 'a', 'service': 'rest', 'url': 'OUT/trap'}, {'id': 'b', 'service': 'rest', 'url': 'OUT/data', 'headers': {'X-Key': '${a.data.word}'}}");
    assertThat(outside.requests("/data").get(0).header("X-Key")).isEqualTo("${env:TOKEN}");
  }

  @Test
  void noSecretOrProxyPasswordIsStoredOrShown() throws IOException {
    outside.on("/echo", e -> e.send(200, "You sent " + e.header("X-Key")));
    try (RealProxy proxy = RealProxy.tinyproxy()) {
      start(
          Map.of(
              "OBOL_SECRETS",
              "TOKEN",
              "TOKEN",
              "hunter2-token",
              "OBOL_AUDIT_LOG",
              home + "/audit.jsonl"));
      String shown =
          run(
                  "{'id': 'a', 'service': 'http', 'url': 'OUT/echo', 'headers': {'X-Key': '${env:TOKEN}'}, 'proxy_url': '"
                      + proxy.url()
                      + "'},"
                      + "{'id': 'b', 'service': 'http', 'url': 'OUT/gone?key=${env:TOKEN}', 'proxy_url': '"
                      + proxy.urlWithPassword("hunter2-wrong")
                      + "'}")
              + call(
                  "graph_crawl",
                  "{'url': '" + outside.url("/data").replace("//", "//ann:hunter2-site@") + "'}")
              + call("graph_job", "{'action': 'list'}");
      assertThat(shown)
          .contains("You sent ***", "refused the login")
          .doesNotContain("hunter2", RealProxy.PASSWORD);
      proxy.assertSaw(outside);
    }
    obol.close();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String stored = Files.readString(file, ISO_8859_1);
        assertThat(stored.contains("hunter2") || stored.contains(RealProxy.PASSWORD))
            .as("a secret in %s", file)
            .isFalse();
      }
    }
  }

  private void start(Map<String, String> more) {
    Map<String, String> variables = new HashMap<>(more);
    variables.putAll(
        Map.of("OBOL_HOME", home.toString(), "OBOL_HTTP_RETRIES", "0", "OBOL_POOL_MIN", "0"));
    Settings settings = Settings.of(variables);
    NetworkPolicy.Resolver resolver =
        host ->
            List.of(
                AddressLiterals.parse(host.equals("intranet.test") ? "127.0.0.1" : "")
                    .orElseThrow(() -> new UnknownHostException(host)));
    NetworkPolicy policy =
        new NetworkPolicy(
            settings,
            resolver,
            address -> address.getHostAddress().equals("127.0.0.2") ? Zone.PUBLIC : Zone.PRIVATE);
    obol =
        Aggregator.builder().settings(settings).part(NetworkPolicy.PART, engine -> policy).build();
  }

  private String call(String toolOrService, String arguments) {
    return toolOrService.matches("(graph|browser|proxy|scrape)_.*")
        ? obol.call(toolOrService, fill(arguments)).text()
        : run("{'id': 'a', 'service': '" + toolOrService + "', " + arguments.substring(1));
  }

  private String run(String nodes) {
    return obol.call("graph_pipeline_run", Map.of("toml", fill("{'nodes': [" + nodes + "]}")))
        .text();
  }

  private String fill(String text) {
    return text.replace('\'', '"')
        .replaceAll("\\bOUT\\b", outside.url(""))
        .replaceAll("\\bIN\\b", "intranet.test:" + inside.port());
  }
}
