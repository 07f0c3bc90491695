package dev.obol.browser;

/** How a session hides that the DevTools protocol is listening to its pages. */
public enum CdpFixMode {
  /** It does not. */
  NONE,
  /**
   * Objects that a page logs never reach the protocol, whose look at them can be noticed. The
   * console log then shows only strings and numbers.
   */
  ADD_BINDING,
  /** Not possible with Playwright: a session reports that, and {@link #ADD_BINDING} stands in. */
  ISOLATED_WORLD,
  /** Not possible with Playwright: a session reports that, and {@link #ADD_BINDING} stands in. */
  ENABLE_DISABLE
}
