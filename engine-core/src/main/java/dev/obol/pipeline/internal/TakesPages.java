package dev.obol.pipeline.internal;

/**
 * Marks the parameter record of a service that works on pages. A link that flows into it, such as
 * an entry of a sitemap or feed, is the page to load and not the content.
 */
public interface TakesPages {}
