package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.browser.BrowserPage;
import dev.obol.browser.BrowserPool;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.Condition;
import dev.obol.browser.PageComponent;
import dev.obol.browser.PageElement;
import dev.obol.browser.SavedLogin;
import dev.obol.browser.TextMatch;
import dev.obol.extract.Selector;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The Java API, as an embedder uses it. */
class PageApiTest extends InBrowser {
  private final BrowserSession session = agent.engine.get(BrowserPool.PART).acquire();
  private final BrowserPage page = session.page();

  record Step(
      @Selector("b") String name, @Selector(value = "b", attr = "data-minutes") int minutes) {}

  static final class Row extends PageComponent {
    final Supplier<PageElement> name = part("b");

    Row(PageElement base) {
      super(base);
    }
  }

  static final class Recipe extends PageComponent {
    final Supplier<List<Row>> rows = parts("li", Row::new);

    final Supplier<Row> firstRow = part("#a", Row::new);
    final Supplier<List<PageElement>> late = parts(list -> list.query("u"), element -> element);

    Recipe(PageElement base) {
      super(base);
    }
  }

  @BeforeEach
  void open() {
    site.page(
        "/",
        """
        <ol><li id=a class=step><b data-minutes=3>Boil</b></li> <li class=step><b data-minutes=4>Brew</b></li></ol>
        <b>Outside</b><input onkeydown='this.dataset.keys = (this.dataset.keys ?? ``) + event.key[0]'>""");
    page.navigate(site.url("/"));
  }

  @AfterEach
  void release() {
    session.close();
  }

  @Test
  void elementsAreReadTraversedAndExtracted() {
    PageElement first = page.query("li").first();

    assertThat(first.attributes()).isEqualTo(Map.of("id", "a", "class", "step"));
    assertThat(first.innerHtml()).isEqualTo("<b data-minutes=\"3\">Boil</b>");
    assertThat(first.ancestors()).containsExactly("ol", "body");
    assertThat(first.previousSibling()).isEmpty();
    assertThat(first.nextSibling().orElseThrow().textContent()).isEqualTo("Brew");
    assertThat(first.parent().orElseThrow().children()).startsWith(first).hasSize(2);
    assertThat(page.query("body").single().parent()).isEmpty();
    assertThat(first.fingerprint()).isEqualTo(page.extractor().fingerprint("#a"));
    assertThat(page.extractor().extractAll("li", Step.class))
        .containsExactly(new Step("Boil", 3), new Step("Brew", 4));
  }

  @Test
  void queriesFilterFallBackAndExplainThemselves() {
    assertThat(
            page.query(".old")
                .or("li")
                .where(Condition.text(TextMatch.exact("Brew")))
                .single()
                .text())
        .isEqualTo("Brew");
    assertThat(
            page.query("b").where(Condition.that(b -> b.attribute("data-minutes").isEmpty())).all())
        .extracting(PageElement::text)
        .containsExactly("Outside");
    assertThat(
            page.query("b")
                .where(
                    Condition.text(TextMatch.regex("^B")),
                    Condition.text(TextMatch.word("Bre")).negate())
                .all())
        .hasSize(2);
    assertThat(page.query("li").or("*").where(Condition.tag("input")).union()).hasSize(3);
    assertThatThrownBy(() -> page.query("li").single()).hasMessageContaining("2 elements match");
    assertThatThrownBy(
            () -> page.query("#cart").describedAs("the cart").timeout(Duration.ZERO).first())
        .hasMessageContaining("the cart");
  }

  @Test
  void aComponentFindsItsPartsAgainAfterARedraw() {
    Row row = new Recipe(page.query("ol").single()).rows.get().get(0);
    PageElement old = row.name.get();

    page.evaluate("setTimeout(() => a.innerHTML = '<b>Simmer</b>', 50)");
    old.waitUntilStale(Duration.ofSeconds(60));

    assertThat(row.name.get().text()).isEqualTo("Simmer");
    assertThatThrownBy(old::text).hasMessageContaining("is not on the page");
  }

  @Test
  void componentsNestAndWaitForTheirLists() {
    Recipe recipe = new Recipe(page.query("ol").single());
    Row before = recipe.firstRow.get();
    assertThat(recipe.firstRow.get()).isSameAs(before);

    page.evaluate("setTimeout(() => a.outerHTML = '<li id=a><b>Stir</b><u>now</u>', 50)");

    assertThat(recipe.late.get()).extracting(PageElement::text).containsExactly("now");
    assertThat(recipe.firstRow.get().name.get().text()).isEqualTo("Stir");
  }

  @Test
  void propertiesAndStylesAreReadAndAFormsFieldsHideNothing() {
    page.evaluate(
        "document.body.innerHTML = '<form id=f><select name=children><option>1</select><input name=attributes type=checkbox checked>'");
    PageElement form = page.query("form").single();

    assertThat(form.children()).extracting(PageElement::tag).containsExactly("select", "input");
    assertThat(form.attributes()).isEqualTo(Map.of("id", "f"));
    assertThat(form.query("input").single().property("checked")).contains("true");
    assertThat(form.property("nothing")).isEmpty();
    assertThat(form.css("display")).isEqualTo("block");
    assertThat(form.query("b").timeout(Duration.ZERO).exists()).isFalse();
  }

  @Test
  void cookiesAreListedAndCleared() {
    page.evaluate("document.cookie = 'tea=green'");
    assertThat(session.logins().cookies())
        .extracting(SavedLogin.Cookie::value)
        .containsExactly("green");

    session.logins().clearCookies();

    assertThat(page.evaluate("document.cookie").asString()).isEmpty();
  }

  @Test
  void humanTypingCorrectsItsTypos() {
    page.evaluate(
        "document.querySelector('input').style = 'position:fixed;top:0;left:0;width:60px;height:40px'");
    PageElement field = page.query("input").single();

    page.asHuman(1).clickAt(20, 20);
    page.asHuman(1).type("so", 600, 1);

    assertThat(field.value()).isEqualTo("so");
    assertThat(field.attribute("data-keys")).contains("aBsiBo");
  }
}
