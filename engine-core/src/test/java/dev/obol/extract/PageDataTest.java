package dev.obol.extract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Tables and metadata, which need no schema. */
class PageDataTest {
  @Test
  void expandsMergedCellsAndJoinsStackedHeadings() {
    assertThat(
            tables(
                """
                <table><caption>Teas</caption>
                <tfoot><tr><td colspan=99>All in euros</tfoot>
                <thead><tr><th rowspan=2>Tea<th colspan=2>Price<tr><th>Net<th>Gross</thead>
                <tr><th rowspan=0>Green<td>1<td>2<tr><td><img alt=free><tr><td> <td></table>"""))
        .isEqualTo(
            "[{'caption':'Teas','headers':['Tea','Price / Net','Price / Gross'],'rows':["
                + "{'Tea':'Green','Price / Net':'1','Price / Gross':'2'},"
                + "{'Tea':'Green','Price / Net':'free','Price / Gross':''},"
                + "{'Tea':'Green','Price / Net':'','Price / Gross':''},"
                + "{'Tea':'All in euros','Price / Net':'All in euros','Price / Gross':'All in euros'}]}]");
  }

  @Test
  void findsHeadingsThatAreOnlyBoldAndNamesTheRest() {
    assertThat(
            tables(
                """
                <table><tr><td><table><tr><td colspan=3>Title<tr><td><td><b>A</b><td><b>A</b>
                <tr><td>1<td>2<td>3</table></table>
                <table><tr><th>Weight<td>2 kg</table>"""))
        .isEqualTo(
            "[{'caption':'Title','headers':['column_1','A','A_2'],'rows':[{'column_1':'1','A':'2','A_2':'3'}]},"
                + "{'headers':['column_1','column_2'],'rows':[{'column_1':'Weight','column_2':'2 kg'}]}]");
  }

  @Test
  void refusesATableThatExpandsWithoutBound() {
    String html = "<table><tr>" + "<td colspan=1000 rowspan=0>x".repeat(50) + "<tr>".repeat(5000);
    assertThatThrownBy(() -> tables(html)).hasMessageContaining("larger than");
  }

  @Property(seed = "1", tries = 100)
  void everyRowHasEveryColumnAndNoCellIsLost(
      @ForAll @Size(min = 2, max = 20) List<@IntRange(max = 3) Integer> spans) {
    StringBuilder html = new StringBuilder("<table><tr><th>h<tr>");
    for (int i = 1; i < spans.size(); i++) {
      html.append(i % 4 == 0 ? "<tr>" : "")
          .append("<td colspan=%d rowspan=%d>c%d.".formatted(spans.get(i - 1), spans.get(i), i));
    }
    JsonNode table = Extractor.of(html.toString(), "").tables("").get(0);
    assertThat(table.get("rows")).allMatch(row -> row.size() == table.get("headers").size());
    for (int i = 1; i < spans.size(); i++) {
      assertThat(table.toString()).contains("c" + i + ".");
    }
  }

  @Test
  void readsJsonLdOpenGraphAndMicrodata() {
    String html =
        """
        <html lang=en><title>Mug</title><link rel=canonical href=/mug>
        <meta property=og:title content="A mug"><meta property=og:image content=a.png>
        <meta property=og:image content=b.png><meta name=twitter:card content=summary>
        <meta name=author content=Ann>
        <script type="application/ld+json">/*<![CDATA[*/ [{"@type":"Product","price":1.50,},{"n":"two
        lines"}] /*]]>*/</script>
        <script type="application/ld+json">{&quot;a&quot;:1}</script>
        <script type="application/ld+json">{"broken</script>
        <div itemscope itemtype="https://schema.org/Product" itemref=more><b itemprop=name>Mug</b>
          <p itemprop=offers itemscope><meta itemprop=price content=4><a itemprop=url href=buy>Buy</a></p></div>
        <p id=more><i itemprop=color>red</i><i itemprop=color>blue</i></p>""";
    JsonNode data = Extractor.of(html, "https://example.com/a/").metadata();
    assertThat(quoted(data.get("json_ld")))
        .isEqualTo("[{'@type':'Product','price':1.50},{'n':'two\\nlines'},{'a':1}]");
    assertThat(quoted(data.get("open_graph")))
        .isEqualTo("{'title':'A mug','image':['a.png','b.png']}");
    assertThat(quoted(data.get("microdata")))
        .isEqualTo(
            "[{'@type':'https://schema.org/Product','name':'Mug',"
                + "'offers':{'price':'4','url':'https://example.com/a/buy'},'color':['red','blue']}]");
    assertThat(quoted(data))
        .contains("'canonical':'https://example.com/mug'", "'card':'summary'", "'author':'Ann'");
    assertThat(data.get("warnings")).hasSize(1);
  }

  @Test
  void anItemThatRefersToItselfEnds() {
    String html =
        "<p itemscope itemref=a></p><div id=a><p itemprop=self itemscope itemref=a></p></div>";
    assertThat(quoted(Extractor.of(html, "").metadata().get("microdata")))
        .isEqualTo("[{'self':{'self':{}}}]");
  }

  private static String tables(String html) {
    return quoted(Extractor.of(html, "").tables(""));
  }

  private static String quoted(JsonNode json) {
    return json.toString().replace('"', '\'');
  }

  @Test
  void aCellReadsAsItIsShownAndASectionRowIsNoHeading() {
    assertThat(
            tables(
                """
                <table><tr><th>A<th>B<tr><th colspan=2>Part
                <tr><td><span style="display: none">000</span>3<td>10<sup>3</sup><td><i hidden>x</i></table>"""))
        .contains("'headers':['A','B','column_3']", "{'A':'3','B':'10^3','column_3':'x'}");
  }
}
