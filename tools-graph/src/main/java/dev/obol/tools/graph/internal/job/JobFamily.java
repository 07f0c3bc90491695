package dev.obol.tools.graph.internal.job;

import dev.obol.crawl.Crawl;
import dev.obol.engine.Engine;
import dev.obol.page.ReadOptions;
import dev.obol.pipeline.Service;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.Trait;
import dev.obol.tool.Turn;
import dev.obol.tools.graph.internal.Family;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Declares the tools that start and steer jobs, and the services that need no network. */
public final class JobFamily implements Family {
  record CrawlArgs(
      String url,
      @Arg(byDefault = "50", min = 1) int maxPages,
      @Nullable Integer maxDepth,
      @Arg("Globs or regexes") @Nullable List<String> include,
      @Nullable List<String> exclude,
      Crawl.@Nullable Follow follow,
      @Arg("Visit relevant links first") @Nullable String query,
      @Nullable Boolean sitemap,
      @Nullable Integer concurrency,
      @Nullable Integer delayMs,
      ReadOptions.@Nullable Format format,
      @Arg("As in graph_extract") @Nullable ObjectNode schema,
      @Nullable String rootSelector,
      Crawl.@Nullable Render render,
      @Arg(aliases = "use_proxy") @Nullable Boolean proxy,
      @Nullable Boolean respectRobots,
      @Nullable Boolean changesOnly,
      @Nullable ObjectNode policy,
      @Arg("x.jsonl, x.csv, x.db or folder/") @Nullable String output,
      @Nullable String idempotencyKey,
      @Arg(byDefault = "40", min = 0, max = 86_400) double waitSecs) {}

  enum Action {
    LIST,
    STATUS,
    RESULTS,
    PAUSE,
    RESUME,
    CANCEL,
    DEAD_LETTERS,
    RETRY
  }

  record JobArgs(
      Action action,
      @Arg(aliases = "id") @Nullable String jobId,
      @Arg(min = 0, max = 86_400) @Nullable Double waitSecs,
      @Arg(min = 0) @Nullable Long offset,
      @Arg(min = 1) @Nullable Integer limit) {}

  record ValidateArgs(
      @Arg(
              value = "TOML or JSON",
              aliases = {"json", "pipeline"})
          String toml,
      @Arg(value = "Also draw it", byDefault = "false") boolean mermaid) {}

  record RunArgs(
      @Arg(
              value = "TOML or JSON",
              aliases = {"json", "pipeline"})
          String toml,
      @Arg(value = "Per node; default 30", min = 1, max = 86_400) @Nullable Integer timeoutSecs,
      @Arg("For nodes that name none") @Nullable String url,
      @Nullable ObjectNode vars,
      @Nullable ObjectNode policy,
      @Arg(aliases = "key") @Nullable String idempotencyKey,
      @Arg(byDefault = "45", min = 0, max = 86_400) double waitSecs) {}

  /** A job may use the pool, so it starts after the proxies that were added before it. */
  private static final List<Turn> AFTER_PROXIES = List.of(Turn.shared("proxy"));

  @Override
  public List<Tool<?>> tools(Engine engine) {
    return List.of(
        Tool.named("graph_crawl", CrawlArgs.class)
            .description(
                "Crawl a site (same origin, obeying robots.txt) to Markdown. After wait_secs it goes on as a job: see graph_job.")
            .traits(Trait.OPEN_WORLD, Trait.LEAN)
            .turns(args -> Boolean.TRUE.equals(args.proxy()) ? AFTER_PROXIES : List.of())
            .handler((args, call) -> new JobTools(engine, call).crawl(args)),
        Tool.named("graph_job", JobArgs.class)
            .description(
                "Watch or steer crawls and pipeline runs. Jobs survive restarts; retry reruns dead letters.")
            .traits(Trait.OPEN_WORLD, Trait.LEAN)
            .turns(JobFamily::turnsOf)
            .handler((args, call) -> new JobTools(engine, call).job(args)),
        Tool.named("graph_pipeline_validate", ValidateArgs.class)
            .alias("pipeline_validate")
            .description(
                "Check a pipeline without running it: every problem with its line, and the execution order.")
            .traits(Trait.READ_ONLY, Trait.IDEMPOTENT)
            .handler((args, call) -> new JobTools(engine, call).validate(args)),
        Tool.named("graph_pipeline_run", RunArgs.class)
            .alias("pipeline_run")
            .description(
                "Run a DAG of [[nodes]]: name, service (http, http_escalating, read, extract, browser, rest, graphql, rss, sitemap, ai,"
                    + " filter, map, deduplicate, merge, sink), url, params, depends_on, condition, for_each."
                    + " ${node.data.path} and ${item} pass data on.")
            .traits(Trait.OPEN_WORLD, Trait.DESTRUCTIVE)
            .turns(args -> args.toml().contains("proxy") ? AFTER_PROXIES : List.of())
            .handler((args, call) -> new JobTools(engine, call).run(args)));
  }

  @Override
  public List<Service<?>> services(Engine engine) {
    List<Service<?>> services = new ArrayList<>(ListServices.all());
    services.addAll(SinkService.all(engine));
    services.add(WebhookService.of(engine));
    return services;
  }

  /**
   * A call that waits takes no turn, or it would hold up the pause that is meant to end its wait.
   */
  private static List<Turn> turnsOf(JobArgs args) {
    String lane = "job " + args.jobId();
    return switch (args.action()) {
      case PAUSE, CANCEL -> List.of(Turn.exclusive(lane));
      case RESUME, RETRY -> List.of();
      default -> args.waitSecs() == null ? List.of(Turn.shared(lane)) : List.of();
    };
  }
}
