package dev.obol.tools.graph.internal.source.graphql;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.internal.Redaction;
import dev.obol.net.Trust;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.tools.graph.internal.source.api.Auth;
import dev.obol.tools.graph.internal.source.api.Credentials;
import dev.obol.tools.graph.internal.source.api.DataPath;
import dev.obol.tools.graph.internal.source.api.RateLimits;
import dev.obol.tools.graph.source.CostThrottle;
import dev.obol.tools.graph.source.GraphQlTarget;
import graphql.schema.GraphQLSchema;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Runs GraphQL calls, and keeps what they share: cost budgets and schemas. */
public final class GraphQlSource {
  public static final Part<GraphQlSource> PART = Part.of(GraphQlSource::new);

  private record BudgetKey(String url, CostThrottle throttle) {}

  /** An API may show each login another schema. */
  private record SchemaKey(String url, Map<String, String> headers, @Nullable Auth auth) {}

  private final Engine engine;
  private final Cache<BudgetKey, CostBudget> budgets =
      Caffeine.newBuilder().maximumSize(1024).build();
  private final Cache<SchemaKey, GraphQLSchema> schemas =
      Caffeine.newBuilder().maximumSize(8).expireAfterWrite(Duration.ofMinutes(10)).build();

  private GraphQlSource(Engine engine) {
    this.engine = engine;
  }

  public ServiceOutput run(GraphQlParams params, ServiceCall call) {
    Targets.Ready ready = target(params);
    Redaction redaction = ready.redaction();
    ServiceOutput output = redaction.guard(() -> run(ready, params, call));
    return new ServiceOutput(redaction.apply(output.data()), redaction.apply(output.metadata()));
  }

  private Targets.Ready target(GraphQlParams params) {
    String url = params.url();
    if (params.target() == null) {
      if (url == null) {
        throw ObolException.invalid(
            "The argument url is missing.", engine.get(Targets.PART).hint());
      }
      return new Targets.Ready(
          GraphQlTarget.builder("", url).build(), null, new Redaction(List.of()));
    }
    Targets.Ready ready = engine.get(Targets.PART).get(params.target());
    if (url != null && !Urls.parse(url).equals(Urls.parse(ready.target().endpoint()))) {
      throw ObolException.invalid(
          "The target " + params.target() + " has its own endpoint, and url names another.",
          "Give only one of them.");
    }
    return ready;
  }

  private ServiceOutput run(Targets.Ready ready, GraphQlParams params, ServiceCall call) {
    Endpoint endpoint = endpoint(ready, params, call);
    if (params.query() == null) {
      JsonNode summary = Introspection.of(endpoint, call.timeout()).summary();
      JsonNode part = DataPath.find(summary, params.dataPath());
      if (part.isMissingNode()) {
        throw DataPath.miss(summary, params.dataPath());
      }
      return new ServiceOutput(
          part, Json.object().put("url", endpoint.route().url()).put("introspection", true));
    }
    Operation operation = Operation.parse(params.query(), params.operationName());
    GraphQlCall pages =
        new GraphQlCall(
            endpoint,
            params,
            operation,
            requireNonNullElse(params.pageSize(), ready.target().pageSize()));
    if (params.validate()) {
      SchemaKey key =
          new SchemaKey(endpoint.route().url(), endpoint.route().headers(), params.auth());
      GraphQLSchema schema = schemas.getIfPresent(key);
      if (schema == null) {
        schema = Introspection.of(endpoint, call.timeout()).schema();
        schemas.put(key, schema);
      }
      operation.checkAgainst(schema);
    }
    return pages.run(engine, call);
  }

  private Endpoint endpoint(Targets.Ready ready, GraphQlParams params, ServiceCall call) {
    GraphQlTarget target = ready.target();
    FetchRequest.Builder request =
        call.request(target.endpoint())
            .header("Accept", "application/graphql-response+json, application/json");
    if (params.target() != null) {
      request.trust(Trust.OPERATOR);
    }
    params.headers().forEach(request::header);
    target.headers().forEach(request::header);
    if (params.auth() == null && ready.login() != null) {
      request.onEachHop(ready.login());
    }
    Credentials.add(engine, request, params.auth());
    RateLimits.add(engine, request, target.rateLimit().orElse(null));
    if (!target.rateLimit().equals(Optional.ofNullable(params.rateLimit()))) {
      RateLimits.add(engine, request, params.rateLimit());
    }
    FetchRequest route = request.build();
    CostBudget budget =
        Optional.ofNullable(params.costThrottle())
            .or(target::costThrottle)
            .map(
                throttle ->
                    budgets.get(
                        new BudgetKey(route.url(), throttle), key -> new CostBudget(throttle)))
            .orElse(null);
    return new Endpoint(engine.get(Fetcher.PART), route, budget);
  }
}
