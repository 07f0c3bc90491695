package dev.obol.proxy;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.proxy.PooledProxy.Circuit;
import dev.obol.settings.Settings;
import dev.obol.testing.Await;
import dev.obol.testing.Daemon;
import dev.obol.testing.RealProxy;
import dev.obol.testing.Site;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ProxyPoolTest {
  @AutoClose Engine engine;

  @Test
  void roundRobinStaysFairWhenAProxyLeaves() {
    ProxyPool pool = pool("OBOL_PROXIES", "127.0.0.1:1,127.0.0.1:2,127.0.0.1:3");
    assertThat(ports(pool, 4)).containsExactly(1, 2, 3, 1);
    pool.remove(pool.proxies().get(0).id());
    assertThat(ports(pool, 3)).containsExactly(2, 3, 2);
  }

  @Test
  void leastUsedCatchesUpANewProxy() {
    ProxyPool pool = pool("OBOL_PROXY_STRATEGY", "least-used", "OBOL_PROXIES", "127.0.0.1:1");
    ports(pool, 2);
    pool.add(ProxySpec.of("127.0.0.1:2"));
    assertThat(ports(pool, 4)).containsExactly(2, 2, 1, 2);
  }

  @Test
  void randomIgnoresWeightsAndWeightedFollowsThem() {
    Map.of("random", 2000L, "weighted", 3600L)
        .forEach(
            (strategy, expected) -> {
              ProxyPool pool = pool("OBOL_PROXY_STRATEGY", strategy, "OBOL_PROXIES", "127.0.0.1:1");
              pool.add(ProxySpec.of("127.0.0.1:2").withWeight(9));
              assertThat(shares(pool, 4000).get(2)).isBetween(expected - 300, expected + 300);
            });
  }

  @Test
  void adaptivePrefersTheQuickAndReliableButForgetsNobody() {
    ProxyPool pool =
        pool(
            "OBOL_PROXY_STRATEGY",
            "adaptive",
            "OBOL_PROXIES",
            "127.0.0.1:1 127.0.0.1:2 127.0.0.1:3");
    pool.proxies().get(0).succeeded(Duration.ofMillis(50));
    pool.proxies().get(1).succeeded(Duration.ofSeconds(1));
    IntStream.range(0, 4).forEach(i -> pool.proxies().get(2).failed("reset"));
    Map<Integer, Long> shares = shares(pool, 4000);
    assertThat(shares.get(1)).isGreaterThan(3200);
    assertThat(shares).containsKeys(2, 3);
  }

  @Test
  void aCustomStrategySeesOnlyUsableProxies() {
    pool("OBOL_PROXIES", "127.0.0.1:1 127.0.0.1:2", "OBOL_PROXY_FAILURE_THRESHOLD", "1");
    try (ProxyPool pool =
        new ProxyPool(engine, candidates -> candidates.get(candidates.size() - 1))) {
      pool.acquire().close();
      assertThat(ports(pool, 2)).containsExactly(1, 1);
    }
  }

  @Property(seed = "1", tries = 200)
  void theCircuitOpensAtTheFirstRunOfFiveFailures(@ForAll @Size(max = 60) List<Boolean> outcomes) {
    ProxyPool pool = pool("OBOL_PROXIES", "127.0.0.1:1", "OBOL_PROXY_CHECK_INTERVAL_SECS", "0");
    int run = 0;
    for (int i = 0; i < outcomes.size() && run < 5; i++) {
      try (ProxyLease lease = pool.acquire()) {
        if (outcomes.get(i)) {
          lease.succeeded();
        }
      }
      run = outcomes.get(i) ? 0 : run + 1;
      assertThat(pool.stats())
          .isEqualTo(run < 5 ? new ProxyPool.Stats(1, 1, 0, 0) : new ProxyPool.Stats(1, 0, 1, 0));
      assertThat(pool.proxies().get(0).inUse()).isZero();
    }
  }

  @Test
  void aRestedProxyGetsOneTrialAtATime() {
    ProxyPool pool =
        pool(
            "OBOL_PROXIES",
            "127.0.0.1:1",
            "OBOL_PROXY_FAILURE_THRESHOLD",
            "1",
            "OBOL_PROXY_COOLDOWN_SECS",
            "0.05");
    PooledProxy proxy = pool.proxies().get(0);
    for (int i = 0; i < 2; i++) {
      pool.acquire().failed("refused");
      assertThat(proxy.circuit()).isNotEqualTo(Circuit.CLOSED);
      Await.until("it has rested", () -> proxy.circuit() == Circuit.HALF_OPEN);
    }
    ProxyLease trial = pool.acquire();
    assertThatThrownBy(pool::acquire).hasMessageContaining("No healthy proxy");
    trial.abandon();
    pool.acquire().succeeded();
    assertThat(proxy.circuit()).isEqualTo(Circuit.CLOSED);
  }

  @Test
  void aDomainKeepsItsProxyUntilItFailsOrLeaves() {
    ProxyPool pool = pool("OBOL_PROXIES", "127.0.0.1:1 127.0.0.1:2 127.0.0.1:3");
    assertThat(
            Stream.of("a.test", "b.test", "A.test", "a.test.")
                .map(domain -> pool.acquireFor(domain).endpoint().port()))
        .containsExactly(1, 2, 1, 1);
    assertThat(pool.stats().activeSessions()).isEqualTo(2);
    pool.acquireFor("a.test").failed("reset");
    assertThat(pool.acquireFor("a.test").endpoint().port()).isEqualTo(3);
    pool.remove(pool.proxies().get(1).id());
    assertThat(pool.acquireFor("b.test").endpoint().port()).isEqualTo(1);
  }

  @Test
  void aBindingExpires() {
    ProxyPool pool =
        pool("OBOL_PROXIES", "127.0.0.1:1 127.0.0.1:2", "OBOL_PROXY_STICKY_TTL_SECS", "0.05");
    pool.acquireFor("a.test").succeeded();
    Await.until("the binding expires", () -> pool.stats().activeSessions() == 0);
    assertThat(pool.acquireFor("a.test").endpoint().port()).isEqualTo(2);
  }

  @Test
  void backgroundChecksFindDeadProxiesAndWrongLogins() {
    try (RealProxy socks = RealProxy.microsocks()) {
      String list =
          String.join(
              ",", socks.url(), socks.urlWithPassword("wrong"), "127.0.0.1:" + Daemon.freePort());
      ProxyPool pool = pool("OBOL_PROXIES", list, "OBOL_PROXY_CHECK_INTERVAL_SECS", "0.05");
      Await.until("one proxy is left", () -> pool.stats().healthy() == 1);
      assertThat(ports(pool, 2)).containsOnly(socks.port());
      assertThat(pool.proxies().get(1).lastError().orElseThrow())
          .contains("refused the user name or password");
      assertThat(socks.log()).doesNotContain("connected");
    }
  }

  @Test
  void aCheckUrlIsFetchedThroughTheProxyAndCanRestoreIt() {
    try (RealProxy proxy = RealProxy.tinyproxy();
        Site site = Site.start()) {
      ProxyPool pool = pool("OBOL_PROXIES", proxy.url(), "OBOL_PROXY_CHECK_URL", site.url("/ip"));
      pool.checkHealth();
      assertThat(pool.stats().healthy()).isZero();
      site.page("/ip", "fine");
      pool.checkHealth();
      assertThat(pool.stats().healthy()).isOne();
      proxy.assertSaw(site);
    }
  }

  private ProxyPool pool(String... namesAndValues) {
    Map<String, String> settings = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      settings.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    engine = Engine.builder(Settings.of(settings)).build();
    return engine.get(ProxyPool.PART);
  }

  private static List<Integer> ports(ProxyPool pool, int count) {
    return Stream.generate(() -> pool.acquire().endpoint().port()).limit(count).toList();
  }

  private static Map<Integer, Long> shares(ProxyPool pool, int count) {
    return ports(pool, count).stream().collect(groupingBy(port -> port, counting()));
  }
}
