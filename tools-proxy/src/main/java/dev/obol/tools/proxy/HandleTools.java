package dev.obol.tools.proxy;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import dev.obol.proxy.Capabilities;
import dev.obol.proxy.ProxyLease;
import dev.obol.proxy.ProxyPool;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.Tool.NoArgs;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tools that lend a proxy to the caller. They alone return a URL with its password. */
final class HandleTools {
  record DomainArgs(String domain) {}

  record CapabilityArgs(
      @Nullable Boolean requireHttpsConnect,
      @Nullable Boolean requireSocks5Udp,
      @Nullable Boolean requireHttp3Tunnel,
      @Arg("Such as US") @Nullable String requireGeoCountry) {}

  record ReleaseArgs(
      String handleToken,
      @Arg(value = "false counts against the proxy", byDefault = "true") boolean success) {}

  private final Engine engine;

  HandleTools(Engine engine) {
    this.engine = engine;
  }

  List<Tool<?>> tools() {
    return List.of(
        Tool.named("proxy_acquire", NoArgs.class)
            .description(
                "Borrow the next proxy: its proxy_url, and a handle_token for proxy_release.")
            .traits(Tool.Trait.VERBATIM)
            .turns(args -> ProxyLane.CHANGE)
            .handler((args, call) -> lend(call, pool -> pool.acquire())),
        Tool.named("proxy_acquire_for_domain", DomainArgs.class)
            .description(
                "As proxy_acquire, but the domain keeps its proxy for 5 minutes, as logins need.")
            .traits(Tool.Trait.VERBATIM)
            .turns(args -> ProxyLane.CHANGE)
            .handler((args, call) -> lend(call, pool -> pool.acquireFor(hostOf(args.domain())))),
        Tool.named("proxy_acquire_with_capabilities", CapabilityArgs.class)
            .description("As proxy_acquire, among proxies added with these capabilities.")
            .traits(Tool.Trait.VERBATIM)
            .turns(args -> ProxyLane.CHANGE)
            .handler((args, call) -> lend(call, pool -> pool.acquire(required(args)))),
        Tool.named("proxy_release", ReleaseArgs.class)
            .description("Give a borrowed proxy back, saying whether it worked.")
            .turns(args -> ProxyLane.CHANGE)
            .handler(this::release));
  }

  private ToolResult lend(ToolCall call, Function<ProxyPool, ProxyLease> acquire) {
    return ToolResult.ofJson(
        engine
            .get(Handles.PART)
            .open(call.caller(), () -> acquire.apply(engine.get(ProxyPool.PART))));
  }

  private ToolResult release(ReleaseArgs args, ToolCall call) {
    ProxyLease lease = engine.get(Handles.PART).take(call.caller(), args.handleToken());
    if (args.success()) {
      lease.succeeded();
    } else {
      lease.failed("The caller released it with success: false.");
    }
    return ToolResult.ofJson(Map.of("released", true));
  }

  /** Callers often pass a whole URL. */
  private static String hostOf(String domain) {
    if (domain.isBlank()) {
      throw ObolException.invalid("The domain is empty.", "Write it like example.com.");
    }
    return Urls.parse(domain.contains("://") ? domain : "https://" + domain.strip()).host();
  }

  private static Capabilities required(CapabilityArgs args) {
    return Capabilities.NONE
        .withHttpsConnect(Boolean.TRUE.equals(args.requireHttpsConnect()))
        .withSocks5Udp(Boolean.TRUE.equals(args.requireSocks5Udp()))
        .withHttp3Tunnel(Boolean.TRUE.equals(args.requireHttp3Tunnel()))
        .withGeoCountry(args.requireGeoCountry());
  }
}
