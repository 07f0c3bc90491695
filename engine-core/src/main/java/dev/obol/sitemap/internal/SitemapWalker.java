package dev.obol.sitemap.internal;

import dev.obol.acquire.internal.Judge;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Bodies;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Dates;
import dev.obol.internal.Deadline;
import dev.obol.internal.TextDecoder;
import dev.obol.net.Trust;
import dev.obol.tool.Progress;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One walk through a site's sitemaps. A sitemap that fails, or a limit that is reached, becomes a
 * warning beside what was found. Requests copy the first one's route and interceptors.
 */
public final class SitemapWalker {
  /** The protocol's limit on one unpacked sitemap. */
  private static final int MAX_FILE_BYTES = 50 << 20;

  private static final int MAX_SITEMAPS = 5000;
  private static final int MAX_WARNINGS = 20;
  private static final Pattern ROBOTS_LINE =
      Pattern.compile("(?im)^[ \\t]*+site-?map[ \\t]*+:[ \\t]*+([^\\s#]++)");
  private static final List<String> USUAL_PLACES = List.of("/sitemap.xml", "/sitemap_index.xml");

  /**
   * How far to go.
   *
   * @param maxDepth how many levels of index to follow
   * @param modifiedAfter keeps only pages that are dated later; null keeps all
   */
  public record Limits(
      int maxDepth, int maxUrls, @Nullable Instant modifiedAfter, Deadline deadline) {}

  private record Pending(FetchRequest request, int depth) {}

  private final Fetcher fetcher;
  private final Limits limits;
  private final Progress progress;
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final Set<String> seen = new HashSet<>();
  private final Map<String, SitemapEntry> entries = new LinkedHashMap<>();
  private final List<String> sitemaps = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private String format = "";
  private Trust trust = Trust.OPERATOR;
  private int undated;
  private int tooDeep;
  private boolean full;

  public SitemapWalker(Fetcher fetcher, Limits limits, Progress progress) {
    this.fetcher = fetcher;
    this.limits = limits;
    this.progress = progress;
  }

  /**
   * Walks from a sitemap, or from a robots.txt or any page of the site. Throws if none is found.
   */
  public SitemapListing walk(FetchRequest start) {
    FetchResponse response = fetch(start);
    String path = Urls.parse(start.url()).encodedPath();
    if (!path.equals("/") && !path.equals("/robots.txt")) {
      Judge.unlessBlockedData(response).orThrow();
    }
    seen.add(start.url());
    if (response.status() / 100 != 2 || !read(new Pending(start, 0), response)) {
      search(start, path.equals("/robots.txt") ? response : null);
    }
    drain();
    if (sitemaps.isEmpty()) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          (Urls.forMessage(start.url())
                  + " is not a sitemap, and robots.txt and /sitemap.xml lead to none. "
                  + String.join(" ", warnings))
              .strip(),
          "Give the sitemap's own URL, or find the pages with graph_crawl.");
    }
    return listing();
  }

  /** Walks the sitemaps of a page's site. A site without any gives an empty listing. */
  public SitemapListing discover(FetchRequest page) {
    search(page, null);
    drain();
    return listing();
  }

  private void search(FetchRequest page, @Nullable FetchResponse knownRobots) {
    FetchRequest robotsRequest = onSiteOf(page, "/robots.txt");
    try {
      FetchResponse robots =
          warnIfFailing(knownRobots == null ? fetch(robotsRequest) : knownRobots);
      if (robots.status() / 100 == 2) {
        List<String> listed =
            ROBOTS_LINE.matcher(robots.text()).results().map(line -> line.group(1)).toList();
        enqueue(robotsRequest, robots, listed, 0);
        drain();
      }
      for (String place : USUAL_PLACES) {
        FetchRequest guess = onSiteOf(page, place);
        if (sitemaps.isEmpty() && seen.add(guess.url())) {
          FetchResponse response = warnIfFailing(fetch(guess));
          if (response.status() / 100 == 2 && read(new Pending(guess, 0), response)) {
            return;
          }
        }
      }
    } catch (ObolException failure) {
      warn(failure);
    }
  }

  /** A 404 says that there is no sitemap. A 429 or 5xx leaves that open. */
  private FetchResponse warnIfFailing(FetchResponse response) {
    if (response.status() == 429 || response.status() >= 500) {
      warnings.add(
          Urls.forMessage(response.url()) + " answered with HTTP " + response.status() + ".");
    }
    return response;
  }

  private static FetchRequest onSiteOf(FetchRequest page, String path) {
    return page.toBuilder().url(Urls.resolve(page.url(), path).toString()).build();
  }

  private void drain() {
    while (!pending.isEmpty() && !full && !limits.deadline().hasPassed()) {
      Pending next = pending.removeFirst();
      try {
        if (!read(next, Judge.unlessBlockedData(fetch(next.request())).orThrow())) {
          warnings.add(Urls.forMessage(next.request().url()) + " is not a sitemap.");
        }
      } catch (ObolException failure) {
        warn(failure);
      }
    }
  }

  private FetchResponse fetch(FetchRequest request) {
    return fetcher.fetch(
        request.toBuilder()
            .timeout(limits.deadline().remaining())
            .maxBytes(request.maxBytes().orElse(MAX_FILE_BYTES))
            .build());
  }

  private boolean read(Pending source, FetchResponse response) {
    String name = Urls.forMessage(response.url());
    byte[] bytes = Bodies.gunzipIfNeeded(response.body(), "The sitemap " + name, MAX_FILE_BYTES);
    Optional<SitemapFile> parsed =
        SitemapFile.parse(
            TextDecoder.decode(bytes, response.header("Content-Type").orElse(null)),
            response.url());
    if (parsed.isEmpty()) {
      return false;
    }
    SitemapFile file = parsed.get();
    format = sitemaps.isEmpty() ? file.format() : format;
    trust = trust.and(response.trust());
    seen.add(response.url());
    sitemaps.add(response.url());
    file.pages().forEach(this::add);
    if (file.unusable() > 0) {
      warnings.add(name + " has " + file.unusable() + " entries without an HTTP address.");
    }
    enqueue(source.request(), response, file.children(), source.depth() + 1);
    progress.report(sitemaps.size(), sitemaps.size() + (long) pending.size(), "Read " + name);
    return true;
  }

  private void add(SitemapEntry page) {
    if (limits.modifiedAfter() != null) {
      Optional<Instant> modified = Optional.ofNullable(page.lastmod()).flatMap(Dates::parse);
      undated += modified.isEmpty() ? 1 : 0;
      if (modified.isEmpty() || !modified.get().isAfter(limits.modifiedAfter())) {
        return;
      }
    }
    if (entries.size() < limits.maxUrls()) {
      entries.putIfAbsent(page.url(), page);
    } else {
      full |= !entries.containsKey(page.url());
    }
  }

  private void enqueue(FetchRequest from, FetchResponse response, List<String> links, int depth) {
    for (String link : links) {
      try {
        FetchRequest child = from.follow(response, link).build();
        if (seen.contains(child.url())) {
          continue;
        }
        if (depth > limits.maxDepth()) {
          tooDeep++;
        } else if (seen.size() >= MAX_SITEMAPS) {
          warnings.add("Only the first " + MAX_SITEMAPS + " sitemaps are read.");
          return;
        } else {
          seen.add(child.url());
          pending.addLast(new Pending(child, depth));
        }
      } catch (ObolException failure) {
        warn(failure);
      }
    }
  }

  private void warn(ObolException failure) {
    if (failure.code() == ErrorCode.CANCELLED) {
      throw failure;
    }
    warnings.add(failure.getMessage());
  }

  private SitemapListing listing() {
    List<String> told = new ArrayList<>(warnings.stream().limit(MAX_WARNINGS).toList());
    if (warnings.size() > MAX_WARNINGS) {
      told.add("There were " + (warnings.size() - MAX_WARNINGS) + " more faults.");
    }
    if (tooDeep > 0) {
      told.add(
          tooDeep + " sitemaps lie below max_depth " + limits.maxDepth() + ", and were not read.");
    }
    if (undated > 0) {
      told.add(undated + " URLs have no readable lastmod, and were left out.");
    }
    if (full || !pending.isEmpty()) {
      String limit = full ? limits.maxUrls() + " URLs" : limits.deadline().toString();
      told.add(
          "Stopped at the limit of " + limit + ", with " + pending.size() + " sitemaps unread.");
    }
    return new SitemapListing(
        List.copyOf(entries.values()), format, List.copyOf(sitemaps), List.copyOf(told), trust);
  }
}
