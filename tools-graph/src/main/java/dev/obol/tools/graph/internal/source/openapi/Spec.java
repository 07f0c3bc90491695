package dev.obol.tools.graph.internal.source.openapi;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** An OpenAPI 3 description, or a Swagger 2 one that is read as if it were. */
record Spec(JsonNode root, String location, References references) {
  private static final List<String> METHODS =
      List.of("get", "post", "put", "patch", "delete", "head", "options", "trace");

  /** One method of one path. */
  record Operation(String method, String path, JsonNode item, JsonNode definition) {
    String id() {
      return definition.path("operationId").asString(route());
    }

    String route() {
      return method + " " + path;
    }
  }

  Spec {
    if (!root.path("openapi").asString("").startsWith("3") && !isSwagger(root)) {
      boolean old = root.has("swaggerVersion");
      throw new ObolException(
          old ? ErrorCode.UNSUPPORTED : ErrorCode.BAD_CONTENT,
          Urls.forMessage(location)
              + (old
                  ? " is Swagger 1, which is not read."
                  : " is not an OpenAPI 3 or Swagger 2 description."),
          "Give the URL of openapi.json or openapi.yaml, or call the API with a rest node.");
    }
  }

  List<Operation> operations() {
    List<Operation> operations = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : resolve(root.path("paths")).properties()) {
      JsonNode item = resolve(path.getValue());
      for (String method : METHODS) {
        if (item.has(method)) {
          operations.add(
              new Operation(
                  method.toUpperCase(Locale.ROOT), path.getKey(), item, resolve(item.get(method))));
        }
      }
    }
    return operations;
  }

  Operation find(String name) {
    List<Operation> all = operations();
    String[] words = name.strip().split("\\s+", 2);
    String route = words[0].toUpperCase(Locale.ROOT) + " " + words[words.length - 1];
    Predicate<Operation> named = one -> one.id().equals(name) || one.route().equals(route);
    Optional<Operation> found = all.stream().filter(named).findFirst();
    if (found.isPresent()) {
      return found.get();
    }
    List<String> names =
        all.stream().map(words.length == 2 ? Operation::route : Operation::id).toList();
    throw ObolException.invalid(
        "The API has no operation \""
            + Spelling.shorten(name, 80)
            + "\"."
            + Spelling.suggestion(name, names),
        "Leave out operation to list them all.");
  }

  List<JsonNode> parameters(Operation operation) {
    return isSwagger(root)
        ? declared(operation).stream()
            .filter(parameter -> !Swagger.isIn(parameter, "body"))
            .map(Swagger::parameter)
            .toList()
        : declared(operation);
  }

  /** Unlike {@link #requestBody}, it loads no further file. */
  boolean hasBody(Operation operation) {
    return isSwagger(root)
        ? declared(operation).stream().anyMatch(parameter -> Swagger.isIn(parameter, "body"))
        : operation.definition().has("requestBody");
  }

  /** Returns a missing node if the operation takes no body. */
  JsonNode requestBody(Operation operation) {
    return isSwagger(root)
        ? Swagger.requestBody(this, operation, declared(operation))
        : resolve(operation.definition().path("requestBody"));
  }

  /** Returns the parameters of the path and of the operation, whose own win. */
  private List<JsonNode> declared(Operation operation) {
    Map<String, JsonNode> byPlace = new LinkedHashMap<>();
    for (JsonNode owner : List.of(operation.item(), operation.definition())) {
      for (JsonNode declared : owner.path("parameters")) {
        JsonNode parameter = resolve(declared);
        byPlace.put(
            parameter.path("in").asString("") + " " + parameter.path("name").asString(""),
            parameter);
      }
    }
    return List.copyOf(byPlace.values());
  }

  /** Returns the URL of the nearest server, with its variables filled in. It may be relative. */
  String server(Operation operation, Map<String, String> variables) {
    if (isSwagger(root)) {
      return Swagger.server(this, operation);
    }
    for (JsonNode owner : List.of(operation.definition(), operation.item(), root)) {
      JsonNode server = owner.path("servers").path(0);
      if (server.has("url")) {
        String url = server.path("url").asString("");
        for (Map.Entry<String, JsonNode> variable : server.path("variables").properties()) {
          String usual = variable.getValue().path("default").asString("");
          url =
              url.replace(
                  "{" + variable.getKey() + "}", variables.getOrDefault(variable.getKey(), usual));
        }
        return url;
      }
    }
    return "/";
  }

  /** Returns where the API wants its key: a scheme that the operation asks for, or else any. */
  Optional<JsonNode> apiKeyScheme(Operation operation) {
    JsonNode schemes =
        root.at(isSwagger(root) ? "/securityDefinitions" : "/components/securitySchemes");
    JsonNode asked = operation.definition().has("security") ? operation.definition() : root;
    List<String> names = new ArrayList<>();
    asked.path("security").forEach(choice -> names.addAll(choice.propertyNames()));
    names.addAll(schemes.propertyNames());
    return names.stream()
        .map(name -> resolve(schemes.path(name)))
        .filter(scheme -> scheme.path("type").asString("").equals("apiKey"))
        .findFirst();
  }

  JsonNode resolve(JsonNode node) {
    return references.resolve(node);
  }

  private static boolean isSwagger(JsonNode root) {
    return root.path("swagger").asString("").startsWith("2");
  }
}
