package dev.obol.module;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * One step of a {@link CrawlerModule}. Its functions run on many threads, and again after a crash,
 * so progress belongs in inputs and request metadata, not in fields. Immutable.
 *
 * @param <I> its input, which is stored as JSON
 */
public final class CrawlerNode<I> {
  private final String name;
  private final Class<I> inputType;
  private final Function<I, List<Request>> generator;
  private final BiFunction<Response, I, Parsed> parser;
  private final @Nullable Function<List<I>, Parsed> joiner;
  private final String workerGroup;

  private CrawlerNode(
      String name,
      Class<I> inputType,
      Function<I, List<Request>> generator,
      BiFunction<Response, I, Parsed> parser,
      @Nullable Function<List<I>, Parsed> joiner,
      String workerGroup) {
    this.name = name;
    this.inputType = inputType;
    this.generator = generator;
    this.parser = parser;
    this.joiner = joiner;
    this.workerGroup = workerGroup;
  }

  /** Returns a node that turns each input into requests, and parses each response. */
  public static <I> CrawlerNode<I> of(
      String name,
      Class<I> inputType,
      Function<I, List<Request>> generate,
      BiFunction<Response, I, Parsed> parse) {
    return new CrawlerNode<>(name, inputType, generate, parse, null, "");
  }

  /** Returns a node whose input is a URL to get. */
  public static CrawlerNode<String> fetching(String name, Function<Response, Parsed> parse) {
    return of(
        name,
        String.class,
        url -> List.of(Request.get(url)),
        (response, url) -> parse.apply(response));
  }

  /**
   * Returns a node that runs once, with all its inputs in no set order, when the nodes before it
   * are done. If it throws, the job fails, and can be resumed.
   */
  public static <I> CrawlerNode<I> joining(
      String name, Class<I> inputType, Function<List<I>, Parsed> join) {
    return new CrawlerNode<>(
        name, inputType, input -> List.of(), (response, input) -> new Parsed(), join, "");
  }

  /**
   * Returns a copy for the workers of one group. With the embedded queue, every node runs here.
   *
   * @throws IllegalStateException for a joining node, which runs in the process that steers the job
   */
  public CrawlerNode<I> onWorkers(String group) {
    if (joins()) {
      throw new IllegalStateException(
          "The node " + name + " joins, so it runs in the process that steers the job");
    }
    return new CrawlerNode<>(name, inputType, generator, parser, joiner, group);
  }

  /** Returns the name, by which stored tasks find the node again. */
  public String name() {
    return name;
  }

  String workerGroup() {
    return workerGroup;
  }

  boolean joins() {
    return joiner != null;
  }

  List<Request> generate(JsonNode input) {
    return generator.apply(typed(input));
  }

  Parsed parse(Response response, JsonNode input) {
    return parser.apply(response, typed(input));
  }

  Parsed join(List<JsonNode> inputs) {
    return Objects.requireNonNull(joiner).apply(inputs.stream().map(this::typed).toList());
  }

  I typed(JsonNode input) {
    try {
      return Json.mapper().treeToValue(input, inputType);
    } catch (JacksonException e) {
      throw ObolException.invalid(
          "The node " + name + " takes a " + inputType.getSimpleName() + ": " + Json.describe(e),
          "Send it that type.");
    }
  }
}
