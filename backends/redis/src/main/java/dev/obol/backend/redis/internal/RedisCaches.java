package dev.obol.backend.redis.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.job.internal.SharedStore;
import dev.obol.job.internal.Stored;
import dev.obol.net.Trust;
import dev.obol.pipeline.internal.OutputCache;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Binder;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Protocol.Command;
import tools.jackson.databind.JsonNode;

/** The cache kind {@code cache-redis}. */
public final class RedisCaches implements OutputCache.Provider {
  /** The table {@code [services.config]}. Lifetimes are in seconds. */
  record Config(
      @Nullable String url,
      @Nullable String keyPrefix,
      @Arg(byDefault = "8", min = 1, max = 256) int poolSize,
      @Arg(min = 1) @Nullable Integer defaultTtl) {}

  /** In each key, so that releases which store other formats share a Redis and never meet. */
  private static final String FORMAT = "v1:";

  /** Keys under one prefix. */
  record Prefixed(Redis redis, String prefix) implements OutputCache {
    @Override
    public Optional<JsonNode> get(String key) {
      return redis.send(Command.GET, prefix + key).present().map(kept -> Stored.tree(kept.bytes()));
    }

    @Override
    public void put(String key, JsonNode value, Duration lifetime) {
      redis.send(
          Command.SET, prefix + key, Stored.bytes(value), "PX", Math.max(1, lifetime.toMillis()));
    }
  }

  @Override
  public String kind() {
    return "cache-redis";
  }

  @Override
  public OutputCache open(Engine engine, JsonNode json) {
    Config config = Binder.bind(json, Config.class);
    RedisAddress address = addressOf(engine, config.url());
    Trust trust = config.url() == null ? Trust.OPERATOR : Trust.CALLER;
    // A part of its own, so that the engine closes it.
    Redis redis = engine.get(Part.of(owner -> new Redis(owner, address, trust, config.poolSize())));
    Prefixed entries =
        new Prefixed(
            redis, Objects.requireNonNullElse(config.keyPrefix(), "obol:cache") + ":" + FORMAT);
    return new OutputCache() {
      @Override
      public Optional<JsonNode> get(String key) {
        return failingTheNode(() -> entries.get(key));
      }

      @Override
      public void put(String key, JsonNode value, Duration lifetime) {
        failingTheNode(
            () -> {
              entries.put(key, value, lifetime);
              return true;
            });
      }

      @Override
      public Optional<Duration> usualLifetime() {
        return Optional.ofNullable(config.defaultTtl()).map(Duration::ofSeconds);
      }
    };
  }

  /** Otherwise the node would count as skipped, or wait as it does for the cluster's own Redis. */
  private static <T> T failingTheNode(Supplier<T> work) {
    try {
      return work.get();
    } catch (ObolException e) {
      throw e.code() == ErrorCode.UNAVAILABLE || SharedStore.isOutage(e)
          ? new ObolException(ErrorCode.STORAGE, e.getMessage(), e.hint(), e)
          : e;
    }
  }

  private static RedisAddress addressOf(Engine engine, @Nullable String url) {
    String source = "the url of cache-redis";
    if (url == null) {
      return RedisAddress.of(engine.settings())
          .orElseGet(() -> RedisAddress.parse("redis://127.0.0.1", source));
    }
    String host = url.replaceFirst("^[^/]*//(?:.*@)?([^/:]*).*", "$1");
    return RedisAddress.parse(engine.get(Engine.SECRETS).expand(url, host), source);
  }
}
