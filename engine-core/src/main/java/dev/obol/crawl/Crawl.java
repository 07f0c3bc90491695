package dev.obol.crawl;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.crawl.internal.CrawlPlan;
import dev.obol.internal.Json;
import dev.obol.page.ReadOptions;
import dev.obol.tool.internal.Binder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What to crawl. Each method returns a copy, and null restores a default. The values are checked
 * when {@link Crawler} starts it. Immutable.
 */
public final class Crawl {
  /** Which links are followed. */
  public enum Follow {
    /** Those with the start page's scheme, host and port. */
    ORIGIN,
    /** Those within its registered domain, subdomains included. */
    DOMAIN,
    /** All of them. */
    ANY
  }

  /** When a page is loaded in a browser. */
  public enum Render {
    NEVER,
    /**
     * Only if plain HTTP gives an empty shell for scripts to fill, or a block page. The default.
     */
    AUTO,
    ALWAYS
  }

  private final ObjectNode values;
  private final @Nullable String idempotencyKey;

  private Crawl(ObjectNode values, @Nullable String idempotencyKey) {
    this.values = values;
    this.idempotencyKey = idempotencyKey;
  }

  /** Returns a crawl of up to 50 pages of the same origin, as Markdown. */
  public static Crawl from(String url) {
    return new Crawl(Json.object().put("url", url), null);
  }

  /** Failed and skipped URLs do not count. */
  public Crawl maxPages(@Nullable Integer pages) {
    return with("max_pages", pages);
  }

  /** The start page has depth 0. There is no limit by default. */
  public Crawl maxDepth(@Nullable Integer depth) {
    return with("max_depth", depth);
  }

  /** Follows only links that match one of these globs or regular expressions. */
  public Crawl include(@Nullable List<String> patterns) {
    return with("include", patterns);
  }

  /** Follows no link that matches one of these, even if it is included. */
  public Crawl exclude(@Nullable List<String> patterns) {
    return with("exclude", patterns);
  }

  public Crawl follow(@Nullable Follow links) {
    return with("follow", links);
  }

  /** The most requests at once. Setting it lifts the polite limit of 4 for a public host. */
  public Crawl concurrency(@Nullable Integer requests) {
    return with("concurrency", requests);
  }

  /** The least time between requests to one host. A longer Crawl-delay wins. */
  public Crawl delay(@Nullable Duration delay) {
    return with("delay_ms", delay == null ? null : delay.toMillis());
  }

  /** The form of each record's {@code content}. The default is Markdown. */
  public Crawl format(ReadOptions.@Nullable Format format) {
    return with("format", format);
  }

  /** Extracts fields from each page: one object, or a list if there is a root selector. */
  public Crawl extract(@Nullable String rootSelector, @Nullable JsonNode schema) {
    return with("root_selector", rootSelector).with("schema", schema);
  }

  /** Visits the links that look most relevant to these words first. */
  public Crawl query(@Nullable String words) {
    return with("query", words);
  }

  /** Also visits the pages in the site's sitemaps, at depth 1. */
  public Crawl sitemap(@Nullable Boolean used) {
    return with("sitemap", used);
  }

  public Crawl render(@Nullable Render render) {
    return with("render", render);
  }

  /** Sets the tiers, pace and retries. No policy lifts robots.txt or the backing off. */
  public Crawl policy(@Nullable RuntimePolicy policy) {
    return with("policy", policy);
  }

  /** Sends every request through the proxy pool, and never directly. */
  public Crawl proxy(@Nullable Boolean used) {
    return with("proxy", used);
  }

  /** Turn it off only for a site that is yours. */
  public Crawl respectRobots(@Nullable Boolean respected) {
    return with("respect_robots", respected);
  }

  /** Headers for the start URL's origin alone. Values may hold {@code ${env:NAME}}. */
  public Crawl headers(@Nullable Map<String, String> headers) {
    // Sorted, so that equal crawls are stored alike.
    return with("headers", headers == null ? null : new TreeMap<>(headers));
  }

  /** Records only the pages that are new, changed or removed since this crawl last finished. */
  public Crawl changesOnly(@Nullable Boolean only) {
    return with("changes_only", only);
  }

  /** Also writes the records to a file, folder or URL that {@link dev.obol.sink.Sinks} knows. */
  public Crawl output(@Nullable String destination) {
    return with("output", destination);
  }

  /** Makes it run once however often it is started: a repeat gets the first job. */
  public Crawl idempotencyKey(@Nullable String key) {
    return new Crawl(values, key);
  }

  @Nullable String key() {
    return idempotencyKey;
  }

  CrawlPlan plan(UnaryOperator<String> pinOutput) {
    Crawl pinned =
        values.hasNonNull("output")
            ? output(pinOutput.apply(values.path("output").asString()))
            : this;
    return Binder.bind(pinned.values, CrawlPlan.class);
  }

  private Crawl with(String name, @Nullable Object value) {
    return new Crawl(
        values.deepCopy().set(name, value == null ? values.nullNode() : Json.tree(value)),
        idempotencyKey);
  }
}
