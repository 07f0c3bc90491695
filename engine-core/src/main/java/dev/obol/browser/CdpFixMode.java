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
  /**
   * As {@link #ADD_BINDING}, and the scripts that read pages and watch actions run where a page
   * cannot see them. They then see neither its timers nor the properties that it sets on elements.
   */
  ISOLATED_WORLD,
  /** Not possible with Playwright: a session reports that, and {@link #ADD_BINDING} stands in. */
  ENABLE_DISABLE
}
