package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.engine.Engine;
import dev.obol.testing.Needs;
import dev.obol.testing.Site;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class HeadedTest {
  @Test
  void aBrowserWithWindowsReadsActsAndFollowsPopUps() throws IOException {
    Process screen =
        new ProcessBuilder(Needs.program("Xvfb").toString(), "-displayfd", "1", "-nolisten", "tcp")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (Site site = Site.start();
        Agent agent = headed(":" + screen.inputReader().readLine())) {
      site.page("/", "<a href=/next target=_blank>Open</a>");
      site.page("/next", "<input aria-label=Name oninput='document.title = value'>");

      agent.open(site.url("/"));
      agent.click("Open");

      assertThat(
              agent
                  .call("fill", "ref", agent.ref("Name"), "text", "Ada")
                  .json()
                  .path("title")
                  .asString())
          .isEqualTo("Ada");
      assertThat(agent.eval("navigator.userAgent").asString()).doesNotContain("Headless");
      assertThat(agent.call("screenshot").text()).startsWith("iVBORw0KGgo");
    } finally {
      screen.destroy();
    }
  }

  private static Agent headed(String display) {
    return new Agent(
        Engine.builder(Agent.settings("OBOL_HEADLESS", "false", "DISPLAY", display)).build());
  }
}
