package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserPage;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.Click;
import dev.obol.browser.Condition;
import dev.obol.browser.PageElement;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.TextMatch;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out steps on a session's page. */
final class StepRunner {
  private static final int USUAL_HOLD_MILLIS = 1000;
  private static final int USUAL_WAIT_MILLIS = 20_000;
  private static final int MAX_CLICKS = 100;
  private static final double USUAL_SCROLL_PIXELS = 600;

  private final Engine engine;
  private final BrowserPage page;

  StepRunner(Engine engine, BrowserSession session) {
    this.engine = engine;
    this.page = session.page();
  }

  /** A dialog blocks the step that opens it, so its answer is given beforehand. */
  void answerDialog(Step step) {
    page.answerNextDialog(!Boolean.FALSE.equals(step.accept()), step.text());
  }

  /** Returns the step's outcome. */
  String run(Step step) {
    String text = Objects.requireNonNullElse(step.text(), "");
    List<String> values = Objects.requireNonNullElse(step.values(), List.of(text));
    double x = orZero(step.x());
    double y = orZero(step.y());
    switch (step.kind()) {
      case CLICK -> click(step, Click.LEFT);
      case DOUBLE_CLICK -> click(step, Click.DOUBLE);
      case RIGHT_CLICK -> click(step, Click.RIGHT);
      case MIDDLE_CLICK -> click(step, Click.MIDDLE);
      case HOLD -> click(step, Click.held(time(step, USUAL_HOLD_MILLIS)));
      case CLICK_ALL -> {
        return step.label() + ": " + clickAll(step) + " clicked";
      }
      case HOVER -> onElementOr(step, PageElement::hover, () -> page.input().hoverAt(x, y));
      case FOCUS -> element(step).focus();
      case BLUR -> element(step).blur();
      case CHECK -> element(step).setChecked(true);
      case UNCHECK -> element(step).setChecked(false);
      case CLEAR, FILL -> fill(element(step), text);
      case TYPE -> {
        onElementOr(step, PageElement::focus, () -> {});
        page.input().type(text);
      }
      case PRESS ->
          onElementOr(step, element -> element.press(text), () -> page.input().press(text));
      case SELECT -> element(step).select(values);
      case UPLOAD -> {
        List<Path> files = values.stream().map(engine.get(Engine.WORKSPACE)::resolve).toList();
        element(step).upload(files);
      }
      case DOWNLOAD -> {
        return step.label() + ": " + element(step).download();
      }
      case DRAG -> {
        if (step.to() == null) {
          element(step).dragBy(x, y);
        } else {
          element(step).dragTo(destination(step.to()));
        }
      }
      case SCROLL -> scroll(step);
      case SCROLL_X -> page.input().scrollBy(x + y, 0);
      case SCROLL_TO ->
          onElementOr(step, PageElement::scrollIntoView, () -> page.input().scrollTo(x, y));
      case NAVIGATE -> page.navigate(text);
      case BACK -> page.back();
      case FORWARD -> page.forward();
      case RELOAD -> page.reload();
      case VIEWPORT ->
          page.resize(
              new SessionOptions.Viewport((int) x, (int) y),
              orZero(step.scale()),
              Boolean.TRUE.equals(step.mobile()));
      case DIALOG -> {}
      case PDF -> {
        return "pdf: " + Reports.save(engine, text, page.pdf()).path("file").asString();
      }
      case WAIT -> await(step);
    }
    return step.label();
  }

  /** Expands the secrets that are allowed for the field's site, and keeps them out of snapshots. */
  void fill(PageElement field, String text) {
    String expanded =
        text.contains(Step.SECRET)
            ? engine.get(Engine.SECRETS).expand(text, field.host().orElse(null))
            : text;
    if (!expanded.equals(text)) {
      field.conceal();
    }
    field.fill(expanded);
  }

  private void scroll(Step step) {
    if (step.text() != null) {
      Direction way = Direction.named(step.text());
      double distance = Objects.requireNonNullElse(step.y(), USUAL_SCROLL_PIXELS);
      scrollBy(step, way.right * distance, way.down * distance);
    } else if (step.x() != null || step.y() != null) {
      scrollBy(step, orZero(step.x()), orZero(step.y()));
    } else {
      element(step).scrollIntoView();
    }
  }

  private void scrollBy(Step step, double right, double down) {
    onElementOr(step, pane -> pane.scrollBy(right, down), () -> page.input().scrollBy(right, down));
  }

  private void click(Step step, Click plain) {
    Click click =
        step.modifiers() == null
            ? plain
            : plain.holding(step.modifiers().toArray(Click.Modifier[]::new));
    onElementOr(
        step,
        element -> element.click(click),
        () -> page.input().clickAt(orZero(step.x()), orZero(step.y()), click));
  }

  private int clickAll(Step step) {
    PageElement first = element(step);
    String selector = Objects.requireNonNullElse(step.selector(), first.ref());
    List<PageElement> all =
        page.query(selector).where(Condition.clickable()).timeout(Duration.ZERO).all();
    if (all.size() > MAX_CLICKS) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          all.size() + " elements match, and click_all takes " + MAX_CLICKS + ".",
          "Narrow the selector.");
    }
    int clicked = 0;
    for (PageElement element : all) {
      if (!element.isStale()) {
        element.click();
        clicked++;
      }
    }
    return clicked;
  }

  private void await(Step step) {
    Duration time = time(step, USUAL_WAIT_MILLIS);
    if (step.text() != null) {
      page.waitAtMost(time).forText(TextMatch.partial(step.text()).ignoringCase());
    } else if (step.ref() != null) {
      page.element(step.ref()).waitUntil(time, Condition.displayed());
    } else if (step.selector() != null) {
      page.query(step.selector()).where(Condition.displayed()).timeout(time).waitUntilFound();
    } else {
      page.pause(time);
    }
  }

  private void onElementOr(Step step, Consumer<PageElement> onElement, Runnable onPage) {
    if (step.hasElement()) {
      onElement.accept(element(step));
    } else {
      onPage.run();
    }
  }

  private PageElement element(Step step) {
    return Targets.find(page, step.ref(), step.selector());
  }

  private PageElement destination(String to) {
    return to.matches("@?e?\\d+") ? page.element(to) : Targets.find(page, null, to);
  }

  private static Duration time(Step step, int usualMillis) {
    return Duration.ofMillis(Objects.requireNonNullElse(step.ms(), usualMillis));
  }

  private static double orZero(@Nullable Double number) {
    return number == null ? 0 : number;
  }
}
