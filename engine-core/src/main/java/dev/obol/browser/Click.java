package dev.obol.browser;

import java.time.Duration;
import java.util.List;
import java.util.Set;

/** A way of clicking, such as {@code Click.LEFT.holding(Modifier.SHIFT)}. Immutable. */
public final class Click {
  public static final Click LEFT = new Click(Button.LEFT, 1, Duration.ZERO, Set.of());
  public static final Click DOUBLE = new Click(Button.LEFT, 2, Duration.ZERO, Set.of());
  public static final Click MIDDLE = new Click(Button.MIDDLE, 1, Duration.ZERO, Set.of());
  public static final Click RIGHT = new Click(Button.RIGHT, 1, Duration.ZERO, Set.of());

  private final Button button;
  private final int count;
  private final Duration hold;
  private final Set<Modifier> modifiers;

  /** A button of the mouse. */
  public enum Button {
    LEFT,
    MIDDLE,
    RIGHT
  }

  /** A key that is down during a click. */
  public enum Modifier {
    SHIFT,
    CONTROL,
    ALT,
    META
  }

  private Click(Button button, int count, Duration hold, Set<Modifier> modifiers) {
    this.button = button;
    this.count = count;
    this.hold = hold;
    this.modifiers = modifiers;
  }

  /** Returns a long press of the left button. */
  public static Click held(Duration time) {
    return new Click(Button.LEFT, 1, time, Set.of());
  }

  /** Returns this click with these keys down, and no others. */
  public Click holding(Modifier... keys) {
    return new Click(button, count, hold, Set.copyOf(List.of(keys)));
  }

  public Button button() {
    return button;
  }

  /** Returns 2 for a double click. */
  public int count() {
    return count;
  }

  /** Returns how long the button stays down. */
  public Duration hold() {
    return hold;
  }

  public Set<Modifier> modifiers() {
    return modifiers;
  }
}
