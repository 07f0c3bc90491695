package dev.obol.server.internal.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.net.internal.HttpListeners;
import dev.obol.server.internal.mcp.Wire;
import dev.obol.settings.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import org.slf4j.LoggerFactory;

/** The JDK's HTTP server, with the gate in front of every route. */
public final class WebServer implements AutoCloseable {
  private static final int MAX_REQUESTS_AT_ONCE = 1024;

  private final Gate gate;
  private final List<Route> routes;
  private final int maxBodyBytes;
  private final HttpServer server;
  private final String host;
  private final ExecutorService threads = Threads.perTask("http");
  private final Semaphore slots = new Semaphore(MAX_REQUESTS_AT_ONCE);

  /** Listens on {@code [HOST:]PORT}. The host defaults to loopback, and port 0 is any free one. */
  public WebServer(Settings settings, String address, List<Route> routes) {
    InetSocketAddress local = HttpListeners.addressOf(address);
    this.host = local.getHostString();
    this.routes = List.copyOf(routes);
    this.maxBodyBytes = settings.get(Wire.MAX_MESSAGE_BYTES);
    this.gate = new Gate(settings, local.getAddress());
    try {
      this.server = HttpListeners.bind(local);
    } catch (IOException e) {
      throw new ObolException(
          ErrorCode.UNAVAILABLE,
          "Cannot listen on " + address + ": " + e.getMessage() + ".",
          "Choose another address or port.",
          e);
    }
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
  }

  public URI url(String path) {
    String bracketed = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    return URI.create("http://" + bracketed + ":" + server.getAddress().getPort() + path);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void serve(HttpExchange exchange) throws IOException {
    boolean admitted = slots.tryAcquire();
    try {
      exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
      exchange.getResponseHeaders().set("Cache-Control", "no-store");
      if (!admitted) {
        throw new ObolException(
            ErrorCode.BUSY, MAX_REQUESTS_AT_ONCE + " requests are running.", "Try again shortly.");
      }
      route(exchange);
    } catch (RuntimeException e) {
      refuse(
          exchange,
          e instanceof HttpRefusal refusal ? refusal : HttpRefusal.of(ObolException.from(e)));
    } finally {
      slots.release(admitted ? 1 : 0);
      exchange.close();
    }
  }

  private void route(HttpExchange exchange) throws IOException {
    gate.checkHostAndOrigin(exchange);
    if (exchange.getRequestMethod().equals("OPTIONS")) {
      exchange.sendResponseHeaders(204, -1);
      return;
    }
    String path = String.valueOf(exchange.getRequestURI().getPath());
    Route route =
        routes.stream()
            .filter(candidate -> candidate.matches(path))
            .findFirst()
            .orElseThrow(
                () ->
                    new ObolException(
                        ErrorCode.NOT_FOUND,
                        "There is nothing at this path.",
                        "Try " + routes.get(0).path() + "."));
    route
        .handler()
        .handle(
            new HttpCall(
                exchange, route.isPublic() ? "" : gate.authenticate(exchange), maxBodyBytes));
  }

  private void refuse(HttpExchange exchange, HttpRefusal refusal) throws IOException {
    if (refusal.failure().code() == ErrorCode.INTERNAL) {
      LoggerFactory.getLogger(WebServer.class)
          .error("{} failed", exchange.getRequestURI().getPath(), refusal.failure());
    }
    new HttpCall(exchange, "", maxBodyBytes)
        .send(refusal.status(), Json.object().set("error", Json.error(refusal.failure())));
  }
}
