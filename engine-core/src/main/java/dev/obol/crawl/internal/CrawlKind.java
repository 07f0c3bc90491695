package dev.obol.crawl.internal;

import dev.obol.browser.internal.BrowserInstall;
import dev.obol.crawl.Crawl;
import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.internal.Json;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.JobSpec;
import dev.obol.job.internal.SealedDefinitions;
import dev.obol.job.internal.Submitter;
import dev.obol.job.internal.Workload;
import dev.obol.net.internal.NetworkPolicy;
import java.util.Arrays;

/** Lets the scheduler run crawls. */
public final class CrawlKind implements Workload.Kind {
  private static final String NAME = "crawl";
  private static final int USUAL_CONCURRENCY = 8;

  /** With many requests at once, pages would be fetched before better links were known. */
  private static final int BEST_FIRST_CONCURRENCY = 2;

  /** Checks all that can be checked without a request, so that bad input leaves no job behind. */
  public static JobSpec specOf(Engine engine, CrawlPlan plan, String caller) {
    FetchRequest start = PageRoute.startRequest(engine, plan);
    engine.get(NetworkPolicy.PART).checkHost(start.host(), start.trust());
    if (plan.render() == Crawl.Render.ALWAYS) {
      BrowserInstall.require(engine.settings());
    }
    LinkRules unusedRules = new LinkRules(plan);
    PageRecords unusedRecords = new PageRecords(plan, engine.settings());
    int usual = plan.query() == null ? USUAL_CONCURRENCY : BEST_FIRST_CONCURRENCY;
    // Two crawls can be compared if they would visit the same pages and record them alike.
    String series =
        Digest.of(
            Arrays.asList(
                caller,
                start.url(),
                plan.maxDepth(),
                plan.include(),
                plan.exclude(),
                plan.follow(),
                PageRecords.formatOf(plan),
                plan.rootSelector(),
                plan.schema(),
                plan.sitemap(),
                plan.render()));
    return JobSpec.of(
            NAME,
            start.url(),
            SealedDefinitions.seal(
                plan, Json.write(plan.headers()) + plan.output(), engine.settings()),
            plan.concurrency() == null ? usual : plan.concurrency(),
            plan.maxPages(),
            Submitter.of(engine, caller))
        .inSeries(series, false);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Workload open(JobContext job) {
    return new CrawlWorkload(job, job.definition(CrawlPlan.class));
  }
}
