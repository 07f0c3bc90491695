package dev.obol.tools.browser.internal;

import dev.obol.browser.Click;
import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.tool.Arg;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One step of {@code browser_act}. It is checked when it is bound, so before any step runs. */
record Step(
    @Arg(aliases = "type") String action,
    @Arg(aliases = {"ref_id", "from_ref"}) @Nullable String ref,
    @Arg(aliases = {"from", "from_selector"}) @Nullable String selector,
    @Arg(aliases = {"value", "key", "url", "path", "file_path", "prompt_text", "direction"})
        @Nullable String text,
    @Arg(aliases = {"files", "paths", "options"}) @Nullable List<String> values,
    @Arg(aliases = "width") @Nullable Double x,
    @Arg(aliases = {"height", "pixels", "amount"}) @Nullable Double y,
    @Arg(aliases = {"to_ref", "to_selector"}) @Nullable String to,
    @Arg(
            aliases = {"hold_ms", "timeout_ms"},
            min = 0,
            max = 600_000)
        @Nullable Integer ms,
    @Arg(aliases = "device_scale_factor", min = 1, max = 5) @Nullable Double scale,
    @Nullable Boolean mobile,
    @Nullable Boolean accept,
    @Nullable List<Click.Modifier> modifiers) {

  /** What a step does, and the arguments it takes: e for an element, and the others' initials. */
  enum Action {
    CLICK("e|xy"),
    DOUBLE_CLICK("e|xy"),
    RIGHT_CLICK("e|xy"),
    MIDDLE_CLICK("e|xy"),
    HOLD("e|em|xy|xym"),
    CLICK_ALL("e"),
    HOVER("e|xy"),
    FOCUS("e"),
    BLUR("e"),
    CHECK("e"),
    UNCHECK("e"),
    CLEAR("e"),
    FILL("et"),
    TYPE("t|et"),
    PRESS("t|et"),
    SELECT("et|ev"),
    UPLOAD("et|ev"),
    DOWNLOAD("e"),
    DRAG("eo|exy|ex|ey"),
    SCROLL("y|x|xy|t|ty|e|ey|ex|exy|et|ety"),
    SCROLL_X("x|y"),
    SCROLL_TO("e|xy|y"),
    NAVIGATE("t"),
    BACK(""),
    FORWARD(""),
    RELOAD(""),
    VIEWPORT("xy|xys"),
    DIALOG("|a|t|ta"),
    PDF("t"),
    WAIT("e|t|m|em|tm");

    private final String forms;

    Action(String forms) {
      this.forms = forms;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    boolean isOneClick() {
      return this == HOLD || name().endsWith("CLICK");
    }
  }

  static final String SECRET = "${env:";

  private static final Map<String, Action> OTHER_NAMES =
      Map.ofEntries(
          Map.entry("clickat", Action.CLICK),
          Map.entry("dblclick", Action.DOUBLE_CLICK),
          Map.entry("clickandhold", Action.HOLD),
          Map.entry("clickandholdat", Action.HOLD),
          Map.entry("typetext", Action.TYPE),
          Map.entry("presskey", Action.PRESS),
          Map.entry("scrolly", Action.SCROLL),
          Map.entry("scrolltopoint", Action.SCROLL_TO),
          Map.entry("goto", Action.NAVIGATE),
          Map.entry("goback", Action.BACK),
          Map.entry("goforward", Action.FORWARD),
          Map.entry("setviewport", Action.VIEWPORT),
          Map.entry("waitforselector", Action.WAIT));

  private static final Map<Character, String> ARGUMENTS =
      Map.of(
          'e',
          "an element (ref or selector)",
          't',
          "text",
          'v',
          "values",
          'x',
          "x",
          'y',
          "y",
          'o',
          "to",
          'm',
          "ms",
          's',
          "scale or mobile",
          'a',
          "accept");

  Step {
    Action kind = named(action);
    if (Targets.isGiven(ref) && Targets.isGiven(selector)) {
      Targets.requireOne(ref, selector);
    }
    String given =
        (Targets.isGiven(ref) || Targets.isGiven(selector) ? "e" : "")
            + (text == null ? "" : "t")
            + (values == null ? "" : "v")
            + (x == null ? "" : "x")
            + (y == null ? "" : "y")
            + (to == null ? "" : "o")
            + (ms == null ? "" : "m")
            + (scale == null && mobile == null ? "" : "s")
            + (accept == null ? "" : "a");
    requireForm(kind, given);
    if (modifiers != null && !kind.isOneClick()) {
      throw ObolException.invalid(
          "The action " + kind.label() + " takes no modifiers. No step was run.",
          "Only a click does. For keys, write a chord such as Control+a.");
    }
    // Keys go wherever the focus is, which may be a frame of another site.
    if (kind == Action.TYPE && text != null && text.contains(SECRET)) {
      throw ObolException.invalid(
          "The action type does not expand secrets. No step was run.",
          "Use fill, which checks the field's site.");
    }
    if (kind == Action.SCROLL && text != null) {
      var unused = Direction.named(text);
    }
  }

  Action kind() {
    return named(action);
  }

  boolean hasElement() {
    return Targets.isGiven(ref) || Targets.isGiven(selector);
  }

  /** Names the step in a result. Its text is left out, since that may be a password. */
  String label() {
    String target = Targets.isGiven(ref) ? ref : selector;
    return kind().label() + (target == null ? "" : " " + Spelling.shorten(target, 80));
  }

  private static void requireForm(Action kind, String given) {
    List<String> forms = List.of(kind.forms.split("\\|", -1));
    if (forms.contains(given)) {
      return;
    }
    String fault =
        forms.stream()
            .filter(form -> without(given, form).isEmpty())
            .findFirst()
            .map(fuller -> " lacks " + spelled(without(fuller, given)))
            .orElse(" cannot be given " + spelled(given));
    throw ObolException.invalid(
        "The action " + kind.label() + fault + ". No step was run.",
        "Give it " + String.join("; or ", forms.stream().map(Step::spelled).toList()) + ".");
  }

  private static String without(String form, String other) {
    return other.isEmpty() ? form : form.replaceAll("[" + other + "]", "");
  }

  private static Action named(String action) {
    String folded = Spelling.fold(action);
    for (Action known : Action.values()) {
      if (Spelling.fold(known.name()).equals(folded)) {
        return known;
      }
    }
    Action other = OTHER_NAMES.get(folded);
    if (other == null) {
      List<String> names = Arrays.stream(Action.values()).map(Action::label).toList();
      throw ObolException.invalid(
          "There is no action " + Spelling.shorten(action, 40) + ". No step was run.",
          "Did you mean "
              + Spelling.nearest(action, names).orElse("")
              + "? They are "
              + names
              + ".");
    }
    return other;
  }

  private static String spelled(String form) {
    List<String> names = form.chars().mapToObj(initial -> ARGUMENTS.get((char) initial)).toList();
    return form.isEmpty() ? "nothing" : String.join(" and ", names);
  }
}
