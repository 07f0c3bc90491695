package dev.obol.tools.graph.internal.ai;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchInterceptor;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Redaction;
import dev.obol.internal.Spelling;
import dev.obol.net.Trust;
import dev.obol.telemetry.internal.Operation;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * Asks one model. The request is made here and not by the node, so that the key goes only to the
 * operator's endpoint: past no proxy from an argument, and after no redirect.
 */
final class ModelClient {
  private static final int OVERLOADED = 529;
  private static final Pattern ABOUT_SCHEMA =
      Pattern.compile("(?i)schema|response_format|output_config|output format|grammar");

  private final Fetcher fetcher;
  private final Telemetry telemetry;
  private final Model model;
  private final String base;
  private final Optional<String> key;
  private final Redaction redaction;
  private final Deadline deadline;
  private final Usage usage;

  ModelClient(Engine engine, Model model, Deadline deadline, Usage usage) {
    requireKey(engine, model.provider());
    this.fetcher = engine.get(Fetcher.PART);
    this.telemetry = engine.get(Telemetry.PART);
    this.model = model;
    this.base = engine.settings().get(model.provider().url()).replaceFirst("/+$", "");
    this.key = model.provider().key(engine.settings());
    this.redaction = new Redaction(key.stream().toList());
    this.deadline = deadline;
    this.usage = usage;
  }

  static void requireKey(Engine engine, Provider provider) {
    if (provider.needsKey(engine.settings()) && provider.key(engine.settings()).isEmpty()) {
      throw new ObolException(
          ErrorCode.UNAVAILABLE,
          provider.keyVariable() + " is not set.",
          "Set it in Obol's environment to use " + provider.id() + ".");
    }
  }

  Model model() {
    return model;
  }

  /** Returns the text of a complete answer. A refusal or a cut-off answer is a failure. */
  String ask(Question question) {
    return telemetry
        .start(Operation.AI_EXTRACT, model.provider().id())
        .set("model", model.name())
        .around(
            span ->
                redaction.apply(redaction.guard(() -> complete(send(question), question, span))));
  }

  private FetchResponse send(Question question) {
    Wire wire = model.provider().wire();
    FetchRequest.Builder request =
        wire.request(base, model.name())
            .method("POST")
            .body(Json.write(wire.body(model.name(), question)).getBytes(UTF_8), "application/json")
            .header("Accept-Encoding", "identity")
            .trust(Trust.OPERATOR)
            .followRedirects(false)
            .repeatable(true)
            .timeout(deadline.remaining())
            .onEachAttempt(ModelClient::retryOverload)
            .onBodyBytes(usage::received);
    key.ifPresent(secret -> wire.authorize(request, secret));
    FetchResponse response = fetcher.fetch(request.build());
    // Some models and servers take no schema, or not this one. The prompt has it too.
    if (question.schema() != null
        && (response.status() == 400 || response.status() == 422)
        && ABOUT_SCHEMA.matcher(response.text()).find()) {
      usage.warn(model + " refused the schema for structured output, so it was sent only as text.");
      return send(question.withoutSchema());
    }
    if (response.status() / 100 != 2) {
      throw statusFailure(response);
    }
    return response;
  }

  private String complete(FetchResponse response, Question question, Span span) {
    Wire wire = model.provider().wire();
    Reply reply = new Reply();
    for (JsonNode event : Events.parse(new String(response.body(), UTF_8), model)) {
      if (event.hasNonNull("error")) {
        throw new ObolException(
            ErrorCode.NETWORK, model + " failed while answering: " + reason(event), "Try again.");
      }
      wire.read(event, reply);
    }
    usage.add(reply);
    span.set(Span.TOKENS_IN, reply.tokensIn).set(Span.TOKENS_OUT, reply.tokensOut);
    return switch (reply.ending) {
      case COMPLETE -> reply.text.toString();
      case REFUSED ->
          throw new ObolException(
              ErrorCode.BLOCKED,
              model
                  + " refused to answer"
                  + (reply.refusal.isEmpty() ? "." : ": " + brief(reply.refusal.toString())),
              "Change the prompt, or extract with selectors.");
      case CUT_OFF ->
          throw new ObolException(
              ErrorCode.TOO_LARGE,
              "The answer of "
                  + model
                  + " was cut off at its limit of "
                  + question.maxTokens()
                  + " tokens.",
              "Raise max_tokens or OBOL_AI_MAX_TOKENS, lower OBOL_AI_CHUNK_CHARS, or ask for less.");
      case BROKEN_OFF ->
          throw new ObolException(
              ErrorCode.BAD_CONTENT,
              "The answer of " + model + " ended before it was complete.",
              "Try again, or check " + model.provider().url().name() + ".");
    };
  }

  private ObolException statusFailure(FetchResponse response) {
    Provider provider = model.provider();
    String reason;
    try {
      reason = reason(Json.parse(response.text(), "The error"));
    } catch (ObolException notJson) {
      reason = brief(response.text());
    }
    // Copilot refuses a kind of token with 400.
    String hint =
        switch (reason.contains("Personal Access Token") ? 401 : response.status()) {
          case 401, 403 -> provider.keyAdvice();
          case 400, 404 ->
              "Check the model's name (%s), %s and %s."
                  .formatted(
                      provider.model().name(), provider.url().name(), provider.keyVariable());
          default ->
              response
                  .retryAfter()
                  .map(wait -> "Try again in " + wait.toSeconds() + " s.")
                  .orElse("Try again later, or list a second provider in OBOL_AI_PROVIDERS.");
        };
    return new ObolException(
            ErrorCode.HTTP_STATUS,
            model + " answered with HTTP " + response.status() + ": " + reason,
            hint)
        .with("status", response.status());
  }

  private String reason(JsonNode answer) {
    JsonNode error = answer.has("error") ? answer.path("error") : answer;
    return brief(
        error.isString() ? error.asString() : error.path("message").asString(error.toString()));
  }

  /** Masked first, or a cut through the key would leave its start readable. */
  private String brief(String text) {
    return Spelling.shorten(redaction.apply(text).strip(), 300);
  }

  /** Anthropic's own status for overload becomes the standard one, which the fetcher retries. */
  private static FetchResponse retryOverload(FetchRequest request, FetchInterceptor.Next next) {
    FetchResponse response = next.fetch(request);
    return response.status() == OVERLOADED
        ? new FetchResponse(
            response.url(), 503, response.headers(), response.body(), response.trust())
        : response;
  }
}
