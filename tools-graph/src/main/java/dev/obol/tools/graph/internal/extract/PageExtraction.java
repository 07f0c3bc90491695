package dev.obol.tools.graph.internal.extract;

import dev.obol.engine.Engine;
import dev.obol.extract.Extraction;
import dev.obol.extract.Extractor;
import dev.obol.extract.Relocation;
import dev.obol.extract.Schema;
import dev.obol.extract.SchemaProposal;
import dev.obol.extract.internal.Layouts;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.tool.Progress;
import dev.obol.tools.graph.internal.ai.AiExtraction;
import dev.obol.tools.graph.internal.extract.ExtractArgs.Kind;
import dev.obol.tools.graph.internal.read.InputPages;
import dev.obol.tools.graph.internal.read.PageLoader.Loaded;
import dev.obol.tools.graph.internal.read.Render;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** One call of {@code graph_extract} or run of an {@code extract} node. */
record PageExtraction(Engine engine, ExtractArgs args, ServiceCall call) {
  private static final int FAILURES_SHOWN = 3;

  static ServiceOutput forTool(Engine engine, ExtractArgs args, Progress progress) {
    Duration timeout =
        engine.settings().get(usesModel(args) ? AiExtraction.TIMEOUT : Fetcher.TIMEOUT);
    return new PageExtraction(engine, args, ServiceCall.standalone(timeout, progress)).run();
  }

  ServiceOutput run() {
    if (usesModel(args)) {
      return AiExtraction.withDefaults(engine, call, args.prompt(), args.jsonSchema())
          .run(this::load, args.root());
    }
    Schema schema = args.schema() == null ? null : Schema.parse(args.schema());
    List<Loaded> loaded = load();
    List<ServiceOutput> outputs = loaded.stream().map(page -> extract(page, schema)).toList();
    if (!InputPages.cameAsList(call, loaded)) {
      return outputs.get(0);
    }
    ArrayNode data = Json.array();
    ArrayNode pages = Json.array();
    for (ServiceOutput output : outputs) {
      data.addAll(output.data() instanceof ArrayNode many ? many : Json.array().add(output.data()));
      pages.add(output.metadata());
    }
    return new ServiceOutput(data, Json.object().put("count", data.size()).set("pages", pages));
  }

  private static boolean usesModel(ExtractArgs args) {
    return args.prompt() != null || args.jsonSchema() != null;
  }

  private List<Loaded> load() {
    return InputPages.of(
        engine,
        call,
        args.url(),
        Objects.requireNonNullElse(args.render(), Render.AUTO),
        Objects.requireNonNullElse(args.maxAgeSecs(), 0),
        args.policy());
  }

  private ServiceOutput extract(Loaded loaded, @Nullable Schema schema) {
    FetchResponse response = loaded.response();
    Extractor page = Extractor.of(response);
    ObjectNode metadata = InputPages.describe(loaded);
    JsonNode data;
    if (schema != null) {
      data = bySchema(page, response.url(), schema, metadata);
    } else if (args.kind() == Kind.TABLES) {
      data = page.tables(args.root());
    } else if (args.kind() == Kind.METADATA) {
      data = page.metadata();
    } else {
      SchemaProposal proposal =
          args.examples() == null ? page.propose(args.root()) : page.propose(args.examples());
      metadata.put("root_selector", proposal.rootSelector()).set("schema", proposal.schema());
      data =
          records(page.extract(proposal.rootSelector(), Schema.parse(proposal.schema())), metadata);
    }
    if (data.isArray()) {
      metadata.put("count", data.size());
    }
    if (data.isEmpty() && !metadata.has("skipped")) {
      warn(
          metadata,
          (args.kind() == Kind.TABLES
                  ? "No data table was found."
                  : "root_selector matches nothing.")
              + (loaded.route().matches("browser|input")
                  ? ""
                  : " If scripts build the page, use render always."));
    }
    return new ServiceOutput(data, metadata);
  }

  private JsonNode bySchema(Extractor page, String url, Schema schema, ObjectNode metadata) {
    Layouts layouts = new Layouts(engine.settings(), url, args.root() + " " + args.schema());
    Optional<Relocation> moved = layouts.relocate(page, args.root(), schema);
    moved.ifPresent(
        relocation -> {
          metadata.set("relocated", Json.tree(relocation.moves()));
          warn(metadata, Layouts.WARNING);
        });
    Extraction found =
        page.extract(
            moved.map(Relocation::rootSelector).orElse(args.root()),
            moved.map(Relocation::schema).orElse(schema));
    if (!Boolean.TRUE.equals(args.skipIncomplete())) {
      found.orThrow();
    }
    if (moved.isEmpty() && !found.records().isEmpty()) {
      layouts.save(page, args.root(), schema);
    }
    return records(found, metadata);
  }

  private static ArrayNode records(Extraction found, ObjectNode metadata) {
    if (!found.failures().isEmpty()) {
      metadata.put("skipped", found.failures().size());
    }
    found.failures().stream().limit(FAILURES_SHOWN).forEach(failure -> warn(metadata, failure));
    found.warnings().forEach(warning -> warn(metadata, warning));
    return Json.array().addAll(found.records());
  }

  private static void warn(ObjectNode metadata, String warning) {
    metadata.withArrayProperty("warnings").add(warning);
  }
}
