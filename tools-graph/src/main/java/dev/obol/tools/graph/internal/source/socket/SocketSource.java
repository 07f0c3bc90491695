package dev.obol.tools.graph.internal.source.socket;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Backoff;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.socket.internal.SocketConnection;
import dev.obol.socket.internal.SocketEvent;
import dev.obol.tools.graph.internal.source.api.Credentials;
import dev.obol.tools.graph.internal.source.api.Paging;
import dev.obol.tools.graph.internal.source.api.TimeLimit;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Collects the messages of a WebSocket, connecting again when the connection is lost. */
public final class SocketSource {
  private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(30);

  /** Going away, broken, server error, restarting, try again later, bad gateway. */
  private static final Set<Integer> PASSING_CODES = Set.of(1001, 1006, 1011, 1012, 1013, 1014);

  private final Engine engine;
  private final SocketParams params;
  private final ServiceCall call;
  private final Predicate<JsonNode> wanted;
  private final IntPredicate reconnectsAfter;
  private final Deadline deadline;
  private final ArrayNode messages = Json.array();
  private final ObjectNode metadata = Json.object();
  private long bytes;
  private int connections;
  private int failuresInARow;

  /** {@code reconnectsAfter} judges a close code. */
  public SocketSource(
      Engine engine,
      SocketParams params,
      ServiceCall call,
      Predicate<JsonNode> wanted,
      IntPredicate reconnectsAfter) {
    this.engine = engine;
    this.params = params;
    this.call = call;
    this.wanted = wanted;
    this.reconnectsAfter = reconnectsAfter;
    this.deadline = TimeLimit.within(call);
  }

  public static ServiceOutput run(Engine engine, SocketParams params, ServiceCall call) {
    return new SocketSource(engine, params, call, message -> true, PASSING_CODES::contains)
        .collect(call.request(SocketConnection.httpUrl(params.url())));
  }

  /**
   * Throws if no connection was ever made, the subscription is refused, or the work is cancelled.
   */
  public ServiceOutput collect(FetchRequest.Builder request) {
    params.headers().forEach(request::header);
    Credentials.add(engine, request, params.auth());
    Backoff backoff =
        new Backoff(
            params.maxReconnectAttempts(),
            Duration.ofMillis(params.initialBackoffMs()),
            LONGEST_BACKOFF);
    String stopped = connect(request);
    while (stopped == null) {
      Duration wait = backoff.waitBefore(failuresInARow);
      if (failuresInARow++ >= backoff.retries() || wait.compareTo(deadline.remaining()) >= 0) {
        stopped = "disconnected";
        metadata.put("incomplete", true);
      } else {
        Threads.sleep(wait);
        stopped = connect(request.retries(0));
      }
    }
    metadata
        .put("url", Urls.forMessage(request.build().url()).replaceFirst("^http", "ws"))
        .put("message_count", messages.size())
        .put("reconnects", connections - 1)
        .put("stopped", stopped);
    return new ServiceOutput(messages, metadata);
  }

  /** Returns why collecting ends, or null to connect again. */
  private @Nullable String connect(FetchRequest.Builder request) {
    try (SocketConnection connection =
        SocketConnection.open(engine, request.timeout(deadline.remaining()).build())) {
      connections++;
      metadata.removeAll();
      if (params.subscribeMessage() != null) {
        connection.send(params.subscribeMessage());
      }
      return listen(connection);
    } catch (ObolException failure) {
      boolean refused = failure.code() == ErrorCode.INVALID_ARGUMENT && messages.isEmpty();
      if (connections == 0 || refused || failure.code() == ErrorCode.CANCELLED) {
        throw withSocketUrls(failure);
      }
      metadata.set("error", Json.error(withSocketUrls(failure)));
      return null;
    }
  }

  /** The handshake is an HTTP request, and its failures name it so. */
  private ObolException withSocketUrls(ObolException failure) {
    String origin =
        SocketConnection.httpUrl(params.url())
            .replaceFirst("//[^/?#]*@", "//")
            .replaceFirst("(?s)(//[^/?#]*).*", "$1");
    String message = failure.getMessage().replace(origin, origin.replaceFirst("^http", "ws"));
    ObolException renamed = new ObolException(failure.code(), message, failure.hint(), failure);
    for (Map.Entry<String, Object> detail : failure.details().entrySet()) {
      renamed = renamed.with(detail.getKey(), detail.getValue());
    }
    return renamed;
  }

  private @Nullable String listen(SocketConnection connection) {
    int maxBytes = engine.settings().get(Paging.MAX_BYTES);
    while (messages.size() < params.maxMessages() && bytes < maxBytes) {
      SocketEvent event = connection.next(deadline);
      if (event == null) {
        return "timeout";
      }
      if (event instanceof SocketEvent.Closed closed) {
        metadata.put("close_code", closed.code()).put("close_reason", closed.reason());
        return closed.code() == SocketEvent.Closed.TOO_BIG
            ? "too_large"
            : reconnectsAfter.test(closed.code()) ? null : "closed";
      }
      failuresInARow = 0;
      if (event instanceof SocketEvent.Text text) {
        keep(read(text.text()), text.text().length());
      } else if (event instanceof SocketEvent.Binary binary) {
        keep(
            Json.object().put("encoding", "base64").put("data", binary.bytes().base64()),
            binary.bytes().size());
      }
    }
    return bytes < maxBytes ? "max_messages" : "max_bytes";
  }

  private void keep(JsonNode message, int size) {
    if (wanted.test(message)) {
      messages.add(message);
      bytes += size;
      call.progress().report(messages.size(), params.maxMessages(), "Received a message");
    }
  }

  private static JsonNode read(String text) {
    try {
      JsonNode json = Json.mapper().readTree(text);
      return json.isContainer() ? json : StringNode.valueOf(text);
    } catch (JacksonException plainText) {
      return StringNode.valueOf(text);
    }
  }
}
