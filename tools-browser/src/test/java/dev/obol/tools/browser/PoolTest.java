package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.PoolConfig;
import dev.obol.browser.PoolStats;
import dev.obol.browser.SessionOptions;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.testing.Await;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class PoolTest extends InBrowser {
  @Test
  void aLoopingPageTimesOutAloneAndItsSessionRecovers() throws Exception {
    site.page("/", "<p>Kept");
    site.page("/loop", "<p>Stuck<script>setInterval(() => { for (;;); })</script>");
    String stuck = agent.acquire();
    agent.call("navigate", "session_id", stuck, "url", site.url("/"));
    String loop =
        "const sign = new XMLHttpRequest(); sign.open('GET', '/sign', false); sign.send(); for (;;);";
    FutureTask<ObolException> looping =
        new FutureTask<>(
            () -> agent.fails("eval", "session_id", stuck, "script", loop, "timeout_secs", 600));
    Thread caller = new Thread(looping);
    caller.start();
    Await.until("the loop has begun", () -> !site.requests("/sign").isEmpty());

    assertThat(agent.open(site.url("/"))).contains("Kept");
    assertThat(looping).isNotDone();
    caller.interrupt();
    assertThat(looping.get().code()).isEqualTo(ErrorCode.CANCELLED);
    assertThat(agent.call("snapshot", "session_id", stuck).text()).contains("Kept");

    assertThat(
            agent
                .fails("navigate", "session_id", stuck, "url", site.url("/loop"), "timeout_secs", 1)
                .code())
        .isEqualTo(ErrorCode.TIMEOUT);
    assertThat(Agent.lines(agent.call("navigate", "session_id", stuck, "url", site.url("/"))))
        .contains("Kept");
    agent.call("release", "session_id", stuck);
  }

  @Test
  void closingASessionEndsTheCallThatWaitsInIt() {
    site.on("/hang", exchange -> new CountDownLatch(1).await());
    BrowserSession session = agent.engine.get(BrowserPool.PART).acquire();
    CompletableFuture<ObolException> waiting =
        CompletableFuture.supplyAsync(
            () ->
                catchThrowableOfType(
                    ObolException.class, () -> session.page().navigate(site.url("/hang"))));
    Await.until("the request has arrived", () -> !site.requests("/hang").isEmpty());

    session.close();

    assertThat(waiting.join()).hasMessageContaining("was released");
  }

  @Test
  void aFullPoolMakesCallersWaitAndACrashedBrowserIsReplaced() throws Exception {
    site.page("/", "<p>Alive");
    List<ProcessHandle> others = ProcessHandle.current().children().toList();
    PoolConfig config =
        PoolConfig.of(Agent.settings())
            .withSizes(1, 2)
            .withIdleTimeout(Duration.ofHours(1))
            .withAcquireTimeout(Duration.ofSeconds(1))
            .withSessionTimeout(Duration.ofHours(1));
    try (Agent own =
        new Agent(
            Engine.builder(Agent.settings())
                .with(BrowserPool.PART, e -> new BrowserPool(e, config))
                .build())) {
      BrowserPool pool = own.engine.get(BrowserPool.PART);
      assertThat(pool.stats()).isEqualTo(new PoolStats(0, 2, 2, 0));
      assertThat(startedSince(others)).isEmpty();

      own.open(site.url("/"));
      Await.until("a spare is warm", () -> pool.stats().idle() == 1);
      BrowserSession tenants = pool.acquireFor("bot-a", SessionOptions.defaults());
      assertThat(pool.stats()).isEqualTo(new PoolStats(2, 2, 0, 0));
      assertThat(pool.tenants()).containsExactlyInAnyOrder("local", "bot-a");
      assertThat(own.fails("acquire").code()).isEqualTo(ErrorCode.BUSY);
      assertThat(pool.releaseAllOf("bot-a")).isEqualTo(1);
      assertThat(tenants.ending()).isPresent();

      String id = own.acquire();
      ProcessHandle driver = startedSince(others).get(0);
      driver.children().forEach(ProcessHandle::destroyForcibly);
      assertThat(own.fails("content", "session_id", id)).hasMessageContaining("crashed");
      Await.until("the places are free", () -> pool.stats().active() == 0);
      assertThat(own.open(site.url("/"))).contains("Alive");

      List<ProcessHandle> browser = driver.children().toList();
      driver.destroyForcibly();
      assertThat(own.fails("content").code()).isEqualTo(ErrorCode.BROWSER);
      Await.until(
          "the browser has followed its driver", () -> browser.stream().noneMatch(PoolTest::runs));
      assertThat(own.open(site.url("/"))).contains("Alive");
    }
    Await.until("the driver has gone", () -> startedSince(others).isEmpty());
  }

  @Test
  void aForgottenSessionExpiresAndAnIdleBrowserStops() {
    List<ProcessHandle> others = ProcessHandle.current().children().toList();
    var settings = Agent.settings("OBOL_SESSION_IDLE_SECS", "0.5", "STYGIAN_POOL_IDLE_SECS", "0.3");
    try (Agent own = new Agent(Engine.builder(settings).build())) {
      String id = own.acquire();

      Await.until("the browser has stopped", () -> startedSince(others).isEmpty());

      assertThat(own.fails("content", "session_id", id)).hasMessageContaining("expired");
      assertThat(own.call("pool_stats").json().path("available").asInt()).isEqualTo(10);
    }
  }

  @Test
  void aPoolThatShutsDownRefusesNewSessionsAndLetsOpenOnesFinish() {
    site.page("/", "<title>Late</title>");
    BrowserPool pool =
        new BrowserPool(
            agent.engine,
            PoolConfig.of(Agent.settings()).withSizes(0, 1).withAcquireTimeout(Duration.ZERO));
    CompletableFuture<Boolean> drained;
    try (BrowserSession session = pool.acquire()) {
      drained = CompletableFuture.supplyAsync(() -> pool.shutDown(Duration.ofMinutes(5)));
      Await.until(
          "the pool refuses",
          () ->
              catchThrowableOfType(ObolException.class, pool::acquire).code()
                  == ErrorCode.UNAVAILABLE);
      assertThat(session.page().navigate(site.url("/")).title()).isEqualTo("Late");
      assertThat(drained).isNotDone();
    }
    assertThat(drained.join()).isTrue();
  }

  @Test
  void aCrashedPageIsReportedAndItsSessionGoesOn() {
    String id = agent.acquire();
    site.page("/", "<p>Again");
    agent.call("navigate", "session_id", id, "url", site.url("/"));

    assertThat(agent.fails("cdp", "session_id", id, "method", "Page.crash"))
        .hasMessageContaining("page crashed");

    assertThat(Agent.lines(agent.call("navigate", "session_id", id, "url", site.url("/"))))
        .contains("Again");
    agent.call("release", "session_id", id);
  }

  @Test
  void withNoBrowserTheErrorNamesTheCommandThatInstallsOne() {
    try (Agent own =
        new Agent(Engine.builder(Agent.settings("OBOL_CHROME_PATH", "/no/browser")).build())) {
      ObolException failure = own.fails("navigate", "url", site.url("/"));

      assertThat(failure.code()).isEqualTo(ErrorCode.UNAVAILABLE);
      assertThat(failure.hint()).contains("obol install-browser");
      assertThat(own.call("pool_stats").json().path("active").asInt()).isZero();
    }
  }

  private static List<ProcessHandle> startedSince(List<ProcessHandle> earlier) {
    return ProcessHandle.current().children().filter(child -> !earlier.contains(child)).toList();
  }

  /** An orphan that has ended stays listed, without a command, until something reaps it. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
