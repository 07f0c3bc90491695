package dev.obol.server.internal.control;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.TextDecoder;
import dev.obol.server.internal.call.Dispatcher;
import dev.obol.server.internal.http.HttpCall;
import dev.obol.server.internal.http.HttpRefusal;
import dev.obol.tool.Progress;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Turns one HTTP request into a tool call, and its result into the answer. */
final class ToolRequest {
  private final Dispatcher dispatcher;
  private final HttpCall call;

  /** The budget is for models, so by default nothing is cut. */
  private final ObjectNode arguments = Json.object().put("max_chars", 0);

  ToolRequest(Dispatcher dispatcher, HttpCall call) {
    this.dispatcher = dispatcher;
    this.call = call;
    call.query()
        .forEach(
            (name, values) ->
                arguments.set(name, Json.tree(values.size() == 1 ? values.get(0) : values)));
  }

  ToolRequest with(String name, @Nullable String value) {
    arguments.put(name, value);
    return this;
  }

  /** Adds the members of a JSON body, or a TOML body as the argument {@code toml}. */
  ToolRequest withBody() throws IOException {
    if (call.hasBodyOfType("application/toml")) {
      return with("toml", text(call.body()));
    }
    String json = text(call.jsonBody());
    if (json.isBlank()) {
      return this;
    }
    if (!(Json.parse(json, "The body") instanceof ObjectNode members)) {
      throw ObolException.invalid("The body must be a JSON object.", "Send {\"name\": value}.");
    }
    arguments.setAll(members);
    return this;
  }

  /** Adds the members of a JSON body, for a route that needs none. */
  ToolRequest withAnyBody() throws IOException {
    return call.hasBodyOfType("application/json") ? withBody() : this;
  }

  void answer(String tool) throws IOException {
    ToolResult result = run(tool);
    send(result, 200, result.json().asObject());
  }

  /** Starts a job. It is 202 unless the caller asked to wait, and the job ended in that time. */
  void submit(String tool) throws IOException {
    call.header("Idempotency-Key").ifPresent(key -> with("idempotency_key", key));
    waitOnlyIfAsked();
    boolean waits = arguments.path("wait_secs").asDouble(0) > 0;
    ToolResult result = run(tool);
    ObjectNode body = result.json().asObject();
    if (body.has("job_id")) {
      call.setHeader("Location", "/api/jobs/" + body.path("job_id").asString());
    }
    send(result, waits && !body.path("state").asString("").equals("running") ? 200 : 202, body);
  }

  /** Acts on a job, and answers with its state. Its records have a route of their own. */
  void steer(String tool) throws IOException {
    waitOnlyIfAsked();
    arguments.put("limit", 1);
    ToolResult result = run(tool);
    send(
        result,
        200,
        result.json().asObject().without(List.of("results", "outputs", "next_offset")));
  }

  private void waitOnlyIfAsked() {
    if (!arguments.hasNonNull("wait_secs")) {
      arguments.put("wait_secs", 0);
    }
  }

  private ToolResult run(String tool) {
    return dispatcher
        .prepare(tool, arguments)
        .work()
        .apply(ToolCall.reportingTo(Progress.NONE).by(call.caller()));
  }

  private void send(ToolResult result, int status, ObjectNode body) throws IOException {
    if (!result.notes().isEmpty()) {
      body.set("notes", result.notes());
    }
    call.send(result.errorCode().map(HttpRefusal::statusOf).orElse(status), body);
  }

  private String text(byte[] body) {
    return TextDecoder.decode(body, call.header("Content-Type").orElse(""));
  }
}
