package dev.obol.tools.browser.internal;

import static dev.obol.tool.Tool.Trait.DESTRUCTIVE;
import static dev.obol.tool.Tool.Trait.LEAN;
import static dev.obol.tool.Tool.Trait.OPEN_WORLD;
import static dev.obol.tool.Tool.Trait.READ_ONLY;

import dev.obol.block.BlockDetector;
import dev.obol.browser.BrowserPage;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.PageInfo;
import dev.obol.browser.Readiness;
import dev.obol.browser.Screenshot;
import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.page.ReadOptions;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The tools that load a page and read it as a whole. */
public final class PageTools {
  /** What MCP clients take without refusing or rescaling. The bytes are counted in Base64. */
  private static final int MAX_IMAGE_SIDE = 2000;

  private static final int MAX_IMAGE_BYTES = 700_000 / 4 * 3;

  /** A page with a longer snapshot has content, and need not be searched for signs of a block. */
  private static final int LONGEST_BLOCK_PAGE = 3000;

  private final Engine engine;
  private final Sessions sessions;

  record Navigate(
      String url,
      @Arg(byDefault = "true") boolean snapshot,
      @Nullable Readiness waitUntil,
      @Arg(byDefault = "30", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements InSession {}

  record Snapshot(
      @Arg("Only inside this") @Nullable String selector,
      @Arg("Only lines with these words") @Nullable String query,
      @Nullable Boolean interactiveOnly,
      @Nullable String sessionId)
      implements InSession {}

  enum Format {
    HTML,
    MARKDOWN,
    TEXT
  }

  record Content(
      @Arg(byDefault = "html") Format format,
      @Arg("For markdown and text; default main") ReadOptions.@Nullable Scope scope,
      @Arg(value = "Only this element", aliases = "ref") @Nullable String selector,
      @Arg("Go here first") @Nullable String url,
      @Nullable String sessionId)
      implements InSession {}

  record Eval(
      @Arg(aliases = {"expression", "function"}) String script,
      @Arg(value = "Element to pass to a function", aliases = "ref_id") @Nullable String ref,
      @Arg(byDefault = "30", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements InSession {}

  enum Encoding {
    IMAGE,
    BASE64
  }

  record Capture(
      @Arg(byDefault = "true") boolean fullPage,
      @Arg(aliases = "ref_id") @Nullable String ref,
      @Nullable String selector,
      @Arg(
              value = "Save the full-size PNG here",
              aliases = {"path", "file"})
          @Nullable String filePath,
      @Nullable Encoding format,
      @Nullable String sessionId)
      implements InSession {
    Capture {
      // The tool counts as read-only, so it must not be able to replace a user's other files.
      if (filePath != null && !filePath.toLowerCase(Locale.ROOT).endsWith(".png")) {
        throw ObolException.invalid("A screenshot is saved as PNG.", "End file_path with .png.");
      }
    }
  }

  public PageTools(Engine engine, Sessions sessions) {
    this.engine = engine;
    this.sessions = sessions;
  }

  public List<Tool<?>> tools() {
    return List.of(
        InSession.tool("browser_navigate", Navigate.class)
            .description(
                "Opens a URL in a real browser and returns a snapshot to act on. To only read a"
                    + " page, graph_read is cheaper. session_id is optional on all browser tools.")
            .traits(LEAN, READ_ONLY, OPEN_WORLD)
            .budget(args -> InSession.SNAPSHOT_BUDGET)
            .handler(this::navigate),
        InSession.tool("browser_snapshot", Snapshot.class)
            .description("Lists the page's text and controls, one a line, each with a ref (@e4).")
            .traits(LEAN, READ_ONLY)
            .budget(args -> InSession.SNAPSHOT_BUDGET)
            .handler((args, call) -> sessions.run(args, call, session -> snapshot(args, session))),
        InSession.tool("browser_content", Content.class)
            .description("Returns the rendered page as HTML, or its content as Markdown or text.")
            .traits(READ_ONLY, OPEN_WORLD)
            .handler(this::content),
        InSession.tool("browser_eval", Eval.class)
            .description("Runs JavaScript in the page and returns the awaited result.")
            .traits(LEAN, DESTRUCTIVE, OPEN_WORLD)
            .handler(
                (args, call) ->
                    sessions.run(args, call, args.timeoutSecs(), session -> eval(args, session))),
        InSession.tool("browser_screenshot", Capture.class)
            .description("Returns an image of the page, the viewport or one element.")
            .traits(LEAN, READ_ONLY)
            .budget(args -> args.format() == Encoding.BASE64 ? 0 : Tool.USUAL_BUDGET)
            .handler((args, call) -> sessions.run(args, call, session -> capture(args, session))));
  }

  private ToolResult navigate(Navigate args, ToolCall call) {
    boolean renewed = sessions.dropIfEnded(args, call);
    Readiness readiness = args.waitUntil() == null ? Readiness.SETTLED : args.waitUntil();
    BrowserSession session = sessions.get(args, call).session;
    PageInfo page =
        session.within(
            Sessions.secondsOf(args.timeoutSecs()),
            () -> session.page().navigate(args.url(), readiness));
    String snapshot = args.snapshot() ? session.page().snapshot() : null;
    ObjectNode json = Json.tree(page).asObject().setAll(Reports.of(session.takeEvents()));
    boolean refused = page.status() != null && page.status() >= 400;
    if (refused || (snapshot != null && snapshot.length() < LONGEST_BLOCK_PAGE)) {
      BlockDetector.findBlock(session.page().rendered().toResponse())
          .ifPresent(block -> json.put("blocked", block.summary()).put("hint", block.nextStep()));
    }
    if (renewed) {
      json.withArray("notices").add("The default session had ended; this one has no cookies yet.");
    }
    return snapshot == null ? ToolResult.ofJson(json) : ToolResult.ofJson(json).andText(snapshot);
  }

  private static ToolResult snapshot(Snapshot args, BrowserSession session) {
    String selector = Targets.isGiven(args.selector()) ? args.selector() : null;
    boolean interactiveOnly = Boolean.TRUE.equals(args.interactiveOnly());
    return ToolResult.ofText(session.page().snapshot(selector, args.query(), interactiveOnly))
        .withNotes(Reports.afterReading(session));
  }

  private ToolResult content(Content args, ToolCall call) {
    BrowserSession session = sessions.getFor(args.url(), args, call);
    BrowserPage page = session.page();
    Integer status = args.url() == null ? null : Visits.toRead(session, args.url()).status();
    ObjectNode content = new ContentReader(args, page).read();
    ObjectNode notes = Reports.afterReading(session);
    if (status != null && status >= 400) {
      notes.put("status", status);
    }
    return ToolResult.ofJson(content).withNotes(notes);
  }

  private static ToolResult eval(Eval args, BrowserSession session) {
    BrowserPage page = session.page();
    JsonNode result =
        Targets.isGiven(args.ref())
            ? Targets.find(page, args.ref(), null).evaluate(args.script())
            : page.evaluate(args.script());
    return ToolResult.ofJson(Json.object().set("result", result))
        .withNotes(Reports.of(session.takeEvents()));
  }

  private ToolResult capture(Capture args, BrowserSession session) {
    BrowserPage page = session.page();
    Screenshot full =
        Targets.isGiven(args.ref()) || Targets.isGiven(args.selector())
            ? Targets.find(page, args.ref(), args.selector()).screenshot()
            : page.screenshot(args.fullPage());
    ObjectNode notes = Reports.afterReading(session);
    if (args.filePath() != null) {
      ObjectNode saved = Reports.save(engine, args.filePath(), full.bytes());
      return ToolResult.ofJson(saved.put("width", full.width()).put("height", full.height()))
          .withNotes(notes);
    }
    if (args.format() == Encoding.BASE64) {
      String data = Base64.getEncoder().encodeToString(full.bytes());
      return ToolResult.ofJson(Json.object().put("data", data)).withNotes(notes);
    }
    Screenshot shown = full.fitted(MAX_IMAGE_SIDE, MAX_IMAGE_BYTES);
    if (shown.width() != full.width()) {
      notes
          .put("scaled_from", full.width() + "x" + full.height())
          .put("hint", "For detail, give full_page: false, a ref, or file_path.");
    }
    return ToolResult.ofImage(shown.bytes(), shown.mediaType()).withNotes(notes);
  }
}
