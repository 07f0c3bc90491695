package dev.obol.browser;

import dev.obol.browser.internal.Actions;
import dev.obol.browser.internal.Contents;
import dev.obol.browser.internal.Elements;
import dev.obol.browser.internal.Evaluation;
import dev.obol.browser.internal.Input;
import dev.obol.browser.internal.Polling;
import dev.obol.browser.internal.Session;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.extract.ElementFingerprint;
import dev.obol.internal.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One live element. It holds nothing in the browser, and needs no closing. Once the element has
 * left the page, every method throws {@code stale_ref}. An action on an element that stays hidden,
 * disabled or covered throws {@code invalid_argument} naming the obstacle.
 */
public final class PageElement {

  private final Session session;
  private final int ref;
  private final Elements elements;
  private final Actions actions;

  PageElement(Session session, int ref) {
    this.session = session;
    this.ref = ref;
    this.elements = new Elements(session);
    this.actions = new Actions(session);
  }

  /** Returns the reference that snapshots show for it, such as {@code @e4}. */
  public String ref() {
    return "@e" + ref;
  }

  public String tag() {
    return read("tag").asString();
  }

  /** Returns the text that a reader sees, with white space collapsed. */
  public String text() {
    return read("visibleText").asString();
  }

  /** Returns the DOM's {@code textContent}, with that of open shadow roots. */
  public String textContent() {
    return read("text").asString();
  }

  /** Returns what a field holds now. */
  public String value() {
    return read("value").asString();
  }

  /** Returns its HTML, with shadow roots written as in {@link BrowserPage#html}. */
  public String outerHtml() {
    return read("outerHtml").asString();
  }

  public String innerHtml() {
    return read("innerHtml").asString();
  }

  public Map<String, String> attributes() {
    return attributesIn(read("attributes"));
  }

  public Optional<String> attribute(String name) {
    return Optional.ofNullable(attributes().get(name));
  }

  /** Returns a JavaScript property as a string, such as {@code checked}, unless it is null. */
  public Optional<String> property(String name) {
    return Optional.of(elements.read(ref, "property", name))
        .filter(JsonNode::isString)
        .map(JsonNode::asString);
  }

  /** Returns a computed style, or an empty string for a name that is none. */
  public String css(String name) {
    return elements.read(ref, "css", name).asString();
  }

  /** Returns the URL that its relative links start from. */
  public String baseUrl() {
    return read("baseUrl").asString();
  }

  /** As {@link BrowserPage#evaluate}, in this element's frame. A function is given the element. */
  public JsonNode evaluate(String script) {
    return new Evaluation(session).on(ref, script);
  }

  /** Returns the tags above it, from its parent to {@code body}. */
  public List<String> ancestors() {
    return read("ancestors").valueStream().map(JsonNode::asString).toList();
  }

  /** Returns its structure, for {@link BrowserPage#findSimilar}. */
  public ElementFingerprint fingerprint() {
    Map<String, String> attributes = attributes();
    String classes = attributes.getOrDefault("class", "").strip();
    return new ElementFingerprint(
        tag(),
        classes.isEmpty() ? List.of() : List.of(classes.split("\\s+", -1)),
        List.copyOf(attributes.keySet()),
        ancestors().size());
  }

  /** Returns the parent, which {@code body} does not have. */
  public Optional<PageElement> parent() {
    return relative("parent");
  }

  /** Returns the next element, passing over text and comments. */
  public Optional<PageElement> nextSibling() {
    return relative("next");
  }

  public Optional<PageElement> previousSibling() {
    return relative("previous");
  }

  public List<PageElement> children() {
    return Elements.numbers(read("children")).stream()
        .map(child -> new PageElement(session, child))
        .toList();
  }

  /** Starts a search below this element. */
  public ElementQuery query(String selector) {
    return ElementQuery.of(session, ref, selector);
  }

  /** Returns whether it meets every condition now. */
  public boolean is(Condition... conditions) {
    List<Condition> all = List.of(conditions);
    return elements.meets(ref, Condition.forPage(all)) && Condition.customOnesHold(all, this);
  }

  /** Returns whether it has left the page. */
  public boolean isStale() {
    try {
      return !is();
    } catch (ObolException e) {
      if (e.code() == ErrorCode.STALE_REF) {
        return true;
      }
      throw e;
    }
  }

  /** Waits until it meets every condition, or throws {@code timeout}. */
  public void waitUntil(Duration timeout, Condition... conditions) {
    String what = "for " + ref() + " to be " + List.of(conditions);
    Polling.until(session, timeout, what, () -> is(conditions));
  }

  /** Waits until it has left the page, or throws {@code timeout}. */
  public void waitUntilStale(Duration timeout) {
    Polling.until(session, timeout, "for " + ref() + " to go", this::isStale);
  }

  /** Scrolls to it, and returns a PNG of its box. */
  public Screenshot screenshot() {
    return Screenshot.ofPng(new Contents(session).screenshot(ref));
  }

  /** Scrolls to it, clicks it, and returns once the page has reacted. */
  public void click() {
    click(Click.LEFT);
  }

  public void click(Click click) {
    actions.click(ref, click);
  }

  public void hover() {
    actions.hover(ref);
  }

  /**
   * Replaces a field's text, chooses a select's option or a group's radio button, or ticks a
   * checkbox for {@code true}.
   */
  public void fill(String text) {
    new FieldFiller(session, ref).fill(text);
  }

  /** Makes snapshots mask this field's value, as they do a password's. */
  public void conceal() {
    read("conceal");
  }

  /** Returns the host of the page or frame that it is in. */
  public Optional<String> host() {
    return Optional.ofNullable(HttpUrl.parse(elements.documentUrl(ref))).map(HttpUrl::host);
  }

  /** Clicks it, waits for the download that follows, and returns its file in the workspace. */
  public Path download() {
    return actions.download(ref);
  }

  /** Focuses it and presses a key or a chord. */
  public void press(String keys) {
    focus();
    new Input(session).press(keys);
  }

  /** Chooses a select's options by label or value. */
  public void select(List<String> options) {
    actions.select(ref, options);
  }

  /** Clicks a checkbox, radio button or switch unless it is in that state already. */
  public void setChecked(boolean checked) {
    new FieldFiller(session, ref).setChecked(checked);
  }

  /** Gives files to a file input, or to the chooser that a click on this element opens. */
  public void upload(List<Path> files) {
    actions.upload(ref, files);
  }

  public void focus() {
    actions.focus(ref);
  }

  public void blur() {
    actions.perform(ref, "read", Json.object().put("what", "blur"));
  }

  /** Drags it onto another element, with real mouse events. */
  public void dragTo(PageElement target) {
    actions.drag(ref, target.ref);
  }

  /** Drags it by a distance in CSS pixels, as for the handle of a slider. */
  public void dragBy(double right, double down) {
    actions.dragBy(ref, right, down);
  }

  public void scrollIntoView() {
    actions.perform(ref, "read", Json.object().put("what", "reveal"));
  }

  /** Scrolls it, or the nearest pane around it that can be scrolled. */
  public void scrollBy(double right, double down) {
    actions.perform(ref, "scroll", Json.object().put("x", right).put("y", down));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PageElement that && that.session.equals(session) && that.ref == ref;
  }

  @Override
  public int hashCode() {
    return ref;
  }

  @Override
  public String toString() {
    return ref();
  }

  int number() {
    return ref;
  }

  static Map<String, String> attributesIn(JsonNode object) {
    Map<String, String> attributes = new LinkedHashMap<>();
    object.properties().forEach(one -> attributes.put(one.getKey(), one.getValue().asString()));
    return attributes;
  }

  private JsonNode read(String what) {
    return elements.read(ref, what);
  }

  private Optional<PageElement> relative(String which) {
    return Optional.of(read(which))
        .filter(JsonNode::isNumber)
        .map(number -> new PageElement(session, number.asInt()));
  }
}
