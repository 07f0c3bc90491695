package dev.obol.browser;

/**
 * A live element that {@link BrowserPage#findSimilar} found.
 *
 * @param score from 0 to 1, by {@link dev.obol.extract.ElementFingerprint#similarity}
 * @param outerHtml its HTML when it was found
 */
public record SimilarMatch(double score, PageElement element, String outerHtml) {}
