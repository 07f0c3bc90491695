package dev.obol.tools.proxy;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.proxy.Capabilities;
import dev.obol.proxy.PooledProxy;
import dev.obol.proxy.ProxyPool;
import dev.obol.proxy.ProxySpec;
import dev.obol.proxy.internal.ProxyList;
import dev.obol.proxy.internal.ProxyNotation;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.NoArgs;
import dev.obol.tool.Tool.Trait;
import dev.obol.tool.ToolResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The tools that add, remove and show proxies. */
final class PoolTools {
  private static final int MOST_PROBLEMS_SHOWN = 20;

  record CapabilityArgs(
      @Arg(byDefault = "true", aliases = "supports_https_connect") boolean httpsConnect,
      @Arg(aliases = "supports_socks5_udp") @Nullable Boolean socks5Udp,
      @Arg(aliases = "supports_http3_tunnel") @Nullable Boolean http3Tunnel,
      @Nullable String geoCountry) {
    static CapabilityArgs of(Capabilities declared) {
      return new CapabilityArgs(
          declared.httpsConnect(),
          declared.socks5Udp(),
          declared.http3Tunnel(),
          declared.geoCountry().orElse(null));
    }

    Capabilities declared() {
      return Capabilities.NONE
          .withHttpsConnect(httpsConnect)
          .withSocks5Udp(Boolean.TRUE.equals(socks5Udp))
          .withHttp3Tunnel(Boolean.TRUE.equals(http3Tunnel))
          .withGeoCountry(geoCountry);
    }
  }

  record AddArgs(
      @Arg("scheme://user:pass@host:port or host:port:user:pass") String url,
      ProxyEndpoint.@Nullable Type proxyType,
      @Nullable String username,
      @Nullable String password,
      @Arg(byDefault = "1", min = 1, max = 1_000_000) int weight,
      @Arg(byDefault = "[]", max = 50) List<String> tags,
      @Arg(byDefault = "{}") CapabilityArgs capabilities) {}

  record RemoveArgs(String proxyId) {}

  record Row(
      String proxyId,
      String url,
      ProxyEndpoint.Type proxyType,
      PooledProxy.Circuit state,
      boolean healthy,
      int weight,
      List<String> tags,
      CapabilityArgs capabilities,
      long requests,
      long successes,
      long failures,
      int inUse,
      long avgLatencyMs,
      @Nullable String lastError) {}

  private final Engine engine;

  PoolTools(Engine engine) {
    this.engine = engine;
  }

  List<Tool<?>> tools() {
    return List.of(
        Tool.named("proxy_add", AddArgs.class)
            .description("Add a proxy to the pool.")
            .turns(args -> ProxyLane.CHANGE)
            .handler((args, call) -> add(args)),
        Tool.named("proxy_remove", RemoveArgs.class)
            .description("Remove a proxy from the pool.")
            .traits(Trait.DESTRUCTIVE)
            .turns(args -> ProxyLane.CHANGE)
            .handler((args, call) -> remove(args)),
        Tool.named("proxy_list", NoArgs.class)
            .description("List each proxy's state, figures and last error.")
            .traits(Trait.READ_ONLY)
            .turns(args -> ProxyLane.LOOK)
            .handler((args, call) -> list()),
        Tool.named("proxy_pool_stats", NoArgs.class)
            .description("Count the proxies: total, healthy, open (resting), and sticky domains.")
            .traits(Trait.READ_ONLY)
            .turns(args -> ProxyLane.LOOK)
            .handler((args, call) -> ToolResult.ofJson(engine.get(ProxyPool.PART).stats())));
  }

  private ToolResult add(AddArgs args) {
    ProxyEndpoint.Type type = args.proxyType();
    ProxyEndpoint parsed =
        ProxyNotation.parse(args.url(), type == null ? ProxyEndpoint.Type.HTTP : type);
    engine.get(NetworkPolicy.PART).checkHost(parsed.host(), parsed.trust());
    ProxyEndpoint endpoint =
        new ProxyEndpoint(
            type == null ? parsed.type() : type,
            parsed.host(),
            parsed.port(),
            expand(args.username(), parsed.username(), parsed),
            expand(args.password(), parsed.password(), parsed),
            parsed.trust());
    if (endpoint.password() != null && endpoint.username() == null) {
      throw ObolException.invalid("The proxy has a password but no username.", "Add username.");
    }
    PooledProxy added =
        engine
            .get(ProxyPool.PART)
            .add(
                ProxySpec.of(endpoint)
                    .withWeight(args.weight())
                    .withTags(args.tags())
                    .withCapabilities(args.capabilities().declared()));
    return ToolResult.ofJson(Map.of("proxy_id", added.id()));
  }

  private @Nullable String expand(
      @Nullable String argument, @Nullable String inUrl, ProxyEndpoint proxy) {
    return argument == null ? inUrl : engine.get(Engine.SECRETS).expand(argument, proxy.host());
  }

  private ToolResult remove(RemoveArgs args) {
    if (!engine.get(ProxyPool.PART).remove(args.proxyId())) {
      throw new ObolException(
          ErrorCode.NOT_FOUND,
          "No proxy in the pool has the id " + Spelling.shorten(args.proxyId(), 60) + ".",
          "proxy_list has the ids.");
    }
    return ToolResult.ofJson(Map.of("removed", true));
  }

  private ToolResult list() {
    ObjectNode result =
        Json.object()
            .set(
                "proxies",
                Json.tree(
                    engine.get(ProxyPool.PART).proxies().stream().map(PoolTools::row).toList()));
    List<String> problems = engine.get(ProxyList.CONFIGURED).problems();
    if (!problems.isEmpty()) {
      result
          .put("skipped", problems.size())
          .set("problems", Json.tree(problems.stream().limit(MOST_PROBLEMS_SHOWN).toList()));
    }
    return ToolResult.ofJson(result);
  }

  private static Row row(PooledProxy proxy) {
    ProxySpec spec = proxy.spec();
    return new Row(
        proxy.id(),
        spec.endpoint().toString(),
        spec.endpoint().type(),
        proxy.circuit(),
        proxy.isHealthy(),
        spec.weight(),
        spec.tags(),
        CapabilityArgs.of(spec.capabilities()),
        proxy.requests(),
        proxy.successes(),
        proxy.failures(),
        proxy.inUse(),
        Math.round(proxy.averageLatencyMillis()),
        proxy.lastError().orElse(null));
  }
}
