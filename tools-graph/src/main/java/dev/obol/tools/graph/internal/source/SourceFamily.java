package dev.obol.tools.graph.internal.source;

import dev.obol.engine.Engine;
import dev.obol.pipeline.Service;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.Trait;
import dev.obol.tool.Turn;
import dev.obol.tools.graph.internal.Family;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The source tools and services. A tool's arguments are a short form of its service's parameters,
 * which check them in full.
 */
public final class SourceFamily implements Family {
  record RestArgs(
      String url,
      @Nullable String method,
      @Arg(
              "type bearer|basic|api_key|header|api_key_query|oauth2, token, header, param, username, password. May use ${env:NAME}")
          @Nullable ObjectNode auth,
      @Nullable ObjectNode query,
      @Nullable JsonNode body,
      @Nullable String bodyRaw,
      @Nullable ObjectNode headers,
      @Arg(
              "strategy link_header|offset|cursor|next_link, max_pages, page_param or offset_param, page_size, cursor_param, cursor_field")
          @Nullable ObjectNode pagination,
      @Arg("Like data.items") @Nullable String dataPath,
      @Nullable String accept,
      @Nullable ObjectNode response,
      @Nullable ObjectNode rateLimit,
      @Arg(byDefault = "45", min = 1, max = 3600) int timeoutSecs) {}

  record GraphQlArgs(
      @Nullable String url,
      @Arg("Leave out for a summary of the schema") @Nullable String query,
      @Nullable ObjectNode variables,
      @Nullable String operationName,
      @Arg("kind bearer|api_key|header|none, token, header_name") @Nullable ObjectNode auth,
      @Nullable ObjectNode headers,
      @Nullable String dataPath,
      @Arg("max_pages; needs after: $var and pageInfo") @Nullable ObjectNode pagination,
      @Arg("A configured API, in place of url") @Nullable String target,
      @Nullable Boolean validate,
      @Nullable ObjectNode rateLimit,
      @Nullable ObjectNode costThrottle,
      @Arg(byDefault = "30", min = 1, max = 3600) int timeoutSecs) {}

  record SitemapArgs(
      @Arg("A sitemap, or any page of the site") String url,
      @Arg(byDefault = "5") int maxDepth,
      @Arg("Date, or age like 7d") @Nullable String lastmodAfter,
      @Nullable Integer limit,
      @Arg(byDefault = "45", min = 1, max = 3600) int timeoutSecs) {}

  record RssArgs(
      @Arg("A feed, or a page that links to one") String url,
      @Arg("Date, or age like 24h") @Nullable String since,
      @Nullable Integer limit,
      @Nullable List<String> categories) {}

  private static final int FEED_TIMEOUT_SECS = 30;

  @Override
  public List<Tool<?>> tools(Engine engine) {
    return List.of(
        Tool.named("graph_scrape_rest", RestArgs.class)
            .alias("scrape_rest")
            .description("Call a REST API, with login and paging.")
            .traits(Trait.DESTRUCTIVE, Trait.OPEN_WORLD)
            .turns(
                args ->
                    turn(
                        args.url(),
                        args.method() != null && !args.method().equalsIgnoreCase("GET")))
            .handler(
                (args, call) -> Sources.asTool(engine, "rest", args, args.timeoutSecs(), call)),
        Tool.named("graph_scrape_graphql", GraphQlArgs.class)
            .alias("scrape_graphql")
            .description("Run a GraphQL query or mutation.")
            .traits(Trait.DESTRUCTIVE, Trait.OPEN_WORLD)
            .turns(
                args -> turn(args.url(), args.query() != null && args.query().contains("mutation")))
            .handler(
                (args, call) -> Sources.asTool(engine, "graphql", args, args.timeoutSecs(), call)),
        Tool.named("graph_scrape_sitemap", SitemapArgs.class)
            .alias("scrape_sitemap")
            .description("List a site's URLs from its sitemaps.")
            .traits(Trait.READ_ONLY, Trait.OPEN_WORLD)
            .handler(
                (args, call) -> Sources.asTool(engine, "sitemap", args, args.timeoutSecs(), call)),
        Tool.named("graph_scrape_rss", RssArgs.class)
            .alias("scrape_rss")
            .description("Read an RSS, Atom or JSON feed.")
            .traits(Trait.READ_ONLY, Trait.OPEN_WORLD)
            .handler((args, call) -> Sources.asTool(engine, "rss", args, FEED_TIMEOUT_SECS, call)));
  }

  @Override
  public List<Service<?>> services(Engine engine) {
    return Sources.all(engine);
  }

  /** A read that is sent after a write to the same API sees its effect. */
  private static List<Turn> turn(@Nullable String url, boolean writes) {
    String origin = url == null ? "" : url.replaceFirst("(?s)(?<![:/])[/?#].*", "");
    return List.of(new Turn("api " + origin, writes));
  }
}
