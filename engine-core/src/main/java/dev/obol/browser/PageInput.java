package dev.obol.browser;

import dev.obol.browser.internal.Input;

/**
 * The mouse and keyboard of the current tab. Points are in CSS pixels from the viewport's top left
 * corner. Each method returns once the page has reacted.
 */
public final class PageInput {
  private final Input input;

  PageInput(Input input) {
    this.input = input;
  }

  public void clickAt(double x, double y, Click click) {
    input.click(x, y, click);
  }

  public void hoverAt(double x, double y) {
    input.move(x, y);
  }

  /** Types into whatever has the focus, key by key. */
  public void type(String text) {
    input.type(text);
  }

  /** Presses a key or a chord: {@code Enter}, {@code Control+a}. */
  public void press(String keys) {
    input.press(keys);
  }

  /** Scrolls the page, or the pane in its middle if the page itself does not scroll. */
  public void scrollBy(double right, double down) {
    input.scroll(right, down, false);
  }

  /** As {@link #scrollBy}, to a point of the document. */
  public void scrollTo(double x, double y) {
    input.scroll(x, y, true);
  }
}
