package dev.obol.tools.browser;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.RenderedPage;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.net.internal.Zone;
import dev.obol.settings.Settings;
import dev.obol.testing.Daemon;
import dev.obol.testing.RealProxy;
import dev.obol.testing.Site;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Proxies and the network policy. Here 127.0.0.2 counts as public, and 127.0.0.1 as private. */
class RoutingTest {
  private static Agent agent;
  private final Site inside = Site.start();
  private final Site outside = Site.startOn("127.0.0.2");

  @BeforeAll
  static void startBrowser() {
    Settings settings =
        Agent.settings(
            "OBOL_DENY_HOSTS", "ads.test", "OBOL_BROWSER_ARGS", "--ignore-certificate-errors");
    NetworkPolicy policy =
        new NetworkPolicy(
            settings,
            host -> {
              if (!host.equals("intranet.test")) {
                throw new UnknownHostException(host);
              }
              return List.of(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
            },
            address -> address.getHostAddress().equals("127.0.0.2") ? Zone.PUBLIC : Zone.PRIVATE);
    agent = new Agent(Engine.builder(settings).with(NetworkPolicy.PART, engine -> policy).build());
  }

  @AfterAll
  static void stopBrowser() {
    agent.close();
  }

  @AfterEach
  void closeSites() {
    inside.close();
    outside.close();
  }

  @Test
  void rendersThroughHttpAndSocksProxiesWithLogins() {
    inside.page(
        "/",
        "<title>App</title><script>fetch('/echo',{method:'POST',body:'é'.repeat(90000)})"
            + ".then(r=>r.text()).then(t=>document.body.append('got '+t))</script><body>");
    inside.on("/echo", exchange -> exchange.send(200, "" + exchange.body().length()));
    try (RealProxy http = RealProxy.tinyproxy();
        RealProxy socks = RealProxy.microsocks();
        Site secure = Site.startHttps().page("/", "<p>Secure")) {
      for (RealProxy proxy : List.of(http, socks)) {
        RenderedPage page = render(inside.url("/"), proxy.url());
        assertThat(page.html()).contains("got 90000");
        assertThat(page.title()).isEqualTo("App");
        proxy.assertSaw(inside);
        assertThat(render(secure.url("/"), proxy.url()).html()).contains("Secure");
        proxy.assertSaw(secure);
      }
    }
    assertThat(inside.requests())
        .allMatch(request -> request.header("Proxy-Authorization") == null);
  }

  @Test
  void aProxyAtFaultIsBlamedAndNeverGoneRound() {
    try (RealProxy http = RealProxy.tinyproxy();
        RealProxy socks = RealProxy.microsocks()) {
      for (String proxy :
          List.of(
              http.urlWithPassword("wrong-pw"),
              socks.urlWithPassword("wrong-pw"),
              "http://127.0.0.1:" + Daemon.freePort())) {
        ObolException failure =
            catchThrowableOfType(ObolException.class, () -> render(inside.url("/"), proxy));
        assertThat(failure.code()).as(proxy).isEqualTo(ErrorCode.PROXY);
        assertThat(failure.getMessage()).doesNotContain("wrong-pw");
      }
      assertThat(inside.requests()).isEmpty();
      assertThat(render(inside.url("/missing"), http.url()).status()).isEqualTo(404);
    }
  }

  @Test
  void aSiteThatIsDownOrHangsUpIsNeitherAPageNorTheFaultOfAnHttpProxy() {
    inside.on("/drop", exchange -> exchange.raw().close());
    try (RealProxy http = RealProxy.tinyproxy()) {
      for (String url : List.of("http://127.0.0.1:" + Daemon.freePort(), inside.url("/drop"))) {
        assertThat(catchThrowableOfType(ObolException.class, () -> render(url, http.url())))
            .hasMessageContaining("could not reach")
            .extracting(ObolException::code)
            .isEqualTo(ErrorCode.NETWORK);
      }
    }
  }

  @Test
  void aRenderedPageBecomesAResponseWithItsTrust() {
    outside.on(
        "/",
        exchange ->
            exchange.send(
                200,
                "<p>caf\u00e9<script>setTimeout(()=>document.body.innerHTML+='<i id=late>',900)</script>"
                    .getBytes(ISO_8859_1),
                "Content-Type",
                "text/html; charset=iso-8859-1",
                "X-Robots-Tag",
                "noindex"));
    BrowserPool pool = agent.engine.get(BrowserPool.PART);

    FetchResponse response =
        pool.render(FetchRequest.get(outside.url("/")).build(), "#late").toResponse();

    assertThat(response.text()).contains("café", "<i id=\"late\">");
    assertThat(response.header("X-Robots-Tag")).contains("noindex");
    assertThat(response.trust()).isEqualTo(Trust.REMOTE);
    FetchRequest link =
        FetchRequest.get("http://intranet.test:" + inside.port()).trust(Trust.REMOTE).build();
    assertThat(catchThrowableOfType(ObolException.class, () -> pool.render(link, null)).code())
        .isEqualTo(ErrorCode.DENIED);
    assertThat(inside.requests()).isEmpty();
  }

  @Test
  void aPublicPageReachesNothingPrivateEvenAfterTheCallerHasBeenThere() {
    inside.page("/", "<p>Intranet");
    String byName = "http://intranet.test:" + inside.port();
    outside.on("/bounce", exchange -> exchange.redirect(302, inside.url("/redirected")));
    outside.page(
        "/",
        """
        <img src=%1$s/img><script src=%2$s/script></script><iframe src=%1$s/frame></iframe>
        <iframe src=/bounce></iframe><a href=%1$s/link>Inward</a><script>
        window.tries = Promise.allSettled([fetch('%2$s/fetch', {mode: 'no-cors'}),
          new Promise(end => new WebSocket('%1$s/socket'.replace('http', 'ws')).onclose = end)])
        </script>"""
            .formatted(inside.url(""), byName));

    assertThat(agent.open(inside.url("/"))).contains("Intranet");
    agent.open(outside.url("/"));
    agent.eval("tries");
    assertThat(agent.call("click", "ref", agent.ref("Inward")).text()).contains("private address");
    assertThat(agent.fails("navigate", "url", outside.url("/bounce")).code())
        .isEqualTo(ErrorCode.DENIED);

    assertThat(inside.requests()).extracting(Site.Exchange::path).isSubsetOf("/", "/favicon.ico");
    assertThat(agent.open(inside.url("/"))).contains("Intranet");
  }

  @Test
  void aPrivatePageMayUsePublicScriptsAndOtherPrivateServers() {
    try (Site api = Site.start()) {
      api.on(
          "/", exchange -> exchange.send(200, "From the API", "Access-Control-Allow-Origin", "*"));
      outside.on(
          "/lib.js", exchange -> exchange.send(200, "const show = t => document.body.append(t)"));
      inside.page(
          "/",
          "<body><img src=http://ads.test/a><script src=%s></script><script>fetch('%s').then(r=>r.text()).then(show)</script>"
              .formatted(outside.url("/lib.js"), api.url("/")));

      assertThat(agent.open(inside.url("/"))).contains("From the API");
      assertThat(agent.call("network", "url", "ads.test").text()).contains("OBOL_DENY_HOSTS");
    }
  }

  @Test
  void aNameThatDoesNotResolveSaysSo() {
    assertThat(agent.fails("navigate", "url", "https://nowhere.test/"))
        .hasMessageContaining("does not resolve");
  }

  private static RenderedPage render(String url, String proxy) {
    FetchRequest request =
        FetchRequest.get(url)
            .proxy(ProxyEndpoint.parse(proxy))
            .timeout(Duration.ofSeconds(90))
            .build();
    return agent.engine.get(BrowserPool.PART).render(request, null);
  }
}
