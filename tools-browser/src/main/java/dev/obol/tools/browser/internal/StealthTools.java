package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserSession;
import dev.obol.browser.HumanInput;
import dev.obol.browser.StealthReport;
import dev.obol.internal.Json;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The tools about how a session looks to a site. */
public final class StealthTools {
  private final Sessions sessions;

  record Verify(
      @Nullable String url,
      @Arg(byDefault = "15", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements InSession {}

  record Humanize(
      @Arg(byDefault = "low") HumanInput.Activity level,
      @Arg(byDefault = "1366", min = 1, max = 10_000) double viewportWidth,
      @Arg(byDefault = "768", min = 1, max = 10_000) double viewportHeight,
      @Nullable Long seed,
      @Nullable String sessionId)
      implements InSession {
    /** Returns the arguments for the usual area and a random seed. */
    static Humanize at(HumanInput.Activity level) {
      return new Humanize(level, 1366, 768, null, null);
    }

    void applyTo(BrowserSession session) {
      long chosen = seed == null ? ThreadLocalRandom.current().nextLong() : seed;
      session.page().asHuman(chosen).browse(level, viewportWidth, viewportHeight);
    }
  }

  public StealthTools(Sessions sessions) {
    this.sessions = sessions;
  }

  public List<Tool<?>> tools() {
    return List.of(
        InSession.tool("browser_verify_stealth", Verify.class)
            .description("Checks what the page, or the one at url, can tell about the automation.")
            .traits(Tool.Trait.READ_ONLY, Tool.Trait.OPEN_WORLD)
            .handler(this::verify),
        InSession.tool("browser_humanize", Humanize.class)
            .description("Moves the mouse and scrolls as a person does. It clicks nothing.")
            .handler(this::humanize));
  }

  private ToolResult verify(Verify args, ToolCall call) {
    BrowserSession session = sessions.getFor(args.url(), args, call);
    String url = args.url();
    Duration forLoading = Sessions.secondsOf(args.timeoutSecs());
    if (url != null) {
      session.within(forLoading, () -> Visits.toRead(session, url));
    }
    StealthReport report = session.page().verifyStealth();
    ObjectNode json =
        Json.object()
            .put("passed_count", report.checks().size() - report.failedCount())
            .put("failed_count", report.failedCount())
            .set("stealth_level", Json.tree(session.stealthLevel()));
    return ToolResult.ofJson(json.setAll(Json.tree(report).asObject()).putNull("transport"));
  }

  private ToolResult humanize(Humanize args, ToolCall call) {
    args.applyTo(sessions.get(args, call).session);
    return ToolResult.ofJson(
        Json.object()
            .put("session_id", args.sessionName())
            .set("level", Json.tree(args.level()))
            .put("viewport_width", Math.round(args.viewportWidth()))
            .put("viewport_height", Math.round(args.viewportHeight()))
            .put("applied", true));
  }
}
