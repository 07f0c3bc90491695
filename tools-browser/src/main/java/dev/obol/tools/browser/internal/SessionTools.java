package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.CdpFixMode;
import dev.obol.browser.ResourceType;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.StealthLevel;
import dev.obol.browser.WebRtcPolicy;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.net.ProxyEndpoint;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import dev.obol.tool.Turn;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The tools that open and close sessions. */
public final class SessionTools {
  /** Lets the figures wait for the sessions that were asked for before them. */
  private static final String OPENING = "browser-pool";

  /** And for those that were released before them. */
  private static final String CLOSING = "browser-release";

  private final Engine engine;
  private final Sessions sessions;

  record Acquire(
      @Arg("scheme://user:password@host:port") @Nullable String proxy,
      @Arg("Such as iPhone 15") @Nullable String device,
      SessionOptions.@Nullable Viewport viewport,
      @Nullable String userAgent,
      @Nullable String locale,
      @Arg(aliases = {"time_zone", "timezone_id"}) @Nullable String timezone,
      @Arg(aliases = "geolocation") SessionOptions.@Nullable Location location,
      @Arg(aliases = "block_resources") @Nullable List<ResourceType> block,
      @Arg("Such as notifications") @Nullable List<String> permissions,
      @Arg("Runs before each page's scripts") @Nullable String initScript,
      @Nullable StealthLevel stealthLevel,
      @Nullable String tlsProfile,
      @Nullable WebRtcPolicy webrtcPolicy,
      @Arg("addBinding, isolatedWorld or none") @Nullable String cdpFixMode) {}

  record Release(@Nullable String sessionId) implements InSession {}

  enum AttachMode {
    CDP_WS,
    EXTENSION_BRIDGE
  }

  enum TargetProfile {
    DEFAULT,
    REDDIT
  }

  record Attach(
      @Arg(value = "extension_bridge is unsupported", byDefault = "cdp_ws") AttachMode mode,
      @Arg("ws://… or http://127.0.0.1:9222") @Nullable String endpoint,
      @Arg("A label") @Nullable String profileHint,
      @Arg("Reported as not_applied unless default") @Nullable TargetProfile targetProfile) {}

  public SessionTools(Engine engine, Sessions sessions) {
    this.engine = engine;
    this.sessions = sessions;
  }

  public List<Tool<?>> tools() {
    return List.of(
        Tool.named("browser_acquire", Acquire.class)
            .description(
                "Opens a session with its own cookies and settings. Only needed for several"
                    + " sessions or these options.")
            .traits(Tool.Trait.READ_ONLY)
            .turns(args -> List.of(Turn.shared(OPENING)))
            .handler(this::acquire),
        Tool.named("browser_attach", Attach.class)
            .description(
                "Opens a session in a running Chrome, with its logins. Releasing it leaves Chrome"
                    + " open.")
            .traits(Tool.Trait.OPEN_WORLD)
            .turns(args -> List.of(Turn.shared(OPENING)))
            .handler(this::attach),
        Tool.named("browser_release", Release.class)
            .description("Closes a session and discards its cookies.")
            .traits(Tool.Trait.READ_ONLY)
            .turns(args -> List.of(args.turn(), Turn.shared(CLOSING)))
            .handler(
                (args, call) ->
                    ToolResult.ofJson(Json.object().put("released", sessions.release(args, call)))),
        Tool.named("browser_pool_stats", Tool.NoArgs.class)
            .alias("pool_stats")
            .description("Counts the browser sessions that are open, allowed and warm.")
            .traits(Tool.Trait.READ_ONLY)
            .turns(args -> List.of(Turn.exclusive(OPENING), Turn.exclusive(CLOSING)))
            .handler((args, call) -> ToolResult.ofJson(engine.get(BrowserPool.PART).stats())));
  }

  private ToolResult acquire(Acquire args, ToolCall call) {

    ObjectNode requested = Json.tree(args).asObject();
    ProxyEndpoint proxy = null;
    if (args.proxy() != null && !args.proxy().isBlank()) {
      proxy = ProxyEndpoint.parse(args.proxy());
      requested.put("proxy", proxy.toString());
    }
    SessionOptions options =
        SessionOptions.builder()
            .proxy(proxy)
            .stealth(args.stealthLevel())
            .webRtc(args.webrtcPolicy())
            .cdpFixMode(cdpMode(args.cdpFixMode()))
            .device(args.device())
            .viewport(args.viewport())
            .userAgent(args.userAgent())
            .locale(args.locale())
            .timezone(args.timezone())
            .location(args.location())
            .permissions(args.permissions() == null ? Set.of() : Set.copyOf(args.permissions()))
            .initScript(args.initScript())
            .block(args.block() == null ? Set.of() : Set.copyOf(args.block()))
            .build();
    BrowserSession session = engine.get(BrowserPool.PART).acquireFor(call.caller(), options);
    Map<String, String> notApplied = new TreeMap<>(session.notApplied());
    if (args.tlsProfile() != null) {
      notApplied.put("tls_profile", "A browser makes its own TLS handshakes.");
    }
    return opened(session, requested, notApplied, call);
  }

  /** It is text in the schema, since an enum there would list other spellings than addBinding. */
  private static @Nullable CdpFixMode cdpMode(@Nullable String name) {
    for (CdpFixMode mode : CdpFixMode.values()) {
      if (name != null && Spelling.fold(mode.name()).equals(Spelling.fold(name))) {
        return mode;
      }
    }
    if (name != null) {
      throw ObolException.invalid(
          "That cdp_fix_mode is not known.",
          "Use addBinding, isolatedWorld, enableDisable or none.");
    }
    return null;
  }

  private ToolResult attach(Attach args, ToolCall call) {
    if (args.mode() == AttachMode.EXTENSION_BRIDGE) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "The mode extension_bridge is not implemented.",
          "Start Chrome with --remote-debugging-port and use the mode cdp_ws.");
    }
    if (args.endpoint() == null) {
      throw ObolException.invalid(
          "The mode cdp_ws needs the argument endpoint.",
          "Give the webSocketDebuggerUrl, or an address such as http://127.0.0.1:9222.");
    }
    BrowserSession session = engine.get(BrowserPool.PART).attach(args.endpoint(), call.caller());
    ObjectNode requested = Json.tree(args).asObject().without("endpoint");
    boolean tuned = args.targetProfile() == TargetProfile.REDDIT;
    return opened(
        session,
        requested,
        tuned ? Map.of("target_profile", "Obol has no rules for single sites.") : Map.of(),
        call);
  }

  private ToolResult opened(
      BrowserSession session, ObjectNode requested, Map<String, String> notApplied, ToolCall call) {
    ObjectNode config = requested.deepCopy();
    ObjectNode result = Json.object().put("session_id", session.id());
    result.set("requested_metadata", requested);
    if (!notApplied.isEmpty()) {
      result.set("not_applied", Json.tree(notApplied));
      config.set("not_applied", Json.tree(notApplied));
    }
    sessions.add(call, session.id(), new Sessions.Held(session, config));
    return ToolResult.ofJson(result);
  }
}
