package dev.obol.page.internal.write;

import dev.obol.page.internal.dom.Spaces;
import java.util.ArrayList;
import java.util.List;

/**
 * Lays out text in lines. Breaks, spaces, list markers and emphasis are held back until there is a
 * word to write, so that empty elements leave nothing behind.
 */
final class Lines {
  /** Indentation stops growing here, or deep nesting would multiply a page's size. */
  private static final int MAX_INDENT = 40;

  /** Site builders fill an empty paragraph with a zero-width joiner. */
  private static final String JOINER = "\u200d";

  private record Margin(String first, String rest) {}

  private record Span(String open, String close) {}

  private final StringBuilder out = new StringBuilder(64);
  private final boolean escapes;
  private final List<Margin> margins = new ArrayList<>();
  private final List<Span> spans = new ArrayList<>();

  /** The emphasis that has ended since the last word, outermost last. */
  private final List<Span> justClosed = new ArrayList<>();

  private int startedMargins;
  private int startedSpans;
  private int pendingBreaks;
  private boolean pendingSpace;
  private boolean pendingSeparator;
  private boolean pendingSeam;
  private boolean endsInWord;
  private boolean lineIsEmpty = true;
  private int lineStart;

  Lines(boolean escapes) {
    this.escapes = escapes;
  }

  /** Asks for the end of the line (1) or of the paragraph (2). */
  void breakLine(int count) {
    // Right after a list marker there is nothing to break from.
    if (startedMargins == margins.size()) {
      pendingBreaks = Math.max(pendingBreaks, count);
    }
  }

  /** Ends the line; a second one in a row ends the paragraph. */
  void hardBreak() {
    breakLine(Math.min(2, pendingBreaks + 1));
  }

  /** Lets the next item of a list follow on the next line. */
  void tighten() {
    pendingBreaks = Math.min(pendingBreaks, 1);
  }

  void space() {
    pendingSpace = true;
  }

  /** Ends a list item that shares its line with the next, unless it has punctuation of its own. */
  void separate() {
    if (!lineIsEmpty && ".,;:!?".indexOf(out.charAt(out.length() - 1)) < 0) {
      pendingSeparator = true;
    }
  }

  /** Starts the next line with {@code first}, and later ones with {@code rest}. */
  void indent(String first, String rest) {
    margins.add(new Margin(first, rest));
  }

  void outdent() {
    margins.remove(margins.size() - 1);
    startedMargins = Math.min(startedMargins, margins.size());
  }

  void openSpan(String open, String close) {
    spans.add(new Span(open, close));
  }

  void closeSpan() {
    Span span = spans.remove(spans.size() - 1);
    if (startedSpans > spans.size()) {
      out.append(span.close());
      justClosed.add(span);
      startedSpans--;
    }
  }

  boolean isInSpan(String open) {
    for (Span span : spans) {
      if (span.open().equals(open)) {
        return true;
      }
    }
    return false;
  }

  /** Marks where two elements touch, which styles often set apart: "PriceSale" is two words. */
  void seam() {
    pendingSeam = true;
  }

  /** Writes running text, collapsing its white space. In a heading or cell it starts no block. */
  void words(String text, boolean mayStartBlock) {
    if (text.isEmpty()) {
      return;
    }
    pendingSpace |= Spaces.isSpace(text.charAt(0));
    String words = text.equals(" ") ? "" : Spaces.collapse(text);
    boolean onNewLine = lineIsEmpty || pendingBreaks > 0;
    if (!words.isEmpty() && !(onNewLine && words.equals(JOINER))) {
      boolean startsLine = mayStartBlock && onNewLine;
      char first = words.charAt(0);
      pendingSpace |= pendingSeam && endsInWord && (Character.isUpperCase(first) || first == '$');
      verbatim(escapes ? Escapes.text(words, startsLine, isInSpan("[")) : words);
      char last = text.charAt(text.length() - 1);
      pendingSpace = Spaces.isSpace(last);
      endsInWord = Character.isLowerCase(last) || Character.isDigit(last);
    }
  }

  /** Writes text that is already in its final form and has no line break. */
  void verbatim(String text) {
    if (pendingBreaks > 0 && !lineIsEmpty) {
      endLine();
    }
    pendingBreaks = 0;
    if (lineIsEmpty) {
      lineStart = out.length();
      margin();
    } else if (pendingSpace) {
      out.append(pendingSeparator ? "; " : " ");
    } else {
      resumeEmphasis();
    }
    justClosed.clear();
    while (startedSpans < spans.size()) {
      out.append(spans.get(startedSpans++).open());
    }
    out.append(text);
    pendingSpace = false;
    pendingSeparator = false;
    pendingSeam = false;
    endsInWord = false;
    lineIsEmpty = false;
  }

  /** Writes a paragraph whose lines and spaces stay as they are, outside any emphasis. */
  void block(String text) {
    breakLine(2);
    if (!lineIsEmpty) {
      endLine();
    }
    for (int from = 0; from < text.length(); ) {
      int to = text.indexOf('\n', from);
      to = to < 0 ? text.length() : to;
      out.append(from > 0 ? "\n" : "");
      margin();
      out.append(text, from, to);
      from = to + 1;
    }
    lineIsEmpty = false;
    pendingBreaks = 2;
  }

  int length() {
    return out.length();
  }

  /** Returns where the last line of running text starts. */
  int lineStart() {
    return lineStart;
  }

  /** Editors split one bold run into several, and Markdown cannot close and open at one place. */
  private void resumeEmphasis() {
    for (int i = justClosed.size() - 1; i >= 0 && startedSpans < spans.size(); i--) {
      Span span = justClosed.get(i);
      if (!span.open().equals(span.close()) || !span.equals(spans.get(startedSpans))) {
        return;
      }
      out.setLength(out.length() - span.close().length());
      startedSpans++;
    }
  }

  private void endLine() {
    while (startedSpans > 0) {
      Span span = spans.get(--startedSpans);
      out.append(span.close());
      // A link around a whole card is given once, not on each of its lines.
      if (span.open().equals("[")) {
        spans.set(startedSpans, new Span("", ""));
      }
    }
    out.append('\n');
    if (pendingBreaks > 1) {
      int start = out.length();
      for (int i = 0; i < startedMargins && out.length() - start < MAX_INDENT; i++) {
        out.append(margins.get(i).rest());
      }
      while (out.charAt(out.length() - 1) == ' ') {
        out.setLength(out.length() - 1);
      }
      out.append('\n');
    }
    lineIsEmpty = true;
  }

  private void margin() {
    int start = out.length();
    for (int i = 0; i < margins.size(); i++) {
      if (out.length() - start < MAX_INDENT || i == margins.size() - 1) {
        out.append(i < startedMargins ? margins.get(i).rest() : margins.get(i).first());
      }
    }
    startedMargins = margins.size();
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
