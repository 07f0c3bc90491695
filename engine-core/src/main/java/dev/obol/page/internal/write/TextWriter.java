package dev.obol.page.internal.write;

import dev.obol.page.internal.dom.LinkResolver;
import dev.obol.page.internal.dom.Node;
import dev.obol.page.internal.dom.Selection;
import dev.obol.page.internal.dom.Tag;
import java.util.ArrayList;
import java.util.List;

/** Writes the selected nodes as Markdown, or as the same text with no markup or URLs. */
public final class TextWriter {
  private final Selection selection;
  private final LinkResolver links;
  private final boolean markdown;
  private final Lines out;
  private final Phrases phrases;
  private final List<Written.Heading> headings = new ArrayList<>();

  /** Inside a heading or a table cell, where nothing may start a new line. */
  private boolean oneLine;

  private boolean inHeading;
  private int listDepth;

  private TextWriter(Selection selection, LinkResolver links, boolean markdown) {
    this.selection = selection;
    this.links = links;
    this.markdown = markdown;
    this.out = new Lines(markdown);
    this.phrases = new Phrases(out, links, markdown, this::children);
  }

  public static Written write(
      List<Node> roots, Selection selection, LinkResolver links, boolean markdown) {
    TextWriter writer = new TextWriter(selection, links, markdown);
    for (Node root : roots) {
      writer.node(root);
      writer.out.breakLine(root.tag() == Tag.LI ? 1 : 2);
    }
    return new Written(writer.out.toString(), writer.headings);
  }

  private void children(Node parent) {
    Tag previous = Tag.TEXT;
    for (Node child = parent.first(); child != null; child = child.next()) {
      Tag tag = child.tag();
      if (previous != Tag.TEXT && (tag == Tag.A || tag == Tag.SPAN || tag == Tag.TIME)) {
        out.seam();
      }
      node(child);
      previous = tag;
    }
  }

  private void node(Node node) {
    Tag tag = node.tag();
    if (!selection.shows(node)) {
      if (tag.isBlock() && !node.isHidden()) {
        breakLine(2);
      }
    } else if (tag == Tag.TEXT) {
      out.words(node.text(), !oneLine);
    } else if (Formulas.isFormula(node)) {
      formula(node);
    } else if (!tag.isBlock()) {
      inline(node);
    } else if (oneLine) {
      flattened(node);
    } else {
      block(node);
    }
  }

  private void block(Node node) {
    switch (node.tag()) {
      case H1, H2, H3, H4, H5, H6 -> heading(node);
      case UL, OL, MENU -> list(node);
      case LI -> item(node, "- ");
      case PRE, XMP -> code(node);
      case TABLE -> table(node);
      case BLOCKQUOTE -> {
        out.breakLine(2);
        out.indent(markdown ? "> " : "", markdown ? "> " : "");
        children(node);
        out.outdent();
        out.breakLine(2);
      }
      case TR -> row(node);
      case HR -> {
        if (markdown && out.length() > 0) {
          out.block("---");
        }
        out.breakLine(2);
      }
      default -> paragraph(node);
    }
  }

  private void paragraph(Node node) {
    out.breakLine(2);
    children(node);
    out.breakLine(2);
  }

  private void flattened(Node node) {
    out.space();
    if (node.tag() == Tag.PRE) {
      inlineCode(node);
    } else {
      children(node);
    }
    if (node.tag() == Tag.LI) {
      out.separate();
    }
    out.space();
  }

  private void inline(Node node) {
    switch (node.tag()) {
      case CODE, KBD, SAMP, TT -> inlineCode(node);

      case BUTTON, LABEL -> flattened(node);
      case BR -> {
        out.space();
        if (!oneLine) {
          out.hardBreak();
        }
      }
      case INPUT -> {
        if (markdown && listDepth > 0 && node.attribute("type").equals("checkbox")) {
          out.verbatim(node.has("checked") ? "[x]" : "[ ]");
          out.space();
        }
      }
      default -> phrases.write(node, inHeading);
    }
  }

  private void heading(Node node) {
    int level = node.tag().headingLevel();
    int before = out.length();
    out.breakLine(2);
    out.indent(markdown ? "#".repeat(level) + " " : "", "");
    oneLine = true;
    inHeading = true;
    children(node);
    oneLine = false;
    inHeading = false;
    out.outdent();
    out.breakLine(2);
    String text = node.line();
    if (out.length() > before && !text.isEmpty()) {
      headings.add(new Written.Heading(level, text, out.lineStart()));
    }
  }

  private void list(Node list) {
    boolean ordered = list.tag() == Tag.OL;
    int step = ordered && list.has("reversed") ? -1 : 1;
    int number = Tables.number(list.attribute("start"), step < 0 ? list.children().size() : 1);
    int start = out.length();
    if (listDepth++ > 0) {
      out.tighten();
    }
    out.breakLine(listDepth > 1 ? 1 : 2);
    for (Node child = list.first(); child != null; child = child.next()) {
      if (child.tag() == Tag.LI && !child.isHidden()) {
        number = ordered ? Tables.number(child.attribute("value"), number) : 0;
        if (selection.shows(child)) {
          if (out.length() > start) {
            out.tighten();
          }
          item(child, ordered ? number + ". " : "- ");
        }
        number += step;
      } else if (child.tag() == Tag.UL || child.tag() == Tag.OL) {
        String margin = ordered ? "   " : "  ";
        out.indent(margin, margin);
        node(child);
        out.outdent();
      } else {
        node(child);
      }
    }
    out.breakLine(--listDepth > 0 ? 1 : 2);
  }

  private void item(Node item, String marker) {
    out.breakLine(1);
    out.indent(markdown ? marker : "", markdown ? " ".repeat(marker.length()) : "");
    children(item);
    out.outdent();
    out.breakLine(1);
  }

  private void code(Node node) {
    String code = Code.text(node);
    if (!code.isBlank()) {
      String fence = Escapes.fence(code, 3);
      out.block(markdown ? fence + Code.language(node) + "\n" + code + "\n" + fence : code);
    }
  }

  private void inlineCode(Node node) {
    if (!oneLine && Code.isListing(node)) {
      code(node);
      return;
    }
    Node only = node.first();
    if (!markdown || (only != null && only.tag() == Tag.A && only.next() == null)) {
      children(node);
      return;
    }
    String code = node.line();
    if (code.isEmpty()) {
      children(node);
    } else {
      String fence = Escapes.fence(code, 1);
      String gap = fence.length() > 1 ? " " : "";
      out.verbatim(fence + gap + code + gap + fence);
    }
  }

  private void table(Node node) {
    if (!Tables.holdsData(node)) {
      paragraph(node);
      return;
    }
    for (Node child : node.children()) {
      if (child.tag() == Tag.CAPTION) {
        node(child);
      }
    }
    String table = new Tables(selection, this::cell).write(node, markdown);
    if (!table.isEmpty()) {
      out.block(table);
    }
  }

  /** Writes a row that was selected without its table, or is in one that lays out the page. */
  private void row(Node row) {
    if (!Tables.isShortRow(row)) {
      paragraph(row);
      return;
    }
    List<String> cells =
        row.children().stream()
            .filter(selection::shows)
            .map(this::cell)
            .filter(text -> !text.isEmpty())
            .toList();
    if (!cells.isEmpty()) {
      out.block(String.join(markdown ? " | " : "\t", cells));
    }
  }

  private String cell(Node cell) {
    TextWriter writer = new TextWriter(selection, links, markdown);
    writer.oneLine = true;

    writer.children(cell);
    return writer.out.toString();
  }

  private void formula(Node node) {
    String tex = Formulas.tex(node);
    if (tex.isEmpty()) {
      return;
    }
    if (Formulas.standsAlone(node) && !oneLine) {
      out.block(markdown ? "$$\n" + tex + "\n$$" : tex);
    } else {
      out.verbatim(markdown ? "$" + tex + "$" : tex);
    }
  }

  private void breakLine(int count) {
    if (oneLine) {
      out.space();
    } else {
      out.breakLine(count);
    }
  }
}
