package dev.obol.server.internal.mcp;

import static io.modelcontextprotocol.spec.McpSchema.ErrorCodes.INVALID_PARAMS;
import static io.modelcontextprotocol.spec.McpSchema.ErrorCodes.RESOURCE_NOT_FOUND;

import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.server.internal.call.Dispatcher;
import dev.obol.tool.Resource;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.List;

/** Serves resources. They come and go with sessions, so they are not registered with the SDK. */
record Resources(Dispatcher dispatcher) {
  private static final String JSON = "application/json";

  McpSchema.ListResourcesResult list(String caller) {
    return McpSchema.ListResourcesResult.builder(
            dispatcher.resourcesFor(caller).stream()
                .map(
                    each ->
                        McpSchema.Resource.builder(each.uri(), each.name())
                            .description(each.description())
                            .mimeType(JSON)
                            .build())
                .toList())
        .build();
  }

  McpSchema.ListResourceTemplatesResult templates() {
    return McpSchema.ListResourceTemplatesResult.builder(
            dispatcher.catalog().resourceTemplates().stream()
                .map(
                    each ->
                        McpSchema.ResourceTemplate.builder(each.uriTemplate(), each.name())
                            .description(each.description())
                            .mimeType(JSON)
                            .build())
                .toList())
        .build();
  }

  McpSchema.ReadResourceResult read(String caller, String uri, boolean stateless) {
    Resource resource =
        dispatcher.resourcesFor(caller).stream()
            .filter(each -> each.uri().equals(uri))
            .findFirst()
            .orElseThrow(
                () ->
                    new RpcError(
                        stateless ? INVALID_PARAMS : RESOURCE_NOT_FOUND,
                        "There is no resource "
                            + Spelling.shorten(uri, 200)
                            + "; resources/list has the current ones.",
                        Json.object().put("uri", uri)));
    String text = Json.write(dispatcher.guards().clean(Json.tree(resource.reader().get())));
    return McpSchema.ReadResourceResult.builder(
            List.of(McpSchema.TextResourceContents.builder(uri, text).mimeType(JSON).build()))
        .build();
  }
}
