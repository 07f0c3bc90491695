package dev.obol.module;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.settings.Secrets;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import okhttp3.HttpUrl;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A request that a node asks for. It is stored until its turn comes. Immutable. */
public final class Request {
  private final ObjectNode stored;

  Request(ObjectNode stored) {
    this.stored = stored;
  }

  public static Request get(String url) {
    return of("GET", url);
  }

  /** Starts a request, or throws {@code invalid_argument} or {@code denied} if it is no web URL. */
  public static Request of(String method, String url) {
    return new Request(Json.object().put("method", method).put("url", Urls.parse(url).toString()));
  }

  public String url() {
    return stored.path("url").asString();
  }

  /** Sets query parameters, encoding them. */
  public Request withParams(Map<String, String> parameters) {
    HttpUrl.Builder url = Urls.parse(url()).newBuilder();
    new TreeMap<>(parameters).forEach(url::setQueryParameter);
    return with("url", url.toString());
  }

  /** Sets headers. Their values are sent and stored as they are. */
  public Request withHeaders(Map<String, String> headers) {
    return adding("headers", headers);
  }

  /**
   * Sets a header whose {@code ${env:NAME}} is expanded when it is sent, and so is never stored.
   */
  public Request withSecretHeader(String name, String template) {
    return adding("secret_headers", Map.of(name, template));
  }

  /** Adds cookies, which are sent and stored as they are. None may hold a semicolon. */
  public Request withCookies(Map<String, String> cookies) {
    cookies.forEach(
        (name, value) -> {
          if (name.contains("=") || (name + value).contains(";")) {
            throw ObolException.invalid(
                "The cookie " + name + " holds a separator.", "Percent-encode it.");
          }
        });
    return adding("cookies", cookies);
  }

  /** Sends a record, map or tree as JSON. */
  public Request withJson(Object body) {
    return withBody(Json.write(body).getBytes(UTF_8), "application/json");
  }

  /** Sends the fields URL-encoded, in the order of their names. */
  public Request withForm(Map<String, String> fields) {
    String form =
        new TreeMap<>(fields)
            .entrySet().stream()
                .map(
                    field ->
                        URLEncoder.encode(field.getKey(), UTF_8)
                            + "="
                            + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
    return withBody(form.getBytes(UTF_8), "application/x-www-form-urlencoded");
  }

  public Request withBody(byte[] body, String contentType) {
    return with("body", Base64.getEncoder().encodeToString(body)).with("content_type", contentType);
  }

  /** Adds a value for the parser to read with {@link Response#meta}. It is not sent. */
  public Request withMeta(String name, Object value) {
    return adding("meta", Map.of(name, value));
  }

  /** Waits this long before it is sent. */
  public Request withSleep(Duration sleep) {
    return with("sleep_ms", sleep.toMillis());
  }

  /** Higher goes first. The default is the module's. */
  public Request withPriority(int priority) {
    return with("priority", priority);
  }

  /** Says whether it shares the job's cookies. The default is the module's. */
  public Request withSession(boolean shared) {
    return with("session", shared);
  }

  /**
   * Lets a cached response of up to this age answer; zero for no cache. The default is the
   * module's.
   */
  public Request withResponseCache(Duration maxAge) {
    return with("cache_ms", maxAge.toMillis());
  }

  /**
   * Hands a response of any status to the parser. Otherwise only 2xx is, and the rest are failures.
   */
  public Request withAnyStatus() {
    return with("any_status", true);
  }

  ObjectNode stored() {
    return stored;
  }

  Optional<JsonNode> option(String name) {
    return stored.path(name).asOptional();
  }

  FetchRequest.Builder toFetch(Secrets secrets) {
    FetchRequest.Builder request = FetchRequest.get(url()).method(stored.path("method").asString());
    String host = Urls.parse(url()).host();
    option("body")
        .ifPresent(
            body ->
                request.body(
                    Base64.getDecoder().decode(body.asString()),
                    stored.path("content_type").asString()));
    texts("headers").forEach(request::header);
    texts("secret_headers")
        .forEach((name, template) -> request.header(name, secrets.expand(template, host)));
    String cookies =
        texts("cookies").entrySet().stream()
            .map(Object::toString)
            .collect(Collectors.joining("; "));
    return cookies.isEmpty() ? request : request.header("Cookie", cookies);
  }

  private Map<String, String> texts(String table) {
    Map<String, String> texts = new LinkedHashMap<>();
    stored.path(table).forEachEntry((name, value) -> texts.put(name, value.asString()));
    return texts;
  }

  private Request with(String name, Object value) {
    return new Request(stored.deepCopy().set(name, Json.tree(value)));
  }

  /** Sorted, so that equal requests are stored alike and sent once. */
  private Request adding(String table, Map<String, ?> entries) {
    ObjectNode copy = stored.deepCopy();
    copy.withObjectProperty(table).setAll(Json.tree(new TreeMap<>(entries)).asObject());
    return new Request(copy);
  }
}
