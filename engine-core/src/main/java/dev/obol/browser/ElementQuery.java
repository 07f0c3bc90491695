package dev.obol.browser;

import dev.obol.browser.internal.Elements;
import dev.obol.browser.internal.Polling;
import dev.obol.browser.internal.Session;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search that waits for its elements, 20 s unless told otherwise, and looks at least every 100
 * ms. Immutable.
 *
 * <p>A selector is CSS; XPath if it starts like a path; a reference such as {@code @e4}; or one of
 * {@code id=}, {@code name=}, {@code tag=}, {@code class=}, {@code testid=}, {@code text=}, {@code
 * link=}, {@code partial_link=}, {@code xpath=} and {@code css=} with its value.
 *
 * <pre>{@code
 * page.query(".buy").where(Condition.clickable()).or("text=Add to cart").first().click();
 * }</pre>
 */
public final class ElementQuery {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(20);
  private static final int MAX_MATCHES = 10_000;

  private final Session session;
  private final @Nullable Integer scope;
  private final List<Branch> branches;
  private final Duration timeout;
  private final @Nullable String description;

  private record Branch(String selector, List<Condition> conditions) {
    @Override
    public String toString() {
      return Spelling.shorten(selector, 200) + (conditions.isEmpty() ? "" : " " + conditions);
    }
  }

  private ElementQuery(
      Session session,
      @Nullable Integer scope,
      List<Branch> branches,
      Duration timeout,
      @Nullable String description) {
    this.session = session;
    this.scope = scope;
    this.branches = branches;
    this.timeout = timeout;
    this.description = description;
  }

  static ElementQuery of(Session session, @Nullable Integer scope, String selector) {
    return new ElementQuery(session, scope, List.of(), USUAL_TIMEOUT, null).or(selector);
  }

  /** Adds a selector to try when those before it match nothing. */
  public ElementQuery or(String selector) {
    List<Branch> more = new ArrayList<>(branches);
    more.add(new Branch(selector.strip(), List.of()));
    return new ElementQuery(session, scope, more, timeout, description);
  }

  /** Narrows the last selector to the elements that meet every condition. */
  public ElementQuery where(Condition... conditions) {
    List<Branch> narrowed = new ArrayList<>(branches);
    Branch last = narrowed.remove(narrowed.size() - 1);
    narrowed.add(
        new Branch(
            last.selector(),
            Stream.concat(last.conditions().stream(), Stream.of(conditions)).toList()));
    return new ElementQuery(session, scope, narrowed, timeout, description);
  }

  /** Sets how long to wait. With zero the page is searched once. */
  public ElementQuery timeout(Duration time) {
    return new ElementQuery(session, scope, branches, time, description);
  }

  /** Names what is sought, for error messages. */
  public ElementQuery describedAs(String name) {
    return new ElementQuery(session, scope, branches, timeout, name);
  }

  /** Returns the first match, or throws {@code not_found}. */
  public PageElement first() {
    return optional().orElseThrow(this::notFound);
  }

  /** Returns the only match, or throws {@code not_found} or {@code invalid_argument}. */
  public PageElement single() {
    List<PageElement> found = all();
    if (found.size() > 1) {
      throw ObolException.invalid(
          found.size() + " elements match " + this + ".",
          "Narrow the selector, or take the first.");
    }
    return found.stream().findFirst().orElseThrow(this::notFound);
  }

  /** Returns whether anything matches before time is up. */
  public boolean exists() {
    return optional().isPresent();
  }

  /** Returns the first match, or nothing once time is up. */
  public Optional<PageElement> optional() {
    return await(false).stream().findFirst();
  }

  /** Returns up to 10,000 matches of the first selector that has any; none once time is up. */
  public List<PageElement> all() {
    return await(false);
  }

  /** As {@link #all}, with the matches of every selector. */
  public List<PageElement> union() {
    return await(true);
  }

  /** Returns the first match, or throws {@code timeout}. */
  public PageElement waitUntilFound() {
    return optional().orElseThrow(() -> Polling.gaveUp(timeout, "for " + this));
  }

  /** Waits until nothing matches, or throws {@code timeout}. */
  public void waitUntilGone() {
    Polling.until(session, timeout, "for " + this + " to go", this::isGone);
  }

  @Override
  public String toString() {
    String selectors = branches.stream().map(Branch::toString).collect(Collectors.joining(" or "));
    return description == null ? selectors : description;
  }

  private boolean isGone() {
    try {
      return search(false).isEmpty();
    } catch (ObolException e) {
      if (e.code() == ErrorCode.STALE_REF) {
        return true;
      }
      throw e;
    }
  }

  private List<PageElement> await(boolean everyBranch) {
    return Polling.first(
            session, timeout, () -> Optional.of(search(everyBranch)).filter(all -> !all.isEmpty()))
        .orElse(List.of());
  }

  private List<PageElement> search(boolean everyBranch) {
    Set<PageElement> found = new LinkedHashSet<>();
    for (Branch branch : branches) {
      if (everyBranch || found.isEmpty()) {
        new Elements(session)
                .find(branch.selector(), scope, Condition.forPage(branch.conditions()), MAX_MATCHES)
                .stream()
                .map(ref -> new PageElement(session, ref))
                .filter(element -> Condition.customOnesHold(branch.conditions(), element))
                .forEach(found::add);
      }
    }
    return List.copyOf(found);
  }

  private ObolException notFound() {
    return new ObolException(
        ErrorCode.NOT_FOUND,
        "No element matched " + this + " within " + Deadline.after(timeout) + ".",
        "Take a browser_snapshot to see what the page shows.");
  }
}
