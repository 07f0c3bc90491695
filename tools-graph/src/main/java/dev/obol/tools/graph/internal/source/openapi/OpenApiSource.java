package dev.obol.tools.graph.internal.source.openapi;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.net.Trust;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.tools.graph.internal.source.api.Auth;
import dev.obol.tools.graph.internal.source.api.Credentials;
import dev.obol.tools.graph.internal.source.api.Locations;
import dev.obol.tools.graph.internal.source.api.RateLimits;
import dev.obol.tools.graph.internal.source.rest.Pagination;
import dev.obol.tools.graph.internal.source.rest.RestBodies;
import dev.obol.tools.graph.internal.source.rest.RestSource;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Calls an operation of an OpenAPI description, or lists them. Fetched descriptions are kept. */
public final class OpenApiSource {
  public static final Part<OpenApiSource> PART = Part.perView(OpenApiSource::new);

  private final Engine engine;
  private final Documents documents = new Documents();

  private OpenApiSource(Engine engine) {
    this.engine = engine;
  }

  public ServiceOutput run(OpenApiParams params, ServiceCall call) {
    Spec spec = spec(params, call);
    if (params.operation() == null) {
      return list(spec);
    }
    Spec.Operation operation = spec.find(params.operation());
    Auth auth = placed(params.auth(), spec, operation);
    Binding binding = new Binding(spec, operation, params, supplied(params, auth));
    String server = server(spec, operation, params.server());
    FetchRequest.Builder request = call.request(server + binding.path).method(operation.method());
    FetchRequest bare = request.build();
    if (params.server().url() == null) {
      request.trust(bare.trust().and(spec.references().trust()));
    }
    // The node's secrets were expanded for the description's host, and the API may have another.
    engine.get(Engine.SECRETS).checkDestination(Json.write(params), bare.host());
    request.header("Accept", "application/json, */*;q=0.8");
    binding.headers.forEach(request::header);
    params.headers().forEach(request::header);
    RestBodies.addQuery(request, binding.query);
    Credentials.add(engine, RateLimits.add(engine, request, params.rateLimit()), auth);
    ServiceOutput output =
        RestSource.send(
            engine,
            call,
            request,
            binding.body,
            params.response().orPath(params.dataPath()),
            params.pagination());
    output
        .metadata()
        .asObject()
        .put("openapi_spec_url", params.url())
        .put("operation_id", operation.id())
        .put("method", operation.method())
        .put("path_template", operation.path())
        .put("server_url", server)
        .put("resolved_url", bare.url());
    return output;
  }

  /** The login goes with the request for the description only if server.url is at its origin. */
  private Spec spec(OpenApiParams params, ServiceCall call) {
    String server = params.server().url();
    boolean remote = Locations.isUrl(params.url());
    Auth auth =
        remote
                && server != null
                && Urls.keepsCredentials(
                    Urls.resolve(params.url(), server), Urls.parse(params.url()))
            ? params.auth()
            : null;
    Trust trust = remote ? call.request(params.url()).build().trust() : Trust.CALLER;
    UnaryOperator<FetchRequest.Builder> login = request -> Credentials.add(engine, request, auth);
    References.Document main = document(new Documents.Key(params.url(), trust, auth), call, login);
    References references =
        new References(
            main,
            (location, soFar) ->
                document(
                    new Documents.Key(location, soFar, auth),
                    call,
                    request ->
                        remote
                            ? login
                                .apply(call.request(params.url()))
                                .build()
                                .follow(
                                    new FetchResponse(
                                        main.location(), 200, Map.of(), new byte[0], soFar),
                                    location)
                            : request.trust(request.build().trust().and(soFar))));
    return new Spec(main.root(), main.location(), references);
  }

  private References.Document document(
      Documents.Key key, ServiceCall call, UnaryOperator<FetchRequest.Builder> prepare) {
    return documents.get(key, () -> Locations.load(engine, call, key.url(), prepare));
  }

  private static String server(Spec spec, Spec.Operation operation, OpenApiParams.Server given) {
    String url = given.url() == null ? spec.server(operation, given.variables()) : given.url();
    if (!Locations.isUrl(url)) {
      if (!Locations.isUrl(spec.location())) {
        throw ObolException.invalid(
            "The description does not say where the API is.", "Add server.url.");
      }
      url = Urls.resolve(spec.location(), url).newBuilder().query(null).toString();
    }
    return url.replaceFirst("/+$", "");
  }

  /** An API key that names no place goes where the description says. */
  private static @Nullable Auth placed(@Nullable Auth auth, Spec spec, Spec.Operation operation) {
    if (auth == null
        || auth.type() != Auth.Type.API_KEY
        || auth.header() != null
        || auth.param() != null) {
      return auth;
    }
    JsonNode scheme = spec.apiKeyScheme(operation).orElse(Json.object());
    String name = scheme.path("name").asString("");
    return switch (scheme.path("in").asString("")) {
      case "query" -> Auth.apiKey(Auth.Type.API_KEY_QUERY, auth.token(), name);
      case "header" -> Auth.apiKey(Auth.Type.API_KEY_HEADER, auth.token(), name);
      case "cookie" -> Auth.apiKey(Auth.Type.API_KEY_HEADER, name + "=" + auth.token(), "Cookie");
      default -> auth;
    };
  }

  private static Set<String> supplied(OpenApiParams params, @Nullable Auth auth) {
    Pagination paging = params.pagination();
    return Stream.of(
            params.headers().keySet().stream(),
            Stream.of("Accept", "Content-Type", "Authorization"),
            auth == null ? Stream.<String>empty() : Stream.of(auth.header(), auth.param()),
            paging.strategy() == Pagination.Strategy.NONE
                ? Stream.<String>empty()
                : Stream.of(paging.pageParam(), paging.offsetParam(), paging.pageSizeParam()))
        .flatMap(names -> names)
        .filter(Objects::nonNull)
        .map(Spelling::fold)
        .collect(Collectors.toSet());
  }

  private static ServiceOutput list(Spec spec) {
    ArrayNode operations = Json.array();
    for (Spec.Operation operation : spec.operations()) {
      ObjectNode entry =
          operations.addObject().put("operation", operation.id()).put("route", operation.route());
      if (operation.definition().has("summary")) {
        entry.set("summary", operation.definition().get("summary"));
      }
      ArrayNode args = entry.putArray("args");
      for (JsonNode parameter : spec.parameters(operation)) {
        args.add(
            parameter.path("name").asString("")
                + (parameter.path("required").asBoolean(false) ? "!" : ""));
      }
      if (spec.hasBody(operation)) {
        entry.put("has_body", true);
      }
    }
    return new ServiceOutput(
        operations,
        Json.object()
            .put("openapi_spec_url", spec.location())
            .put("title", spec.root().at("/info/title").asString("")));
  }
}
