package dev.obol.tools.graph.internal.ai;

import com.networknt.schema.Error;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The shape that an answer must have. Providers want an object at the top, so any other shape is
 * asked for as the field {@code result} of one.
 */
final class AnswerSchema {
  private static final String WRAPPER = "result";
  private static final int MAX_CHARS = 50_000;
  private static final int PROBLEMS_SHOWN = 8;
  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(
          SpecificationVersion.DRAFT_2020_12,
          builder ->
              builder
                  .schemaRegistryConfig(
                      SchemaRegistryConfig.builder().locale(Locale.ENGLISH).build())
                  .schemaLoader(loader -> loader.fetchRemoteResources(false)));

  private final ObjectNode json;
  private final boolean wrapped;
  private final Schema validator;

  private AnswerSchema(ObjectNode json, boolean wrapped) {
    this.json = json;
    this.wrapped = wrapped;
    this.validator = REGISTRY.getSchema(json);
    validator.initializeValidators();
  }

  /** Takes the shorthand or JSON Schema, and throws {@code invalid_argument} for a faulty one. */
  static AnswerSchema parse(JsonNode given) {
    if (given.toString().length() > MAX_CHARS) {
      throw invalid("it is longer than " + MAX_CHARS + " characters");
    }
    ObjectNode schema = Shorthand.expand(given);
    if (schema.findValues("$ref").stream().anyMatch(ref -> !ref.asString("#").startsWith("#"))) {
      throw invalid("a $ref leads outside it");
    }
    String dialect =
        schema.path("$schema").asString(SpecificationVersion.DRAFT_2020_12.getDialectId());
    SpecificationVersion version =
        SpecificationVersion.fromDialectId(dialect).orElse(SpecificationVersion.DRAFT_2020_12);
    schema.put("$schema", version.getDialectId()).remove("$id");
    try {
      List<Error> faults =
          REGISTRY.getSchema(SchemaLocation.of(version.getDialectId())).validate(schema);
      if (!faults.isEmpty()) {
        throw invalid(faults.get(0).toString());
      }
      boolean isObject = schema.has("properties") || StrictSchema.allows(schema, "object");
      return new AnswerSchema(isObject ? schema : wrap(schema), !isObject);
    } catch (SchemaException e) {
      throw invalid(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the schema of an answer that may be any object. */
  static AnswerSchema anyObject() {
    return new AnswerSchema(Json.object().put("type", "object"), false);
  }

  /** Returns the schema for one part of a page, which need not have every field. */
  AnswerSchema forPart() {
    ObjectNode partial = json.deepCopy();
    relax(partial);
    return new AnswerSchema(partial, wrapped);
  }

  ObjectNode json() {
    return json.deepCopy().without("$schema");
  }

  /** Returns an answer in the shape that was asked for, though the model left the wrapper out. */
  JsonNode wrapIfBare(JsonNode answer) {
    return wrapped && !answer.has(WRAPPER) ? Json.object().set(WRAPPER, answer) : answer;
  }

  JsonNode unwrap(JsonNode answer) {
    return wrapped ? answer.path(WRAPPER) : answer;
  }

  /**
   * Returns what is wrong with an answer. First it removes the nulls that the schema does not
   * allow, since they are how structured output leaves a field out.
   */
  List<String> check(JsonNode answer) {
    for (Error error : validator.validate(answer)) {
      JsonPointer at = JsonPointer.compile(error.getInstanceLocation().toString());
      if (!at.matches()
          && answer.at(at).isNull()
          && answer.at(at.head()) instanceof ObjectNode owner) {
        owner.remove(at.last().getMatchingProperty());
      }
    }
    return validator.validate(answer).stream()
        .limit(PROBLEMS_SHOWN)
        .map(error -> Spelling.shorten(error.toString().replaceFirst("^: ", ""), 200))
        .toList();
  }

  /** Cuts each list that is longer than its {@code maxItems}, and returns their paths. */
  List<String> shortenLists(JsonNode answer) {
    List<String> paths = new ArrayList<>();
    for (Error error : validator.validate(answer)) {
      String path = error.getInstanceLocation().toString();
      if ("maxItems".equals(error.getKeyword()) && answer.at(path) instanceof ArrayNode list) {
        while (list.size() > error.getSchemaNode().asInt()) {
          list.remove(list.size() - 1);
        }
        paths.add(path);
      }
    }
    return paths;
  }

  private static ObjectNode wrap(ObjectNode schema) {
    ObjectNode wrapper = Json.object().put("type", "object");
    for (String keyword : List.of("$schema", "$defs", "definitions")) {
      if (schema.has(keyword)) {
        wrapper.set(keyword, schema.remove(keyword));
      }
    }
    wrapper.putObject("properties").set(WRAPPER, schema);
    wrapper.putArray("required").add(WRAPPER);
    return wrapper;
  }

  /** The items of a list stay whole: only the objects that span the page are relaxed. */
  private static void relax(JsonNode schema) {
    if (schema instanceof ObjectNode object) {
      object.remove(List.of("required", "minItems"));
      object.path("properties").forEach(AnswerSchema::relax);
    }
  }

  private static ObolException invalid(String reason) {
    return ObolException.invalid(
        "The JSON schema cannot be used: " + Spelling.shorten(reason, 300) + ".", "Correct it.");
  }
}
