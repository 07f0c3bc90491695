package dev.obol.pipeline.internal;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.pipeline.Service;
import dev.obol.tool.internal.Argument;
import dev.obol.tool.internal.Binder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Checks a node's parameters against its service, as far as is possible before templates are
 * filled.
 */
final class ParameterCheck {
  private final Engine engine;
  private final Findings findings;
  private final String subject;
  private final @Nullable Service<?> service;
  private final List<String> declared;

  ParameterCheck(Engine engine, Findings findings, String subject, @Nullable Service<?> service) {
    this.engine = engine;
    this.findings = findings;
    this.subject = subject;
    this.service = service;
    this.declared =
        service == null
            ? List.of()
            : Argument.of(service.parameterType()).stream()
                .flatMap(it -> namesOf(it).stream())
                .toList();
  }

  static List<String> namesOf(Argument argument) {
    List<String> names = new ArrayList<>(argument.aliases());
    names.add(0, argument.name());
    return names;
  }

  static Optional<Argument> argument(Service<?> service, String name) {
    return Argument.of(service.parameterType()).stream()
        .filter(it -> it.name().equals(name))
        .findFirst();
  }

  /** Returns whether the service refuses these parameters for want of a URL. */
  static boolean lacksUrl(ObjectNode parameters, Service<?> service) {
    try {
      Binder.bind(parameters, service.parameterType());
      return false;
    } catch (ObolException e) {
      return isForWantOfUrl(e);
    }
  }

  static boolean isForWantOfUrl(ObolException failure) {
    return failure.getMessage().startsWith("The argument url is missing");
  }

  boolean declares(String name) {
    return declared.contains(name);
  }

  /** Returns the parameters as one object, without those that the service does not know. */
  ObjectNode parameters(Entry node, Map<String, Entry> keys, Entry forEach) {
    ObjectNode parameters = Json.object();
    if (service == null) {
      return parameters;
    }
    boolean open = TakesOptions.class.isAssignableFrom(service.parameterType());
    if (open && forEach.isPresent()) {
      findings.problem(
          forEach, subject + " takes a whole list, so it cannot have for_each. Use input.");
    }
    keys.forEach(
        (key, value) -> {
          if (declares(key) && !(open && key.equals("options"))) {
            parameters.set(key, value.json());
          } else if (open) {
            parameters.withObjectProperty("options").set(key, value.json());
          } else {
            List<String> known = new ArrayList<>(declared);
            known.addAll(NodeReader.STRUCTURE);
            Argument.of(Node.Options.class).forEach(option -> known.add(option.name()));
            findings.unknown(value, subject + " has the unknown parameter", key, known);
          }
        });
    ObjectNode sample = parameters.deepCopy();
    if (lacksUrl(sample, service)) {
      // It may come from upstream.
      sample.putIfAbsent("url", Json.tree("https://example.com/"));
    }
    String kind = service.kinds().get(0);
    if (values(node, sample, service.parameterType(), keys).orElse(null)
        instanceof TakesOptions taker) {
      findings
          .attempt(node, subject, () -> taker.passedOn(engine, kind))
          .flatMap(passed -> passed)
          .ifPresent(passed -> values(node, passed.options(), passed.type(), keys));
    }
    return parameters;
  }

  void values(Entry at, JsonNode given, Class<? extends Record> type) {
    values(at, given, type, at.fields());
  }

  /**
   * Binds again without each value at fault, since binding stops at the first.
   *
   * @return the record, if every value fits
   */
  private Optional<Record> values(
      Entry at, JsonNode given, Class<? extends Record> type, Map<String, Entry> keys) {
    JsonNode rest = given.deepCopy();
    boolean whole = true;
    while (true) {
      try {
        Record bound = Binder.bind(rest, type);
        return whole ? Optional.of(bound) : Optional.empty();
      } catch (ObolException e) {
        String key = e.getMessage().replaceFirst("(?s)^(?:The|Unknown) argument ([\\w-]+).*", "$1");
        boolean templated = rest.path(key).toString().contains("${");
        if (!(rest instanceof ObjectNode fields)
            || !fields.has(key)
            || e.getMessage().endsWith(" is missing.")) {
          if (whole && !given.toString().contains("${")) {
            findings.warning(at, subject + ": " + e.getMessage());
          }
          return Optional.empty();
        }
        if (!templated || e.getMessage().startsWith("Unknown")) {
          findings.problem(keys.getOrDefault(key, at), subject + ": " + e.getMessage());
        }
        fields.remove(key);
        whole = false;
      }
    }
  }
}
