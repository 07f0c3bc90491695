/**
 * A pool of isolated browser sessions, and the pages, elements and logins in them. Start from
 * {@link dev.obol.browser.BrowserPool}.
 *
 * <p>Later releases may add constants to the enums here, and components to the records. A record
 * then keeps its earlier constructors.
 */
@NullMarked
package dev.obol.browser;

import org.jspecify.annotations.NullMarked;
