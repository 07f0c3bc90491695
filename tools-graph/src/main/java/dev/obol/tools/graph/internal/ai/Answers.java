package dev.obol.tools.graph.internal.ai;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.telemetry.internal.Operation;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import java.time.Duration;
import java.util.List;
import okio.ByteString;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Gets a valid answer about one text: from memory, from the model, or from its one repair. Answers
 * are not written to disk, since the text may have come from behind a login.
 */
final class Answers {
  static final Part<Answers> PART = Part.of(engine -> new Answers(engine.get(Telemetry.PART)));

  private static final int MAX_KEPT_CHARS = 8_000_000;

  private record Checked(JsonNode answer, List<String> problems) {}

  private final Cache<ByteString, JsonNode> known =
      Caffeine.newBuilder()
          .maximumWeight(MAX_KEPT_CHARS)
          .<ByteString, JsonNode>weigher((key, answer) -> 100 + answer.toString().length())
          .expireAfterWrite(Duration.ofDays(1))
          .build();

  private final Telemetry telemetry;

  private Answers(Telemetry telemetry) {
    this.telemetry = telemetry;
  }

  JsonNode get(ModelClient client, Task task, String text, Usage usage) {
    Question question = task.about(text);
    ByteString key =
        ByteString.encodeUtf8(client.model() + question.system() + question.turns()).sha256();
    JsonNode earlier = known.getIfPresent(key);
    telemetry
        .start(Operation.CACHE_LOOKUP, "ai")
        .set(Span.KEY_PREFIX, key.substring(0, 4).hex())
        .set(Span.HIT, earlier != null)
        .close();
    if (earlier != null) {
      return earlier.deepCopy();
    }
    String first = client.ask(question);
    Checked checked = check(first, task.schema());
    if (!checked.problems().isEmpty()) {
      String problems = String.join("; ", checked.problems());

      String request = "That answer is not valid: " + problems + "\nSend the corrected JSON only.";
      checked =
          check(
              client.ask(question.followedBy(first.isBlank() ? "(nothing)" : first, request)),
              task.schema());
      if (checked.problems().isEmpty()) {
        usage.warn("An answer was repaired: " + problems);
      }
    }
    if (!checked.problems().isEmpty()) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          "The answer of %s does not fit the schema, even after a repair: %s"
              .formatted(client.model(), String.join("; ", checked.problems())),
          "Make fields optional that the page may lack, or use a stronger model.");
    }
    known.put(key, checked.answer().deepCopy());
    return checked.answer();
  }

  /** Without structured output, models put their thoughts before the JSON or a fence around it. */
  private static Checked check(String text, AnswerSchema schema) {
    String json =
        text.strip()
            .replaceFirst("(?s)^<think>.*?</think>\\s*", "")
            .replaceFirst("(?s)^[^{\\[`]*```(?:json)?(.*)```[^`]*$", "$1");
    JsonNode answer;
    try {
      answer = schema.wrapIfBare(Json.parse(json, "It"));
    } catch (ObolException notJson) {
      return new Checked(MissingNode.getInstance(), List.of(notJson.getMessage()));
    }
    return new Checked(answer, schema.check(answer));
  }
}
