package dev.obol.tools.browser.internal;

import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import java.util.Arrays;

/** A way to scroll, as its share of a distance to the right and down. */
enum Direction {
  UP(0, -1),
  DOWN(0, 1),
  LEFT(-1, 0),
  RIGHT(1, 0);

  final int right;
  final int down;

  Direction(int right, int down) {
    this.right = right;
    this.down = down;
  }

  static Direction named(String name) {
    return Arrays.stream(values())
        .filter(one -> one.name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                ObolException.invalid(
                    Spelling.shorten(name, 40) + " is not a direction. No step was run.",
                    "Scroll up, down, left or right; or name an element to scroll to."));
  }
}
