package dev.obol.server.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.job.Jobs;
import dev.obol.job.internal.Cluster;
import dev.obol.job.internal.JobContext;
import dev.obol.pipeline.internal.RunGraph;
import dev.obol.server.internal.call.Dispatcher;
import dev.obol.server.internal.http.HttpCall;
import dev.obol.server.internal.http.HttpRefusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The routes under {@code /api}. Whatever changes something is a tool call by the key's caller. */
final class Api {
  private static final String JOB_TOOL = "graph_job";

  private interface Handler {
    void handle(HttpCall call, MatchResult path) throws IOException;
  }

  private record Endpoint(String method, Pattern path, Handler handler) {}

  private final Engine engine;
  private final Dispatcher dispatcher;
  private final Dispatcher ofCluster;
  private final List<Endpoint> endpoints = new ArrayList<>();

  Api(Engine engine, Dispatcher dispatcher) {
    this.engine = engine;
    this.dispatcher = dispatcher;
    this.ofCluster = ClusterTool.beside(dispatcher, engine);
    on("GET", "overview", (call, path) -> call.send(200, overview(call).read()));
    on("GET", "jobs", (call, path) -> request(call).with("action", "list").answer(JOB_TOOL));
    on("POST", "jobs", (call, path) -> request(call).withBody().submit("graph_crawl"));
    on("POST", "pipelines", (call, path) -> request(call).withBody().submit("graph_pipeline_run"));
    on(
        "POST",
        "pipelines/validate",
        (call, path) -> request(call).withBody().answer("graph_pipeline_validate"));
    on("GET", "jobs/([^/]+)", (call, path) -> job(call, path, "status").answer(JOB_TOOL));
    on(
        "GET",
        "jobs/([^/]+)/(results|dead_letters)",
        (call, path) -> job(call, path, path.group(2)).answer(JOB_TOOL));
    on("GET", "jobs/([^/]+)/graph", (call, path) -> sendGraph(call, path.group(1)));
    on(
        "POST",
        "jobs/([^/]+)/(pause|resume|cancel|retry)",
        (call, path) -> job(call, path, path.group(2)).steer(JOB_TOOL));
    on("GET", "cluster", (call, path) -> call.send(200, overview(call).cluster()));
    on(
        "POST",
        "cluster/(pause|resume)",
        (call, path) -> set(call, "paused", String.valueOf(path.group(1).equals("pause"))));
    on("GET", "settings", (call, path) -> sendSettings(call));
    on("PUT", "settings/([^/]+)", (call, path) -> set(call, path.group(1), valueIn(call)));
    on("DELETE", "settings/([^/]+)", (call, path) -> set(call, path.group(1), null));
  }

  void handle(HttpCall call) throws IOException {
    List<String> allowed = new ArrayList<>();
    for (Endpoint endpoint : endpoints) {
      Matcher path = endpoint.path().matcher(call.path());
      if (path.matches()) {
        if (endpoint.method().equals(call.method())) {
          endpoint.handler().handle(call, path);
          return;
        }
        allowed.add(endpoint.method());
      }
    }
    throw allowed.isEmpty()
        ? new HttpRefusal(
            404,
            ErrorCode.NOT_FOUND,
            "There is nothing at this path.",
            "Try /api/jobs, /api/pipelines, /api/cluster or /api/settings.")
        : call.wrongMethod(allowed);
  }

  private void on(String method, String path, Handler handler) {
    endpoints.add(new Endpoint(method, Pattern.compile("/api/" + path + "/?"), handler));
  }

  private ToolRequest request(HttpCall call) {
    return new ToolRequest(dispatcher, call);
  }

  private ToolRequest job(HttpCall call, MatchResult path, String action) throws IOException {
    return request(call).withAnyBody().with("action", action).with("job_id", path.group(1));
  }

  private Overview overview(HttpCall call) {
    return new Overview(engine, dispatcher, call.caller());
  }

  private void sendGraph(HttpCall call, String id) throws IOException {
    call.send(
        200,
        overview(call)
            .as(
                JOB_TOOL,
                () ->
                    RunGraph.of(
                        JobContext.of(
                            engine, engine.get(Jobs.PART).of(call.caller()).get(id).id()))));
  }

  private void set(HttpCall call, String name, @Nullable String value) throws IOException {
    new ToolRequest(ofCluster, call)
        .with("name", name)
        .with("value", value)
        .answer(ClusterTool.NAME);
  }

  private static String valueIn(HttpCall call) throws IOException {
    JsonNode body = Json.parse(new String(call.jsonBody(), UTF_8), "The body");
    JsonNode value = body.isObject() ? body.path("value") : body;
    if (!value.isValueNode() || value.isNull()) {
      throw ObolException.invalid(
          "The body has no value.", "Send {\"value\": ...}, or use DELETE to unset it.");
    }
    return value.asString();
  }

  private void sendSettings(HttpCall call) throws IOException {
    call.send(
        200,
        dispatcher
            .guards()
            .clean(
                Json.tree(
                    Map.of(
                        "process",
                        ShownSettings.of(engine.settings()),
                        "cluster",
                        engine.get(Cluster.PART).live()))));
  }
}
