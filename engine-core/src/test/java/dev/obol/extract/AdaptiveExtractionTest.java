package dev.obol.extract;

import static dev.obol.extract.ExtractorTest.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.internal.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

/** Proposing schemas, and relocating their fields. */
class AdaptiveExtractionTest {
  private static final List<String> KITCHEN = List.of("Red kettle", "Tea pot", "Blue mug", "Tray");
  private static final List<String> GARDEN = List.of("Long spade", "Hose", "Seed tray", "Gloves");
  private static final String CARD =
      """
      <div class="card item-%2$d"><img src="/%2$d.png"><h3><a href="/p/%2$d">%1$s</a></h3>
      <span class="cost">$%2$d.50</span><span class="maker">Maker of %1$s</span>
      <ul class="tags"><li>new<li>t%2$d</ul><button>Add to cart</button></div>""";
  private static final Schema CARDS =
      schema(
          "{'name':'h3','price':{'selector':'.cost','type':'number'},'link':'.//a/@href','by':'.maker'}");

  @Test
  void proposesTheCardsOfAGridAndNotItsRowsOrTheMenu() {
    SchemaProposal proposal = page(CARD, KITCHEN).propose("");
    assertThat(proposal.rootSelector()).isEqualTo("div.card");
    assertThat(records(page(CARD, GARDEN), proposal))
        .hasSize(4)
        .first()
        .hasToString(
            """
            {"image":"https://example.com/20.png","title":"Long spade","url":"https://example.com/p/20",\
            "price":"$20.50","maker":"Maker of Long spade","tags":["new","t20"]}""");
  }

  @Test
  void proposesTheColumnsOfATable() {
    Extractor page =
        Extractor.of(
            "<table><tr><th>City<th>People<tr><td>Oslo<td>7<tr><td>Rome<td>28</table>", "");
    assertThat(records(page, page.propose("")))
        .hasToString(
            "[{\"city\":\"Oslo\",\"people\":\"7\"}, {\"city\":\"Rome\",\"people\":\"28\"}]");
    assertThatThrownBy(() -> Extractor.of("<p>Alone", "").propose(""))
        .hasMessageContaining("no repeated");
  }

  @Test
  void proposesFromTheValuesOfOneRecord() {
    SchemaProposal proposal =
        page(CARD, KITCHEN)
            .propose(
                examples("{'n':'tea POT','p':11.5,'u':'https://example.com/p/11','t':['new']}"));
    assertThat(records(page(CARD, GARDEN), proposal))
        .hasSize(4)
        .last()
        .hasToString(
            "{\"n\":\"Gloves\",\"p\":23.50,\"u\":\"https://example.com/p/23\",\"t\":[\"new\",\"t23\"]}");
    assertThatThrownBy(() -> page(CARD, KITCHEN).propose(examples("{'n':'Sofa'}")))
        .hasMessageContaining("\"Sofa\", is not in the page");
  }

  @Test
  void examplesFromAPageOfOneRecordGiveNoRoot() {
    Extractor page =
        Extractor.of("<div><h1>Mug</h1><p>By Ann</p></div><div><p>Legal</p></div>", "");
    SchemaProposal proposal = page.propose(examples("{'name':'Mug','by':'Ann'}"));
    assertThat(records(page, proposal)).hasToString("[{\"name\":\"Mug\",\"by\":\"By Ann\"}]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"cost>amount", "card>tile,cost>amount,maker>brand", "h3>h4,card>product-card"})
  void relocatesAfterARenamingThoughTheRecordsAreNewToo(String renamings) {
    String changed = CARD;
    for (String renaming : renamings.split(",", -1)) {
      changed = changed.replace(renaming.split(">", -1)[0], renaming.split(">", -1)[1]);
    }
    Extractor page = page(changed, GARDEN);
    Relocation moved = page.relocate(".card", CARDS, layout()).orElseThrow();
    assertThat(moved.moves()).hasSize(renamings.split(",", -1).length);
    assertThat(page.extract(moved.rootSelector(), moved.schema()).records())
        .isEqualTo(page(CARD, GARDEN).extract(".card", CARDS).records());
  }

  @Test
  void relocatesAfterARedesignByTheValuesItSaw() {
    Extractor page =
        page(
            "<article><p>$%2$d.50</p><p>Maker of %1$s</p><a href='/p/%2$d'><b>%1$s</b></a></article>",
            KITCHEN);
    Relocation moved = page.relocate(".card", CARDS, layout()).orElseThrow();
    assertThat(page.extract(moved.rootSelector(), moved.schema()).records())
        .isEqualTo(page(CARD, KITCHEN).extract(".card", CARDS).records());
  }

  @Test
  void inventsNothingWhenTheDataIsGone() {
    assertThat(page(CARD, KITCHEN).relocate(".card", CARDS, layout())).isEmpty();
    assertThat(page("<p>No results</p>", GARDEN).relocate(".card", CARDS, layout())).isEmpty();
    String withoutMaker = CARD.replaceFirst("<span class=\"maker.*", "");
    assertThat(page(withoutMaker, GARDEN).relocate(".card", CARDS, layout())).isEmpty();
    assertThatThrownBy(() -> page(CARD, GARDEN).relocate(".card", CARDS, "{\"version\":2}"))
        .hasMessageContaining("newer Obol");
  }

  @Test
  void relocatesByALayoutOfFormatOne() throws IOException {
    try (InputStream stored = getClass().getResourceAsStream("/stored/layout-1.json")) {
      Extractor page = page(CARD.replace("cost", "amount"), GARDEN);
      Relocation moved =
          page.relocate(".card", CARDS, new String(stored.readAllBytes(), UTF_8)).orElseThrow();
      assertThat(moved.moves()).extracting(Relocation.Move::to).containsExactly("span.amount");
    }
  }

  private static String layout() {
    String layout = page(CARD, KITCHEN).layout(".card", CARDS).orElseThrow();
    assertThat(layout).doesNotContain("kettle");
    return layout;
  }

  private static Extractor page(String card, List<String> names) {
    List<String> cards =
        names.stream()
            .map(
                name ->
                    card.formatted(name, (names.equals(GARDEN) ? 20 : 10) + names.indexOf(name)))
            .toList();
    String menu =
        "abcdefghijklmnop"
            .chars()
            .mapToObj(c -> "<li><a href=/%c>Department %c</a>".formatted(c, c))
            .collect(Collectors.joining());
    return Extractor.of(
        "<nav><ul>%s</ul></nav><main><div class=row>%s%s</div><div class=row>%s%s</div></main>"
            .formatted(menu, cards.get(0), cards.get(1), cards.get(2), cards.get(3)),
        "https://example.com/");
  }

  private static ObjectNode examples(String json) {
    return Json.parse(json.replace('\'', '"'), "Examples").asObject();
  }

  private static List<ObjectNode> records(Extractor page, SchemaProposal proposal) {
    return page.extract(proposal.rootSelector(), Schema.parse(proposal.schema()))
        .orThrow()
        .records();
  }
}
