package dev.obol.browser.internal;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import dev.obol.browser.CdpFixMode;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.StealthLevel;
import dev.obol.browser.WebRtcPolicy;
import dev.obol.internal.Json;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import tools.jackson.databind.node.ObjectNode;

/**
 * What one session shows of itself. The system, browser version, cores and memory stay the real
 * ones: fonts, TLS and workers would contradict anything else.
 */
public final class Identity {
  static final Setting<WebRtcPolicy> WEBRTC =
      Setting.choice("OBOL_WEBRTC_POLICY", WebRtcPolicy.DISABLE_NON_PROXIED);
  private static final Setting<StealthLevel> LEVEL =
      Setting.choice("OBOL_STEALTH_LEVEL", StealthLevel.ADVANCED);
  private static final Setting<CdpFixMode> CDP_MODE =
      Setting.choice("OBOL_CDP_FIX_MODE", CdpFixMode.NONE);
  private static final List<SessionOptions.Viewport> SCREENS =
      List.of(
          new SessionOptions.Viewport(1920, 1080),
          new SessionOptions.Viewport(1920, 1200),
          new SessionOptions.Viewport(2560, 1440));
  private static final int WINDOW_FRAME = 140;

  private final int seed = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);
  private final Map<String, String> notApplied = new LinkedHashMap<>();
  private final SessionOptions options;
  private final Optional<BrowserFacts> facts;
  private final boolean isOwnChromium;
  private final StealthLevel level;
  private final boolean blocksWebRtc;
  private final boolean guardsConsole;
  private final boolean isolatesScripts;

  Identity(
      Settings settings, SessionOptions options, boolean attached, Optional<BrowserFacts> facts) {
    this.facts = facts;
    this.options = options;
    this.isOwnChromium =
        !attached && settings.get(BrowserInstall.KIND) == BrowserInstall.Kind.CHROMIUM;
    StealthLevel wanted = options.stealth().orElse(settings.get(LEVEL));
    this.level = isOwnChromium ? wanted : StealthLevel.NONE;
    if (level != wanted && options.stealth().isPresent()) {
      notApplied.put("stealth_level", "Stealth needs Chromium.");
    }

    boolean browserAllowsAll = settings.get(WEBRTC) == WebRtcPolicy.ALLOW_ALL;
    WebRtcPolicy webRtc = options.webRtc().orElse(settings.get(WEBRTC));
    this.blocksWebRtc =
        webRtc == WebRtcPolicy.BLOCK_ALL || (browserAllowsAll && webRtc != WebRtcPolicy.ALLOW_ALL);
    if (browserAllowsAll && webRtc == WebRtcPolicy.DISABLE_NON_PROXIED) {
      notApplied.put("webrtc_policy", "The browser runs with allow_all, so block_all stands in.");
    } else if (!browserAllowsAll && webRtc == WebRtcPolicy.ALLOW_ALL) {
      notApplied.put("webrtc_policy", "Only " + WEBRTC.name() + " can allow it, for all sessions.");
    }

    CdpFixMode mode = options.cdpFixMode().orElse(settings.get(CDP_MODE));
    this.guardsConsole = mode != CdpFixMode.NONE;
    this.isolatesScripts = mode == CdpFixMode.ISOLATED_WORLD;
    if (mode == CdpFixMode.ENABLE_DISABLE) {
      notApplied.put(
          "cdp_fix_mode", "Playwright keeps the Runtime domain on, so addBinding stands in.");
    }
  }

  /** Returns whether these options ask for nothing but what the settings give every session. */
  static boolean isUsual(Settings settings, SessionOptions options) {
    return options.stealth().stream().allMatch(settings.get(LEVEL)::equals)
        && options.webRtc().stream().allMatch(settings.get(WEBRTC)::equals)
        && options.cdpFixMode().stream().allMatch(settings.get(CDP_MODE)::equals);
  }

  public StealthLevel level() {
    return level;
  }

  public Map<String, String> notApplied() {
    return Map.copyOf(notApplied);
  }

  boolean isolatesScripts() {
    return isolatesScripts;
  }

  /** Returns the DevTools commands for each new tab, by name. */
  Map<String, ObjectNode> tabCommands() {
    Map<String, ObjectNode> commands = new LinkedHashMap<>();
    // The browser as a whole hides its automation, so a session without stealth declares it.
    if (isOwnChromium && level == StealthLevel.NONE) {
      commands.put("Emulation.setAutomationOverride", Json.object().put("enabled", true));
    }
    // Playwright's own user agent option would leave workers with no client hints.
    if (facts.isPresent() && options.device().isEmpty() && options.userAgent().isEmpty()) {
      BrowserFacts real = facts.get();
      commands.put(
          "Emulation.setUserAgentOverride",
          Json.object()
              .put(
                  "userAgent",
                  level == StealthLevel.NONE ? real.userAgent() : real.headedUserAgent())
              .set("userAgentMetadata", real.hints()));
    }
    return commands;
  }

  /** Gives the page a screen that is larger than itself. */
  void shape(Browser.NewContextOptions context) {
    if (level != StealthLevel.NONE && options.device().isEmpty() && context.viewportSize != null) {
      SessionOptions.Viewport screen = SCREENS.get(hasOwnDevice() ? seed % SCREENS.size() : 0);
      context.viewportSize.ifPresent(
          page ->
              context.setScreenSize(
                  Math.max(screen.width(), page.width),
                  Math.max(screen.height(), page.height + WINDOW_FRAME)));
    }
  }

  /** Adds the script that runs in every document before the page's own. */
  void install(BrowserContext context) {
    boolean advanced = level == StealthLevel.ADVANCED;
    if (advanced || blocksWebRtc || guardsConsole) {
      Object plan =
          Json.object()
              .put("seed", seed)
              .put("noise", advanced)
              .put("device", hasOwnDevice() ? system() : null)
              .put("blockWebRtc", blocksWebRtc)
              .put("guardConsole", guardsConsole);
      context.addInitScript("(" + Scripts.IDENTITY + ")(" + Json.write(plan) + ")");
    }
  }

  private static String system() {
    String name = System.getProperty("os.name", "");
    return name.startsWith("Windows") ? "WINDOWS" : name.startsWith("Mac") ? "MAC" : "LINUX";
  }

  private boolean hasOwnDevice() {
    return level == StealthLevel.ADVANCED && options.device().isEmpty();
  }
}
