package dev.obol.cache.internal;

import dev.obol.fetch.FetchInterceptor;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.telemetry.internal.Operation;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * One fetch through the {@link PageCache}; give it to {@code onEachHop}. Nothing is stored until
 * {@link #keep}, so a block page or an unreadable body never replaces a good page. A request that
 * is signed, or has cookies from a shared jar, is never stored.
 */
public final class PageVisit implements FetchInterceptor {
  private static final Set<Integer> STORED_STATUSES = Set.of(200, 203, 301, 302, 303, 307, 308);
  private static final List<String> RENEWED_HEADERS =
      List.of("ETag", "Last-Modified", "Cache-Control", "Date", "Expires");

  /** Where the page came from. */
  public enum Outcome {
    /** The site sent it. */
    FETCHED,
    /** The site said that the stored page is still current. */
    REVALIDATED,
    /** The stored page was recent enough, and the site was not asked. */
    HIT
  }

  private final PageCache cache;
  private final Duration maxAge;
  private final Telemetry telemetry;
  private final Map<String, StoredResponse> hops = new LinkedHashMap<>();
  private boolean bypassed;
  private boolean endsInPage;
  private Outcome outcome = Outcome.FETCHED;

  PageVisit(PageCache cache, Duration maxAge, Telemetry telemetry) {
    this.telemetry = telemetry;
    this.cache = cache;
    this.maxAge = maxAge;
  }

  @Override
  public FetchResponse intercept(FetchRequest request, Next next) {
    outcome = Outcome.FETCHED;
    endsInPage = false;
    // What a login redirects to is as private as the login.
    bypassed |= !cache.accepts(request) || request.hasSharedCookies() || !isPlainGet(request);
    if (bypassed) {
      return next.fetch(request);
    }
    // Whether it is a hit is known only once the site has been asked about the stored page.
    try (Span span = telemetry.start(Operation.CACHE_LOOKUP, "page")) {
      FetchResponse response = throughCache(request, next);
      span.set(Span.KEY_PREFIX, request.host()).set(Span.HIT, outcome != Outcome.FETCHED);
      return response;
    }
  }

  private FetchResponse throughCache(FetchRequest request, Next next) {
    String url = PageCache.key(request.url());
    String variant =
        ByteString.encodeUtf8(new TreeMap<>(request.headers()).toString()).sha256().hex();
    // A site that sets a cookie and redirects back must be asked again, or the loop never ends.
    StoredResponse stored =
        hops.remove(url) != null
            ? null
            : cache
                .find(url, request.trust(), maxAge.isZero())
                .filter(found -> found.variant().equals(variant))
                .orElse(null);
    FetchResponse response;
    Instant fetchedAt = Instant.now();
    if (stored != null && isFresh(stored, fetchedAt)) {
      outcome = Outcome.HIT;
      response = reissue(stored.response(), request, stored.response().headers());
      fetchedAt = stored.fetchedAt();
    } else {
      response = ask(request, stored, next);
    }
    // A signer adds a header or changes the URL after this step.
    bypassed |=
        (response.isAuthenticated() && !request.hasCredentials())
            || !response.url().equals(request.url());
    if (isStorable(response)) {
      hops.put(url, new StoredResponse(url, variant, forStorage(response, request), fetchedAt));
      endsInPage = response.status() / 100 == 2;
    }
    return response;
  }

  /** Returns where the last response came from. */
  public Outcome outcome() {
    return outcome;
  }

  /**
   * Stores the page and the redirects to it, if they may be stored. Returns at once and never
   * fails: {@code text} is called later, on another thread.
   */
  public void keep(Supplier<PageText> text) {
    if (endsInPage && !bypassed) {
      cache.store(List.copyOf(hops.values()), text);
    }
  }

  private boolean isFresh(StoredResponse stored, Instant now) {
    Duration age = Duration.between(stored.fetchedAt(), now);
    return !age.isNegative() && age.compareTo(maxAge) < 0;
  }

  private FetchResponse ask(FetchRequest request, @Nullable StoredResponse stored, Next next) {
    if (stored == null || !stored.hasValidator() || stored.response().status() / 100 != 2) {
      return next.fetch(request);
    }
    FetchResponse old = stored.response();
    FetchRequest.Builder conditional = request.toBuilder();
    // Dates count whole seconds, so a server that prefers them would miss a quick change.
    old.header("ETag")
        .filter(PageVisit::isPrintable)
        .ifPresentOrElse(
            tag -> conditional.header("If-None-Match", tag),
            () ->
                old.header("Last-Modified")
                    .filter(PageVisit::isPrintable)
                    .ifPresent(date -> conditional.header("If-Modified-Since", date)));
    FetchResponse answer = next.fetch(conditional.build());
    if (answer.status() != 304) {
      return answer;
    }
    outcome = Outcome.REVALIDATED;
    Map<String, List<String>> headers = copyOfHeaders(old);
    RENEWED_HEADERS.stream()
        .filter(name -> !answer.headers(name).isEmpty())
        .forEach(name -> headers.put(name, answer.headers(name)));
    return reissue(old, request, headers);
  }

  private static boolean isPrintable(String value) {
    return value.chars().noneMatch(Character::isISOControl);
  }

  private static boolean isPlainGet(FetchRequest request) {
    return request.method().equals("GET")
        && Stream.of("Range", "If-None-Match", "If-Modified-Since")
            .allMatch(name -> request.header(name).isEmpty());
  }

  private static boolean isStorable(FetchResponse response) {
    String control = String.join(",", response.headers("Cache-Control")).toLowerCase(Locale.ROOT);
    return STORED_STATUSES.contains(response.status())
        && !control.contains("no-store")
        && !response.headers("Vary").contains("*");
  }

  private static FetchResponse forStorage(FetchResponse response, FetchRequest request) {
    Map<String, List<String>> headers = copyOfHeaders(response);
    headers.remove("Set-Cookie");
    return reissue(response, request, headers);
  }

  private static Map<String, List<String>> copyOfHeaders(FetchResponse response) {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(response.headers());
    return headers;
  }

  private static FetchResponse reissue(
      FetchResponse response, FetchRequest request, Map<String, List<String>> headers) {
    return new FetchResponse(
        request.url(), response.status(), headers, response.body(), response.trust());
  }
}
