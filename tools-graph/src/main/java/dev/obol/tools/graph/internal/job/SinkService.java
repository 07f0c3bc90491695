package dev.obol.tools.graph.internal.job;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Backoff;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.job.internal.Digest;
import dev.obol.pipeline.Service;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.pipeline.internal.Origins;
import dev.obol.pipeline.internal.TakesOptions;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkRecord;
import dev.obol.sink.Sinks;
import dev.obol.sink.internal.Destinations;
import dev.obol.tool.Arg;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The {@code sink} service, which publishes each item of its input as a record. */
final class SinkService {
  private static final int MOST_RECEIPTS = 20;
  private static final String SUFFIX = "-sink";
  private static final Backoff TURN =
      new Backoff(Integer.MAX_VALUE, Duration.ofMillis(5), Duration.ofMillis(100));

  /** As services these read, so their sinks go by the longer name alone. */
  private static final Set<String> ALSO_SOURCES = Set.of("http", "csv");

  /** The options are the parameters of the kind of sink. */
  record Parameters(
      @Arg(aliases = "output") @Nullable String to,
      @Nullable String kind,
      @Arg(byDefault = "record-v1") String schemaId,
      @Arg(byDefault = "{}") Map<String, String> metadata,
      @Arg(byDefault = "{}") ObjectNode options)
      implements TakesOptions {
    @Override
    public Optional<Passed> passedOn(Engine engine, String service) {
      return (to + kind + destination()).contains("${")
          ? Optional.empty()
          : Optional.of(
              new Passed(
                  withDestination(),
                  engine.get(Sinks.PART).typeOf(kindAt(service)).parameterType()));
    }

    ObjectNode withDestination() {
      return to == null ? options : options.deepCopy().put(Destinations.parameterFor(to), to);
    }

    /** The parameter comes first, then the name of the service, then the destination. */
    String kindAt(String service) {
      if (kind != null || service.endsWith(SUFFIX)) {
        return kind != null ? kind : service.substring(0, service.length() - SUFFIX.length());
      }
      if (destination().isEmpty()) {
        throw ObolException.invalid("The sink has no destination.", "Add to = \"records.jsonl\".");
      }
      return Destinations.kindOf(destination());
    }

    private String destination() {
      ObjectNode all = withDestination();
      return all.path("path").asString(all.path("url").asString(""));
    }
  }

  private SinkService() {}

  static List<Service<?>> all(Engine engine) {
    List<Service<?>> services = new ArrayList<>();
    services.add(service(engine, List.of("sink")));
    for (String kind : engine.get(Sinks.PART).kinds()) {
      services.add(
          service(
              engine,
              ALSO_SOURCES.contains(kind) ? List.of(kind + SUFFIX) : List.of(kind + SUFFIX, kind)));
    }
    return services;
  }

  private static Service<Parameters> service(Engine engine, List<String> names) {
    return new Service<>(
        names,
        Parameters.class,
        (parameters, call) -> {
          try {
            return publish(engine, parameters.kindAt(names.get(0)), parameters, call);
          } catch (ObolException e) {
            // A node whose service is unavailable is skipped, but unwritten records are a failure.
            throw e.code() == ErrorCode.UNAVAILABLE
                ? new ObolException(ErrorCode.STORAGE, e.getMessage(), e.hint(), e)
                : e;
          }
        });
  }

  private static ServiceOutput publish(
      Engine engine, String kind, Parameters parameters, ServiceCall call) {
    ObjectNode options = parameters.withDestination();
    List<JsonNode> receipts = new ArrayList<>();
    List<SinkRecord> records = recordsOf(parameters, call);
    // When upstream left a gap, an earlier run's file is worth more than an empty one.
    if (!call.input().isMissingNode()) {
      try (Sink sink = openAtStart(engine, kind, options, call)) {
        records.forEach(sink::validate);
        for (SinkRecord record : records) {
          Threads.checkCancelled();
          receipts.add(publishOnce(sink, record, call));
        }
        sink.commit();
      }
    }
    ObjectNode data = Json.object().put("published", receipts.size());
    data.set("receipts", Json.tree(receipts.subList(0, Math.min(receipts.size(), MOST_RECEIPTS))));
    return ServiceOutput.of(data, Map.of("kind", kind));
  }

  /**
   * A second attempt starts where the first did. The first keeps the sink open from the moment that
   * it notes its start, so that no other job writes there.
   */
  private static Sink openAtStart(
      Engine engine, String kind, ObjectNode options, ServiceCall call) {
    SinkContext context = SinkContext.in(engine.get(Engine.WORKSPACE)).requesting(call::request);
    Deadline deadline = Deadline.after(call.timeout());
    // Runs that append to one file, as those of a webhook do, take turns.
    boolean waits = options.path("append").asBoolean(false);
    Function<SinkContext, Sink> open =
        at ->
            TURN.run(
                deadline,
                () -> engine.get(Sinks.PART).open(kind, options, at),
                sink -> null,
                failure -> waits && failure.code() == ErrorCode.BUSY ? Duration.ZERO : null);
    List<Sink> first = new ArrayList<>(1);
    try {
      String start =
          call.remember(
              "start",
              () -> {
                first.add(open.apply(context));
                return first.get(0).commit();
              });
      return first.isEmpty() ? open.apply(context.at(start)) : first.get(0);
    } catch (RuntimeException e) {
      first.forEach(Sink::close);
      throw e;
    }
  }

  /** What an earlier attempt sent for good is not sent again. */
  private static JsonNode publishOnce(Sink sink, SinkRecord record, ServiceCall call) {
    return sink.sendsAtOnce()
        ? Json.parse(
            call.remember(record.id(), () -> Json.write(sink.publish(record))), "A stored receipt")
        : Json.tree(sink.publish(record));
  }

  private static List<SinkRecord> recordsOf(Parameters parameters, ServiceCall call) {
    String runId = call.runId();
    String prefix = runId + "-" + Digest.of(call.idempotencyKey()).substring(0, 6) + "-";
    List<SinkRecord> records = new ArrayList<>();
    for (JsonNode item : ListServices.itemsOf(call.input())) {
      String origin = Origins.of(call, records.size());
      String source =
          origin.isEmpty() && item.path("url").isString() ? item.path("url").asString() : origin;
      records.add(
          new SinkRecord(
                  prefix + records.size(),
                  parameters.schemaId(),
                  source,
                  item,
                  parameters.metadata())
              .withMeta("run_id", runId));
    }
    return records;
  }
}
