package dev.obol.tools.graph.internal.source.graphql;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchInterceptor;
import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Json;
import dev.obol.internal.Redaction;
import dev.obol.internal.Spelling;
import dev.obol.internal.TextFiles;
import dev.obol.net.Trust;
import dev.obol.settings.Secrets;
import dev.obol.settings.Setting;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Binder;
import dev.obol.tools.graph.internal.source.api.Auth;
import dev.obol.tools.graph.internal.source.api.Credentials;
import dev.obol.tools.graph.internal.source.api.Expansion;
import dev.obol.tools.graph.internal.source.api.JsonOrYaml;
import dev.obol.tools.graph.internal.source.api.RefreshingToken;
import dev.obol.tools.graph.source.CostThrottle;
import dev.obol.tools.graph.source.GraphQlTarget;
import dev.obol.tools.graph.source.RateLimit;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The named GraphQL APIs that the operator set up, in code or in a file. */
final class Targets {
  static final Part<Targets> PART = Part.of(Targets::new);

  private static final Setting<Optional<String>> FILE = Setting.text("OBOL_GRAPHQL_TARGETS");
  private static final int MAX_FILE_BYTES = 1 << 20;

  /** A target with its login. */
  record Ready(GraphQlTarget target, @Nullable FetchInterceptor login, Redaction redaction) {}

  record Entry(
      @Arg(aliases = "url") String endpoint,
      @Nullable String description,
      @Nullable Auth auth,
      @Arg(byDefault = "{}") Map<String, String> headers,
      @Arg(byDefault = "50", min = 1) int pageSize,
      @Nullable RateLimit rateLimit,
      @Nullable CostThrottle costThrottle) {}

  /** Made ready on use, so that one target's unset variable does not stop the others. */
  private final Map<String, Supplier<Ready>> targets = new LinkedHashMap<>();

  private final Map<String, String> descriptions = new LinkedHashMap<>();

  private Targets(Engine engine) {
    Optional<Path> file = engine.settings().get(FILE).map(engine.settings()::path);
    if (file.isPresent()) {
      JsonNode entries =
          JsonOrYaml.parse(TextFiles.read(file.get(), MAX_FILE_BYTES), file.get().toString());
      for (Map.Entry<String, JsonNode> entry : entries.properties()) {
        targets.put(entry.getKey(), () -> fromFile(engine, entry.getKey(), entry.getValue()));
        descriptions.put(entry.getKey(), entry.getValue().path("description").asString(""));
      }
    }
    for (GraphQlTarget target : engine.get(GraphQlTarget.PART)) {
      FetchInterceptor login =
          target
              .tokens()
              .map(tokens -> Credentials.bearer(target.endpoint(), new RefreshingToken(tokens)))
              .orElse(null);
      Ready ready = new Ready(target, login, new Redaction(List.of()));
      targets.put(target.name(), () -> ready);
      descriptions.put(target.name(), target.description());
    }
  }

  Ready get(String name) {
    Supplier<Ready> target = targets.get(name);
    if (target == null) {
      throw new ObolException(
          ErrorCode.NOT_FOUND,
          "There is no GraphQL target \"" + Spelling.shorten(name, 60) + "\".",
          hint());
    }
    return target.get();
  }

  String hint() {
    return descriptions.isEmpty()
        ? "Give url, or define targets in the file that OBOL_GRAPHQL_TARGETS names."
        : descriptions.entrySet().stream()
            .map(
                one -> one.getKey() + (one.getValue().isEmpty() ? "" : " (" + one.getValue() + ")"))
            .collect(Collectors.joining(", ", "Give url, or one of these targets: ", "."));
  }

  private static Ready fromFile(Engine engine, String name, JsonNode written) {
    Secrets secrets = Secrets.unrestricted(engine.settings());
    Redaction redaction = new Redaction(secrets.valuesIn(Json.write(written)));
    Entry entry =
        redaction.guard(() -> Binder.bind(Expansion.of(written, secrets, null), Entry.class));
    GraphQlTarget.Builder target =
        GraphQlTarget.builder(name, entry.endpoint())
            .pageSize(entry.pageSize())
            .rateLimit(entry.rateLimit())
            .costThrottle(entry.costThrottle());
    entry.headers().forEach(target::header);
    FetchRequest api = FetchRequest.get(entry.endpoint()).trust(Trust.OPERATOR).build();
    return new Ready(
        target.build(),
        entry.auth() == null ? null : Credentials.step(engine, entry.auth(), api),
        redaction);
  }
}
