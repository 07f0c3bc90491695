package dev.obol.module;

import dev.obol.fetch.FetchInterceptor;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkReceipt;
import dev.obol.sink.SinkRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The three chains that every module of an engine passes through. */
final class Middleware {
  /** Steps by weight, the lowest first, and equals in the order they were added. */
  static final class Chain<T> {
    private record Weighted<T>(int weight, T step) {}

    private final List<Weighted<T>> steps = new ArrayList<>();

    synchronized void add(int weight, T step) {
      steps.add(new Weighted<>(weight, step));
      steps.sort(Comparator.comparingInt(Weighted::weight));
    }

    synchronized List<T> inOrder() {
      return steps.stream().map(Weighted::step).toList();
    }
  }

  final Chain<FetchInterceptor> download = new Chain<>();
  final Chain<Function<JsonNode, Optional<JsonNode>>> data = new Chain<>();
  final Chain<StoreMiddleware> store = new Chain<>();

  Optional<JsonNode> transform(JsonNode record) {
    Optional<JsonNode> result = Optional.of(record);
    for (Function<JsonNode, Optional<JsonNode>> step : data.inOrder()) {
      result = result.flatMap(step);
    }
    return result;
  }

  /** Returns the store chain as a sink that ends in {@code output}, if there is one. */
  Sink before(@Nullable Sink output) {
    List<StoreMiddleware> steps = store.inOrder();
    Consumer<SinkRecord> chain = output == null ? record -> {} : output::publish;
    for (int i = steps.size() - 1; i >= 0; i--) {
      StoreMiddleware step = steps.get(i);
      Consumer<SinkRecord> next = chain;
      chain = record -> step.store(record, next);
    }
    return new Chained(chain, Optional.ofNullable(output));
  }

  private record Chained(Consumer<SinkRecord> chain, Optional<Sink> output) implements Sink {
    @Override
    public SinkReceipt publish(SinkRecord record) {
      chain.accept(record);
      return SinkReceipt.now(record.id(), "middleware");
    }

    @Override
    public void checkHealth() {
      output.ifPresent(Sink::checkHealth);
    }

    @Override
    public String commit() {
      return output.map(Sink::commit).orElse("");
    }

    @Override
    public boolean sendsAtOnce() {
      return output.filter(Sink::sendsAtOnce).isPresent();
    }

    @Override
    public void close() {
      output.ifPresent(Sink::close);
    }
  }
}
