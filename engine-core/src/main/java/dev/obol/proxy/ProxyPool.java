package dev.obol.proxy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchInterceptor;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.net.ProxyEndpoint;
import dev.obol.proxy.internal.ProxyList;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import dev.obol.telemetry.internal.Telemetry;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Hands out proxies by a {@link RotationStrategy}, and rests those that fail. It never stands in a
 * direct connection for a missing proxy. Thread-safe.
 *
 * <pre>{@code
 * ProxyPool pool = engine.get(ProxyPool.PART);
 * pool.add(ProxySpec.of("socks5://user:password@host:1080"));
 * fetcher.fetch(FetchRequest.get(url).around(pool.rotation()).build());
 * }</pre>
 */
public final class ProxyPool implements AutoCloseable {
  private static final Setting<BuiltIn> STRATEGY =
      Setting.choice("OBOL_PROXY_STRATEGY", BuiltIn.ROUND_ROBIN);
  private static final Setting<Integer> FAILURE_THRESHOLD =
      Setting.integer("OBOL_PROXY_FAILURE_THRESHOLD", 5, 1, 1000);
  private static final Setting<Duration> COOLDOWN = Setting.seconds("OBOL_PROXY_COOLDOWN_SECS", 30);
  private static final Setting<Boolean> STICKY = Setting.flag("OBOL_PROXY_STICKY", false);
  private static final Setting<Duration> STICKY_TTL =
      Setting.seconds("OBOL_PROXY_STICKY_TTL_SECS", 300);
  private static final int MAX_PROXIES = 50_000;
  private static final int MAX_STICKY_DOMAINS = 100_000;

  public static final Part<ProxyPool> PART =
      Part.of(engine -> new ProxyPool(engine, builtIn(engine.settings())));

  private enum BuiltIn {
    ROUND_ROBIN,
    RANDOM,
    WEIGHTED,
    LEAST_USED,
    ADAPTIVE
  }

  /**
   * The pool in figures.
   *
   * @param open proxies whose circuit is open
   * @param activeSessions domains that are bound to a proxy
   */
  public record Stats(int total, int healthy, int open, int activeSessions) {}

  private final Settings settings;
  private final Telemetry telemetry;
  private final RotationStrategy strategy;
  private final Map<String, PooledProxy> proxies = new LinkedHashMap<>();
  private final Cache<String, PooledProxy> stickyDomains;
  private final HealthChecks healthChecks;
  private long added;

  /** Makes a pool with your own strategy. It starts with the proxies in {@code OBOL_PROXIES}. */
  public ProxyPool(Engine engine, RotationStrategy strategy) {
    this.settings = engine.settings();
    this.telemetry = engine.get(Telemetry.PART);
    this.strategy = strategy;
    this.stickyDomains =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_STICKY_DOMAINS)
            .expireAfterWrite(settings.get(STICKY_TTL))
            .build();
    this.healthChecks = new HealthChecks(engine, this::proxies);
    addNew(engine.get(ProxyList.CONFIGURED).proxies());
  }

  /** Adds it, even if its URL is in the pool already. Past 50,000 it throws {@code too_large}. */
  public synchronized PooledProxy add(ProxySpec spec) {
    requireRoomFor(1);
    PooledProxy proxy =
        new PooledProxy(
            spec, added++, settings.get(FAILURE_THRESHOLD), settings.get(COOLDOWN), telemetry);
    proxies.put(proxy.id(), proxy);
    healthChecks.start();
    return proxy;
  }

  /** Adds those whose URL is not in the pool yet, and returns how many they were. */
  public synchronized int addNew(List<ProxySpec> specs) {
    Set<String> known =
        new HashSet<>(
            proxies.values().stream().map(proxy -> proxy.spec().endpoint().url()).toList());
    List<ProxySpec> fresh =
        specs.stream().filter(spec -> known.add(spec.endpoint().url())).toList();
    requireRoomFor(fresh.size());
    fresh.forEach(this::add);
    return fresh.size();
  }

  /** Returns whether the proxy was in the pool. Leases of it stay valid. */
  public synchronized boolean remove(String id) {
    stickyDomains.asMap().values().removeIf(proxy -> proxy.id().equals(id));
    return proxies.remove(id) != null;
  }

  /** Returns the proxies in the order they were added. */
  public synchronized List<PooledProxy> proxies() {
    return List.copyOf(proxies.values());
  }

  /** Returns the figures of this moment. */
  public synchronized Stats stats() {
    return new Stats(
        proxies.size(),
        (int) proxies.values().stream().filter(PooledProxy::isHealthy).count(),
        (int)
            proxies.values().stream()
                .filter(proxy -> proxy.circuit() == PooledProxy.Circuit.OPEN)
                .count(),
        (int)
            stickyDomains.asMap().values().stream()
                .filter(proxy -> proxy.circuit() != PooledProxy.Circuit.OPEN)
                .count());
  }

  /** Returns the next proxy, or throws {@code proxy} if none is usable. */
  public ProxyLease acquire() {
    return acquire(Capabilities.NONE);
  }

  /** As {@link #acquire()}, among the proxies that were declared to meet {@code required}. */
  public ProxyLease acquire(Capabilities required) {
    return acquire(null, required, Set.of());
  }

  /** Returns the same proxy for a domain until its binding expires or that proxy fails. */
  public ProxyLease acquireFor(String domain) {
    return acquire(domain, Capabilities.NONE, Set.of());
  }

  /** Returns a step for {@code FetchRequest.Builder.around} that sends it through the pool. */
  public FetchInterceptor rotation() {
    return (request, next) ->
        this.<FetchResponse>failover(
                request.host(),
                request.timeout().orElse(settings.get(Fetcher.TIMEOUT)),
                request.isRepeatable())
            .run(
                (proxy, time) -> next.fetch(request.toBuilder().proxy(proxy).timeout(time).build()),
                ProxyPool::mayBeProxyError);
  }

  /**
   * Runs {@code work} with a proxy and a time limit, moving to another proxy when it throws {@code
   * proxy}. Work that is repeatable also moves on after {@code network}, {@code timeout} or {@code
   * tls}.
   */
  public <T> T withProxy(
      String host,
      Duration timeout,
      boolean repeatable,
      BiFunction<ProxyEndpoint, Duration, T> work) {
    return this.<T>failover(host, timeout, repeatable).run(work, (proxy, result) -> false);
  }

  /** Checks every proxy now, and returns when all have been checked. */
  public void checkHealth() {
    healthChecks.checkAll();
  }

  @Override
  public void close() {
    healthChecks.close();
  }

  synchronized ProxyLease acquire(
      @Nullable String host, Capabilities required, Set<PooledProxy> excluded) {
    String domain = host == null ? null : host.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
    PooledProxy bound = domain == null ? null : stickyDomains.getIfPresent(domain);
    PooledProxy chosen =
        bound != null && bound.isAvailable() && !excluded.contains(bound)
            ? bound
            : select(required, excluded);
    if (domain == null) {
      return new ProxyLease(chosen, () -> {});
    }
    if (chosen != bound) {
      stickyDomains.put(domain, chosen);
    }
    return new ProxyLease(chosen, () -> stickyDomains.asMap().remove(domain, chosen));
  }

  synchronized boolean hasAvailableBesides(Set<PooledProxy> excluded) {
    return proxies.values().stream()
        .anyMatch(proxy -> proxy.isAvailable() && !excluded.contains(proxy));
  }

  private PooledProxy select(Capabilities required, Set<PooledProxy> excluded) {
    if (proxies.isEmpty()) {
      throw new ObolException(
          ErrorCode.PROXY,
          "The proxy pool is empty.",
          "Add a proxy with proxy_add, or set OBOL_PROXIES.");
    }
    List<PooledProxy> capable =
        proxies.values().stream()
            .filter(proxy -> proxy.spec().capabilities().meets(required))
            .toList();
    if (capable.isEmpty()) {
      throw new ObolException(
          ErrorCode.PROXY,
          "No proxy in the pool has the required capabilities.",
          "Require less, or declare them in proxy_add.");
    }
    List<PooledProxy> usable =
        capable.stream().filter(proxy -> proxy.isAvailable() && !excluded.contains(proxy)).toList();
    if (usable.isEmpty()) {
      throw new ObolException(
          ErrorCode.PROXY,
          "No healthy proxy is left: each of the "
              + capable.size()
              + " has an open circuit or failed its health check.",
          "Wait for the cool-down, or add a proxy. proxy_list shows the error of each.");
    }
    PooledProxy chosen = strategy.select(usable);
    if (!usable.contains(chosen)) {
      throw new IllegalStateException("The rotation strategy chose none of its candidates");
    }
    return chosen;
  }

  private <T> Failover<T> failover(String host, Duration timeout, boolean repeatable) {
    return new Failover<>(this, settings.get(STICKY) ? host : null, timeout, repeatable);
  }

  private void requireRoomFor(int count) {
    if (proxies.size() + count > MAX_PROXIES) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "The pool holds at most " + MAX_PROXIES + " proxies.",
          "Remove some first.");
    }
  }

  /** Only a proxy that forwards plain HTTP can answer in the site's place. */
  private static boolean mayBeProxyError(ProxyEndpoint proxy, FetchResponse response) {
    return proxy.type().speaksHttp()
        && response.url().startsWith("http:")
        && response.status() >= 502
        && response.status() <= 504
        && response.retryAfter().isEmpty();
  }

  private static RotationStrategy builtIn(Settings settings) {
    return switch (settings.get(STRATEGY)) {
      case ROUND_ROBIN -> RotationStrategy.roundRobin();
      case RANDOM -> RotationStrategy.random();
      case WEIGHTED -> RotationStrategy.weighted();
      case LEAST_USED -> RotationStrategy.leastUsed();
      case ADAPTIVE -> RotationStrategy.adaptive();
    };
  }
}
