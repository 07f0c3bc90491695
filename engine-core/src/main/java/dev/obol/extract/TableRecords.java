package dev.obol.extract;

import dev.obol.extract.TableGrid.Row;
import dev.obol.internal.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jsoup.nodes.Element;
import org.jsoup.select.Evaluator;
import org.jsoup.select.QueryParser;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Turns tables into records keyed by their column headings. */
final class TableRecords {
  private static final Evaluator HIDDEN =
      QueryParser.parse("[hidden], [style~=(?i)display\\s*:\\s*none]");
  private static final Evaluator RAISED = QueryParser.parse("sup:matches(^[-+\u2212]?\\d)");

  private final ResultSize size = new ResultSize();

  /** Returns an object with {@code caption}, {@code headers} and {@code rows} for each. */
  ArrayNode read(Collection<Element> tables) {
    ArrayNode all = Json.array();
    tables.stream()
        .map(this::read)
        .filter(table -> !table.path("rows").isEmpty())
        .forEach(all::add);
    return all;
  }

  static boolean isForLayout(Element table) {
    return table.attr("role").matches("presentation|none")
        || (table.selectFirst("> * > tr > td table") != null
            && table.selectFirst("> * > tr > th, > thead, > caption") == null);
  }

  private ObjectNode read(Element table) {
    TableGrid grid = TableGrid.of(table, size);
    List<Row> rows = new ArrayList<>(grid.rows());
    rows.removeIf(row -> row.cells().stream().allMatch(cell -> text(cell).isEmpty()));
    String caption = table.select("> caption").text();
    if (rows.size() > 1 && isBanner(rows.get(0), grid.width())) {
      caption = (caption + " " + text(rows.remove(0).cell(0))).strip();
    }
    int headings = 0;
    while (headings < rows.size()
        && isHeading(rows.get(headings), headings == 0)
        && !isBanner(
            rows.get(headings),
            headings == 0 ? grid.width() : Math.min(grid.width(), rows.get(0).cells().size()))) {
      headings++;
    }
    if (headings == rows.size() && table.selectFirst("> thead") == null) {
      headings = Math.min(headings, 1);
    }
    List<Row> headingRows = rows.subList(0, headings);
    List<String> names = names(headingRows, grid.width());
    ObjectNode result = Json.object();
    if (!caption.isEmpty()) {
      result.put("caption", caption);
    }
    names.forEach(result.putArray("headers")::add);
    ArrayNode records = result.putArray("rows");
    for (Row row : rows.subList(headings, rows.size())) {
      if (!repeatsHeading(row, headingRows)) {
        records.add(record(row, names));
      }
    }
    return result;
  }

  private ObjectNode record(Row row, List<String> names) {
    ObjectNode record = Json.object();
    for (int column = 0; column < names.size(); column++) {
      String text = text(row.cell(column));
      size.add(names.get(column).length() + text.length());
      record.put(names.get(column), text);
    }
    return record;
  }

  private static List<String> names(List<Row> headings, int width) {
    Set<String> names = new LinkedHashSet<>();
    for (int column = 0; column < width; column++) {
      Set<String> parts = new LinkedHashSet<>();
      for (Row heading : headings) {
        parts.add(text(heading.cell(column)));
      }
      parts.remove("");
      names.add(
          unused(parts.isEmpty() ? "column_" + (column + 1) : String.join(" / ", parts), names));
    }
    return List.copyOf(names);
  }

  /** Returns {@code name}, or else the first of name_2, name_3 and so on that is free. */
  static String unused(String name, Collection<String> taken) {
    String free = name;
    for (int n = 2; taken.contains(free); n++) {
      free = name + "_" + n;
    }
    return free;
  }

  private static boolean isBanner(Row row, int width) {
    return width > 1 && row.cell(0) != null && Objects.equals(row.cell(0), row.cell(width - 1));
  }

  private static boolean isHeading(Row row, boolean isFirst) {
    List<Element> filled = row.tr().children().stream().filter(Element::hasText).toList();
    // A th beside empty cells labels its row, not a column.
    boolean labelsRow =
        filled.size() == 1
            && row.tr().childrenSize() > 1
            && filled.get(0).elementSiblingIndex() == 0;
    return Objects.requireNonNull(row.tr().parent()).nameIs("thead")
        || (!labelsRow
            && filled.stream()
                .allMatch(
                    cell ->
                        cell.nameIs("th")
                            || (isFirst && cell.select("b, strong").text().equals(cell.text()))));
  }

  private static boolean repeatsHeading(Row row, List<Row> headings) {
    return row.tr().selectFirst("> td") == null
        && headings.stream().anyMatch(heading -> heading.tr().text().equals(row.tr().text()));
  }

  /** A cell that holds only an icon says what its image says. */
  private static String text(@Nullable Element cell) {
    if (cell == null) {
      return "";
    }
    String text = asShown(cell).text();
    return text.isEmpty()
        ? String.join(" ", cell.select("img[alt]").eachAttr("alt")).strip()
        : text;
  }

  /**
   * Without hidden sort keys, and with a mark before a raised number, since neither is part of the
   * value.
   */
  private static Element asShown(Element cell) {
    if (cell.childrenSize() == 0
        || (cell.selectFirst(HIDDEN) == null && cell.selectFirst(RAISED) == null)) {
      return cell;
    }
    Element shown = new Element("div");
    cell.childNodes().forEach(child -> shown.appendChild(child.clone()));
    shown.select(HIDDEN).remove();
    shown.select(RAISED).forEach(raised -> raised.prependText("^"));
    return shown.hasText() ? shown : cell;
  }
}
