package dev.obol.tools.graph.internal.ai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.internal.Json;
import dev.obol.testing.Site;
import dev.obol.testing.Site.Exchange;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * Loopback stand-ins that hold requests to each provider's documented shape, and stream answers.
 */
final class FakeProviders implements AutoCloseable {
  static final String KEY = "sk-test-0123456789";

  enum End {
    STOP,
    LIMIT,
    REFUSAL,
    DROPPED
  }

  /** A request, in no provider's format. */
  record Asked(String system, List<String> turns, JsonNode schema) {}

  final Site site = Site.start();
  volatile Function<Asked, String> answer = asked -> "{}";
  volatile End end = End.STOP;

  FakeProviders() {
    route("/claude/v1/messages", "x-api-key", KEY, this::claude);
    route("/openai/chat/completions", "Authorization", "Bearer " + KEY, this::openAi);
    route("/copilot/chat/completions", "Authorization", "Bearer " + KEY, this::openAi);
    route("/gemini/v1beta/models/m:streamGenerateContent", "x-goog-api-key", KEY, this::gemini);
    route("/ollama/api/chat", "Authorization", "Bearer " + KEY, this::ollama);
  }

  Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>();
    for (Provider provider : Provider.values()) {
      variables.put(provider.url().name(), site.url("/" + provider.id() + "/"));
      variables.put(provider.model().name(), "m");
      variables.put(provider.keyVariable(), KEY);
    }
    return variables;
  }

  @Override
  public void close() {
    site.close();
  }

  private void route(String path, String header, String value, Site.Handler handler) {
    site.on(
        path,
        e -> {
          if (!value.equals(e.header(header))) {
            e.send(
                401,
                Json.write(Map.of("error", Map.of("message", "Wrong key: " + e.header(header)))));
            return;
          }
          try {
            assertThat(e.method()).isEqualTo("POST");
            assertThat(e.header("Content-Type")).isEqualTo("application/json");
            handler.handle(e);
          } catch (AssertionError misshapen) {
            e.send(418, Json.write(Map.of("error", misshapen.getMessage())));
          }
        });
  }

  private void claude(Exchange e) throws IOException {
    JsonNode body = body(e, "model", "max_tokens", "stream", "system", "messages", "output_config");
    assertThat(e.header("anthropic-version")).isEqualTo("2023-06-01");
    assertThat(body.path("max_tokens").isInt()).isTrue();
    stream(
        e,
        new Asked(
            body.path("system").asString(),
            body.path("messages").findValuesAsString("content"),
            body.at("/output_config/format/schema")),
        """
        event: message_start
        data: {"type":"message_start","message":{"content":[],"stop_reason":null,"usage":{"input_tokens":11,"output_tokens":1}}}

        event: ping
        data: {"type":"ping"}

        data: {"type":"content_block_delta","index":0,"delta":{"type":"thinking_delta","thinking":"Hm"}}

        data: {"type":"content_block_delta","index":1,"delta":{"type":"text_delta","text":%s}}

        data: {"type":"content_block_delta","index":1,"delta":{"type":"text_delta","text":%s}}

        """,
        """
        data: {"type":"message_delta","delta":{"stop_reason":"%s"},"usage":{"output_tokens":7}}

        data: {"type":"message_stop"}

        """,
        List.of("end_turn", "max_tokens", "refusal"));
  }

  private void openAi(Exchange e) throws IOException {
    JsonNode body =
        body(
            e,
            "model",
            "max_completion_tokens",
            "stream",
            "stream_options",
            "messages",
            "response_format");
    assertThat(body.at("/stream_options/include_usage").asBoolean()).isTrue();
    stream(
        e,
        afterSystemMessage(body, body.at("/response_format/json_schema/schema")),
        """
        : keep-alive

        data: {"choices":[{"delta":{"role":"assistant","content":%s,"refusal":null},"finish_reason":null}],"usage":null}

        data: {"choices":[{"delta":{"content":%s},"finish_reason":null}],"usage":null}

        """,
        """
        data: {"choices":[{%s}]}

        data: {"choices":[],"usage":{"prompt_tokens":11,"completion_tokens":7}}

        data: [DONE]

        """,
        List.of(
            "\"delta\":{},\"finish_reason\":\"stop\"",
            "\"delta\":{},\"finish_reason\":\"length\"",
            "\"delta\":{\"refusal\":\"No.\"},\"finish_reason\":\"stop\""));
  }

  private void gemini(Exchange e) throws IOException {
    JsonNode body = body(e, "systemInstruction", "contents", "generationConfig");
    assertThat(e.target()).endsWith("?alt=sse");
    assertThat(body.path("contents").findValuesAsString("role")).isSubsetOf("user", "model");
    assertThat(body.at("/generationConfig/responseMimeType").asString())
        .isEqualTo("application/json");
    stream(
        e,
        new Asked(
            body.at("/systemInstruction/parts/0/text").asString(),
            body.path("contents").findValuesAsString("text"),
            body.at("/generationConfig/responseJsonSchema")),
        """
        data: {"candidates":[{"content":{"parts":[{"text":"Hm","thought":true},{"text":%s}]}}]}\r
        \r
        data: {"candidates":[{"content":{"parts":[{"text":%s}]}}]}\r
        \r
        """,
        """
        data: {"candidates":[{"finishReason":"%s"}],"usageMetadata":{"promptTokenCount":11,"candidatesTokenCount":5,"thoughtsTokenCount":2}}

        """,
        List.of("STOP", "MAX_TOKENS", "SAFETY"));
  }

  private void ollama(Exchange e) throws IOException {
    JsonNode body = body(e, "model", "stream", "format", "messages", "options");
    stream(
        e,
        afterSystemMessage(body, body.path("format")),
        """
        {"message":{"role":"assistant","content":%s},"done":false}
        {"message":{"role":"assistant","content":%s},"done":false}
        """,
        """
        {"message":{"content":""},"done":true,"done_reason":"%s","prompt_eval_count":11,"eval_count":7}
        """,
        List.of("stop", "length"));
  }

  private static Asked afterSystemMessage(JsonNode body, JsonNode schema) {
    assertThat(body.at("/messages/0/role").asString()).isEqualTo("system");
    List<String> all = body.path("messages").findValuesAsString("content");
    return new Asked(all.get(0), all.subList(1, all.size()), schema);
  }

  private static JsonNode body(Exchange e, String... knownFields) {
    JsonNode body = Json.parse(e.body(), "The request");
    assertThat(body.propertyNames()).isSubsetOf(knownFields);
    assertThat(body.path("stream").asBoolean(body.has("contents"))).isTrue();
    return body;
  }

  private void stream(Exchange e, Asked asked, String start, String finish, List<String> reasons)
      throws IOException {
    for (JsonNode object : asked.schema().findParents("properties")) {
      assertThat(object.path("additionalProperties").asBoolean(true)).isFalse();
      assertThat(object.path("required")).hasSameSizeAs(object.path("properties"));
    }
    assertThat(asked.schema().findValues("minimum")).isEmpty();
    String text = answer.apply(asked);
    int half = text.length() / 2;
    e.send(
        200,
        start.formatted(Json.write(text.substring(0, half)), Json.write(text.substring(half)))
            + (end == End.DROPPED
                ? ""
                : finish.formatted(
                    reasons.get(List.of(End.STOP, End.LIMIT, End.REFUSAL).indexOf(end)))));
  }
}
