package dev.obol.sink;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.guard.internal.PersonalData;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.sink.internal.CsvSink;
import dev.obol.sink.internal.Destinations;
import dev.obol.sink.internal.HttpSink;
import dev.obol.sink.internal.JsonLinesSink;
import dev.obol.sink.internal.MarkdownSink;
import dev.obol.sink.internal.SqliteSink;
import dev.obol.tool.internal.Binder;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.CopyOnWriteArrayList;
import tools.jackson.databind.node.ObjectNode;

/**
 * Opens sinks by kind or by destination. Thread-safe.
 *
 * <pre>{@code
 * try (Sink sink = engine.get(Sinks.PART).open("pages.jsonl", SinkContext.in(workspace))) {
 *   sink.publish(record);
 *   sink.commit();
 * }
 * }</pre>
 */
public final class Sinks {
  public static final Part<Sinks> PART = Part.perView(Sinks::new);

  private static final Part<List<SinkType<?>>> REGISTERED =
      Part.of(engine -> new CopyOnWriteArrayList<>());

  private final List<SinkType<?>> newestFirst = new CopyOnWriteArrayList<>();
  private final List<SinkType<?>> registered;
  private final PersonalData personalData;

  private Sinks(Engine engine) {
    this.personalData = engine.get(PersonalData.PART);
    add(JsonLinesSink.TYPE);
    add(CsvSink.TYPE);
    add(MarkdownSink.TYPE);
    add(SqliteSink.TYPE);
    add(HttpSink.type(engine));
    for (SinkProvider provider : ServiceLoader.load(SinkProvider.class)) {
      provider.sinks(engine).forEach(this::add);
    }
    this.registered = engine.get(REGISTERED);
    registered.forEach(this::add);
  }

  /** Adds a kind of sink, in place of any earlier one of the same name. */
  public void register(SinkType<?> type) {
    registered.add(type);
    add(type);
  }

  private void add(SinkType<?> type) {
    newestFirst.add(0, type);
  }

  /** Returns the main name of each kind. */
  public List<String> kinds() {
    return newestFirst.stream().map(type -> type.kinds().get(0)).distinct().sorted().toList();
  }

  /** Opens a URL by its scheme, a file by its extension, or a folder for Markdown. */
  public Sink open(String destination, SinkContext context) {
    ObjectNode parameters = Json.object().put(Destinations.parameterFor(destination), destination);
    return open(Destinations.kindOf(destination), parameters, context);
  }

  /** Opens a kind by name. Throws {@code invalid_argument} for parameters that do not fit it. */
  public Sink open(String kind, ObjectNode parameters, SinkContext context) {
    Sink sink = open(typeOf(kind), parameters, context);
    return personalData.isOn() ? new RedactingSink(sink, kind, personalData) : sink;
  }

  /** Returns the type that has this name or scheme, or throws {@code invalid_argument}. */
  public SinkType<?> typeOf(String kind) {
    List<String> known = new ArrayList<>();
    for (SinkType<?> type : newestFirst) {
      if (type.kinds().stream().map(Spelling::fold).anyMatch(Spelling.fold(kind)::equals)) {
        return type;
      }
      known.addAll(type.kinds());
    }
    throw ObolException.invalid(
        "There is no sink for \""
            + Spelling.shorten(kind, 40)
            + "\"."
            + Spelling.suggestion(kind, known),
        "Use a file ending in .jsonl, .csv or .db, a folder ending in / for Markdown, or one of"
            + " these kinds: "
            + String.join(", ", kinds())
            + ".");
  }

  private static <P extends Record> Sink open(
      SinkType<P> type, ObjectNode parameters, SinkContext context) {
    return type.opener().apply(Binder.bind(parameters, type.parameterType()), context);
  }
}
