package dev.obol.tools.graph.internal.extract;

import dev.obol.error.ObolException;
import dev.obol.pipeline.internal.TakesPages;
import dev.obol.tool.Arg;
import dev.obol.tools.graph.internal.read.Render;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The arguments of {@code graph_extract}, and the parameters of the {@code extract} service. */
record ExtractArgs(
    @Nullable String url,
    @Arg(value = "Matches each record", aliases = "selector") @Nullable String rootSelector,
    @Arg("{field: {selector, attr?, type?, list?, required?, fields?}}")
        @Nullable ObjectNode schema,
    @Arg("propose works out a schema") @Nullable Kind kind,
    @Arg("{field: value on the page}, to infer a schema") @Nullable ObjectNode examples,
    @Nullable String prompt,
    @Nullable JsonNode jsonSchema,
    @Nullable Boolean skipIncomplete,
    @Nullable Render render,
    @Arg(min = 0) @Nullable Integer maxAgeSecs,
    @Nullable ObjectNode policy)
    implements TakesPages {

  enum Kind {
    TABLES,
    METADATA,
    PROPOSE
  }

  ExtractArgs {
    prompt = prompt == null || prompt.isBlank() ? null : prompt;
    if (prompt != null && jsonSchema == null) {
      // The AI services call it schema.
      jsonSchema = schema;
      schema = null;
    }
    kind = examples != null && kind == Kind.PROPOSE ? null : kind;
    long ways =
        Stream.of(schema, kind, examples, prompt == null ? jsonSchema : prompt)
            .filter(Objects::nonNull)
            .count();
    if (ways != 1) {
      throw ObolException.invalid(
          "Give exactly one of schema, kind, examples and prompt; this call has " + ways + ".",
          "With no schema in mind, try kind tables, metadata or propose.");
    }
    if (rootSelector != null
        && !rootSelector.isBlank()
        && (examples != null || kind == Kind.METADATA)) {
      throw ObolException.invalid(
          "root_selector does not go with examples or kind metadata.", "Leave it out.");
    }
  }

  String root() {
    return rootSelector == null ? "" : rootSelector.strip();
  }
}
