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
import org.jspecify.annotations.Nullable;

/**
 * The services and request steps that definitions may name, in any case and with any separators.
 */
public final class ServiceRegistry {
  public static final Part<ServiceRegistry> PART = Part.perView(ServiceRegistry::new);

  private static final Part<List<Service<?>>> REGISTERED =
      Part.of(engine -> new CopyOnWriteArrayList<>());

  private record Parsed(String text, Definition definition) {}

  private final Engine engine;
  private final List<Service<?>> registered;
  private final Map<String, Service<?>> services = new ConcurrentHashMap<>();
  private final Map<String, RequestStep<?>> steps = new ConcurrentHashMap<>();

  /** One run is checked, opened and reported on from the same text. */
  private volatile @Nullable Parsed last;

  private ServiceRegistry(Engine engine) {
    this.engine = engine;
    for (ServiceProvider provider : ServiceLoader.load(ServiceProvider.class)) {
      provider.services(engine).forEach(this::add);
      provider.requestSteps(engine).forEach(step -> steps.put(step.name(), step));
    }
    this.registered = engine.get(REGISTERED);
    registered.forEach(this::add);
  }

  public void register(Service<?> service) {
    registered.add(service);
    add(service);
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
