package dev.obol.backend.redis.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FormatVersions;
import dev.obol.internal.Ids;
import dev.obol.internal.Threads;
import dev.obol.job.internal.ClusterOptions;
import dev.obol.job.internal.JobStore;
import dev.obol.net.Trust;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import okio.ByteString;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import redis.clients.jedis.Protocol.Command;

/**
 * One cluster's keys, the script that changes them, and the tokens by which others know that this
 * process is alive. Thread-safe.
 */
final class Keyspace implements AutoCloseable {
  static final Part<Keyspace> PART = Part.of(Keyspace::open);

  private static final int VERSION = 1;
  private static final String SCRIPT =
      Stream.of("prelude", "cluster", "ledger", "jobs", "backlog", "streams")
          .map(Keyspace::source)
          .collect(Collectors.joining("\n", "", "\nreturn ops[ARGV[3]]()"));
  private static final String SCRIPT_ID = ByteString.encodeUtf8(SCRIPT).sha1().hex();
  private static final Pattern NO_JOB = Pattern.compile("NOJOB (\\S*)");

  final Redis redis;
  final ClusterOptions options;

  /** Guarded by itself, so that a renewal cannot bring back a token that has just left. */
  private final Set<String> tokens = new HashSet<>();

  private final ScheduledExecutorService heartbeat =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("heartbeat"));
  private @Nullable String ownToken;

  private Keyspace(Redis redis, ClusterOptions options) {
    this.redis = redis;
    this.options = options;
  }

  private static Keyspace open(Engine engine) {
    RedisAddress address =
        RedisAddress.of(engine.settings())
            .orElseThrow(
                () ->
                    new ObolException(
                        ErrorCode.UNAVAILABLE,
                        "The Kafka queue in OBOL_QUEUE needs Redis for its jobs' state, and REDIS_URL is not set.",
                        "Set REDIS_URL on every machine."));
    int connections = engine.settings().get(Redis.MAX_CONNECTIONS);
    Keyspace keys =
        new Keyspace(
            new Redis(engine, address, Trust.OPERATOR, connections),
            ClusterOptions.of(engine.settings()));
    try {
      FormatVersions.requireKnown(
          "The queue " + keys.options.name() + " in Redis at " + address,
          keys.run("version", VERSION).number(),
          VERSION);
      keys.run("eviction")
          .present()
          .ifPresent(
              policy ->
                  LoggerFactory.getLogger(Keyspace.class)
                      .warn(
                          "Redis at {} has maxmemory-policy {}, and will drop parts of jobs once it is full. Set it to noeviction.",
                          address,
                          policy.text()));
    } catch (ObolException e) {
      keys.close();
      throw e;
    }
    long period = keys.options.lease().toMillis() / 5;
    var unused =
        keys.heartbeat.scheduleWithFixedDelay(keys::renew, period, period, TimeUnit.MILLISECONDS);
    return keys;
  }

  String key(String name) {
    return options.name() + ":" + name;
  }

  String key(String job, String part) {
    return key("job:" + job + ":" + part);
  }

  /** Runs one of the script's operations. */
  Reply run(String operation, Object... values) {
    Arguments arguments =
        Arguments.of(0, key(""), options.lease().toMillis(), operation).add(values);
    try {
      try {
        return redis.send(Command.EVALSHA, SCRIPT_ID, arguments);
      } catch (ObolException e) {
        if (!e.getMessage().contains("refused: NOSCRIPT")) {
          throw e;
        }
        return redis.send(Command.EVAL, SCRIPT, arguments);
      }
    } catch (ObolException e) {
      Matcher unknown = NO_JOB.matcher(e.getMessage());
      throw unknown.find() ? JobStore.unknown(unknown.group(1)) : e;
    }
  }

  /** Returns a token that is alive until {@link #leave}, or a lease after this process ends. */
  String enter() {
    String token = Ids.ulid();
    run("renew", 1, token);
    synchronized (tokens) {
      tokens.add(token);
    }
    return token;
  }

  void leave(String token) {
    synchronized (tokens) {
      tokens.remove(token);
    }
    try {
      redis.send(Command.ZREM, key("alive"), token);
    } catch (ObolException e) {
      LoggerFactory.getLogger(Keyspace.class)
          .debug("A token is left to expire: {}", e.getMessage());
    }
  }

  /** Returns a token that lasts as long as the engine. */
  synchronized String ownToken() {
    if (ownToken == null) {
      ownToken = enter();
    }
    return ownToken;
  }

  @Override
  public void close() {
    heartbeat.shutdownNow();
    List<String> left;
    synchronized (tokens) {
      left = List.copyOf(tokens);
    }
    left.forEach(this::leave);
    redis.close();
  }

  private void renew() {
    try {
      synchronized (tokens) {
        if (!tokens.isEmpty()) {
          run("renew", Arguments.list(tokens));
        }
      }
    } catch (ObolException e) {
      if (!heartbeat.isShutdown()) {
        LoggerFactory.getLogger(Keyspace.class).warn(e.getMessage());
      }
    }
  }

  private static String source(String name) {
    try (InputStream in =
        Objects.requireNonNull(Keyspace.class.getResourceAsStream(name + ".lua"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
