package dev.obol.browser;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a page with methods of its own. Its parts are sought inside its base element when
 * first used, and again whenever the page has redrawn them. Not thread-safe.
 *
 * <pre>{@code
 * final class SearchForm extends PageComponent {
 *   private final Supplier<PageElement> box = part("input");
 *
 *   SearchForm(PageElement base) {
 *     super(base);
 *   }
 *
 *   void search(String words) {
 *     box.get().fill(words);
 *     box.get().press("Enter");
 *   }
 * }
 * }</pre>
 */
public abstract class PageComponent {
  private final PageElement base;

  protected PageComponent(PageElement base) {
    this.base = base;
  }

  public final PageElement base() {
    return base;
  }

  /** Declares the only element that a selector matches. */
  protected final Supplier<PageElement> part(String selector) {
    return part(within -> within.query(selector).single());
  }

  /** Declares an element that the caller's own code finds from the base. */
  protected final Supplier<PageElement> part(Function<PageElement, PageElement> finder) {
    return kept(() -> finder.apply(base), element -> element);
  }

  /** Declares a component within this one, on the only element that a selector matches. */
  protected final <T extends PageComponent> Supplier<T> part(
      String selector, Function<PageElement, T> wrap) {
    return kept(() -> wrap.apply(base.query(selector).single()), PageComponent::base);
  }

  /** Declares a list, read as it stands on each use, whose elements may be components too. */
  protected final <T> Supplier<List<T>> parts(String selector, Function<PageElement, T> wrap) {
    return parts(within -> within.query(selector).timeout(Duration.ZERO), wrap);
  }

  /** Declares a list that the caller's own query finds from the base, and may wait for. */
  protected final <T> Supplier<List<T>> parts(
      Function<PageElement, ElementQuery> query, Function<PageElement, T> wrap) {
    return () -> query.apply(base).all().stream().map(wrap).toList();
  }

  private static <T> Supplier<T> kept(Supplier<T> finder, Function<T, PageElement> elementOf) {
    return new Supplier<>() {
      private @Nullable T found;

      @Override
      public T get() {
        if (found == null || elementOf.apply(found).isStale()) {
          found = finder.get();
        }
        return found;
      }
    };
  }
}
