package dev.obol.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.obol.error.ErrorCode;
import dev.obol.server.internal.mcp.Wire;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** One HTTP request that has passed the gate, and the means to answer it. */
public record HttpCall(HttpExchange exchange, String caller, int maxBodyBytes) {

  public String method() {
    return exchange.getRequestMethod();
  }

  public String path() {
    return exchange.getRequestURI().getPath();
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(exchange.getRequestHeaders().getFirst(name));
  }

  /** Returns the query's parameters. Of a repeated name, the last counts. */
  public Map<String, List<String>> query() {
    Map<String, List<String>> parameters = new LinkedHashMap<>();
    String query = exchange.getRequestURI().getRawQuery();
    for (String pair : query == null ? new String[0] : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()) {
        parameters
            .computeIfAbsent(URLDecoder.decode(parts[0], UTF_8), name -> new ArrayList<>())
            .add(parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return parameters;
  }

  public boolean hasBodyOfType(String mediaType) {
    return header("Content-Type").orElse("").toLowerCase(Locale.ROOT).startsWith(mediaType);
  }

  /** Returns a body that is declared as JSON, which a form on another site cannot do. */
  public byte[] jsonBody() throws IOException {
    if (!hasBodyOfType("application/json")) {
      throw new HttpRefusal(
          415,
          ErrorCode.INVALID_ARGUMENT,
          "The body must be JSON.",
          "Send Content-Type: application/json.");
    }
    return body();
  }

  public byte[] body() throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(maxBodyBytes + 1);
    if (body.length > maxBodyBytes) {
      throw new HttpRefusal(
          413,
          ErrorCode.TOO_LARGE,
          "The body is larger than " + maxBodyBytes + " bytes.",
          "Send less, or raise OBOL_MAX_MESSAGE_BYTES.");
    }
    return body;
  }

  public HttpRefusal wrongMethod(List<String> allowed) {
    setHeader("Allow", String.join(", ", allowed));
    return new HttpRefusal(
        405,
        ErrorCode.UNSUPPORTED,
        "This path does not take that method.",
        "Use " + String.join(" or ", allowed) + ".");
  }

  public void setHeader(String name, String value) {
    exchange.getResponseHeaders().set(name, value);
  }

  public void send(int status) throws IOException {
    exchange.sendResponseHeaders(status, -1);
  }

  public void send(int status, JsonNode json) throws IOException {
    send(status, "application/json", Wire.write(json));
  }

  public void send(int status, String contentType, byte[] body) throws IOException {
    setHeader("Content-Type", contentType);
    if (body.length == 0 || method().equals("HEAD")) {
      send(status);
      return;
    }
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }
}
