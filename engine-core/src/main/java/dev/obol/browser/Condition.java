package dev.obol.browser;

import dev.obol.internal.Json;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Something that an element can be asked to be. All but {@link #that} are tested in the page. */
public final class Condition {
  private final String kind;
  private final @Nullable String name;
  private final @Nullable TextMatch match;
  private final @Nullable Predicate<PageElement> custom;
  private final boolean negated;

  private Condition(
      String kind,
      @Nullable String name,
      @Nullable TextMatch match,
      @Nullable Predicate<PageElement> custom,
      boolean negated) {
    this.kind = kind;
    this.name = name;
    this.match = match;
    this.custom = custom;
    this.negated = negated;
  }

  /** Rendered with some size, and not hidden by a style. It may be outside the viewport. */
  public static Condition displayed() {
    return inPage("displayed", null, null);
  }

  /** Neither disabled nor within an element that has {@code aria-disabled}. */
  public static Condition enabled() {
    return inPage("enabled", null, null);
  }

  /** A ticked checkbox or radio button, or a chosen option or tab. */
  public static Condition selected() {
    return inPage("selected", null, null);
  }

  /** Displayed and enabled. */
  public static Condition clickable() {
    return inPage("clickable", null, null);
  }

  public static Condition hasClass(String name) {
    return inPage("class", name, null);
  }

  public static Condition tag(String name) {
    return inPage("tag", name, null);
  }

  /** Tests the visible text, with white space collapsed. */
  public static Condition text(TextMatch match) {
    return inPage("text", null, match);
  }

  /** Tests what a field holds now. */
  public static Condition value(TextMatch match) {
    return property("value", match);
  }

  /** Tests an attribute. One that is absent matches nothing. */
  public static Condition attribute(String name, TextMatch match) {
    return inPage("attribute", name, match);
  }

  /** Tests a JavaScript property, as a string. */
  public static Condition property(String name, TextMatch match) {
    return inPage("property", name, match);
  }

  /** Tests a computed style. */
  public static Condition css(String name, TextMatch match) {
    return inPage("css", name, match);
  }

  /** Tests with the caller's own code. */
  public static Condition that(Predicate<PageElement> test) {
    return new Condition("as tested", null, null, test, false);
  }

  /** Returns the opposite. */
  public Condition negate() {
    return new Condition(kind, name, match, custom, !negated);
  }

  @Override
  public String toString() {
    return (negated ? "not " : "")
        + kind
        + (name == null ? "" : " " + name)
        + (match == null ? "" : " " + Json.write(match.text()));
  }

  /** Returns those that the page can test, as it takes them. */
  static List<JsonNode> forPage(List<Condition> conditions) {
    return conditions.stream().filter(one -> one.custom == null).map(Condition::json).toList();
  }

  static boolean customOnesHold(List<Condition> conditions, PageElement element) {
    return conditions.stream()
        .allMatch(one -> one.custom == null || one.custom.test(element) != one.negated);
  }

  private static Condition inPage(String kind, @Nullable String name, @Nullable TextMatch match) {
    return new Condition(kind, name, match, null, false);
  }

  private JsonNode json() {
    ObjectNode json = Json.object().put("kind", kind).put("name", name).put("negated", negated);
    return match == null ? json : json.set("match", Json.tree(match));
  }
}
