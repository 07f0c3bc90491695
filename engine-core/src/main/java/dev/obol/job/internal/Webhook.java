package dev.obol.job.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.TextDecoder;
import dev.obol.internal.Threads;
import dev.obol.net.Trust;
import dev.obol.net.internal.HttpListeners;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import okhttp3.HttpUrl;
import okio.ByteString;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * Listens for events at {@code POST PREFIX/trigger}, and answers {@code GET PREFIX/health}. With a
 * secret, an event needs GitHub's {@code X-Hub-Signature-256}: the HMAC-SHA256 of its body.
 */
public final class Webhook implements AutoCloseable {
  /**
   * Where and how to listen.
   *
   * @param address {@code HOST:PORT}, or a port on loopback. Any other host needs a secret
   */
  public record Options(
      String address, String pathPrefix, @Nullable String secret, int maxBodyBytes) {}

  /**
   * One accepted request.
   *
   * @param body a tree if it is JSON, or else its text
   * @param deliveryId from {@code Idempotency-Key} or {@code X-GitHub-Delivery}, if it has one
   * @param trust what URLs in the body may reach
   */
  public record Event(JsonNode body, Optional<String> deliveryId, Trust trust) {}

  private final Options options;
  private final String prefix;
  private final Function<Event, String> receiver;
  private final HttpServer server;

  /** A sender that stalls holds its thread until its time is up, so each request has its own. */
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.daemons("webhook"));

  private Webhook(Options options, Function<Event, String> receiver) throws IOException {
    this.options = options;
    this.prefix = ("/" + options.pathPrefix() + "/").replaceAll("/+", "/");
    this.receiver = receiver;
    this.server = HttpListeners.bind(addressOf(options));
    server.createContext("/", this::serve);
    server.setExecutor(threads);
  }

  /**
   * Starts listening. An event is acknowledged only once {@code receiver} has returned the id to
   * answer with; if it throws, the sender gets 503 and can try again.
   */
  public static Webhook listen(Options options, Function<Event, String> receiver) {
    try {
      Webhook webhook = new Webhook(options, receiver);
      webhook.server.start();
      return webhook;
    } catch (IOException e) {
      throw new ObolException(
          ErrorCode.BUSY,
          "Cannot listen on " + options.address() + ": " + e.getMessage() + ".",
          "Choose another port.",
          e);
    }
  }

  /** Returns where to post events. */
  public String url() {
    InetSocketAddress bound = server.getAddress();
    return new HttpUrl.Builder()
        .scheme("http")
        .host(bound.getAddress().getHostAddress())
        .port(bound.getPort())
        .encodedPath(prefix + "trigger")
        .toString();
  }

  /** Stops listening, after answering the requests that have been taken. */
  @Override
  public void close() {
    threads.shutdown();
    try {
      if (!threads.awaitTermination(2, TimeUnit.SECONDS)) {
        threads.shutdownNow();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      server.stop(0);
    }
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      if (path.equals(prefix + "health")) {
        answer(exchange, 200, "status", "ok");
      } else if (!path.equals(prefix + "trigger")) {
        answer(exchange, 404, "error", "Post to " + prefix + "trigger.");
      } else if (!exchange.getRequestMethod().equals("POST")) {
        exchange.getResponseHeaders().set("Allow", "POST");
        answer(exchange, 405, "error", "Use POST.");
      } else {
        receive(exchange, exchange.getRequestBody().readNBytes(options.maxBodyBytes() + 1));
      }
    }
  }

  private void receive(HttpExchange exchange, byte[] body) throws IOException {
    Function<String, Optional<String>> header =
        name -> Optional.ofNullable(exchange.getRequestHeaders().getFirst(name));
    if (body.length > options.maxBodyBytes()) {
      answer(
          exchange, 413, "error", "The body is larger than " + options.maxBodyBytes() + " bytes.");
    } else if (options.secret() != null
        && !isSigned(body, options.secret(), header.apply("X-Hub-Signature-256").orElse(""))) {
      answer(exchange, 401, "error", "X-Hub-Signature-256 is missing or wrong.");
    } else if (options.secret() == null && header.apply("Origin").isPresent()) {
      // Any web page can make a browser post to loopback.
      answer(exchange, 403, "error", "Events from browsers need a secret.");
    } else {
      Event event =
          new Event(
              parsed(TextDecoder.decode(body, header.apply("Content-Type").orElse(null))),
              header.apply("Idempotency-Key").or(() -> header.apply("X-GitHub-Delivery")),
              exchange.getRemoteAddress().getAddress().isLoopbackAddress()
                  ? Trust.CALLER
                  : Trust.REMOTE);
      try {
        answer(exchange, 200, "id", receiver.apply(event));
      } catch (ObolException refused) {
        answer(
            exchange,
            refused.code() == ErrorCode.INVALID_ARGUMENT ? 422 : 503,
            "error",
            refused.getMessage());
      }
    }
  }

  private static boolean isSigned(byte[] body, String secret, String signature) {
    String expected =
        "sha256=" + ByteString.of(body).hmacSha256(ByteString.encodeUtf8(secret)).hex();
    return MessageDigest.isEqual(
        expected.getBytes(UTF_8), signature.strip().toLowerCase(Locale.ROOT).getBytes(UTF_8));
  }

  private static JsonNode parsed(String text) {
    try {
      return text.isBlank() ? Json.tree(text) : Json.mapper().readTree(text);
    } catch (JacksonException notJson) {
      return Json.tree(text);
    }
  }

  private static void answer(HttpExchange exchange, int status, String field, String value)
      throws IOException {
    byte[] body = Json.write(Json.object().put(field, value)).getBytes(UTF_8);
    boolean bodiless = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(status, bodiless ? -1 : body.length);
    if (!bodiless) {
      exchange.getResponseBody().write(body);
    }
  }

  private static InetSocketAddress addressOf(Options options) {
    InetSocketAddress address = HttpListeners.addressOf(options.address());
    if (options.secret() != null && options.secret().isEmpty()) {
      throw ObolException.invalid("The webhook's secret is empty.", "Set one, or leave it out.");
    }
    if (options.secret() == null && !address.getAddress().isLoopbackAddress()) {
      throw new ObolException(
          ErrorCode.DENIED,
          "A webhook on " + options.address() + " needs a secret.",
          "Set one, or listen on 127.0.0.1.");
    }
    return address;
  }
}
