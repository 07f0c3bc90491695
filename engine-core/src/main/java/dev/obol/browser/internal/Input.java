package dev.obol.browser.internal;

import com.microsoft.playwright.Frame;
import com.microsoft.playwright.Keyboard;
import com.microsoft.playwright.Mouse;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import com.microsoft.playwright.options.MouseButton;
import com.microsoft.playwright.options.ViewportSize;
import dev.obol.browser.Click;
import dev.obol.browser.SessionOptions;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The mouse, keyboard and window of the current tab, apart from any element. */
public final class Input {
  private static final List<String> KEYS =
      List.of(
          ("Enter Tab Escape Backspace Delete Space Insert Home End PageUp PageDown ArrowUp"
                  + " ArrowDown ArrowLeft ArrowRight Shift Control Alt Meta")
              .split(" ", -1));
  private static final Map<String, String> OTHER_NAMES =
      Map.of(
          "ctrl",
          "Control",
          "cmd",
          "Meta",
          "esc",
          "Escape",
          "return",
          "Enter",
          "del",
          "Delete",
          "up",
          "ArrowUp",
          "down",
          "ArrowDown",
          "left",
          "ArrowLeft",
          "right",
          "ArrowRight");

  private static final double NOTCH_PIXELS = 100;

  private final Session session;

  public Input(Session session) {
    this.session = session;
  }

  public void click(double x, double y, Click click) {
    act(page -> clickAt(page, x, y, click));
  }

  static void clickAt(Page page, double x, double y, Click click) {
    var options =
        new Mouse.ClickOptions()
            .setButton(MouseButton.valueOf(click.button().name()))
            .setClickCount(click.count())
            .setDelay((double) click.hold().toMillis());
    withKeysOf(click, page, () -> page.mouse().click(x, y, options));
  }

  public void move(double x, double y) {
    act(page -> page.mouse().move(x, y));
  }

  /** Moves along a curve, staying inside the viewport. */
  public void glide(double x, double y, Random random) {
    act(
        page -> {
          Tab tab = session.tabs.ready();
          ViewportSize size = page.viewportSize();
          for (Gestures.Move move : Gestures.path(tab.pointerX, tab.pointerY, x, y, random)) {
            tab.pointerX =
                Math.max(0, size == null ? move.x() : Math.min(move.x(), size.width - 1));
            tab.pointerY =
                Math.max(0, size == null ? move.y() : Math.min(move.y(), size.height - 1));
            atLeast(move.pauseMillis(), () -> page.mouse().move(tab.pointerX, tab.pointerY));
          }
        });
  }

  /** Turns the wheel by notches, upwards if they are negative. */
  public void wheel(int notches, Random random) {
    act(
        page -> {
          for (int i = 0; i < Math.abs(notches); i++) {
            atLeast(
                random.nextInt(60, 180),
                () -> page.mouse().wheel(0, Math.copySign(NOTCH_PIXELS, notches)));
          }
        });
  }

  public void strike(List<Gestures.Stroke> strokes) {
    act(
        page -> {
          for (Gestures.Stroke stroke : strokes) {
            // A key is down for part of the time between two strokes.
            double held = stroke.pauseMillis() / 3.0;
            atLeast(
                stroke.pauseMillis(),
                stroke.text().equals(Gestures.Stroke.BACKSPACE)
                    ? () ->
                        page.keyboard()
                            .press("Backspace", new Keyboard.PressOptions().setDelay(held))
                    : () ->
                        page.keyboard()
                            .type(stroke.text(), new Keyboard.TypeOptions().setDelay(held)));
          }
        });
  }

  /** The browser's own time for an event counts towards the pause. */
  private void atLeast(int millis, Runnable event) {
    Deadline end = Deadline.after(Duration.ofMillis(millis));
    event.run();
    session.driver.await(end.remaining(), () -> false);
  }

  public void type(String text) {
    act(page -> page.keyboard().type(text));
  }

  public void press(String keys) {
    String chord =
        Arrays.stream(keys.split("(?<=.)\\+(?=.)", -1))
            .map(Input::keyName)
            .collect(Collectors.joining("+"));
    act(
        page -> {
          try {
            page.keyboard().press(chord);
          } catch (PlaywrightException e) {
            if (!Failures.reason(e).contains("Unknown key")) {
              throw e;
            }
            List.of("Shift", "Control", "Alt", "Meta").forEach(page.keyboard()::up);
            throw ObolException.invalid(
                "There is no key " + Spelling.shorten(keys, 40) + ".",
                "Use a character, F1 to F12, or one of " + KEYS + "; join them with +.");
          }
        });
  }

  public void scroll(double x, double y, boolean absolute) {
    var options = Json.object().put("x", x).put("y", y).put("absolute", absolute);
    act(
        page -> {
          session.refs.ask(page.mainFrame(), "scroll", options);
          session.refs.ask(page.mainFrame(), "frames");
        });
  }

  /** Scrolls a list on, and returns whether it moved. */
  public boolean scrollList(String selector) {
    boolean[] moved = {false};
    act(
        page -> {
          var options = Json.object().put("selector", selector);
          Frame frame = new Frames(session, session.tabs.ready()).having(selector);
          moved[0] = session.refs.ask(frame, "scrollOn", options).value().asBoolean();
          session.refs.ask(frame, "frames");
        });
    return moved[0];
  }

  public void pause(Duration time) {
    session.run(tab -> session.driver.await(time, () -> false));
  }

  public void resize(SessionOptions.Viewport size, double scale, boolean mobile) {
    var metrics =
        Json.object()
            .put("width", size.width())
            .put("height", size.height())
            .put("deviceScaleFactor", scale)
            .put("mobile", mobile);
    act(
        page -> {
          Tab tab = session.tabs.ready();
          if (tab.hasOwnMetrics) {
            new DevToolsCommands(session)
                .send("Emulation.clearDeviceMetricsOverride", Json.object());
          }
          page.setViewportSize(size.width(), size.height());
          tab.hasOwnMetrics = scale > 0 || mobile;
          if (tab.hasOwnMetrics) {
            new DevToolsCommands(session).send("Emulation.setDeviceMetricsOverride", metrics);
          }
          session.refs.ask(page.mainFrame(), "frames");
        });
  }

  public void answerNextDialog(boolean accept, @Nullable String text) {
    session.run(tab -> session.happenings.answerNextDialog(accept, text));
  }

  /** Holds a click's modifier keys down while it is made. */
  static void withKeysOf(Click click, Page page, Runnable clicking) {
    List<String> keys = click.modifiers().stream().map(key -> keyName(key.name())).toList();
    keys.forEach(page.keyboard()::down);
    try {
      clicking.run();
    } finally {
      if (!page.isClosed()) {
        keys.forEach(page.keyboard()::up);
      }
    }
  }

  static Mouse.MoveOptions steps(int count) {
    return new Mouse.MoveOptions().setSteps(count);
  }

  private void act(Consumer<Page> action) {
    session.run(
        tab ->
            Settling.around(
                session,
                tab,
                tab.page.mainFrame(),
                () -> {
                  try {
                    action.accept(tab.page);
                  } catch (PlaywrightException e) {
                    if (!tab.page.isClosed()) {
                      throw e;
                    }
                  }
                }));
  }

  private static String keyName(String given) {
    String folded = Spelling.fold(given);
    return KEYS.stream()
        .filter(key -> Spelling.fold(key).equals(folded))
        .findFirst()
        .orElse(OTHER_NAMES.getOrDefault(folded, given));
  }
}
