package dev.obol.browser;

import dev.obol.browser.internal.BrowserHost;
import dev.obol.browser.internal.Loads;
import dev.obol.browser.internal.Session;
import dev.obol.browser.internal.Spares;
import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Deadline;
import dev.obol.internal.Threads;
import dev.obol.net.internal.NetworkPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Hands out isolated browser sessions. They share one browser process, which starts on first use
 * and again after a crash, but no cookies, storage or cache: a released session is destroyed, and
 * new ones are warmed while the pool is quiet. Thread-safe.
 *
 * <pre>{@code
 * try (BrowserSession session = engine.get(BrowserPool.PART).acquire()) {
 *   session.page().navigate("https://example.com");
 *   String heading = session.page().query("h1").first().text();
 * }
 * }</pre>
 */
public final class BrowserPool implements AutoCloseable {
  /** The engine's pool, sized by the settings. */
  public static final Part<BrowserPool> PART =
      Part.of(engine -> new BrowserPool(engine, PoolConfig.of(engine.settings())));

  /** Warming takes CPU from the pages in use, so it waits for a pause this long. */
  private static final Duration QUIET = Duration.ofMillis(150);

  /** The host has its own, shorter limits. */
  private static final Duration FOR_OPENING = Duration.ofMinutes(10);

  private static final Duration USUAL_RENDER_TIME = Duration.ofSeconds(30);

  private final Engine engine;
  private final PoolConfig config;
  private final BrowserHost host;
  private final Spares spares;
  private final OpenSessions open;
  private final ScheduledExecutorService janitor =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("browser-pool"));

  /** Makes a pool, and starts nothing. Pass it to {@link Engine.Builder#with} to serve tools. */
  public BrowserPool(Engine engine, PoolConfig config) {
    this.engine = engine;
    this.config = config;
    this.host = new BrowserHost(engine);
    this.spares = new Spares(host, config);
    this.open = new OpenSessions(config);
    long period = QUIET.toMillis();
    var unused = janitor.scheduleWithFixedDelay(this::tidy, period, period, TimeUnit.MILLISECONDS);
  }

  /** Opens a session with the default options. */
  public BrowserSession acquire() {
    return acquire(SessionOptions.defaults());
  }

  /**
   * Opens a session. Throws {@code busy} if the pool stays full for its acquire time-out, and
   * {@code unavailable} if there is no browser.
   */
  public BrowserSession acquire(SessionOptions options) {
    return acquire(null, options, config.acquireTimeout(), Deadline.after(FOR_OPENING));
  }

  /** As {@link #acquire(SessionOptions)}, for one of several tenants who share the pool's size. */
  public BrowserSession acquireFor(String tenant, SessionOptions options) {
    return acquire(tenant, options, config.acquireTimeout(), Deadline.after(FOR_OPENING));
  }

  /**
   * Opens a session in a Chromium that someone else runs, with its cookies and tabs. Closing the
   * session leaves that browser as it is. Its traffic does not pass through Obol.
   *
   * @param endpoint the DevTools WebSocket URL, or the HTTP address of the debugging port
   */
  public BrowserSession attach(String endpoint, @Nullable String tenant) {
    return open.admit(
        tenant,
        SessionOptions.defaults(),
        config.acquireTimeout(),
        () -> BrowserHost.await(host.attach(endpoint), Deadline.after(FOR_OPENING)));
  }

  /**
   * Renders one page in a session of its own, with the request's URL, proxy, trust and time limit
   * (30 s if it has none), which includes any wait for a place in the pool. A failure has the code
   * {@code proxy} if the proxy is at fault, and {@code unsupported} if the URL is a download.
   *
   * @param selector an element to wait for, or null to wait until the page is still
   */
  public RenderedPage render(FetchRequest request, @Nullable String selector) {
    SessionOptions options =
        SessionOptions.builder().proxy(request.proxy().orElse(null)).trust(request.trust()).build();
    Duration timeout = request.timeout().orElse(USUAL_RENDER_TIME);
    String target = Loads.checked(request.url(), engine.get(NetworkPolicy.PART), request.trust());
    return inSession(
        options, timeout, session -> session.page().render(target, Readiness.SETTLED, selector));
  }

  /**
   * Runs work in a session of its own. The time limit includes any wait for a place in the pool.
   */
  public <T> T inSession(
      SessionOptions options, Duration timeout, Function<BrowserSession, T> work) {
    Deadline deadline = Deadline.after(timeout);
    try (BrowserSession session = acquire(null, options, timeout, deadline)) {
      return session.within(deadline.remaining(), () -> work.apply(session));
    }
  }

  /** Returns the open sessions, the oldest first. */
  public List<BrowserSession> sessions() {
    return open.all();
  }

  /** Returns the tenants that have open sessions. */
  public Set<String> tenants() {
    return open.all().stream()
        .flatMap(session -> session.tenant().stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Closes a tenant's sessions, and returns how many there were. */
  public int releaseAllOf(String tenant) {
    List<BrowserSession> owned =
        sessions().stream().filter(one -> one.tenant().filter(tenant::equals).isPresent()).toList();
    owned.forEach(BrowserSession::close);
    return owned.size();
  }

  public PoolStats stats() {
    int active = open.placesTaken();
    return new PoolStats(active, config.maxSize(), config.maxSize() - active, spares.ready());
  }

  /**
   * Refuses new sessions, gives the open ones time to be closed by their users, and then closes the
   * pool.
   *
   * @return whether they were all closed in that time
   */
  public boolean shutDown(Duration patience) {
    open.refuseMore();
    try {
      return open.awaitEmpty(patience);
    } finally {
      close();
    }
  }

  /** Ends every session and stops the browser. */
  @Override
  public void close() {
    open.refuseMore();
    janitor.shutdownNow();
    host.close();
  }

  private BrowserSession acquire(
      @Nullable String tenant, SessionOptions options, Duration forPlace, Deadline deadline) {
    return open.admit(tenant, options, forPlace, () -> connected(options, deadline));
  }

  private Session connected(SessionOptions options, Deadline deadline) {
    Session session =
        BrowserHost.await(
            host.suitsWarmSession(options) ? spares.take() : host.open(options), deadline);
    try {
      host.connect(session, options);
    } catch (RuntimeException e) {
      session.end(ObolException.from(e));
      throw e;
    }
    spares.startWarming();
    return session;
  }

  private void tidy() {
    Duration quietFor = open.closeExpired();
    int active = open.placesTaken();
    if (quietFor.compareTo(QUIET) >= 0) {
      boolean idle = quietFor.compareTo(config.idleTimeout()) >= 0;
      spares.adjust(active, idle);
      if (idle && active == 0 && config.minSize() == 0) {
        host.stopIfUnused();
      }
    }
  }
}
