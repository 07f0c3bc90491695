package dev.obol.cache.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.internal.Urls;
import dev.obol.guard.internal.KnownSecrets;
import dev.obol.internal.Redaction;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import dev.obol.telemetry.internal.Telemetry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps pages that were read in {@code pages.db} in {@code OBOL_HOME}. Pages are stored in the
 * background; {@link #search}, {@link #get} and {@link #close} wait for that. Thread-safe.
 *
 * <pre>{@code
 * PageVisit visit = engine.get(PageCache.PART).visit(Duration.ofMinutes(5));
 * FetchResponse response = fetcher.fetch(FetchRequest.get(url).onEachHop(visit).build());
 * visit.keep(() -> new PageText("", response.text()));
 * }</pre>
 */
public final class PageCache implements AutoCloseable {
  public static final Part<PageCache> PART = Part.of(PageCache::new);

  private static final Setting<Integer> MAX_MB =
      Setting.integer("OBOL_CACHE_MAX_MB", 256, 0, 1_000_000);
  private static final Setting<Boolean> AUTHENTICATED =
      Setting.flag("OBOL_CACHE_AUTHENTICATED", false);
  private static final int MAX_REDIRECTS = 20;

  /** Whole names only: a {@code page_token} or {@code sort_key} is no login. */
  private static final Pattern KEY_IN_QUERY =
      Pattern.compile(
          "(?i)[?&](?:api[-_]?key|(?:access|auth|api|private)[-_]?token|token|(?:client_)?secret|password)=[^&#]");

  private final Path file;
  private final long maxBytes;
  private final boolean storesAuthenticated;
  private final boolean allowsPrivate;
  private final NetworkPolicy policy;
  private final Redaction secrets;
  private final Telemetry telemetry;
  private final ValidatorHints hints;
  private final WriteBehind writes = new WriteBehind();
  private final AtomicReference<String> lastWarning = new AtomicReference<>("");

  // Two connections, so that a look-up never waits for a write.
  private final Connection reader = new Connection();
  private final Connection writer = new Connection();

  private PageCache(Engine engine) {
    Settings settings = engine.settings();
    this.file = settings.home().resolve("pages.db");
    this.maxBytes = (long) settings.get(MAX_MB) << 20;
    this.storesAuthenticated = settings.get(AUTHENTICATED);
    this.allowsPrivate = settings.get(NetworkPolicy.MODE) == NetworkPolicy.Mode.LOCAL;
    this.policy = engine.get(NetworkPolicy.PART);
    this.secrets = engine.get(KnownSecrets.PART);
    this.telemetry = engine.get(Telemetry.PART);
    this.hints = new ValidatorHints(file.resolveSibling("pages.hints-1"));
  }

  /**
   * Starts one fetch through the cache.
   *
   * @param maxAge how old a stored page may be to be used without asking the site; zero always asks
   */
  public PageVisit visit(Duration maxAge) {
    return new PageVisit(this, maxAge, telemetry);
  }

  /** Returns the pages that hold every word of the query, best first. */
  public List<CacheHit> search(String query, int limit) {
    String match = SearchTerms.toMatch(query);
    PageStore store = upToDate();
    List<CacheHit> hits = new ArrayList<>();
    for (int offset = 0; hits.size() < limit; offset += limit) {
      List<PageStore.Found> batch = store.search(match, limit, offset);
      batch.stream()
          .filter(found -> mayShow(found.hit().url(), found.trust(), Trust.CALLER))
          .limit(limit - hits.size())
          .forEachOrdered(found -> hits.add(found.hit()));
      if (batch.size() < limit) {
        break;
      }
    }
    return hits;
  }

  /** Returns the stored page at {@code url}, or at the end of its stored redirects. */
  public Optional<CachedPage> get(String url) {
    String key = key(url);
    PageStore store = upToDate();
    for (int hops = 0; hops <= MAX_REDIRECTS; hops++) {
      StoredResponse stored = store.response(key).orElse(null);
      if (stored == null || !mayShow(key, stored.response().trust(), Trust.CALLER)) {
        break;
      }
      Optional<String> location = stored.response().header("Location");
      if (stored.response().status() / 100 == 2 || location.isEmpty()) {
        return store.page(key);
      }
      key = key(Urls.resolve(key, location.get()).toString());
    }
    return Optional.empty();
  }

  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    try {
      writes.flush();
    } finally {
      writes.stop();
      reader.close();
      writer.close();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static String key(String url) {
    return Urls.parse(url).newBuilder().fragment(null).build().toString();
  }

  boolean accepts(FetchRequest request) {
    return maxBytes > 0 && (storesAuthenticated || !isAuthenticated(request));
  }

  private boolean isAuthenticated(FetchRequest request) {
    String url = request.url();
    return request.hasCredentials()
        || KEY_IN_QUERY.matcher(url).find()
        || !secrets.apply(url).equals(url);
  }

  /** Never fails: a cache that cannot be read has nothing. */
  Optional<StoredResponse> find(String url, Trust asker, boolean onlyToRevalidate) {
    try {
      return writes
          .waiting(url)
          .or(
              () ->
                  (onlyToRevalidate ? hints.mayHave(url) : Files.exists(file))
                      ? reader.open().response(url)
                      : Optional.empty())
          .filter(stored -> mayShow(url, stored.response().trust(), asker));
    } catch (RuntimeException | LinkageError e) {
      warn(e);
      return Optional.empty();
    }
  }

  /** Never fails: a page that cannot be stored is only logged. */
  void store(List<StoredResponse> hops, Supplier<PageText> text) {
    try {
      writes.submit(hops, () -> write(hops, text));
    } catch (RuntimeException e) {
      warn(e);
    }
  }

  private void write(List<StoredResponse> hops, Supplier<PageText> text) {
    try {
      writer.open().save(hops, text.get(), maxBytes);
      for (StoredResponse hop : hops) {
        if (hop.hasValidator()) {
          hints.add(hop.url());
        }
      }
    } catch (IOException | RuntimeException | LinkageError | VirtualMachineError e) {
      warn(e);
    }
  }

  /** The cache must not hand out what the network policy would refuse to fetch. */
  private boolean mayShow(String url, Trust ofContent, Trust asker) {
    boolean cameFromPrivateAddress = ofContent != Trust.REMOTE;
    if (cameFromPrivateAddress
        && (asker == Trust.REMOTE || (asker == Trust.CALLER && !allowsPrivate))) {
      return false;
    }
    try {
      policy.checkHost(Urls.parse(url).host(), asker);
      return true;
    } catch (ObolException denied) {
      return false;
    }
  }

  private PageStore upToDate() {
    if (maxBytes == 0) {
      throw new ObolException(
          ErrorCode.UNAVAILABLE,
          "The page cache is off: OBOL_CACHE_MAX_MB is 0.",
          "Unset it, then start Obol again.");
    }
    writes.flush();
    return reader.open();
  }

  private void warn(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (!lastWarning.getAndSet(message).equals(message)) {
      LoggerFactory.getLogger(PageCache.class).warn("The page cache was skipped: {}", message);
    }
  }

  /** Opened on first use, and tried again after a failure. */
  private final class Connection {
    private @Nullable PageStore store;

    synchronized PageStore open() {
      if (store == null) {
        store = new PageStore(file);
      }
      return store;
    }

    synchronized void close() {
      if (store != null) {
        store.close();
      }
    }
  }
}
