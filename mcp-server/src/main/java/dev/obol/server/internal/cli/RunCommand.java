package dev.obol.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Json;
import dev.obol.internal.TextDecoder;
import dev.obol.internal.TextFiles;
import dev.obol.job.Job;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.Webhook;
import dev.obol.net.Trust;
import dev.obol.pipeline.Pipeline;
import dev.obol.pipeline.Pipelines;
import dev.obol.pipeline.Validation;
import dev.obol.server.Aggregator;
import dev.obol.settings.Setting;
import dev.obol.tools.graph.internal.job.JobReports;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code obol run}. */
@Command(
    name = "run",
    sortOptions = false,
    description = "Run a pipeline. Its outputs go to stdout as JSON.")
final class RunCommand implements Callable<Integer> {
  private static final Setting<Optional<String>> WEBHOOK_SECRET =
      Setting.text("OBOL_WEBHOOK_SECRET");
  private static final int MAX_FILE_BYTES = 8 << 20;
  private static final int MAX_EVENT_BYTES = 1 << 20;
  private static final int MOST_OPEN_EVENTS = 100;

  @Parameters(paramLabel = "PIPELINE", description = "A TOML or JSON file, or - for stdin.")
  String file = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the result here.")
  @Nullable String output;

  @Option(names = "--var", paramLabel = "NAME=VALUE", description = "A value for $${vars.NAME}.")
  Map<String, String> variables = new LinkedHashMap<>();

  @Option(names = "--url", paramLabel = "URL", description = "For first nodes that name none.")
  @Nullable String url;

  @Option(
      names = "--timeout-secs",
      paramLabel = "N",
      description = "For each node that sets none. Default: 30.")
  @Nullable Integer timeoutSecs;

  @Option(
      names = "--idempotency-key",
      paramLabel = "KEY",
      description = "A repeat with this key gets the first run.")
  @Nullable String idempotencyKey;

  @Option(
      names = {"--check", "--validate"},
      description = "Only check the definition.")
  boolean check;

  @Option(names = "--mermaid", description = "Only draw the graph.")
  boolean mermaid;

  @Option(names = "--once", description = "Run now, and not by its [schedule].")
  boolean once;

  @Option(
      names = "--webhook",
      paramLabel = "[HOST:]PORT",
      description =
          "Stay running, and run for each POST to /webhooks/trigger. OBOL_WEBHOOK_SECRET verifies them.")
  @Nullable String webhook;

  @Override
  public Integer call() throws IOException, InterruptedException {
    String text =
        file.equals("-")
            ? TextDecoder.decode(Terminal.readInput(MAX_FILE_BYTES))
            : TextFiles.read(Path.of(file), MAX_FILE_BYTES);
    Pipeline pipeline = withOptions(Pipeline.of(text));
    try (Aggregator obol = Startup.forPerson()) {
      Engine engine = obol.engine();
      Validation validation = engine.get(Pipelines.PART).validate(pipeline);
      validation
          .problems()
          .forEach(it -> Terminal.ERR.println(file + ":" + it.line() + ": " + it.message()));
      validation
          .warnings()
          .forEach(
              it -> Terminal.ERR.println(file + ":" + it.line() + ": warning: " + it.message()));
      if (check || mermaid) {
        Terminal.OUT.println(
            mermaid ? validation.mermaid().strip() : Json.write(JobReports.of(validation, false)));
      }
      if (check || mermaid || !validation.isValid()) {
        return validation.isValid() ? 0 : 1;
      }
      PrintStream out = output == null ? Terminal.OUT : open(engine, output);
      String identity =
          Digest.of(List.of(text, variables, String.valueOf(url), Startup.placeOf(engine)));
      int exitCode = run(new JobWatcher(engine, out), pipeline, validation, identity);
      if (output != null && out.checkError()) {
        throw new ObolException(
            ErrorCode.STORAGE,
            "Cannot write " + output + ".",
            "obol jobs results prints the result.");
      }
      return exitCode;
    }
  }

  private int run(JobWatcher watcher, Pipeline pipeline, Validation validation, String identity)
      throws InterruptedException {
    Pipelines pipelines = watcher.engine().get(Pipelines.PART);
    if (webhook != null) {
      return listen(watcher, webhook, pipeline, identity);
    }
    if (once || validation.schedule().isEmpty()) {
      return watcher.watch(
          pipelines.start(
              idempotencyKey == null ? pipeline : pipeline.withIdempotencyKey(idempotencyKey)));
    }
    Startup.announce("first run at " + validation.schedule().get().nextAfter(Instant.now()));
    validation
        .schedule()
        .get()
        .run(due -> watcher.watch(pipelines.start(pipeline.withIdempotencyKey(identity + due))));
    return 0;
  }

  /** An event is answered once its job is stored, so one that was acknowledged is never lost. */
  private static int listen(JobWatcher watcher, String address, Pipeline pipeline, String identity)
      throws InterruptedException {
    Engine engine = watcher.engine();
    BlockingQueue<Job> started = new LinkedBlockingQueue<>();
    Webhook.Options options =
        new Webhook.Options(
            address,
            "/webhooks",
            engine.settings().get(WEBHOOK_SECRET).orElse(null),
            MAX_EVENT_BYTES);
    try (Webhook listener =
        Webhook.listen(
            options,
            event -> {
              if (started.size() >= MOST_OPEN_EVENTS) {
                throw new ObolException(
                    ErrorCode.BUSY, "Too many runs are in progress.", "Send it again later.");
              }
              Pipeline run = pipeline.withInput(event.body(), event.trust());
              Job job =
                  engine
                      .get(Pipelines.PART)
                      .start(
                          event
                              .deliveryId()
                              .map(id -> run.withIdempotencyKey(identity + id))
                              .orElse(run));
              started.add(job);
              return job.id();
            })) {
      Startup.announce("listening on " + listener.url());
      while (true) {
        watcher.watch(started.take());
      }
    }
  }

  private Pipeline withOptions(Pipeline given) {
    Pipeline pipeline =
        url == null ? given : given.withInput(Urls.parse(url).toString(), Trust.CALLER);
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      pipeline = pipeline.withVariable(variable.getKey(), variable.getValue());
    }
    if (timeoutSecs != null && timeoutSecs < 1) {
      throw ObolException.invalid("--timeout-secs must be at least 1.", "Correct it.");
    }
    return timeoutSecs == null
        ? pipeline
        : pipeline.withNodeTimeout(Duration.ofSeconds(timeoutSecs));
  }

  private static PrintStream open(Engine engine, String path) {
    try {
      return new PrintStream(
          Files.newOutputStream(engine.get(Engine.WORKSPACE).resolveForWriting(path)), true, UTF_8);
    } catch (IOException e) {
      throw FileFaults.cannot("write", Path.of(path), e, "Choose another --output.");
    }
  }
}
