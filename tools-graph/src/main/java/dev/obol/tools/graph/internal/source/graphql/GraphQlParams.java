package dev.obol.tools.graph.internal.source.graphql;

import dev.obol.tool.Arg;
import dev.obol.tools.graph.internal.source.api.Auth;
import dev.obol.tools.graph.source.CostThrottle;
import dev.obol.tools.graph.source.RateLimit;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * The parameters of a {@code graphql} node.
 *
 * @param query null to summarise the schema
 * @param pageSize as a target's: for paged queries that leave theirs open
 * @param validate whether to check the query against the introspected schema as well
 */
public record GraphQlParams(
    @Arg(aliases = "endpoint") @Nullable String url,
    @Arg(aliases = "plugin") @Nullable String target,
    @Nullable String query,
    @Arg(byDefault = "{}") ObjectNode variables,
    @Nullable String operationName,
    @Nullable Auth auth,
    @Arg(byDefault = "{}") Map<String, String> headers,
    @Arg(byDefault = "$") String dataPath,
    @Nullable Pagination pagination,
    @Arg(min = 1) @Nullable Integer pageSize,
    @Arg(byDefault = "false") boolean validate,
    @Nullable RateLimit rateLimit,
    @Nullable CostThrottle costThrottle) {

  /** How a connection is paged. What is left out is found in the query and the response. */
  public record Pagination(
      @Arg(byDefault = "cursor") Strategy strategy,
      @Arg(byDefault = "10", min = 1, max = 10_000) int maxPages,
      @Arg(min = 1) @Nullable Integer pageSize,
      @Arg(aliases = "cursor_param") @Nullable String cursorVariable,
      @Nullable String pageInfoPath) {}

  /** The ways to the next page. */
  public enum Strategy {
    NONE,
    CURSOR
  }
}
