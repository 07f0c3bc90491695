package dev.obol.tools.graph.internal.ai;

import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** OpenAI's Chat Completions API, which Copilot and many servers also speak. */
final class OpenAiWire implements Wire {
  @Override
  public FetchRequest.Builder request(String base, String model) {
    return FetchRequest.get(base + "/chat/completions");
  }

  @Override
  public ObjectNode body(String model, Question question) {
    ObjectNode body =
        Json.object()
            .put("model", model)
            .put("max_completion_tokens", question.maxTokens())
            .put("stream", true);
    body.putObject("stream_options").put("include_usage", true);
    ArrayNode messages = body.putArray("messages");
    messages.addObject().put("role", "system").put("content", question.system());
    question.addTurns(messages);
    ObjectNode format = body.putObject("response_format").put("type", "json_object");
    if (question.schema() != null) {
      format
          .put("type", "json_schema")
          .putObject("json_schema")
          .put("name", "extraction")
          .put("strict", true)
          .set("schema", question.schema());
    }
    return body;
  }

  @Override
  public void read(JsonNode event, Reply reply) {
    JsonNode choice = event.at("/choices/0");
    JsonNode message = choice.has("delta") ? choice.path("delta") : choice.path("message");
    message.path("content").stringValueOpt().ifPresent(reply.text::append);
    message
        .path("refusal")
        .stringValueOpt()
        .filter(text -> !text.isEmpty())
        .ifPresent(reply::refuse);
    reply.tokensIn = Math.max(reply.tokensIn, event.at("/usage/prompt_tokens").asLong(0));
    reply.tokensOut = Math.max(reply.tokensOut, event.at("/usage/completion_tokens").asLong(0));
    String finish = choice.path("finish_reason").stringValueOpt().orElse("");
    if (finish.equals("content_filter")) {
      reply.refuse(finish);
    } else if (!finish.isEmpty() && reply.ending != Reply.Ending.REFUSED) {
      reply.ending = finish.equals("length") ? Reply.Ending.CUT_OFF : Reply.Ending.COMPLETE;
    }
  }
}
