package dev.obol.tools.proxy;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Urls;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.proxy.ProxyPool;
import dev.obol.proxy.ProxySpec;
import dev.obol.proxy.internal.ProxyList;
import dev.obol.settings.Setting;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.Trait;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tools that load proxies from lists on the web. */
final class FeedTools {
  private static final Setting<String> API_URL =
      Setting.text("OBOL_FREEAPIPROXIES_URL", "https://freeapiproxies.azurewebsites.net/proxyapi");

  /** Five feeds in a row then stay inside a client's patience. */
  private static final Duration TIME_FOR_ONE = Duration.ofSeconds(9);

  record ListArgs(
      @Arg(min = 1) List<Feed> sources, @Arg(byDefault = "[]", max = 50) List<String> tags) {}

  record ApiArgs(
      @Arg("URL of any JSON or text proxy list") @Nullable String endpoint,
      @Arg(byDefault = "[]", max = 50) List<String> tags) {}

  /** {@code errors} holds the feeds that failed while others loaded. */
  record Loaded(int loaded, int duplicates, int skipped, @Nullable Map<String, String> errors) {}

  private final Engine engine;

  FeedTools(Engine engine) {
    this.engine = engine;
  }

  List<Tool<?>> tools() {
    return List.of(
        Tool.named("proxy_fetch_freelist", ListArgs.class)
            .description(
                "Load free public proxies. Most are dead, and their owners see plain HTTP.")
            .traits(Trait.OPEN_WORLD, Trait.IDEMPOTENT)
            .turns(args -> ProxyLane.CHANGE)
            .handler((args, call) -> loadFeeds(args)),
        Tool.named("proxy_fetch_freeapiproxies", ApiArgs.class)
            .description("Load free public proxies from FreeAPIProxies.")
            .traits(Trait.OPEN_WORLD, Trait.IDEMPOTENT)
            .turns(args -> ProxyLane.CHANGE)
            .handler((args, call) -> loadApi(args)));
  }

  private ToolResult loadFeeds(ListArgs args) {
    List<ProxyList> lists = new ArrayList<>();
    Map<String, String> errors = new LinkedHashMap<>();
    List<Feed> feeds = args.sources().stream().distinct().toList();
    for (Feed feed : feeds) {
      try {
        lists.add(download(feed.url(engine.settings()), Trust.OPERATOR, feed.type));
      } catch (ObolException e) {
        errors.put(feed.name().toLowerCase(Locale.ROOT), e.getMessage());
        if (errors.size() == feeds.size() || e.code() == ErrorCode.CANCELLED) {
          throw e;
        }
      }
    }
    return addAll(lists, args.tags(), errors);
  }

  private ToolResult loadApi(ApiArgs args) {
    ProxyList list =
        args.endpoint() == null
            ? download(engine.settings().get(API_URL), Trust.OPERATOR, ProxyEndpoint.Type.HTTP)
            : download(args.endpoint(), Trust.CALLER, ProxyEndpoint.Type.HTTP);
    return addAll(List.of(list), args.tags(), Map.of());
  }

  private ProxyList download(String url, Trust chosenBy, ProxyEndpoint.Type type) {
    FetchResponse response =
        engine
            .get(Fetcher.PART)
            .fetch(FetchRequest.get(url).trust(chosenBy).timeout(TIME_FOR_ONE).build())
            .orThrow();
    ProxyList list = ProxyList.parse(response.text(), type, response.trust());
    if (list.proxies().isEmpty() && !list.problems().isEmpty()) {
      throw new ObolException(
          ErrorCode.BAD_CONTENT,
          Urls.forMessage(url) + " is not a proxy list. " + list.problems().get(0),
          "Check the URL, or use another feed.");
    }
    return withoutRefused(list);
  }

  /**
   * A public list may name private addresses, which the network policy would refuse at each use.
   */
  private ProxyList withoutRefused(ProxyList list) {
    List<ProxySpec> allowed = new ArrayList<>();
    List<String> problems = new ArrayList<>(list.problems());
    for (ProxySpec spec : list.proxies()) {
      try {
        engine.get(NetworkPolicy.PART).checkHost(spec.endpoint().host(), spec.endpoint().trust());
        allowed.add(spec);
      } catch (ObolException refused) {
        problems.add(refused.getMessage());
      }
    }
    return new ProxyList(allowed, problems);
  }

  private ToolResult addAll(List<ProxyList> lists, List<String> tags, Map<String, String> errors) {
    List<ProxySpec> found =
        lists.stream()
            .flatMap(list -> list.proxies().stream())
            .map(spec -> spec.withTags(tags))
            .toList();
    int loaded = engine.get(ProxyPool.PART).addNew(found);
    int skipped = lists.stream().mapToInt(list -> list.problems().size()).sum();
    return ToolResult.ofJson(
        new Loaded(loaded, found.size() - loaded, skipped, errors.isEmpty() ? null : errors));
  }
}
