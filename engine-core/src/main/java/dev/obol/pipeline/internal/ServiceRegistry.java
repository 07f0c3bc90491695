package dev.obol.pipeline.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.internal.Spelling;
import dev.obol.pipeline.RequestStep;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceProvider;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The services and request steps that definitions may name, in any case and with any separators.
 */
public final class ServiceRegistry {
  public static final Part<ServiceRegistry> PART = Part.perView(ServiceRegistry::new);

  /** What was registered in code, for the views that are made later. */
  private static final Part<List<Consumer<ServiceRegistry>>> REGISTERED =
      Part.of(engine -> new CopyOnWriteArrayList<>());

  private record Parsed(String text, Definition definition) {}

  private final Engine engine;

  private final Map<String, Service<?>> services = new ConcurrentHashMap<>();
  private final Map<String, RequestStep<?>> steps = new ConcurrentHashMap<>();

  /** One run is checked, opened and reported on from the same text. */
  private volatile @Nullable Parsed last;

  private ServiceRegistry(Engine engine) {
    this.engine = engine;
    for (ServiceProvider provider : ServiceLoader.load(ServiceProvider.class)) {
      provider.services(engine).forEach(this::add);
      provider.requestSteps(engine).forEach(this::add);
    }
    engine.get(REGISTERED).forEach(addition -> addition.accept(this));
  }

  public void register(Service<?> service) {
    engine.get(REGISTERED).add(view -> view.add(service));
    add(service);
  }

  public void register(RequestStep<?> step) {
    engine.get(REGISTERED).add(view -> view.add(step));
    add(step);
  }

  private void add(RequestStep<?> step) {
    steps.put(step.name(), step);
    last = null;
  }

  private void add(Service<?> service) {
    service.kinds().forEach(kind -> services.put(Spelling.fold(kind), service));
    last = null;
  }

  public Definition define(String text) {
    Parsed parsed = last;
    if (parsed == null || !parsed.text().equals(text)) {
      parsed = new Parsed(text, DefinitionReader.read(text, this));
      last = parsed;
    }
    return parsed.definition();
  }

  Engine engine() {
    return engine;
  }

  Optional<Service<?>> find(String kind) {
    return Optional.ofNullable(services.get(Spelling.fold(kind)));
  }

  /** Returns the main kind of each service. */
  List<String> names() {
    return services.values().stream().map(service -> service.kinds().get(0)).distinct().toList();
  }

  List<String> kinds() {
    return services.values().stream()
        .flatMap(service -> service.kinds().stream())
        .distinct()
        .sorted()
        .toList();
  }

  Collection<RequestStep<?>> steps() {
    return steps.values();
  }
}
