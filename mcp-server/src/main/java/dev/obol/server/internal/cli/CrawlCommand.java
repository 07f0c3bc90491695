package dev.obol.server.internal.cli;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.crawl.Crawl;
import dev.obol.crawl.Crawler;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.TextFiles;
import dev.obol.job.Schedule;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.JobOutput;
import dev.obol.page.ReadOptions;
import dev.obol.server.Aggregator;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;

/** {@code obol crawl}. */
@Command(
    name = "crawl",
    sortOptions = false,
    description =
        "Crawl a site. Pages go to stdout as JSON Lines, or to --output. If it is stopped, obol jobs resume goes on.")
final class CrawlCommand implements Callable<Integer> {
  private static final int MAX_JSON_BYTES = 1 << 20;

  @Spec @Nullable CommandSpec command;

  @Parameters(paramLabel = "URL", description = "The start page, or a sitemap.")
  String url = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PATH",
      description = "A .jsonl, .csv or .db file, a folder for Markdown, or a URL.")
  @Nullable String output;

  @Option(names = "--max-pages", paramLabel = "N", description = "Default: 50.")
  @Nullable Integer maxPages;

  @Option(names = "--max-depth", paramLabel = "N", description = "The start page has depth 0.")
  @Nullable Integer maxDepth;

  @Option(names = "--include", paramLabel = "PATTERN", description = "Follow only such links.")
  @Nullable List<String> include;

  @Option(names = "--exclude", paramLabel = "PATTERN", description = "Do not follow such links.")
  @Nullable List<String> exclude;

  @Option(
      names = "--follow",
      paramLabel = "LINKS",
      description = "origin (the default), domain or any.")
  Crawl.@Nullable Follow follow;

  @Option(names = "--query", paramLabel = "WORDS", description = "Visit relevant links first.")
  @Nullable String query;

  @Option(names = "--sitemap", description = "Also visit the pages in the site's sitemaps.")
  boolean sitemap;

  @Option(names = "--concurrency", paramLabel = "N", description = "The most requests at once.")
  @Nullable Integer concurrency;

  @Option(names = "--delay-ms", paramLabel = "N", description = "The least time between requests.")
  @Nullable Integer delayMs;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "markdown (the default), text, html or links.")
  ReadOptions.@Nullable Format format;

  @Option(
      names = "--schema",
      paramLabel = "JSON|FILE",
      description = "Fields to extract from each page.")
  @Nullable String schema;

  @Option(
      names = "--root-selector",
      paramLabel = "CSS",
      description = "Extract one record from each match.")
  @Nullable String rootSelector;

  @Option(
      names = "--render",
      paramLabel = "WHEN",
      description = "Use a browser: auto (the default), never or always.")
  Crawl.@Nullable Render render;

  @Option(
      names = "--policy",
      paramLabel = "JSON|FILE",
      description = "Tiers, pace and retries, such as a plan from Charon.")
  @Nullable String policy;

  @Option(names = "--proxy", description = "Go through the proxies of OBOL_PROXIES.")
  boolean proxy;

  @Option(
      names = {"-H", "--header"},
      paramLabel = "NAME:VALUE",
      description = "Sent to the start URL's origin alone.")
  List<String> headers = new ArrayList<>();

  @Option(names = "--ignore-robots", description = "Only for a site that is yours.")
  boolean ignoreRobots;

  @Option(names = "--changes-only", description = "Report only new, changed and removed pages.")
  boolean changesOnly;

  @Option(
      names = "--cron",
      paramLabel = "EXPRESSION",
      description = "Stay running, and crawl at these times.")
  @Nullable String cron;

  @Option(names = "--timezone", paramLabel = "ZONE", description = "Of --cron. Default: UTC.")
  @Nullable String timezone;

  @Override
  public Integer call() {
    Crawl crawl =
        Crawl.from(url)
            .maxPages(maxPages)
            .maxDepth(maxDepth)
            .include(include)
            .exclude(exclude)
            .follow(follow)
            .query(query)
            .sitemap(sitemap)
            .concurrency(concurrency)
            .delay(delayMs == null ? null : Duration.ofMillis(delayMs))
            .format(format)
            .extract(rootSelector, schema == null ? null : readJson(schema, "The schema"))
            .render(render)
            .proxy(proxy)
            .policy(policy == null ? null : RuntimePolicy.parse(readJson(policy, "The policy")))
            .headers(headersByName())
            .respectRobots(!ignoreRobots)
            .changesOnly(changesOnly)
            .output(output);
    if (cron == null && timezone != null) {
      throw ObolException.invalid("--timezone needs --cron.", "Add a schedule, or leave it out.");
    }
    Schedule schedule =
        cron == null ? null : Schedule.of(cron, Objects.requireNonNullElse(timezone, "UTC"));
    try (Aggregator obol = Startup.forPerson()) {
      Crawler crawler = obol.engine().get(Crawler.PART);
      JobWatcher watcher = new JobWatcher(obol.engine(), Terminal.OUT);
      if (schedule == null) {
        return watcher.watch(crawler.start(crawl));
      }
      List<String> words = wordsInOneOrder();
      Startup.announce("first run at " + schedule.nextAfter(Instant.now()));
      schedule.run(
          due ->
              watcher.watch(
                  crawler.start(
                      crawl.idempotencyKey(
                          Digest.of(
                              List.of(
                                  words,
                                  output == null
                                      ? Startup.placeOf(obol.engine())
                                      : JobOutput.pin(obol.engine(), output),
                                  due.toString()))))));
      return 0;
    }
  }

  /** The same for two commands that differ only in the order or spelling of their options. */
  private List<String> wordsInOneOrder() {
    return Stream.concat(
            Stream.of(url),
            Objects.requireNonNull(command)
                .commandLine()
                .getParseResult()
                .matchedOptionsSet()
                .stream()
                .map(option -> option.longestName() + option.stringValues())
                .sorted())
        .toList();
  }

  /** No header's name holds a colon or an equals sign, so the first of either ends it. */
  private Map<String, String> headersByName() {
    Map<String, String> byName = new LinkedHashMap<>();
    for (String header : headers) {
      String[] parts = header.split("[:=]", 2);
      if (parts.length < 2) {
        throw ObolException.invalid(
            "A --header has no value.", "Write it like 'Accept-Language: de'.");
      }
      byName.put(parts[0].strip(), parts[1].strip());
    }
    return byName;
  }

  private static JsonNode readJson(String given, String subject) {
    return Json.parse(
        given.stripLeading().startsWith("{")
            ? given
            : TextFiles.read(Path.of(given), MAX_JSON_BYTES),
        subject);
  }
}
