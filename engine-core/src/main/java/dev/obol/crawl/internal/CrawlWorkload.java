package dev.obol.crawl.internal;

import dev.obol.acquire.Acquired;
import dev.obol.acquire.Tier;
import dev.obol.acquire.internal.Signposts;
import dev.obol.browser.internal.BrowserInstall;
import dev.obol.crawl.Crawl;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Deadline;
import dev.obol.internal.LenientXml;
import dev.obol.internal.Redaction;
import dev.obol.job.Failure;
import dev.obol.job.JobStatus;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.JobOutput;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.Task;
import dev.obol.job.internal.Workload;
import dev.obol.net.Trust;
import dev.obol.page.Page;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sitemap.internal.SitemapListing;
import dev.obol.sitemap.internal.SitemapWalker;
import dev.obol.tool.Progress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import okhttp3.HttpUrl;
import tools.jackson.databind.node.ObjectNode;

/** A crawl's tasks: each loads one URL, and yields its record and its links. */
final class CrawlWorkload implements Workload {
  static final String SITEMAP_FAULT = "sitemap_fault";

  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int MOST_REDIRECTS = 10;
  private static final int SITEMAP_DEPTH = 5;
  private static final int MOST_SITEMAP_URLS = 200_000;
  private static final Duration SITEMAP_TIME = Duration.ofMinutes(10);

  private final JobContext job;
  private final CrawlPlan plan;
  private final PageRoute route;
  private final Politeness politeness;
  private final Frontier frontier;
  private final PageRecords records;
  private final Changes changes;
  private final Redaction redaction;

  CrawlWorkload(JobContext job, CrawlPlan plan) {
    this.job = job;
    this.plan = plan;
    this.route = new PageRoute(job.engine(), plan);
    this.politeness =
        new Politeness(
            job,
            new Politeness.Manners(
                plan.respectRobots(),
                plan.concurrency(),
                plan.delayMs() == null ? null : Duration.ofMillis(plan.delayMs()),
                job.engine().settings().get(Fetcher.TIMEOUT),
                plan.proxy()),
            route::loadRobots);
    this.frontier = new Frontier(plan);
    this.records = new PageRecords(plan, job.engine().settings());
    this.changes = new Changes(job, plan.changesOnly());
    this.redaction =
        new Redaction(job.engine().get(Engine.SECRETS).valuesIn(plan.headers().toString()));
  }

  @Override
  public List<Stage> stages() {
    return List.of(new Stage("start", this::start), new Stage("changes", changes::finish));
  }

  @Override
  public void requireMeans() {
    politeness.requireProxies();
    if (plan.render() == Crawl.Render.ALWAYS) {
      BrowserInstall.require(job.engine().settings());
    }
  }

  @Override
  public long lookahead() {
    return frontier.lookahead();
  }

  @Override
  public Optional<Function<SinkContext, Sink>> output() {
    return Optional.ofNullable(plan.output()).map(output -> JobOutput.opener(job.engine(), output));
  }

  @Override
  public Optional<Failure> verdict(JobStatus status) {
    return job.failureIfNoPage(status);
  }

  @Override
  public Outcome run(Task task) {
    Visit visit = task.payload(Visit.class);
    return redaction.guard(
        () ->
            visit.forSitemaps()
                ? readSitemaps(visit, SitemapWalker::discover)
                : visit(task, visit));
  }

  private Outcome start() {
    Outcome outcome = new Outcome().offer(Frontier.start(route.startUrl()));
    changes.start(outcome);
    return outcome;
  }

  /**
   * A redirect to another page becomes that page's task, so that it meets the crawl's rules and is
   * fetched once. One that comes back to a page on its own chain, as cookie checks do, is followed
   * here.
   */
  private Outcome visit(Task task, Visit visit) {
    HttpUrl url = Urls.parse(visit.url());
    Trust trust = visit.trust();
    for (int hops = visit.redirects().size(); hops <= MOST_REDIRECTS; hops++) {
      FetchRequest request = route.request(url, trust).build();
      Optional<Politeness.Turns> turns = politeness.admit(request);
      if (turns.isEmpty()) {
        return skipped("robots");
      }
      // A policy may add a visit to the start page, which robots.txt must allow as well.
      Acquired acquired =
          route.load(
              plan.policy() == null
                  ? request
                  : request.toBuilder().onEachHop(politeness::refuseForbidden).build(),
              turns.get());
      FetchResponse response = acquired.response();
      Optional<String> location =
          REDIRECTS.contains(response.status())
              ? response.header("Location")
              : Signposts.target(response)
                  .filter(target -> isNew(UrlKeys.keyOf(Urls.parse(target)), task, visit));
      if (location.isEmpty()) {
        return read(task, visit, Urls.parse(request.url()), acquired);
      }
      url = Urls.resolve(response.url(), location.get());
      trust = trust.and(response.trust());
      if (isNew(UrlKeys.keyOf(url), task, visit)) {
        Outcome outcome = skipped("redirect");
        frontier.addRedirect(task, visit, url, trust, outcome);
        return outcome;
      }
    }
    throw new ObolException(
        ErrorCode.HTTP_STATUS,
        Urls.forMessage(visit.url()) + " redirects more than " + MOST_REDIRECTS + " times.",
        "The site has a redirect loop.");
  }

  private static boolean isNew(String key, Task task, Visit visit) {
    return !key.equals(task.key()) && !visit.redirects().contains(key);
  }

  private Outcome read(Task task, Visit visit, HttpUrl url, Acquired acquired) {
    FetchResponse response = acquired.response().orThrow();
    if (visit.home() == null && isSitemap(response)) {
      return readSitemaps(visit, SitemapWalker::walk);
    }
    Page page;
    try {
      page = records.read(response);
    } catch (ObolException failure) {
      if (failure.code() == ErrorCode.UNSUPPORTED && visit.home() != null) {
        return skipped(LinkRules.NOT_A_PAGE);
      }
      throw failure;
    }
    Outcome outcome = new Outcome().count(JobStatus.PAGES);
    ObjectNode record =
        records.recordOf(page, response, acquired.warnings()).put("url", url.toString());
    if (acquired.tier() != Tier.HTTP_PLAIN) {
      record.put(Changes.TIER, acquired.tier().wireName());
    }
    changes.record(task.key(), redaction.apply(record).asObject(), outcome);
    frontier.addLinks(visit, url, page, visit.trust().and(response.trust()), outcome);
    return outcome;
  }

  private static boolean isSitemap(FetchResponse response) {
    return response.isBinary()
        ? Urls.parse(response.url()).encodedPath().endsWith(".xml.gz")
        : LenientXml.rootName(response.text()).matches("urlset|sitemapindex");
  }

  private Outcome readSitemaps(
      Visit visit, BiFunction<SitemapWalker, FetchRequest, SitemapListing> way) {
    FetchRequest home = route.request(Urls.parse(visit.url()), visit.trust()).build();
    Outcome outcome = new Outcome();
    politeness
        .admit(home)
        .ifPresent(
            turns -> {
              var limits =
                  new SitemapWalker.Limits(
                      SITEMAP_DEPTH, MOST_SITEMAP_URLS, null, Deadline.after(SITEMAP_TIME));
              SitemapListing listing =
                  way.apply(
                      new SitemapWalker(job.engine().get(Fetcher.PART), limits, Progress.NONE),
                      turns.paced(home.toBuilder()).build());
              listing
                  .entries()
                  .forEach(
                      entry ->
                          frontier.addListed(
                              visit, entry.url(), visit.trust().and(listing.trust()), outcome));
              listing
                  .warnings()
                  .forEach(warning -> outcome.count(JobStatus.SKIPPED + SITEMAP_FAULT));
            });
    return outcome;
  }

  private static Outcome skipped(String reason) {
    return new Outcome().count(JobStatus.SKIPPED + reason);
  }
}
