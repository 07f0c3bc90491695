package dev.obol.page.internal.dom;

import java.util.List;

/** Gives plain elements that declare themselves headings or table parts the tags of those. */
final class Roles {
  private static final List<Tag> HEADINGS = List.of(Tag.H1, Tag.H2, Tag.H3, Tag.H4, Tag.H5, Tag.H6);

  private Roles() {}

  static void apply(Dom dom) {
    for (Node element : dom.nodes()) {
      switch (roleOf(element)) {
        case "heading" -> heading(element);
        case "cell", "gridcell" -> cell(element, Tag.TD);
        case "columnheader", "rowheader" -> cell(element, Tag.TH);
        default -> {}
      }
    }
  }

  private static void heading(Node element) {
    if (element.find(inner -> inner.tag().isBlock()) == null) {
      int level = "123456".indexOf((element.attribute("aria-level") + "2").charAt(0));
      element.retag(HEADINGS.get(level < 0 ? 1 : level));
    }
  }

  /** Works outwards, so that a role with no cells in it changes nothing. */
  private static void cell(Node cell, Tag tag) {
    Node row = cell.parent();
    if (row == null || !(row.tag() == Tag.TR || roleOf(row).equals("row"))) {
      return;
    }
    cell.retag(tag);
    row.retag(Tag.TR);
    Node holder = row.parent();
    if (holder != null && roleOf(holder).equals("rowgroup")) {
      holder.retag(Tag.TBODY);
      holder = holder.parent();
    }
    if (holder != null && List.of("table", "grid", "treegrid").contains(roleOf(holder))) {
      holder.retag(Tag.TABLE);
    }
  }

  private static String roleOf(Node element) {
    Tag tag = element.tag();
    boolean plain = tag == Tag.DIV || tag == Tag.SPAN || tag == Tag.P || tag == Tag.CUSTOM;
    return plain && element.hasAttributes() ? element.attribute("role") : "";
  }
}
