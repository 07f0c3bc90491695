package dev.obol.browser;

import dev.obol.extract.Extractor;

/**
 * The document in a frame, as it was when it was read.
 *
 * @param html as {@link BrowserPage#html} gives it
 */
public record PageFrame(String url, String html) {
  /** Parses it for typed extraction. */
  public Extractor extractor() {
    return Extractor.of(html, url);
  }
}
