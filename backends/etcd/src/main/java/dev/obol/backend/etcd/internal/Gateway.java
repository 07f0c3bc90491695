package dev.obol.backend.etcd.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.job.internal.ClusterOptions;
import dev.obol.job.internal.Stored;
import dev.obol.net.Trust;
import java.time.Duration;
import java.util.List;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The JSON gateway of etcd 3.4 and later, on whichever member answers. Thread-safe. */
final class Gateway {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  /**
   * These calls are no part of anyone's work. An engine of their own keeps them out of its metrics
   * and spans, and keeps a lease's id from being redacted as a card number.
   */
  private static final Part<Engine> APART =
      Part.of(
          engine ->
              Engine.builder(
                      engine
                          .settings()
                          .with("OTEL_SDK_DISABLED", "true")
                          .with("OBOL_REDACT", "off"))
                  .build());

  private final Fetcher fetcher;
  private final List<HttpUrl> members;
  private volatile int preferred;
  private volatile @Nullable String token;

  Gateway(Engine engine) {
    this.fetcher = engine.get(APART).get(Fetcher.PART);
    this.members = engine.settings().get(ClusterOptions.ETCD).stream().map(Gateway::parse).toList();
    if (members.isEmpty()) {
      throw notAnAddress();
    }
  }

  /**
   * Calls a method such as {@code kv/range}. It may reach several members, so it must be
   * repeatable.
   */
  JsonNode call(String method, ObjectNode request) {
    String fault = "";
    int first = preferred;
    for (int i = 0; i < members.size(); i++) {
      int next = (first + i) % members.size();
      try {
        JsonNode answer = callAs(members.get(next), method, request);
        preferred = next;
        return answer;
      } catch (ObolException e) {
        if (e.code() == ErrorCode.CANCELLED) {
          throw e;
        }
        fault = e.getMessage();
      }
    }
    throw new ObolException(
        ErrorCode.UNAVAILABLE,
        "etcd cannot be used: " + fault,
        "Check that most of its members run, and their addresses and login in OBOL_ETCD.");
  }

  private JsonNode callAs(HttpUrl member, String method, ObjectNode request) {
    boolean logsIn = !member.username().isEmpty();
    String known = token;
    if (!logsIn || known != null) {
      FetchResponse response = post(member, method, request, known);
      if (!logsIn || response.status() != 401) {
        return read(response);
      }
    }
    ObjectNode login =
        Json.object().put("name", member.username()).put("password", member.password());
    String fresh = read(post(member, "auth/authenticate", login, null)).path("token").asString("");
    token = fresh;
    return read(post(member, method, request, fresh));
  }

  private FetchResponse post(
      HttpUrl member, String method, ObjectNode body, @Nullable String login) {
    HttpUrl url =
        member.newBuilder().username("").password("").addPathSegments("v3/" + method).build();
    FetchRequest.Builder request =
        FetchRequest.get(url.toString())
            .method("POST")
            .body(Stored.bytes(body), "application/json")
            .repeatable(true)
            .trust(Trust.OPERATOR)
            .timeout(TIMEOUT)
            .retries(1);
    return fetcher.fetch(
        (login == null ? request : request.header("Authorization", login)).build());
  }

  private static JsonNode read(FetchResponse response) {
    JsonNode answer = Json.parse(response.text(), "The answer of " + response.url());
    // A streamed method, such as keepalive, reports its fault in a 200.
    if (response.status() != 200 || answer.has("error")) {
      String reason = answer.findPath("message").asString("HTTP " + response.status());
      throw new ObolException(ErrorCode.HTTP_STATUS, response.url() + " refused: " + reason, "");
    }
    return answer;
  }

  private static HttpUrl parse(String member) {
    HttpUrl url =
        HttpUrl.parse(
            member.contains("://") ? member.replaceFirst("^etcd:", "http:") : "http://" + member);
    if (url == null) {
      throw notAnAddress();
    }
    return url;
  }

  private static ObolException notAnAddress() {
    return ObolException.invalid(
        "OBOL_ETCD is not a list of URLs.", "Write http://HOST:2379, with commas between members.");
  }
}
