package dev.obol.tools.graph.internal.source.feed;

import dev.obol.acquire.internal.Judge;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Bodies;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.internal.LenientJson;
import dev.obol.internal.Spelling;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.tools.graph.internal.source.api.Credentials;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Fetches a feed, or the one that a page announces, and picks its items. */
public final class FeedSource {
  private static final int MAX_BYTES = 25 << 20;
  private static final int EXCERPT_CHARS = 300;
  private static final int PAGE_HEAD_CHARS = 500_000;
  private static final String ACCEPT =
      "application/atom+xml, application/rss+xml, application/feed+json, application/xml;q=0.9, */*;q=0.5";

  private FeedSource() {}

  public static ServiceOutput run(Engine engine, FeedParams params, ServiceCall call) {
    Instant since = params.since() == null ? null : Cutoff.parse(params.since(), "since");
    FetchRequest.Builder builder = call.request(params.url()).header("Accept", ACCEPT);
    params.headers().forEach(builder::header);
    FetchRequest request = Credentials.add(engine, builder, params.auth()).build();
    Fetcher fetcher = engine.get(Fetcher.PART);
    FetchResponse response = Judge.unlessBlockedData(fetcher.fetch(request)).orThrow();
    Optional<Feed> feed = read(response);
    if (feed.isEmpty()) {
      Element announced =
          Jsoup.parse(Spelling.shorten(response.text(), PAGE_HEAD_CHARS), response.url())
              .selectFirst("link[rel~=(?i)alternate|feed][href][type~=(?i)rss|atom|feed\\+json]");
      if (announced != null) {
        request = request.follow(response, announced.absUrl("href")).build();
        response = Judge.unlessBlockedData(fetcher.fetch(request)).orThrow();
        feed = read(response);
      }
    }
    if (feed.isEmpty()) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          Urls.forMessage(response.url()) + " is not an RSS, Atom or JSON feed, and links to none.",
          "Check the URL. graph_read reads other pages.");
    }
    return pick(feed.get(), request.url(), params, since);
  }

  private static Optional<Feed> read(FetchResponse response) {
    String subject = "The feed " + Urls.forMessage(response.url());
    String text =
        FeedText.decode(
            Bodies.gunzipIfNeeded(response.body(), subject, MAX_BYTES),
            response.header("Content-Type").orElse(null));
    return text.stripLeading().startsWith("{")
        ? JsonFeed.parse(LenientJson.parse(text, subject), response.url())
        : XmlFeed.parse(text, response.url());
  }

  private static ServiceOutput pick(
      Feed feed, String url, FeedParams params, @Nullable Instant since) {
    List<String> warnings = new ArrayList<>(feed.warnings());
    List<Feed.Item> matching = new ArrayList<>();
    int undated = 0;
    for (Feed.Item item : feed.items()) {
      Instant date = dateOf(item);
      if (params.categories().isEmpty()
          || params.categories().stream()
              .anyMatch(
                  wanted ->
                      item.categories().stream().anyMatch(wanted.strip()::equalsIgnoreCase))) {
        if (since == null || (date != null && date.isAfter(since))) {
          matching.add(item);
        } else if (date == null) {
          undated++;
        }
      }
    }
    if (undated > 0) {
      warnings.add(undated + " items have no readable date, and were left out.");
    }
    ArrayNode items = Json.array();
    matching.stream()
        .limit(params.limit() == null ? Long.MAX_VALUE : params.limit())
        .forEach(item -> items.add(describe(item)));
    Instant updated =
        feed.updated() != null
            ? feed.updated()
            : feed.items().stream()
                .map(FeedSource::dateOf)
                .filter(Objects::nonNull)
                .max(Comparator.naturalOrder())
                .orElse(null);
    return ServiceOutput.of(
        items,
        new Metadata(
            feed.title(),
            feed.description(),
            feed.link(),
            updated,
            items.size(),
            items.size() < feed.items().size() ? feed.items().size() : null,
            feed.format(),
            url,
            warnings.isEmpty() ? null : warnings));
  }

  record Metadata(
      @Nullable String feedTitle,
      @Nullable String feedDescription,
      @Nullable String feedLink,
      @Nullable Instant lastUpdated,
      int totalItems,
      @Nullable Integer itemsInFeed,
      String format,
      String url,
      @Nullable List<String> warnings) {}

  private static @Nullable Instant dateOf(Feed.Item item) {
    return item.published() == null ? item.updated() : item.published();
  }

  /** An item that lacks a date of publication or a description gets the nearest thing to one. */
  private static ObjectNode describe(Feed.Item item) {
    Instant published = dateOf(item);
    String description =
        item.description() == null && item.content() != null
            ? Spelling.shorten(
                FieldValues.plain(Spelling.shorten(item.content(), 20 * EXCERPT_CHARS)),
                EXCERPT_CHARS)
            : item.description();
    ObjectNode json =
        Json.tree(
                new Feed.Item(
                    item.title(),
                    item.link(),
                    published,
                    Objects.equals(item.updated(), published) ? null : item.updated(),
                    description,
                    item.id(),
                    item.content(),
                    item.authors(),
                    item.categories(),
                    item.enclosures()))
            .asObject();
    return item.enclosures().isEmpty() ? json.without("enclosures") : json;
  }
}
