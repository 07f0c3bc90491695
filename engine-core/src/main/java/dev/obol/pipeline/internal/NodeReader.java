package dev.obol.pipeline.internal;

import dev.obol.internal.Json;
import dev.obol.pipeline.RequestStep;
import dev.obol.pipeline.Service;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Argument;
import dev.obol.tool.internal.Binder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads the nodes of one definition, and the services that they draw their defaults from. */
final class NodeReader {
  /** The keys that place a node in the graph. Any other is an option or a parameter. */
  static final List<String> STRUCTURE =
      List.of(
          "name",
          "id",
          "description",
          "service",
          "type",
          "depends_on",
          "condition",
          "for_each",
          "input",
          "cache",
          "cache_config",
          "config",
          "params");

  record CacheConfig(@Arg(min = 1, max = 31_536_000) @Nullable Integer ttlSecs) {}

  private final Findings findings;
  private final ServiceRegistry registry;
  private final Map<String, Entry> services;
  private final Set<String> nodeNames;
  private final Entry sharedPolicy;

  NodeReader(
      Findings findings,
      ServiceRegistry registry,
      Map<String, Entry> services,
      Set<String> nodeNames,
      Entry sharedPolicy) {
    this.sharedPolicy = sharedPolicy;
    this.findings = findings;
    this.registry = registry;
    this.services = services;
    this.nodeNames = nodeNames;
    services.forEach(
        (name, service) -> {
          String kind = kindOf(name);
          if (registry.find(kind).isEmpty()
              && !OutputCaches.isCache(kind)
              && !kind.equals(DefinitionReader.QUEUE_KIND)) {
            findings.unknown(
                service.get("kind", "type"),
                "Service \"" + name + "\" has the unknown kind",
                kind,
                registry.kinds());
          }
        });
  }

  Node read(String name, Entry entry, List<String> edgesIn) {
    String subject = "Node \"" + name + "\"";
    Entry named = entry.get("service", "kind", "type");
    String serviceName = (named.json().isObject() ? named.get("name", "id", "kind") : named).text();
    Service<?> service = registry.find(kindOf(serviceName)).orElse(null);
    if (serviceName.isEmpty()) {
      findings.problem(entry, subject + " names no service.");
    } else if (service == null && OutputCaches.isCache(kindOf(serviceName))) {
      findings.problem(
          named, subject + " cannot run a cache. Name it in the cache key of another node.");
    } else if (kindOf(serviceName).equals(DefinitionReader.QUEUE_KIND)) {
      findings.problem(named, subject + " cannot run a queue. Declaring the service is enough.");
    } else if (service == null && !services.containsKey(serviceName)) {
      List<String> known = new ArrayList<>(services.keySet());

      known.addAll(registry.kinds());
      findings.unknown(named, subject + " uses the unknown service", serviceName, known);
    }

    ParameterCheck check = new ParameterCheck(registry.engine(), findings, subject, service);
    Map<String, Entry> keys = new LinkedHashMap<>();
    for (Entry defaults : new Entry[] {services.get(serviceName), named}) {
      if (defaults != null) {
        gather(keys, defaults, true, check);
      }
    }
    // Where something else names the node, its id is the service's, as a stored record's is.
    Entry id = entry.get("id");
    if (check.declares("id") && id.isPresent() && !id.text().equals(name)) {
      keys.put("id", id);
    }
    gather(keys, entry, !entry.get("service").isPresent(), check);

    Set<String> inputs = new LinkedHashSet<>(edgesIn);
    for (Entry dependency : entry.get("depends_on").items()) {
      if (nodeNames.contains(dependency.text())) {
        inputs.add(dependency.text());
      } else {
        findings.unknown(
            dependency, subject + " depends on the unknown node", dependency.text(), nodeNames);
      }
    }
    Entry list = entry.get("for_each");
    boolean namesNode = list.json().isString() && nodeNames.contains(list.text());
    Entry forEach = asTemplate(namesNode ? list.holding(Json.tree(list.text() + ".data")) : list);
    Entry input = asTemplate(entry.get("input"));
    References references = new References(findings, subject, nodeNames, forEach.isPresent());
    references.inCondition(entry.get("condition"));
    references.inTemplates(forEach);
    references.inTemplates(input);
    keys.values().forEach(references::inTemplates);
    Set<String> upstream = new LinkedHashSet<>(inputs);
    upstream.addAll(references.nodes());

    if (sharedPolicy.isPresent() && check.declares("policy")) {
      keys.putIfAbsent("policy", sharedPolicy);
    }
    respell(keys, check);
    Node.Options options = takeOptions(keys, subject, check);
    Map<RequestStep<?>, JsonNode> steps = new LinkedHashMap<>();
    for (RequestStep<?> step : registry.steps()) {
      Entry table = keys.remove(step.name());
      if (table != null) {
        steps.put(step, table.json());
        check.values(table, table.json(), step.parameterType());
      }
    }
    return new Node(
        name,
        serviceName,
        kindOf(serviceName),
        check.parameters(entry, keys, forEach),
        List.copyOf(inputs.isEmpty() ? upstream : inputs),
        List.copyOf(upstream),
        entry.get("condition").isPresent() ? entry.get("condition").text() : null,
        forEach.isPresent() ? forEach.json() : null,
        input.isPresent() ? input.json() : null,
        options,
        cache(entry, subject),
        steps);
  }

  private String kindOf(String serviceName) {
    Entry declared = services.get(serviceName);
    String kind = declared == null ? "" : declared.get("kind", "type").text();
    return kind.isEmpty() ? serviceName : kind;
  }

  /** Adds a table's own keys, then its {@code config}, then its {@code params}; the later wins. */
  private void gather(
      Map<String, Entry> keys, Entry table, boolean kindNamesService, ParameterCheck check) {
    table
        .fields()
        .forEach(
            (key, value) -> {
              if (!STRUCTURE.contains(key) && !(kindNamesService && key.equals("kind"))) {
                boolean isUrl =
                    key.equals("target") && (!check.declares(key) || value.text().contains("://"));
                keys.merge(isUrl ? "url" : key, value, NodeReader::overlaid);
              }
            });
    for (Entry inner : List.of(table.get("config"), table.get("params"))) {
      if (inner.isPresent() && !inner.json().isObject()) {
        findings.problem(inner, "config and params must be tables.");
      }
      inner.fields().forEach((key, value) -> keys.merge(key, value, NodeReader::overlaid));
    }
  }

  private static Entry overlaid(Entry below, Entry above) {
    return below.json() instanceof ObjectNode base && above.json() instanceof ObjectNode more
        ? above.holding(base.deepCopy().setAll(more))
        : above;
  }

  /** {@code timeout} is in seconds, and a {@code proxy} that is an address is not the pool's. */
  private static void respell(Map<String, Entry> keys, ParameterCheck check) {
    for (String name : List.of("timeout", "job_timeout")) {
      if (!check.declares(name)) {
        rename(keys, name, "timeout_secs");
      }
    }
    Entry proxy = keys.get("proxy");
    if (proxy != null && proxy.text().contains(":") && check.declares("proxy_url")) {
      rename(keys, "proxy", "proxy_url");
    }
  }

  private static void rename(Map<String, Entry> keys, String from, String to) {
    if (keys.containsKey(from) && !keys.containsKey(to)) {
      keys.put(to, keys.remove(from));
    }
  }

  /** An option stays among the parameters too if the service has one of its name. */
  private Node.Options takeOptions(Map<String, Entry> keys, String subject, ParameterCheck check) {
    ObjectNode options = Json.object();
    for (Argument option : Argument.of(Node.Options.class)) {
      for (String key : ParameterCheck.namesOf(option)) {
        Entry value = check.declares(key) ? keys.get(key) : keys.remove(key);
        if (value != null
            && (!check.declares(key) || (key.startsWith("timeout_") && value.json().isNumber()))) {
          ObjectNode with = options.deepCopy().set(key, value.json());
          if (findings.bind(value.holding(with), subject, Node.Options.class).isPresent()) {
            options.set(key, value.json());
          }
        }
      }
    }
    return Binder.bind(options, Node.Options.class);
  }

  private Node.@Nullable Cache cache(Entry node, String subject) {
    Entry named = node.get("cache");
    Entry config = node.get("cache_config");
    if (named.isPresent() ? named.text().equals("false") : !config.isPresent()) {
      return null;
    }
    String kind =
        named.isPresent() && !named.text().equals("true")
            ? kindOf(named.text())
            : OutputCaches.STORED;
    if (!OutputCaches.isCache(kind)) {
      findings.unknown(named, subject + " uses the unknown cache", named.text(), services.keySet());
    } else if (!OutputCaches.isAvailable(kind)) {
      findings.warning(
          named, "This build has no " + kind + ", so the job store serves as the cache.");
    }
    Entry declared = services.get(named.text());
    return new Node.Cache(
        kind,
        declared == null || !declared.get("config").isPresent()
            ? Json.object()
            : declared.get("config").json(),
        findings.bind(config, subject, CacheConfig.class).map(CacheConfig::ttlSecs).orElse(null));
  }

  /** A bare path such as {@code list.data.items} means what it would inside {@code ${}}. */
  private static Entry asTemplate(Entry value) {
    return value.json().isString() && !value.text().contains("${")
        ? value.holding(Json.tree("${" + value.text() + "}"))
        : value;
  }
}
