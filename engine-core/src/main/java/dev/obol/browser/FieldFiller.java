package dev.obol.browser;

import dev.obol.browser.internal.Actions;
import dev.obol.browser.internal.Elements;
import dev.obol.browser.internal.Session;
import dev.obol.error.ObolException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Gives a value to a form control of any kind. */
final class FieldFiller {
  private static final Set<String> YES = Set.of("true", "yes", "on", "1", "checked");
  private static final Set<String> NO = Set.of("false", "no", "off", "0", "unchecked", "");

  private final Session session;
  private final int ref;
  private final PageElement field;

  FieldFiller(Session session, int ref) {
    this.session = session;
    this.ref = ref;
    this.field = new PageElement(session, ref);
  }

  void fill(String text) {
    switch (kind()) {
      case "select" -> field.select(List.of(text));
      case "file" ->
          throw ObolException.invalid(field + " is a file input.", "Use the upload action.");
      case "checkbox" -> choose(text);
      default -> new Actions(session).fill(ref, text);
    }
  }

  void setChecked(boolean checked) {
    if (!kind().equals("checkbox")) {
      throw ObolException.invalid(field + " is not a checkbox or radio button.", "Click it.");
    }
    if (field.is(Condition.selected()) != checked) {
      field.click();
      if (!field.isStale() && field.is(Condition.selected()) != checked) {
        throw ObolException.invalid(
            field + " was clicked, but did not change.",
            "A radio button is cleared by choosing another of its group.");
      }
    }
  }

  private void choose(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    Optional<Integer> radio = new Elements(session).radioNamed(ref, text);
    if (radio.isPresent()) {
      new FieldFiller(session, radio.get()).setChecked(true);
    } else if (YES.contains(word) || NO.contains(word)) {
      setChecked(YES.contains(word));
    } else {
      throw ObolException.invalid(
          field + " is ticked, not typed in.",
          "Give true or false, or the label of a radio button in its group.");
    }
  }

  private String kind() {
    return new Elements(session).read(ref, "control").asString();
  }
}
