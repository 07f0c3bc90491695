package dev.obol.crawl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.job.TestEngines;
import dev.obol.job.internal.Cluster;
import dev.obol.net.Trust;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostPaceTest {
  private static final String ORIGIN = "http://shop.test";
  private static final HostPace.Wish WISH = new HostPace.Wish(null, null, Duration.ZERO);

  @ParameterizedTest
  @CsvSource({"/robots.txt, 200, true", "/old, 301, true", "/gone, 404, true", "/page, 200, false"})
  void onlyAQuickPageMakesSlowPagesASignOfStrain(
      String quickPath, int status, boolean staysParallel, @TempDir Path home) {
    try (Engine engine = TestEngines.at(home).build()) {
      HostPace pace = new HostPace(ORIGIN, false, engine.get(Cluster.PART));
      answer(pace, quickPath, status, Duration.ZERO);
      for (int i = 0; i < 3; i++) {
        answer(pace, "/slow", 200, Duration.ofMinutes(1));
      }
      pace.enter(WISH, () -> false);
      assertThat(entersAtOnce(pace)).isEqualTo(staysParallel);
    }
  }

  @Test
  void aHostThatStaysSlowAtOneRequestIsAskedForMoreAgain(@TempDir Path home) {
    try (Engine engine = TestEngines.at(home).build()) {
      HostPace pace = new HostPace(ORIGIN, false, engine.get(Cluster.PART));
      answer(pace, "/cached-start-page", 200, Duration.ZERO);
      for (int i = 0; i < 10; i++) {
        answer(pace, "/slow", 200, Duration.ofMinutes(1));
      }
      pace.enter(WISH, () -> false);
      assertThat(entersAtOnce(pace)).isTrue();
    }
  }

  private static void answer(HostPace pace, String path, int status, Duration took) {
    pace.leave(
        pace.enter(WISH, () -> false) - took.toNanos(),
        new FetchResponse(ORIGIN + path, status, Map.of(), new byte[0], Trust.CALLER));
  }

  private static boolean entersAtOnce(HostPace pace) {
    AtomicInteger tries = new AtomicInteger();
    try {
      pace.enter(WISH, () -> tries.incrementAndGet() > 1);
      return true;
    } catch (ObolException stopped) {
      return false;
    }
  }
}
