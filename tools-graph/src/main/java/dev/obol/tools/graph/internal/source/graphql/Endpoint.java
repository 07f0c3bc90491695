package dev.obol.tools.graph.internal.source.graphql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.acquire.internal.Judge;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Backoff;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.LenientJson;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Sends operations to one GraphQL API, and sends them again when it says that it is throttling. */
record Endpoint(Fetcher fetcher, FetchRequest route, @Nullable CostBudget budget) {
  private static final int THROTTLED_RETRIES = 5;
  private static final int MOST_ERRORS_NAMED = 5;

  /** A response that has data, and perhaps errors beside it. */
  record Answer(JsonNode json, int status, int bytes) {}

  Answer send(JsonNode operation, boolean repeatable, Duration timeLimit) {
    Deadline deadline = Deadline.after(timeLimit);
    FetchRequest request =
        route.toBuilder()
            .method("POST")
            .repeatable(repeatable)
            .body(Json.write(operation).getBytes(UTF_8), "application/json")
            .build();
    Answer answer =
        Backoff.ofRetries(THROTTLED_RETRIES)
            .run(
                deadline,
                () -> attempt(request, deadline),
                Endpoint::throttledWait,
                failure -> null);
    if (answer.json().hasNonNull("data")) {
      return answer;
    }
    JsonNode errors = answer.json().path("errors");
    String messages =
        errors
            .valueStream()
            .limit(MOST_ERRORS_NAMED)
            .map(error -> error.path("message").asString(error.toString()))
            .collect(Collectors.joining("; "));
    boolean throttled = throttledWait(answer) != null;
    throw new ObolException(
            throttled
                ? ErrorCode.BUSY
                : answer.status() / 100 == 2 ? ErrorCode.BAD_CONTENT : ErrorCode.HTTP_STATUS,
            Urls.forMessage(route.url()) + " returned no data: " + Spelling.shorten(messages, 1000),
            throttled
                ? "Wait, or ask for less."
                : "Check the query, its variables and the login. Call without a query to see the schema.")
        .with("status", answer.status())
        .with(
            "errors", Json.array().addAll(errors.valueStream().limit(MOST_ERRORS_NAMED).toList()));
  }

  private Answer attempt(FetchRequest request, Deadline deadline) {
    if (budget != null) {
      budget.reserve(deadline.remaining());
    }
    JsonNode json = MissingNode.getInstance();
    try {
      FetchResponse response =
          fetcher.fetch(request.toBuilder().timeout(deadline.remaining()).build());
      json = read(response);
      return new Answer(json, response.status(), response.body().length);
    } finally {
      if (budget != null) {
        budget.settle(json.at("/extensions/cost/throttleStatus"));
      }
    }
  }

  /** An error status may come with a GraphQL response, which explains more than the status. */
  private static JsonNode read(FetchResponse response) {
    String subject = "The response from " + Urls.forMessage(response.url());
    JsonNode json;
    try {
      json = LenientJson.parse(response.text(), subject);
    } catch (ObolException notJson) {
      Judge.unlessBlocked(response).orThrow();
      throw notJson;
    }
    if (json.path("errors").isArray() && !json.path("errors").isEmpty()) {
      return json;
    }
    response.orThrow();
    if (!json.hasNonNull("data")) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          subject + " has neither data nor errors: " + Spelling.shorten(json.toString(), 200),
          "Check that the URL is a GraphQL endpoint.");
    }
    return json;
  }

  private static @Nullable Duration throttledWait(Answer answer) {
    boolean throttled =
        answer
            .json()
            .path("errors")
            .valueStream()
            .map(
                error ->
                    error.at("/extensions/code").asString("") + error.path("type").asString(""))
            .anyMatch(code -> code.matches("THROTTLED|RATE_LIMITED"));
    if (!throttled || answer.json().hasNonNull("data")) {
      return null;
    }
    JsonNode cost = answer.json().at("/extensions/cost");
    double rate = cost.at("/throttleStatus/restoreRate").asDouble(0);
    double lacking =
        cost.path("requestedQueryCost").asDouble(0)
            - cost.at("/throttleStatus/currentlyAvailable").asDouble(0);
    return Duration.ofMillis(rate > 0 && lacking > 0 ? (long) Math.ceil(lacking / rate * 1000) : 0);
  }
}
