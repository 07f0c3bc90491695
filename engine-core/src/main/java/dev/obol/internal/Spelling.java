package dev.obol.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Compares names as people misspell them, for lenient input and "did you mean" hints. */
public final class Spelling {
  private static final int LONGEST_COMPARED = 80;

  private Spelling() {}

  /** Returns {@code maxPages} as {@code max_pages}. */
  public static String snakeCase(String camelCase) {
    StringBuilder snake = new StringBuilder();
    for (int i = 0; i < camelCase.length(); i++) {
      char c = camelCase.charAt(i);
      if (Character.isUpperCase(c)) {
        snake.append('_');
      }
      snake.append(Character.toLowerCase(c));
    }
    return snake.toString();
  }

  /**
   * Returns a name without case and separators, so that {@code add-Binding} is {@code addbinding}.
   */
  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "").replace(" ", "");
  }

  /**
   * Returns the candidate that is the fewest edits from {@code name}; one that contains it wins.
   */
  public static Optional<String> nearest(String name, Collection<String> candidates) {
    String wanted = fold(shorten(name, LONGEST_COMPARED));
    String best = null;
    double bestCost = Double.MAX_VALUE;
    for (String candidate : candidates) {
      String folded = fold(candidate);
      boolean overlaps = folded.contains(wanted) || wanted.contains(folded);
      double cost = distance(wanted, folded) * (overlaps ? 0.25 : 1);
      if (cost < bestCost) {
        best = candidate;
        bestCost = cost;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Returns " Did you mean x?", or nothing if even the nearest would be a wild guess. */
  public static String suggestion(String name, Collection<String> candidates) {
    String wanted = fold(shorten(name, LONGEST_COMPARED));
    return nearest(name, candidates)
        .filter(candidate -> resemble(wanted, fold(candidate)))
        .map(candidate -> " Did you mean " + candidate + "?")
        .orElse("");
  }

  /** Returns at most {@code limit} characters of {@code text} for a message, marking a cut. */
  public static String shorten(String text, int limit) {
    if (text.length() <= limit) {
      return text;
    }
    return text.substring(0, Character.isHighSurrogate(text.charAt(limit - 1)) ? limit - 1 : limit)
        + "…";
  }

  private static boolean resemble(String a, String b) {
    boolean overlaps = Math.min(a.length(), b.length()) > 2 && (a.contains(b) || b.contains(a));
    boolean abbreviates = !a.isEmpty() && b.startsWith(a);
    return overlaps || abbreviates || distance(a, b) <= Math.max(2, a.length() * 2 / 5);
  }

  /** Counts the edits between two names, of which swapping two neighbours is one. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
