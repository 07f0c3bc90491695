package dev.obol.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.Fetcher;
import dev.obol.job.TestEngines;
import dev.obol.testing.RealProxy;
import dev.obol.testing.Site;
import dev.obol.testing.TestAuthority;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pool on a real SOCKS4 proxy, which takes addresses and no names. */
class Socks4Test {
  @TempDir Path home;
  @AutoClose private final RealProxy dante = RealProxy.dante();
  @AutoClose private final Site site = Site.start().page("/", "plain");
  @AutoClose private final Site secure = Site.startHttps().page("/", "secure");

  private String read(String url, boolean localDns) {
    try (Engine engine =
        TestEngines.at(
                home,
                "OBOL_PROXIES",
                dante.url(),
                "OBOL_CA_FILE",
                TestAuthority.file(),
                "OBOL_SOCKS4_LOCAL_DNS",
                String.valueOf(localDns))
            .build()) {
      FetchRequest request =
          FetchRequest.get(url).around(engine.get(ProxyPool.PART).rotation()).build();
      return engine.get(Fetcher.PART).fetch(request).text();
    }
  }

  @Test
  void readsSitesByAddress() {
    assertThat(read(site.url("/"), false)).isEqualTo("plain");
    assertThat(read(secure.url("/"), false)).isEqualTo("secure");
    dante.assertSaw(site);
    dante.assertSaw(secure);
  }

  @Test
  void resolvesANameHereOnlyWhenToldTo() {
    String byName = "http://localhost:" + site.port() + "/";
    assertThatThrownBy(() -> read(byName, false)).hasMessageContaining("OBOL_SOCKS4_LOCAL_DNS");
    assertThat(site.requests()).isEmpty();

    assertThat(read(byName, true)).isEqualTo("plain");
    assertThat(site.requests().get(0).header("Host")).startsWith("localhost");
    dante.assertSaw(site);
  }
}
