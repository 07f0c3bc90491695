package dev.obol.tools.graph.internal.ai;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.tool.Arg;
import dev.obol.tools.graph.internal.Family;
import dev.obol.tools.graph.internal.read.InputPages;
import dev.obol.tools.graph.internal.read.Render;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Declares the {@code ai} services: one for each provider, the default one, and the chain. */
public final class AiFamily implements Family {
  /** No parameter names an endpoint or a key: only the operator's settings do. */
  record AiParams(
      @Nullable String url,
      @Nullable String prompt,
      @Nullable String systemPrompt,
      @Arg(aliases = "json_schema") @Nullable JsonNode schema,
      @Arg(aliases = "selector") @Nullable String rootSelector,
      @Arg(aliases = "provider", min = 1, max = 10) @Nullable List<String> providers,
      @Nullable String model,
      @Arg(min = 1, max = 1_000_000) @Nullable Integer maxTokens,
      @Nullable ObjectNode policy) {}

  @Override
  public List<Service<?>> services(Engine engine) {
    List<Service<?>> services = new ArrayList<>();
    for (Provider provider : Provider.values()) {
      services.add(
          service(
              engine,
              List.of("ai_" + provider.id(), provider.id()),
              params -> List.of(only(provider, engine, params))));
    }
    services.add(service(engine, List.of("ai"), params -> chosen(engine, params, false)));
    services.add(service(engine, List.of("ai_fallback"), params -> chosen(engine, params, true)));
    return services;
  }

  private static Service<AiParams> service(
      Engine engine, List<String> kinds, Function<AiParams, List<Model>> models) {
    return new Service<>(
        kinds, AiParams.class, (params, call) -> run(engine, models.apply(params), params, call));
  }

  private static ServiceOutput run(
      Engine engine, List<Model> models, AiParams params, ServiceCall call) {
    Task task =
        Task.of(
            engine.settings(),
            params.systemPrompt(),
            params.prompt(),
            params.schema(),
            params.maxTokens());
    return new AiExtraction(engine, call, models, task)
        .run(
            () -> InputPages.of(engine, call, params.url(), Render.AUTO, 0, params.policy()),
            Objects.requireNonNullElse(params.rootSelector(), ""));
  }

  private static Model only(Provider provider, Engine engine, AiParams params) {
    if (params.providers() != null) {
      throw ObolException.invalid(
          "ai_" + provider.id() + " takes no providers.", "Use the service ai or ai_fallback.");
    }
    return Model.of(engine.settings(), provider, params.model());
  }

  /** The parameter {@code model} is the first provider's. */
  private static List<Model> chosen(Engine engine, AiParams params, boolean everyConfigured) {
    List<Model> models =
        new ArrayList<>(Model.chain(engine.settings(), params.providers(), everyConfigured));
    if (params.model() != null) {
      models.set(0, Model.of(engine.settings(), models.get(0).provider(), params.model()));
    }
    return models;
  }
}
