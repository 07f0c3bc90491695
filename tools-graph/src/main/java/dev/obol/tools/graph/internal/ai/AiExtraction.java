package dev.obol.tools.graph.internal.ai;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.page.Page;
import dev.obol.page.PageReader;
import dev.obol.page.ReadOptions;
import dev.obol.pipeline.ServiceCall;
import dev.obol.pipeline.ServiceOutput;
import dev.obol.settings.Setting;
import dev.obol.telemetry.internal.Telemetry;
import dev.obol.tools.graph.internal.read.InputPages;
import dev.obol.tools.graph.internal.read.PageLoader.Loaded;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One extraction by a model: reads the pages as Markdown, then tries each provider in turn. */
public final class AiExtraction {
  /** The time for a whole {@code graph_extract} call with a prompt. A node has its own. */
  public static final Setting<Duration> TIMEOUT = Setting.seconds("OBOL_AI_TIMEOUT_SECS", 48);

  private static final Setting<Integer> CHUNK_CHARS =
      Setting.integer("OBOL_AI_CHUNK_CHARS", 24_000, 500, 4_000_000);
  private static final Setting<Integer> MAX_CHUNKS =
      Setting.integer("OBOL_AI_MAX_CHUNKS", 20, 1, 1000);
  private static final int AT_ONCE = 4;

  private final Engine engine;
  private final List<Model> models;
  private final Task task;
  private final Deadline deadline;
  private final Usage usage;

  AiExtraction(Engine engine, ServiceCall call, List<Model> models, Task task) {
    this.engine = engine;
    this.models = models;
    this.task = task;
    this.deadline = Deadline.after(call.timeout());
    this.usage = new Usage(call.progress());
  }

  /** Uses the operator's providers and models. */
  public static AiExtraction withDefaults(
      Engine engine, ServiceCall call, @Nullable String prompt, @Nullable JsonNode schema) {
    return new AiExtraction(
        engine,
        call,
        Model.chain(engine.settings(), null, false),
        Task.of(engine.settings(), null, prompt, schema, null));
  }

  /**
   * Returns one answer for all the pages.
   *
   * @param selector the elements to send; empty for the main content
   */
  public ServiceOutput run(Supplier<List<Loaded>> source, String selector) {
    if (models.size() == 1) {
      ModelClient.requireKey(engine, models.get(0).provider());
    }
    List<Loaded> pages = source.get();
    if (pages.isEmpty()) {
      throw new ObolException(
          ErrorCode.UNAVAILABLE, "It needs input.", "The list that flows into it is empty.");
    }
    List<String> parts = parts(pages, selector);
    List<String> failures = new ArrayList<>();
    for (int i = 0; ; i++) {
      Model model = models.get(i);
      boolean isLast = i == models.size() - 1;
      // One that hangs must leave time for the next.
      Deadline share =
          isLast ? deadline : Deadline.after(deadline.remaining().multipliedBy(2).dividedBy(3));
      try {
        JsonNode data = answer(new ModelClient(engine, model, share, usage), parts, share);
        failures.forEach(failure -> usage.warn("Fell back after a failure. " + failure));
        ObjectNode metadata = pages.size() == 1 ? InputPages.describe(pages.get(0)) : Json.object();
        usage.addTo(
            metadata
                .put("provider", model.provider().id())
                .put("model", model.name())
                .put("chunks", parts.size()));
        return new ServiceOutput(task.schema().unwrap(data), metadata);
      } catch (ObolException e) {
        // A refusal is an answer, and is not shopped around.
        if (models.size() == 1
            || e.code() == ErrorCode.CANCELLED
            || e.code() == ErrorCode.BLOCKED) {
          throw e;
        }
        failures.add(model.provider().id() + ": " + e.getMessage());
        if (isLast) {
          throw new ObolException(
              e.code(), "Every provider failed. " + String.join(" ", failures), e.hint());
        }
      }
    }
  }

  private List<String> parts(List<Loaded> pages, String selector) {
    ReadOptions options = ReadOptions.defaults().withSelector(selector.isBlank() ? null : selector);
    String text =
        pages.stream()
            .map(loaded -> markdown(PageReader.read(loaded.response(), options)))
            .collect(Collectors.joining("\n\n"));
    if (text.isBlank()) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          "The page has no text to give a model.",
          "If scripts build it, use render always.");
    }
    List<String> parts = Parts.split(text, engine.settings().get(CHUNK_CHARS));
    int most = engine.settings().get(MAX_CHUNKS);
    if (parts.size() > most) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "The text would take " + parts.size() + " model calls, and the limit is " + most + ".",
          "Narrow it with root_selector, or raise OBOL_AI_MAX_CHUNKS.");
    }
    return parts;
  }

  private static String markdown(Page page) {
    return page.title()
            .filter(title -> !page.content().isBlank() && !page.content().contains(title))
            .map(title -> "Title: " + title + "\n\n")
            .orElse("")
        + page.content();
  }

  private JsonNode answer(ModelClient client, List<String> parts, Deadline share) {
    Answers answers = engine.get(Answers.PART);
    Task each = parts.size() == 1 ? task : task.forPart();
    ExecutorService workers =
        engine
            .get(Telemetry.PART)
            .carrying(Executors.newFixedThreadPool(AT_ONCE, Threads.daemons("ai")));
    JsonNode merged = Json.object();
    try {
      List<Future<JsonNode>> running =
          parts.stream()
              .map(part -> workers.submit(() -> answers.get(client, each, part, usage)))
              .toList();
      for (Future<JsonNode> part : running) {
        merged =
            Parts.merge(
                merged,
                Threads.await(part, share),
                "",
                path ->
                    usage.warn(
                        "Parts of the page gave different values for "
                            + path
                            + "; the first was kept."));
      }
    } catch (TimeoutException e) {
      throw new ObolException(
          ErrorCode.TIMEOUT,
          client.model() + " did not answer within " + share + ".",
          "Call again, since finished parts are kept; or raise OBOL_AI_TIMEOUT_SECS or the node's timeout_secs.",
          e);
    } finally {
      workers.shutdownNow();
    }
    task.schema()
        .shortenLists(merged)
        .forEach(
            path ->
                usage.warn(
                    "Parts of the page gave more than maxItems for "
                        + path
                        + "; the first were kept."));
    List<String> problems = task.schema().check(merged);
    if (!problems.isEmpty()) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          "The merged answers do not fit the schema: " + String.join("; ", problems),
          "Make fields optional that the page may lack.");
    }
    return merged;
  }
}
