package dev.obol.tools.browser.internal;

import static dev.obol.tool.Tool.Trait.DESTRUCTIVE;
import static dev.obol.tool.Tool.Trait.LEAN;
import static dev.obol.tool.Tool.Trait.OPEN_WORLD;

import dev.obol.browser.BrowserSession;
import dev.obol.browser.PageChange;
import dev.obol.browser.PageElement;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.tool.Arg;
import dev.obol.tool.Progress;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tools that act on a page, and answer with what changed. */
public final class ActionTools {
  private static final int ACTION_SECONDS = 30;
  private static final int CHANGES_IN_AN_ERROR = 2000;

  private final Engine engine;
  private final Sessions sessions;

  record ClickArgs(
      @Arg(aliases = "ref_id") @Nullable String ref,
      @Arg("CSS, XPath or text=…") @Nullable String selector,
      @Nullable String sessionId)
      implements InSession {
    ClickArgs {
      Targets.requireOne(ref, selector);
    }
  }

  record Fill(
      @Arg(aliases = "ref_id") @Nullable String ref,
      @Nullable String selector,
      @Arg(aliases = "value") String text,
      @Arg("Then press Enter") @Nullable Boolean submit,
      @Nullable String sessionId)
      implements InSession {
    Fill {
      Targets.requireOne(ref, selector);
    }
  }

  record Act(
      @Arg(min = 1, max = 100) List<Step> steps,
      @Arg(byDefault = "45", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements InSession {}

  public ActionTools(Engine engine, Sessions sessions) {
    this.engine = engine;
    this.sessions = sessions;
  }

  public List<Tool<?>> tools() {
    return List.of(
        acting("browser_click", ClickArgs.class)
            .description("Clicks an element and returns what changed.")
            .handler(this::click),
        acting("browser_fill", Fill.class)
            .description("Sets a field, select or checkbox and returns what changed.")
            .handler(this::fill),
        acting("browser_act", Act.class)
            .description(
                "Runs steps in order and returns what changed. Actions on a ref or selector: click,"
                    + " double_click, right_click, hold(ms), hover (these also at x,y), click_all,"
                    + " fill(text), clear, select(values), check, uncheck, focus, blur, drag(to|x,y),"
                    + " upload(values), download, scroll_to. Others: type(text), press(text),"
                    + " scroll(x,y|text: up, down), navigate(text), back, forward, reload, viewport(x,y), pdf(text:"
                    + " file), wait(text|selector|ms), dialog(accept,text) after the step that"
                    + " opens it.")
            .handler(
                (args, call) ->
                    sessions.run(
                        args,
                        call,
                        args.timeoutSecs(),
                        session -> act(args.steps(), session, call.progress()))));
  }

  private static <A extends Record & InSession> Tool.Builder<A> acting(String name, Class<A> type) {
    return InSession.tool(name, type)
        .traits(LEAN, DESTRUCTIVE, OPEN_WORLD)
        .budget(args -> InSession.SNAPSHOT_BUDGET);
  }

  private ToolResult click(ClickArgs args, ToolCall call) {
    return sessions.run(
        args,
        call,
        ACTION_SECONDS,
        session ->
            observe(
                session, () -> Targets.find(session.page(), args.ref(), args.selector()).click()));
  }

  private ToolResult fill(Fill args, ToolCall call) {
    return sessions.run(
        args, call, ACTION_SECONDS, session -> observe(session, () -> fill(args, session)));
  }

  private void fill(Fill args, BrowserSession session) {
    PageElement field = Targets.find(session.page(), args.ref(), args.selector());
    new StepRunner(engine, session).fill(field, args.text());
    if (Boolean.TRUE.equals(args.submit())) {
      field.press("Enter");
    }
  }

  private static ToolResult observe(BrowserSession session, Runnable action) {
    return Reports.of(Json.object(), session.observe(action));
  }

  private ToolResult act(List<Step> steps, BrowserSession session, Progress progress) {
    StepRunner runner = new StepRunner(engine, session);
    List<String> done = new ArrayList<>();
    try {
      PageChange change =
          session.observe(
              () -> {
                for (int i = 0; i < steps.size(); i++) {
                  dialogsOpenedBy(i, steps).forEach(runner::answerDialog);
                  done.add(runner.run(steps.get(i)));
                  progress.report(done.size(), steps.size(), steps.get(i).label());
                }
              });
      return Reports.of(Json.object().set("steps", Json.tree(done)), change);
    } catch (ObolException failure) {
      throw done.size() == steps.size()
          ? failure.with("done", done)
          : failedStep(failure, steps, done, session);
    }
  }

  /** Returns the dialog steps right after a step, and for the first step those before it too. */
  private static List<Step> dialogsOpenedBy(int index, List<Step> steps) {
    boolean isDialog = steps.get(index).kind() == Step.Action.DIALOG;
    return isDialog && index > 0
        ? List.of()
        : steps.stream()
            .skip(isDialog ? 0 : index + 1)
            .takeWhile(step -> step.kind() == Step.Action.DIALOG)
            .toList();
  }

  private static ObolException failedStep(
      ObolException cause, List<Step> steps, List<String> done, BrowserSession session) {
    int number = done.size() + 1;
    String message =
        "Step %d of %d (%s) failed: %s"
            .formatted(number, steps.size(), steps.get(number - 1).label(), cause.getMessage());
    ObolException failure = new ObolException(cause.code(), message, cause.hint(), cause);
    for (Map.Entry<String, Object> detail : cause.details().entrySet()) {
      failure = failure.with(detail.getKey(), detail.getValue());
    }
    failure = failure.with("step", number).with("done", done);
    if (done.isEmpty() || cause.code() == ErrorCode.CANCELLED) {
      return failure;
    }
    try {
      String changes = session.observe(() -> {}).snapshot();
      return failure.with("changes", Spelling.shorten(changes, CHANGES_IN_AN_ERROR));
    } catch (ObolException unreadable) {
      return failure;
    }
  }
}
