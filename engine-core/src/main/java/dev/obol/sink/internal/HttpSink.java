package dev.obol.sink.internal;

import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.SinkReceipt;
import dev.obol.sink.SinkRecord;
import dev.obol.sink.SinkType;
import dev.obol.tool.Arg;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Sends each record as JSON, with its id as the Idempotency-Key so that repeats can be dropped. */
public final class HttpSink implements Sink {
  private static final Set<Integer> UNHEALTHY = Set.of(401, 403, 500, 502, 503, 504);

  enum Method {
    POST,
    PUT
  }

  record Parameters(
      String url,
      @Arg(byDefault = "post") Method method,
      @Arg(byDefault = "{}") Map<String, String> headers) {}

  private final Fetcher fetcher;
  private final Parameters parameters;
  private final SinkContext context;

  private HttpSink(Fetcher fetcher, Parameters parameters, SinkContext context) {
    this.fetcher = fetcher;
    this.parameters = parameters;
    this.context = context;
  }

  public static SinkType<?> type(Engine engine) {
    return new SinkType<>(
        List.of("http", "https"),
        Parameters.class,
        (parameters, context) -> new HttpSink(engine.get(Fetcher.PART), parameters, context));
  }

  @Override
  public SinkReceipt publish(SinkRecord record) {
    FetchRequest request =
        request(parameters.method().name())
            .header("Idempotency-Key", record.id())
            .body(Json.mapper().writeValueAsBytes(record), "application/json")
            .repeatable(true)
            .build();
    FetchResponse response = fetcher.fetch(request).orThrow();
    return SinkReceipt.now(response.header("Location").orElse(record.id()), "http");
  }

  @Override
  public boolean sendsAtOnce() {
    return true;
  }

  /** An endpoint made for POST may well refuse HEAD, so only a fault or a refused login counts. */
  @Override
  public void checkHealth() {
    FetchResponse response = fetcher.fetch(request("HEAD").retries(0).build());
    if (UNHEALTHY.contains(response.status())) {
      response.orThrow();
    }
  }

  /** A redirect would turn the POST into a GET, and the record would be lost with a 200. */
  private FetchRequest.Builder request(String method) {
    FetchRequest.Builder request =
        context.request(parameters.url()).method(method).followRedirects(false);
    parameters.headers().forEach(request::header);
    return request;
  }
}
