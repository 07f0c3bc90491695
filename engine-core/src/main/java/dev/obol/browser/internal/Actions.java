package dev.obol.browser.internal;

import com.microsoft.playwright.ElementHandle;
import com.microsoft.playwright.Frame;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import com.microsoft.playwright.TimeoutError;
import com.microsoft.playwright.options.MouseButton;
import com.microsoft.playwright.options.SelectOption;
import dev.obol.browser.Click;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Acts on elements as a person would, and waits for the page to react. */
public final class Actions {
  private static final Duration FOR_FILE_CHOOSER = Duration.ofSeconds(5);

  private final Session session;

  public Actions(Session session) {
    this.session = session;
  }

  public void click(int ref, Click click) {
    act(ref, () -> clickNow(ref, click));
  }

  public void hover(int ref) {
    act(
        ref,
        () -> {
          // Playwright's own checks never pass on a panned phone screen, or for a pulsing element.
          boolean needsNoChecks =
              session.refs.agentOf(ref).frame.parentFrame() == null
                  && session.refs.ask(ref, "comesToRest", Json.object()).asBoolean();
          JsonNode aim = aim(ref, "hover");
          var options =
              new ElementHandle.HoverOptions().setForce(needsNoChecks).setTimeout(millisLeft());
          if (aim.has("x")) {
            options.setPosition(aim.path("x").asDouble(), aim.path("y").asDouble());
          }
          use(aim.path("ref").asInt(), element -> element.hover(options));
        });
  }

  public void fill(int ref, String text) {
    act(
        ref,
        () -> {
          aim(ref, "edit");
          JsonNode picked = session.refs.ask(ref, "pickerValue", Json.object().put("text", text));
          String value = picked.isString() ? picked.asString() : text;
          var options = new ElementHandle.FillOptions().setTimeout(millisLeft());
          use(ref, element -> element.fill(value, options));
        });
  }

  public void select(int ref, List<String> wanted) {
    act(
        ref,
        () -> {
          ObjectNode query = Json.object().set("wanted", Json.tree(wanted));
          SelectOption[] options =
              Elements.numbers(session.refs.ask(ref, "optionIndexes", query)).stream()
                  .map(index -> new SelectOption().setIndex(index))
                  .toArray(SelectOption[]::new);
          aim(ref, "edit");
          var limit = new ElementHandle.SelectOptionOptions().setTimeout(millisLeft());
          use(ref, element -> element.selectOption(options, limit));
        });
  }

  /** Gives files to a file input, or to the chooser that a click on the element opens. */
  public void upload(int ref, List<Path> files) {
    for (Path file : files) {
      if (!Files.isRegularFile(file)) {
        throw new ObolException(
            ErrorCode.NOT_FOUND,
            "There is no file " + file + ".",
            "Put it in the workspace first.");
      }
    }
    Path[] paths = files.toArray(Path[]::new);
    act(
        ref,
        () -> {
          if (new Elements(session).read(ref, "control").asString().equals("file")) {
            use(ref, element -> element.setInputFiles(paths));
            return;
          }
          Page page = session.refs.agentOf(ref).frame.page();
          var limit =
              new Page.WaitForFileChooserOptions().setTimeout((double) FOR_FILE_CHOOSER.toMillis());
          try {
            page.waitForFileChooser(limit, () -> clickNow(ref, Click.LEFT)).setFiles(paths);
          } catch (TimeoutError e) {
            throw ObolException.invalid(
                "@e" + ref + " was clicked, but opened no file chooser.",
                "Name the file input, or the button that opens it.");
          }
        });
  }

  public Path download(int ref) {
    return session.call(
        tab -> {
          Happenings happenings = session.happenings;
          int before = happenings.downloadsSeen();
          click(ref, Click.LEFT);
          Duration patience = session.driver.remaining().dividedBy(3);
          if (!session.driver.await(patience, () -> happenings.downloadsSeen() > before)) {
            throw new ObolException(
                ErrorCode.TIMEOUT,
                "@e" + ref + " was clicked, but no download began.",
                "Take a browser_snapshot to see what the click did.");
          }
          return happenings.saveLatestDownload();
        });
  }

  public void focus(int ref) {
    act(ref, () -> use(ref, ElementHandle::focus));
  }

  /** Runs one of the agent's commands that changes the page, such as a scroll. */
  public void perform(int ref, String command, ObjectNode options) {
    act(
        ref,
        () -> {
          session.refs.ask(ref, command, options);
          session.refs.ask(session.refs.agentOf(ref).frame, "frames");
        });
  }

  public void drag(int from, int to) {
    drag(from, start -> middleOf(to, "see"));
  }

  public void dragBy(int from, double right, double down) {
    drag(from, start -> new Point(start.x() + right, start.y() + down));
  }

  private void drag(int from, UnaryOperator<Point> destination) {
    act(
        from,
        () -> {
          var mouse = session.refs.agentOf(from).frame.page().mouse();
          Point start = middleOf(from);
          mouse.move(start.x(), start.y());
          mouse.down();
          try {
            // Pages start a drag only after the pointer has moved a little.
            mouse.move(start.x() + 6, start.y() + 6, Input.steps(2));
            Point end = destination.apply(start);
            mouse.move(end.x(), end.y(), Input.steps(5));
            mouse.move(end.x(), end.y());
          } finally {
            mouse.up();
          }
        });
  }

  <T> T withHandle(int ref, String use, Function<ElementHandle, T> work) {
    return session.call(
        tab -> {
          // A hidden input is stood in for by its label.
          ElementHandle element = session.refs.handleOf(aim(ref, use).path("ref").asInt());
          T result = work.apply(element);
          element.dispose();
          return result;
        });
  }

  private record Point(double x, double y) {}

  private Point middleOf(int ref) {
    return middleOf(ref, "hover");
  }

  private Point middleOf(int ref, String use) {
    var box = withHandle(ref, use, element -> Optional.ofNullable(element.boundingBox()));
    return box.map(at -> new Point(at.x + at.width / 2, at.y + at.height / 2))
        .orElseThrow(() -> Failures.staleRef(ref));
  }

  /** A reference into another tab makes that tab the current one. */
  private void act(int ref, Runnable action) {
    session.run(
        current -> {
          session.refs.ask(ref, "read", Json.object().put("what", "tag"));
          Frame frame = session.refs.agentOf(ref).frame;
          Tab tab = session.tabs.of(frame.page()).orElseThrow(() -> Failures.staleRef(ref));
          Settling.around(session, session.tabs.select(tab), frame, action);
        });
  }

  private void clickNow(int ref, Click click) {
    JsonNode aim = aim(ref, "click");
    if (DirectClick.tryOn(session, aim.path("ref").asInt(), click)) {
      return;
    }
    var options =
        new ElementHandle.ClickOptions()
            .setButton(MouseButton.valueOf(click.button().name()))
            .setClickCount(click.count())
            .setDelay((double) click.hold().toMillis())
            .setTimeout(millisLeft());
    if (aim.has("x")) {
      options.setPosition(aim.path("x").asDouble(), aim.path("y").asDouble());
    }
    Page page = session.refs.agentOf(ref).frame.page();
    Input.withKeysOf(
        click, page, () -> use(aim.path("ref").asInt(), element -> element.click(options)));
  }

  /** Fails within moments, naming the obstacle, where Playwright would retry until time is up. */
  private JsonNode aim(int ref, String use) {
    return session.refs.ask(ref, "aim", Json.object().put("use", use));
  }

  private void use(int ref, Consumer<ElementHandle> action) {
    Page page = session.refs.agentOf(ref).frame.page();
    ElementHandle element = session.refs.handleOf(ref);
    try {
      action.accept(element);
    } catch (PlaywrightException e) {
      String reason = Failures.reason(e);
      if (reason.contains("not attached")) {
        throw Failures.staleRef(ref);
      }
      if (reason.contains("not an <")) {
        throw ObolException.invalid(
            session.refs.ask(ref, "read", Json.object().put("what", "mention")).asString()
                + " is not a field.",
            "Name a textbox from browser_snapshot, or click it and use the step type.");
      }
      if (reason.matches("(?i).*(cannot be filled|malformed value|cannot type|multiple).*")) {
        throw ObolException.invalid(
            "@e" + ref + " does not take that: " + reason + ".",
            "Check the element and the value. Numbers are written 1234.5.");
      }
      if (!page.isClosed()) {
        throw e;
      }
    }
    // Not awaited: while a new document is on its way, the old one answers nothing.
    session.driver.succeeds(Duration.ZERO, element::dispose);
  }

  private double millisLeft() {
    return session.driver.remainingMillis();
  }
}
