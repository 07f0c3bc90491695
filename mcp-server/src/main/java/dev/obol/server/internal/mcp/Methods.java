package dev.obol.server.internal.mcp;

import static io.modelcontextprotocol.spec.McpSchema.ErrorCodes.INVALID_PARAMS;
import static io.modelcontextprotocol.spec.McpSchema.ErrorCodes.METHOD_NOT_FOUND;

import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.internal.Threads;
import dev.obol.server.internal.call.Dispatcher;
import dev.obol.server.internal.call.PreparedCall;
import dev.obol.tool.ToolCall;
import dev.obol.tool.Turn;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Routes each MCP method to what answers it. One serves every connection of an aggregator. */
public final class Methods {
  /** Work to do off the reading thread, once its turns have come. */
  record Task(List<Turn> turns, Function<ToolCall, ObjectNode> work) {}

  private final Dispatcher dispatcher;
  private final ExecutorService workers = Threads.perTask("call");
  private @Nullable SdkServer sdk;

  public Methods(Dispatcher dispatcher) {
    this.dispatcher = dispatcher;
  }

  ExecutorService workers() {
    return workers;
  }

  /** Returns the result of a method that needs no work, or else null. */
  @Nullable ObjectNode answerAtOnce(Request request, String caller) {
    return Handshake.answer(request, dispatcher, caller);
  }

  Task plan(Request request, boolean stateless) {
    Resources resources = new Resources(dispatcher);
    return switch (request.method()) {
      case "tools/call" -> planCall(request);
      case "resources/list" ->
          new Task(List.of(), call -> sdk().toJson(resources.list(call.caller())));
      case "resources/templates/list" ->
          new Task(List.of(), call -> sdk().toJson(resources.templates()));
      case "resources/read" -> {
        String uri = request.text("uri");
        // The scheme names the lane, so proxy://pool/stats shows a proxy that was added just
        // before.
        yield new Task(
            List.of(Turn.shared(uri.split(":", 2)[0])),
            call -> sdk().toJson(resources.read(call.caller(), uri, stateless)));
      }
      case "prompts/list" -> new Task(List.of(), call -> sdk().handle(request));
      case "prompts/get" -> {
        request.text("name");
        yield new Task(List.of(), call -> sdk().handle(request));
      }
      default ->
          throw new RpcError(
              METHOD_NOT_FOUND, "Unknown method " + Spelling.shorten(request.method(), 60) + ".");
    };
  }

  private Task planCall(Request request) {
    try {
      PreparedCall prepared =
          dispatcher.prepare(request.text("name"), request.params().path("arguments"));
      return new Task(prepared.turns(), call -> sdk().callTool(prepared, call));
    } catch (ObolException unknownTool) {
      throw new RpcError(INVALID_PARAMS, unknownTool.getMessage());
    }
  }

  private synchronized SdkServer sdk() {
    if (sdk == null) {
      sdk = new SdkServer(dispatcher.catalog());
    }
    return sdk;
  }
}
