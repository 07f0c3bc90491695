package dev.obol.cache.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.cache.internal.PageVisit.Outcome;
import dev.obol.engine.Engine;
import dev.obol.fetch.Cookies;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.net.internal.Zone;
import dev.obol.settings.Settings;
import dev.obol.testing.Site;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageCacheTest {
  private record Read(FetchResponse response, Outcome outcome) {}

  @TempDir Path home;
  private final Site site = Site.start();
  private Engine engine;

  @BeforeEach
  void start() {
    engine = Engine.builder(settings()).build();
  }

  @AfterEach
  void stop() {
    engine.close();
    site.close();
  }

  @Test
  void revalidatesByTagOrDateEvenAfterARestart() {
    String date = "Wed, 15 Jan 2025 10:00:00 GMT";
    site.on(
        "/tag",
        e -> {
          boolean same = "\"v1\"".equals(e.header("If-None-Match"));
          e.send(same ? 304 : 200, same ? "" : "tagged", "ETag", "\"v1\"");
        });
    site.on(
        "/date",
        e -> {
          boolean same = date.equals(e.header("If-Modified-Since"));
          e.send(same ? 304 : 200, same ? "" : "dated", "Last-Modified", date);
        });
    assertThat(read("/tag", 0).outcome()).isEqualTo(Outcome.FETCHED);
    assertThat(read("/tag", 0).outcome()).isEqualTo(Outcome.REVALIDATED);
    read("/date", 0);
    restart(settings());
    Read again = read("/date", 0);
    assertThat(again.outcome()).isEqualTo(Outcome.REVALIDATED);
    assertThat(again.response().status()).isEqualTo(200);
    assertThat(again.response().text()).isEqualTo("dated");
  }

  @Test
  void aRecentPageAndItsRedirectNeedNoRequest() {
    site.on("/old", e -> e.redirect(302, "/new"))
        .on("/new", e -> e.send(200, "moved", "Set-Cookie", "id=7"));
    read("/old", 60);
    restart(settings());
    Read hit = read("/old#part", 60);
    assertThat(hit.outcome()).isEqualTo(Outcome.HIT);
    assertThat(hit.response().headers("Set-Cookie")).isEmpty();
    assertThat(site.requests()).hasSize(2);
    assertThat(cache().get(site.url("/old")).orElseThrow().url()).isEqualTo(site.url("/new"));
    assertThat(read("/old", 0).outcome()).isEqualTo(Outcome.FETCHED);
  }

  @Test
  void aRedirectThatSetsACookieAndComesBackDoesNotLoop() {
    site.on(
        "/gate",
        e -> {
          boolean known = e.header("Cookie") != null;
          e.send(known ? 200 : 302, "inside", "Set-Cookie", "ok=1", "Location", "/gate");
        });
    assertThat(read("/gate", 60).response().status()).isEqualTo(200);
    assertThat(read("/gate", 60).outcome()).isEqualTo(Outcome.HIT);
  }

  @Test
  void storesNoLoginErrorOrNoStorePage() {
    site.page("/account", "secret")
        .on("/bank", e -> e.send(200, "secret", "Cache-Control", "private, No-Store"))
        .on("/gone", e -> e.send(404, "secret"));
    read(FetchRequest.get(site.url("/account")).header("Authorization", "Bearer a"), 60);
    read(
        FetchRequest.get(site.url("/account"))
            .onEachAttempt(
                (sent, next) -> next.fetch(sent.toBuilder().header("X-Signature", "a").build())),
        60);
    Cookies session = new Cookies();
    site.on("/login", e -> e.send(200, "welcome", "Set-Cookie", "id=7"));
    read(FetchRequest.get(site.url("/login")).cookies(session), 60);
    read(FetchRequest.get(site.url("/account")).cookies(session), 60);
    read("/bank", 60);
    read("/gone", 60);
    assertThat(cache().search("secret", 10)).isEmpty();
  }

  @Test
  void storesNoPageWithAKeyInItsUrl() {
    restart(
        Settings.of(Map.of("OBOL_HOME", home.toString(), "OBOL_SECRETS", "K", "K", "hush hush")));
    site.page("/a", "members");
    List.of("?API_Key=1", "?a=1&access_token=1", "?k=hush%20hush", "?page_token=1")
        .forEach(query -> read("/a" + query, 0));
    assertThat(cache().search("members", 10))
        .extracting(CacheHit::url)
        .containsExactly(site.url("/a?page_token=1"));
  }

  @Test
  void anAuthenticatedPageThatMayBeStoredAnswersOnlyTheSameLogin() {
    restart(settings().with("OBOL_CACHE_AUTHENTICATED", "true"));
    site.on("/me", e -> e.html("hello " + e.header("Authorization")));
    FetchRequest.Builder ann = FetchRequest.get(site.url("/me")).header("Authorization", "ann");
    read(ann, 60);
    assertThat(read(ann, 60).outcome()).isEqualTo(Outcome.HIT);
    assertThat(read("/me", 60).response().text()).isEqualTo("hello null");
  }

  @Test
  void searchesWordsPhrasesStemsAndUnspacedScripts() {
    site.page("/a", "Brewing [green tea](https://example.com/hidden) at the café, C++ style")
        .page("/b", "Tea is green. 東京都の天気は晴れです");
    read("/a", 0);
    read("/b", 0);
    assertThat(found("GREEN tea")).containsExactlyInAnyOrder("/a", "/b");
    assertThat(found("\"green tea\"")).containsExactly("/a");
    assertThat(found("brewed cafe sty*")).containsExactly("/a");
    assertThat(found("天気 OR coffee")).containsExactly("/b");
    assertThat(found("c++ (\"style")).containsExactly("/a");
    assertThat(found("hidden")).isEmpty();
    assertThat(found("content: NEAR(x) NOT ^ OR")).isEmpty();
    assertThat(cache().search("天気", 1).get(0).snippet()).isEqualTo("Tea is green. 東京都の天気は晴れです");
    assertThat(cache().search("cafe", 1).get(0).snippet()).startsWith("Brewing green tea at");
  }

  @Test
  void showsWhatChangedAndForgetsTheOldWords() {
    AtomicReference<String> body = new AtomicReference<>("Kettle\nprice ten");
    site.on("/p", e -> e.html(body.get()));
    read("/p", 0);
    assertThat(cache().get(site.url("/p")).orElseThrow().diff()).isEmpty();
    body.set("Kettle\nprice twelve");
    read("/p", 0);
    read("/p", 0);
    assertThat(cache().get(site.url("/p")).orElseThrow().diff().orElseThrow())
        .endsWith(" Kettle\n-price ten\n+price twelve");
    assertThat(found("ten")).isEmpty();
  }

  @Test
  void comparesTextsThatShareNothing() {
    assertThat(TextDiff.unified("a\n".repeat(3000), "b\n".repeat(3000)).lines()).hasSize(6003);
  }

  @Test
  void evictsTheLeastRecentlyUsedToStayUnderTheCap() throws Exception {
    restart(settings().with("OBOL_CACHE_MAX_MB", "1"));
    site.otherwise(
        e ->
            e.html(
                new Random(e.path().hashCode())
                    .ints(e.path().equals("/huge") ? 90_000 : 6000, 0, 1 << 20)
                    .mapToObj(Integer::toHexString)
                    .collect(Collectors.joining(" "))));
    for (int i = 0; i < 20; i++) {
      read("/" + i, 60);
      read("/0", 60);
    }
    read("/huge", 60);
    assertThat(List.of("/0", "/1", "/19", "/huge"))
        .filteredOn(path -> cache().get(site.url(path)).isPresent())
        .containsExactly("/0", "/19");
    engine.close();
    assertThat(Files.size(home.resolve("pages.db"))).isLessThan(1_300_000);
  }

  @Test
  void anUnusableCacheFailsItsOwnToolsButNoRead() throws Exception {
    Files.writeString(home.resolve("pages.db"), "rubbish ".repeat(200));
    site.page("/p", "fine");
    assertThat(read("/p", 60).response().text()).isEqualTo("fine");
    assertThatThrownBy(() -> found("fine")).hasMessageContaining("corrupt");
    Files.delete(home.resolve("pages.db"));
    read("/p", 0);
    assertThat(found("fine")).containsExactly("/p");
  }

  @Test
  void aStoredPageKeepsItsTrust() {
    engine = withZone(settings(), Zone.PUBLIC);
    site.page("/p", "public");
    read("/p", 60);
    engine = withZone(settings(), Zone.PUBLIC);
    Read hit = read("/p", 60);
    assertThat(hit.outcome()).isEqualTo(Outcome.HIT);
    assertThat(hit.response().trust()).isEqualTo(Trust.REMOTE);
  }

  @Test
  void aPrivatePageIsHiddenFromThoseWhoCouldNotFetchIt() {
    String url = "http://intranet.test:" + site.port() + "/p";
    site.page("/p", "payroll");
    engine = withZone(settings(), Zone.PRIVATE);
    read(FetchRequest.get(url), 60);
    assertThatThrownBy(() -> read(FetchRequest.get(url).trust(Trust.REMOTE), 60))
        .hasMessageContaining("private address");
    assertThat(cache().search("payroll", 5)).hasSize(1);
    for (Settings strict :
        List.of(
            settings().with("OBOL_NETWORK", "public"),
            settings().with("OBOL_DENY_HOSTS", "intranet.test"))) {
      engine = withZone(strict, Zone.PRIVATE);
      assertThat(cache().search("payroll", 5)).isEmpty();
      assertThat(cache().get(url)).isEmpty();
    }
  }

  private Engine withZone(Settings settings, Zone zone) {
    engine.close();
    return Engine.builder(settings)
        .with(
            NetworkPolicy.PART,
            ignored ->
                new NetworkPolicy(
                    settings,
                    host -> List.of(InetAddress.getAllByName("127.0.0.1")),
                    address -> zone))
        .build();
  }

  private Settings settings() {
    return Settings.of(Map.of("OBOL_HOME", home.toString()));
  }

  private void restart(Settings settings) {
    engine.close();
    engine = Engine.builder(settings).build();
  }

  private PageCache cache() {
    return engine.get(PageCache.PART);
  }

  private List<String> found(String query) {
    return cache().search(query, 10).stream()
        .map(hit -> hit.url().replace(site.url(""), ""))
        .toList();
  }

  private Read read(String path, int maxAgeSecs) {
    return read(FetchRequest.get(site.url(path)), maxAgeSecs);
  }

  private Read read(FetchRequest.Builder request, int maxAgeSecs) {
    PageVisit visit = cache().visit(Duration.ofSeconds(maxAgeSecs));
    FetchResponse response =
        engine.get(Fetcher.PART).fetch(request.build().toBuilder().onEachHop(visit).build());
    visit.keep(() -> new PageText("Title", response.text()));
    return new Read(response, visit.outcome());
  }
}
