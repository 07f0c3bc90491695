package dev.obol.tools.graph.internal.source.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.tools.graph.internal.source.rest.RestBodies;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A call's arguments, each put where the operation declares it and in the style it declares. */
final class Binding {
  final ObjectNode query = Json.object();
  final Map<String, String> headers = new LinkedHashMap<>();
  private final ObjectNode form = Json.object();
  String path;
  @Nullable JsonNode body;

  /**
   * Sorts the arguments.
   *
   * @param supplied the names, in lower case, of parameters that auth, headers or paging fill in
   */
  Binding(Spec spec, Spec.Operation operation, OpenApiParams params, Set<String> supplied) {
    path = operation.path();
    ObjectNode rest = params.args().deepCopy();
    List<String> names = new ArrayList<>();
    for (JsonNode parameter : spec.parameters(operation)) {
      String name = parameter.path("name").asString("");
      names.add(name);
      rest.remove(name);
      if (params.args().hasNonNull(name)) {
        place(parameter, name, params.args().get(name));
      } else if (parameter.path("required").asBoolean(false)
          && !supplied.contains(Spelling.fold(name))) {
        JsonNode usual = parameter.at("/schema/default");
        if (usual.isMissingNode()) {
          throw missing(operation, name);
        }
        place(parameter, name, usual);
      }
    }
    for (String name : List.copyOf(rest.propertyNames())) {
      if (path.contains("{" + name + "}")) {
        place(Json.object().put("in", "path"), name, rest.remove(name));
      }
    }
    if (path.matches(".*\\{.+}.*")) {
      throw missing(operation, path.replaceFirst(".*\\{(.+?)}.*", "$1"));
    }
    rest.setAll(form);
    JsonNode declared = spec.requestBody(operation);
    if (!rest.isEmpty() && (declared.isMissingNode() || params.body() != null)) {
      String unknown = rest.propertyNames().iterator().next();
      throw ObolException.invalid(
          operation.id()
              + " has no argument "
              + Spelling.shorten(unknown, 60)
              + "."
              + Spelling.suggestion(unknown, names),
          "Its parameters are: " + String.join(", ", names) + ".");
    }
    body =
        params.body() != null ? params.body() : rest.isEmpty() ? null : unwrapped(rest, declared);
    if (body == null && declared.path("required").asBoolean(false)) {
      throw ObolException.invalid(
          operation.id() + " needs a request body.", "Add its fields to args.");
    }
    if (body != null) {
      headers.put("Content-Type", mediaType(declared.path("content"), body));
    }
  }

  private static JsonNode unwrapped(ObjectNode fields, JsonNode declared) {
    JsonNode whole = fields.path(declared.path(Swagger.BODY_NAME).asString(""));
    return fields.size() == 1 && !whole.isMissingNode() ? whole : fields;
  }

  private void place(JsonNode parameter, String name, JsonNode given) {
    JsonNode value = parameter.has("content") ? Json.tree(Json.write(given)) : given;
    if (value.isArray() && parameter.has(Swagger.SEPARATOR)) {
      value =
          Json.tree(String.join(parameter.path(Swagger.SEPARATOR).asString(), parts(value, false)));
    }
    String style = parameter.path("style").asString("");
    boolean explode = parameter.path("explode").asBoolean(false);
    switch (parameter.path("in").asString("")) {
      case "path" -> path = path.replace("{" + name + "}", segment(name, value, style, explode));
      case "formData" -> form.set(name, value);
      case "header" -> headers.put(name, String.join(",", parts(value, explode)));
      case "cookie" ->
          headers.merge(
              "Cookie",
              name + "=" + encode(String.join(",", parts(value, false))),
              (a, b) -> a + "; " + b);
      default ->
          inQuery(
              name,
              value,
              style,
              parameter.path("explode").asBoolean(!style.endsWith("Delimited")));
    }
  }

  private void inQuery(String name, JsonNode value, String style, boolean explode) {
    if (value.isObject() && style.equals("deepObject")) {
      value
          .properties()
          .forEach(field -> query.set(name + "[" + field.getKey() + "]", field.getValue()));
    } else if (!explode) {
      String separator =
          style.equals("pipeDelimited") ? "|" : style.equals("spaceDelimited") ? " " : ",";
      query.put(name, String.join(separator, parts(value, false)));
    } else if (value.isObject()) {
      query.setAll(value.asObject());
    } else {
      query.set(name, value);
    }
  }

  private static String segment(String name, JsonNode value, String style, boolean explode) {
    List<String> parts = parts(value, false).stream().map(Binding::encode).toList();
    if (explode && value.isObject()) {
      parts =
          value
              .propertyStream()
              .map(
                  field -> encode(field.getKey()) + "=" + encode(RestBodies.text(field.getValue())))
              .toList();
    }
    String prefix =
        switch (style) {
          case "label" -> ".";
          case "matrix" -> explode && value.isObject() ? ";" : ";" + name + "=";
          default -> "";
        };
    String segment = prefix + String.join(explode && !prefix.isEmpty() ? prefix : ",", parts);
    if (segment.matches("\\.{0,2}")) {
      throw ObolException.invalid(
          "The argument " + name + " is \"" + segment + "\", which would name another path.",
          "Give a real value.");
    }
    return segment;
  }

  private static List<String> parts(JsonNode value, boolean explode) {
    if (value.isObject()) {
      return value
          .propertyStream()
          .map(
              field ->
                  explode
                      ? List.of(field.getKey() + "=" + RestBodies.text(field.getValue()))
                      : List.of(field.getKey(), RestBodies.text(field.getValue())))
          .flatMap(List::stream)
          .toList();
    }
    return value.isArray()
        ? value.valueStream().map(RestBodies::text).toList()
        : List.of(RestBodies.text(value));
  }

  private static String mediaType(JsonNode content, JsonNode body) {
    List<String> types = List.copyOf(content.propertyNames());
    for (String wanted :
        List.of(
            "json",
            "x-www-form-urlencoded",
            "multipart/form-data",
            body.isString() ? "/" : "*/*")) {
      for (String type : types) {
        if (type.contains(wanted)) {
          return type.contains("*") ? "application/json" : type;
        }
      }
    }
    if (types.isEmpty()) {
      return "application/json";
    }
    throw new ObolException(
        ErrorCode.UNSUPPORTED,
        "The operation takes only " + String.join(", ", types) + ", and args make JSON or a form.",
        "Give the text of the request as body.");
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private static ObolException missing(Spec.Operation operation, String name) {
    return ObolException.invalid(
        operation.id() + " needs the argument " + name + ".", "Add it to args.");
  }
}
