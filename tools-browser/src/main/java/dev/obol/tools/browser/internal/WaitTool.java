package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserPage;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.Condition;
import dev.obol.browser.ElementQuery;
import dev.obol.browser.Readiness;
import dev.obol.browser.TextMatch;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The tool that waits for a page or an element to reach a state. */
public final class WaitTool {
  /** Time beyond the wait itself, to read the page afterwards. */
  private static final int READING_SECONDS = 15;

  private final Sessions sessions;

  enum Until {
    DOM_CONTENT_LOADED,
    LOAD,
    STABLE,
    NETWORK_IDLE,
    NAVIGATION
  }

  enum State {
    VISIBLE,
    HIDDEN,
    ATTACHED,
    DETACHED,
    ENABLED,
    DISABLED,
    SELECTED,
    UNSELECTED,
    CLICKABLE,
    UNCLICKABLE
  }

  enum Subject {
    TEXT,
    VALUE,
    CLASS,
    TAG,
    ID,
    ATTRIBUTE,
    PROPERTY,
    CSS
  }

  record Filter(
      Subject of,
      @Arg("Of the attribute, property or css") @Nullable String name,
      String is,
      @Arg(byDefault = "exact") TextMatch.Mode match,
      @Nullable Boolean ignoreCase,
      @Nullable Boolean not) {
    Filter {
      boolean needsName = of == Subject.ATTRIBUTE || of == Subject.PROPERTY || of == Subject.CSS;
      if (needsName != (name != null)) {
        throw new IllegalArgumentException(
            "A filter has a name if it is of an attribute, property or css, and only then.");
      }
    }
  }

  record Wait(
      @Nullable Until until,
      @Arg(
              value =
                  "Any of: CSS, XPath, @e4, or id=, name=, testid=, text=, link=, partial_link=",
              aliases = {"selector", "ref"},
              min = 1,
              max = 20)
          @Nullable List<String> selectors,
      @Arg("Default visible") @Nullable State state,
      @Arg(max = 20) @Nullable List<Filter> filters,
      @Nullable String text,
      @Nullable String textGone,
      @Arg("Part of the URL; * is a wildcard") @Nullable String url,
      @Arg("JavaScript that must be truthy") @Nullable String script,
      @Arg(value = "Of the HTML", min = 0) @Nullable Integer minLength,
      @Arg(byDefault = "20", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements InSession {
    Wait {
      if (selectors == null && (state != null || filters != null)) {
        throw ObolException.invalid("state and filters are about an element.", "Add selectors.");
      }
    }
  }

  public WaitTool(Sessions sessions) {
    this.sessions = sessions;
  }

  public Tool<?> tool() {
    return InSession.tool("browser_wait", Wait.class)
        .description(
            "Waits for all the given conditions (by default network_idle) and returns what"
                + " changed. Actions already wait for their own results.")
        .traits(Tool.Trait.READ_ONLY)
        .budget(args -> InSession.SNAPSHOT_BUDGET)
        .handler(
            (args, call) -> {
              Duration time = Sessions.secondsOf(args.timeoutSecs());
              double whole = args.timeoutSecs() + READING_SECONDS;
              return sessions.run(args, call, whole, session -> run(args, time, session));
            });
  }

  private static ToolResult run(Wait args, Duration time, BrowserSession session) {
    ObjectNode outcome = Json.object();
    return Reports.of(outcome, session.observe(() -> await(args, time, session.page(), outcome)));
  }

  private static void await(Wait args, Duration time, BrowserPage page, ObjectNode outcome) {
    Deadline end = Deadline.after(time);
    boolean hasCondition =
        Stream.of(
                args.selectors(),
                args.text(),
                args.textGone(),
                args.url(),
                args.script(),
                args.minLength())
            .anyMatch(Objects::nonNull);
    Until until = args.until() == null && !hasCondition ? Until.NETWORK_IDLE : args.until();
    if (until == Until.NAVIGATION) {
      page.waitAtMost(time).forNavigation();
    } else if (until != null) {
      page.waitAtMost(time).until(Readiness.valueOf(until.name()));
    }
    if (args.url() != null) {
      page.waitAtMost(left(end)).forUrl(args.url());
    }
    if (args.minLength() != null) {
      page.waitAtMost(left(end)).forContent(args.minLength());
    }
    if (args.selectors() != null) {
      ElementQuery query = query(args.selectors(), conditions(args), page).timeout(left(end));
      if (args.state() == State.HIDDEN || args.state() == State.DETACHED) {
        query.waitUntilGone();
      } else {
        outcome.put("ref", query.waitUntilFound().ref());
      }
    }
    if (args.text() != null) {
      page.waitAtMost(left(end)).forText(TextMatch.partial(args.text()).ignoringCase());
    }
    if (args.textGone() != null) {
      page.waitAtMost(left(end)).forTextToGo(TextMatch.partial(args.textGone()).ignoringCase());
    }
    if (args.script() != null) {
      page.waitAtMost(left(end)).forScript(args.script());
    }
  }

  /** Rounded up to a tenth of a second, so that an error names the time that was asked for. */
  private static Duration left(Deadline end) {
    return Duration.ofMillis((end.remaining().toMillis() + 99) / 100 * 100);
  }

  private static ElementQuery query(List<String> selectors, Condition[] all, BrowserPage page) {
    List<String> spelled =
        selectors.stream().map(s -> s.replaceFirst("^e?(\\d+)$", "@e$1")).toList();
    ElementQuery query = page.query(spelled.get(0)).where(all);
    for (String other : spelled.subList(1, spelled.size())) {
      query = query.or(other).where(all);
    }
    return query;
  }

  private static Condition[] conditions(Wait args) {
    List<Condition> conditions = new ArrayList<>();
    switch (args.state() == null ? State.VISIBLE : args.state()) {
      case VISIBLE, HIDDEN -> conditions.add(Condition.displayed());
      case ATTACHED, DETACHED -> {}
      case ENABLED -> conditions.add(Condition.enabled());
      case DISABLED -> conditions.add(Condition.enabled().negate());
      case SELECTED -> conditions.add(Condition.selected());
      case UNSELECTED -> conditions.add(Condition.selected().negate());
      case CLICKABLE -> conditions.add(Condition.clickable());
      case UNCLICKABLE -> conditions.add(Condition.clickable().negate());
    }
    if (args.filters() != null) {
      args.filters().forEach(filter -> conditions.add(condition(filter)));
    }
    return conditions.toArray(Condition[]::new);
  }

  private static Condition condition(Filter filter) {
    TextMatch match =
        new TextMatch(filter.is(), filter.match(), Boolean.TRUE.equals(filter.ignoreCase()));
    String name = String.valueOf(filter.name());
    Condition condition =
        switch (filter.of()) {
          case TEXT -> Condition.text(match);
          case VALUE -> Condition.value(match);
          case CLASS ->
              match.mode() == TextMatch.Mode.EXACT && !match.ignoreCase()
                  ? Condition.hasClass(filter.is())
                  : Condition.attribute("class", match);
          case TAG -> Condition.property("localName", match.ignoringCase());
          case ID -> Condition.attribute("id", match);
          case ATTRIBUTE -> Condition.attribute(name, match);
          case PROPERTY -> Condition.property(name, match);
          case CSS -> Condition.css(name, match);
        };
    return Boolean.TRUE.equals(filter.not()) ? condition.negate() : condition;
  }
}
