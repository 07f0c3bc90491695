package dev.obol.pipeline.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Stored;
import dev.obol.settings.Setting;
import dev.obol.telemetry.internal.Operation;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Opens the cache that a node names: in the job store, in memory, or from a provider. */
final class OutputCaches {
  static final Part<OutputCaches> PART = Part.of(OutputCaches::new);
  static final String STORED = "cache";
  private static final Setting<Duration> TTL = Setting.seconds("OBOL_CACHE_TTL_SECS", 300);

  private static final Setting<Integer> CAPACITY =
      Setting.integer("OBOL_CACHE_CAPACITY", 10_000, 1, 10_000_000);
  private static final List<String> IN_MEMORY = List.of("cache-memory", "cache-lru");
  private static final String REDIS = "cache-redis";

  private record Choice(String kind, JsonNode config) {}

  private final Engine engine;
  private final Map<Choice, OutputCache> opened = new ConcurrentHashMap<>();

  private OutputCaches(Engine engine) {
    this.engine = engine;
  }

  static boolean isCache(String kind) {
    return kind.equals(REDIS) || isAvailable(kind);
  }

  static boolean isAvailable(String kind) {
    return kind.equals(STORED) || IN_MEMORY.contains(kind) || provider(kind).isPresent();
  }

  /** Returns what is kept under {@code key}, or else keeps what {@code fresh} gives. */
  NodeResult through(Node.Cache named, String key, Supplier<NodeResult> fresh) {
    OutputCache cache = open(named);
    Optional<JsonNode> kept =
        engine
            .get(Telemetry.PART)
            .start(Operation.CACHE_LOOKUP, "node")
            .set(Span.KEY_PREFIX, key.substring(0, 8))
            .around(
                span -> {
                  Optional<JsonNode> found = cache.get(key);
                  span.set(Span.HIT, found.isPresent());
                  return found;
                });
    if (kept.isPresent()) {
      return Stored.read(kept.get(), NodeResult.class)
          .noting(metadata -> metadata.put("cached", true));
    }
    Duration lifetime =
        named.ttlSecs() == null
            ? cache.usualLifetime().orElseGet(() -> engine.settings().get(TTL))
            : Duration.ofSeconds(named.ttlSecs());
    NodeResult result = fresh.get();
    try {
      cache.put(key, Json.tree(result), lifetime);
      return result;
    } catch (ObolException failure) {
      Threads.checkCancelled();
      // The work is done, and perhaps paid for.
      return result.noting(
          metadata ->
              metadata
                  .withArrayProperty("warnings")
                  .add("It was not cached. " + failure.getMessage()));
    }
  }

  private OutputCache open(Node.Cache named) {
    return opened.computeIfAbsent(
        new Choice(named.kind(), named.config()),
        choice ->
            IN_MEMORY.contains(choice.kind())
                ? new InMemory(engine.settings().get(CAPACITY))
                : provider(choice.kind())
                    .map(provider -> provider.open(engine, choice.config()))
                    .orElseGet(() -> new InStore(engine.get(JobStore.PART))));
  }

  private static Optional<OutputCache.Provider> provider(String kind) {
    return ServiceLoader.load(OutputCache.Provider.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(provider -> provider.kind().equals(kind))
        .findFirst();
  }

  private record InStore(JobStore store) implements OutputCache {
    @Override
    public Optional<JsonNode> get(String key) {
      return store.cached(key);
    }

    @Override
    public void put(String key, JsonNode value, Duration lifetime) {
      store.cache(key, value, lifetime);
    }
  }

  private static final class InMemory implements OutputCache {
    private record Kept(JsonNode value, Deadline expiry) {}

    private final Cache<String, Kept> entries;

    InMemory(int capacity) {
      this.entries = Caffeine.newBuilder().maximumSize(capacity).softValues().build();
    }

    @Override
    public Optional<JsonNode> get(String key) {
      return Optional.ofNullable(entries.getIfPresent(key))
          .filter(kept -> !kept.expiry().hasPassed())
          .map(Kept::value);
    }

    @Override
    public void put(String key, JsonNode value, Duration lifetime) {
      entries.put(key, new Kept(value, Deadline.after(lifetime)));
    }
  }
}
