package dev.obol.backend.redis.internal;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Backoff;
import dev.obol.internal.Deadline;
import dev.obol.job.internal.ClusterOptions;
import dev.obol.job.internal.SharedStore;
import dev.obol.net.Trust;
import dev.obol.net.internal.Dialer;
import dev.obol.net.internal.TlsTrust;
import dev.obol.settings.Setting;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Connection;
import redis.clients.jedis.ConnectionFactory;
import redis.clients.jedis.ConnectionPool;
import redis.clients.jedis.ConnectionPoolConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Connections to one server. Once it has answered, commands wait out a restart, so each must be
 * safe to repeat. Thread-safe.
 */
final class Redis implements AutoCloseable {
  static final Setting<Optional<String>> URL = Setting.text("REDIS_URL");
  static final Setting<Integer> MAX_CONNECTIONS =
      Setting.integer("REDIS_MAX_CONNECTIONS", 20, 1, 1000);

  private static final int ANSWER_MILLIS = 15_000;
  private static final Backoff RECONNECT =
      new Backoff(Integer.MAX_VALUE, Duration.ofMillis(20), Duration.ofMillis(500));
  private static final Pattern PASSING = Pattern.compile("(LOADING|BUSY|READONLY|MASTERDOWN) .*");

  private final Engine engine;
  private final RedisAddress address;
  private final Duration patience;
  private final ConnectionPool pool;
  private final AtomicLong breaks = new AtomicLong();
  private volatile boolean hasAnswered;

  Redis(Engine engine, RedisAddress address, Trust trust, int connections) {
    this.engine = engine;
    this.address = address;
    this.patience = ClusterOptions.of(engine.settings()).patience();
    Dialer dialer = engine.get(Dialer.PART);
    TlsTrust tls = address.tls() ? engine.get(TlsTrust.PART) : null;
    ConnectionPoolConfig limits = new ConnectionPoolConfig();
    limits.setMaxTotal(connections);
    limits.setMaxIdle(connections);
    limits.setJmxEnabled(false);
    limits.setTimeBetweenEvictionRuns(Duration.ofMillis(-1));
    DefaultJedisClientConfig login =
        DefaultJedisClientConfig.builder()
            .serverDefaultProtocol()
            .socketTimeoutMillis(ANSWER_MILLIS)
            .user(address.user())
            .password(address.password())
            .database(address.database())
            .build();
    this.pool =
        new ConnectionPool(
            new ConnectionFactory(() -> dial(dialer, tls, address, trust), login), limits);
  }

  Reply send(Protocol.Command command, Object... values) {
    CommandArguments line = new CommandArguments(command);
    Arguments.of(values).all.forEach(line::add);
    return RECONNECT.run(
        Deadline.after(patience),
        () -> attempt(line),
        reply -> null,
        failure -> isPassing(failure.getCause()) && !engine.isClosed() ? Duration.ZERO : null);
  }

  /** Counts broken connections. An answer, or the server's last writes, may be lost with each. */
  long breaks() {
    return breaks.get();
  }

  @Override
  public void close() {
    pool.close();
  }

  private Reply attempt(CommandArguments line) {
    try (Connection connection = pool.getResource()) {
      Reply reply = new Reply(connection.executeCommand(line));
      hasAnswered = true;
      return reply;
    } catch (JedisException e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      if (root instanceof InterruptedException interrupted) {
        throw ObolException.interrupted(interrupted);
      }
      if (root instanceof ObolException refusal) {
        throw refusal;
      }
      boolean broken = e instanceof JedisConnectionException;
      if (broken) {
        breaks.incrementAndGet();
        pool.clear();
      }
      ObolException failure =
          new ObolException(
              hasAnswered ? ErrorCode.STORAGE : ErrorCode.UNAVAILABLE,
              "Redis at "
                  + address
                  + (broken ? " cannot be reached: " : " refused: ")
                  + root.getMessage(),
              e.getCause() instanceof SSLHandshakeException
                  ? "Name the host as its certificate does, and give its authority in OBOL_CA_FILE."
                  : "Check that it runs, and the address and login in " + address.source() + ".",
              e);
      throw isPassing(e) ? failure.with(SharedStore.LOST_BROKER, address.toString()) : failure;
    }
  }

  private boolean isPassing(@Nullable Throwable cause) {
    return cause instanceof JedisConnectionException
        ? hasAnswered
        : cause != null && PASSING.matcher(String.valueOf(cause.getMessage())).matches();
  }

  private static Socket dial(Dialer dialer, @Nullable TlsTrust tls, RedisAddress to, Trust trust) {
    try {
      Socket socket = dialer.direct(to.host(), to.port(), trust, opened -> {});
      socket.setSoTimeout(ANSWER_MILLIS);
      if (tls == null) {
        return socket;
      }
      SSLSocket secure =
          (SSLSocket) tls.socketFactory().createSocket(socket, to.host(), to.port(), true);
      SSLParameters parameters = secure.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      secure.setSSLParameters(parameters);
      secure.startHandshake();
      return secure;
    } catch (IOException e) {
      throw new JedisConnectionException(e);
    }
  }
}
