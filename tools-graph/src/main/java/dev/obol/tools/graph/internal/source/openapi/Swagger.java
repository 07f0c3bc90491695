package dev.obol.tools.graph.internal.source.openapi;

import dev.obol.internal.Json;
import java.util.List;
import java.util.Map;
import okhttp3.HttpUrl;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Restates the parts of a Swagger 2 description that OpenAPI 3 writes in another way. */
final class Swagger {
  /** On a parameter: what joins the items of a list. OpenAPI 3 has no style for some. */
  static final String SEPARATOR = "x-separator";

  /** On a request body: the name under which the whole of it may be given. */
  static final String BODY_NAME = "x-name";

  private static final Map<String, String> SEPARATORS =
      Map.of("csv", ",", "ssv", " ", "tsv", "\t", "pipes", "|");
  private static final String FORM = "application/x-www-form-urlencoded";
  private static final String MULTIPART = "multipart/form-data";

  private Swagger() {}

  static JsonNode parameter(JsonNode declared) {
    ObjectNode parameter = Json.object();
    declared.properties().forEach(field -> parameter.set(field.getKey(), field.getValue()));
    parameter.set("schema", declared);
    String format = declared.path("collectionFormat").asString("csv");
    // In a path, commas are the usual style, which leaves them unescaped.
    boolean usual = format.equals("csv") && isIn(declared, "path");
    return usual || !SEPARATORS.containsKey(format)
        ? parameter
        : parameter.put(SEPARATOR, SEPARATORS.get(format));
  }

  /** Returns the body that the body or form parameters make, or a missing node. */
  static JsonNode requestBody(Spec spec, Spec.Operation operation, List<JsonNode> parameters) {
    List<String> consumed = inherited(spec, operation, "consumes");
    ObjectNode body = Json.object();
    ObjectNode content = body.putObject("content");
    for (JsonNode parameter : parameters) {
      if (isIn(parameter, "body")) {
        consumed.forEach(content::putObject);
        String name = parameter.path("name").asString("");
        body.put("required", parameter.path("required").asBoolean(false));
        return spec.resolve(parameter.path("schema")).path("properties").has(name)
            ? body
            : body.put(BODY_NAME, name);
      }
    }
    if (parameters.stream().noneMatch(parameter -> isIn(parameter, "formData"))) {
      return MissingNode.getInstance();
    }
    boolean hasFile =
        parameters.stream().anyMatch(one -> one.path("type").asString("").equals("file"));
    content.putObject(
        hasFile || (consumed.contains(MULTIPART) && !consumed.contains(FORM)) ? MULTIPART : FORM);
    return body;
  }

  /** Without a host or a scheme, the API has that of its description. */
  static String server(Spec spec, Spec.Operation operation) {
    String host = spec.root().path("host").asString("");
    String path = spec.root().path("basePath").asString("").replaceFirst("^/*", "/");
    if (host.isEmpty()) {
      return path;
    }
    List<String> schemes = inherited(spec, operation, "schemes");
    HttpUrl own = HttpUrl.parse(spec.location());
    HttpUrl plain = HttpUrl.parse("http://" + host);
    boolean servedPlain = own != null && !own.isHttps();
    // Only an API that sent its own description in the clear is called so when it need not be.
    boolean servedByApi =
        own != null
            && plain != null
            && own.host().equals(plain.host())
            && own.port() == plain.port();
    boolean isPlain =
        schemes.isEmpty()
            ? servedPlain
            : schemes.contains("http")
                && (!schemes.contains("https") || (servedPlain && servedByApi));
    return (isPlain ? "http://" : "https://") + host + path;
  }

  static boolean isIn(JsonNode parameter, String place) {
    return parameter.path("in").asString("").equals(place);
  }

  private static List<String> inherited(Spec spec, Spec.Operation operation, String list) {
    JsonNode owner = operation.definition().has(list) ? operation.definition() : spec.root();
    return owner.path(list).valueStream().map(item -> item.asString("")).toList();
  }
}
