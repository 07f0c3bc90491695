package dev.obol.browser.internal;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.options.Proxy;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.WebRtcPolicy;
import dev.obol.browser.internal.driver.Driver;
import dev.obol.browser.internal.relay.Relay;
import dev.obol.error.ObolException;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decides launch arguments, context options and the proxy. {@link Identity} adds the stealth. */
final class Blueprint {
  static final Setting<Boolean> DISABLE_SANDBOX = Setting.flag("OBOL_DISABLE_SANDBOX", false);
  static final Setting<Boolean> HEADLESS = Setting.flag("OBOL_HEADLESS", true);
  private static final Setting<String> ARGUMENTS = Setting.text("OBOL_BROWSER_ARGS", "");
  private static final Setting<String> WINDOW = Setting.text("OBOL_WINDOW_SIZE", "1280x720");
  private static final Setting<Optional<String>> PROXY = Setting.text("OBOL_PROXY");
  private static final Setting<List<String>> PROXY_BYPASS = Setting.list("OBOL_PROXY_BYPASS");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,5})\\s*[xX×,]\\s*(\\d{1,5})");

  /**
   * The address bar's pop-ups are web pages, which would cost each session a process and most of a
   * second of CPU. This list replaces Playwright's, so the rest repeats that.
   */
  private static final List<String> UNWANTED_FEATURES =
      List.of(
          "WebUIOmniboxPopup",
          "WebUIOmniboxAimPopup",
          "WebUIOmniboxFullPopup",
          "PreloadTopChromeWebUI",
          "AimEnabled",
          "AutoDeElevate",
          "AvoidCorsURLLoaderRestartOnRedirect",
          "AvoidUnnecessaryBeforeUnloadCheckSync",
          "BlockOriginHeaderModificationOnRedirect",
          "DestroyProfileOnBrowserClose",
          "DialMediaRouteProvider",
          "GlobalMediaControls",
          "HttpsUpgrades",
          "LensOverlay",
          "MediaRouter",
          "NetworkTimeServiceQuerying",
          "OptimizationHints",
          "PaintHolding",
          "ThirdPartyStoragePartitioning",
          "Translate",
          "msEdgeUpdateLaunchServicesPreferredVersion",
          "msForceBrowserSignIn",
          // Would spend CPU on a new frame and compositor for each page of the same site.
          "RenderDocument",
          // Would tell Google about the forms of each page, by way of the session's proxy.
          "AutofillServerCommunication");

  /** Nothing may go round the relay: no look-up or QUIC packet of the browser's own. */
  private static final List<String> CHROMIUM_ARGUMENTS =
      List.of(
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
          "--disable-quic",
          "--disable-domain-reliability",
          "--disable-sync",
          "--disable-auto-reload",
          "--disable-blink-features=AutomationControlled",
          "--disable-features=" + String.join(",", UNWANTED_FEATURES));

  /** The names that Chrome and the headless shell know. */
  private static final List<String> WEBRTC_THROUGH_RELAY =
      List.of(
          "--webrtc-ip-handling-policy=disable_non_proxied_udp",
          "--force-webrtc-ip-handling-policy=disable_non_proxied_udp");

  private static final Map<String, Object> FIREFOX_PREFERENCES =
      Map.of(
          "network.proxy.allow_hijacking_localhost", true,
          "network.proxy.failover_direct", false,
          "network.dns.disablePrefetch", true,
          "network.captive-portal-service.enabled", false,
          "network.connectivity-service.enabled", false);

  private final Settings settings;
  private final BrowserInstall.Kind kind;
  private final SessionOptions.Viewport window;
  private final Optional<ProxyEndpoint> usualProxy;

  Blueprint(Settings settings) {
    this.settings = settings;
    this.kind = settings.get(BrowserInstall.KIND);
    this.usualProxy = settings.get(PROXY).map(ProxyEndpoint::parse);
    Matcher size = SIZE.matcher(settings.get(WINDOW));
    if (!size.matches()) {
      throw ObolException.invalid(
          WINDOW.name() + " is \"" + settings.get(WINDOW) + "\".", "Write it like 1280x720.");
    }
    this.window =
        new SessionOptions.Viewport(
            Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)));
  }

  BrowserType type(Driver driver) {
    return switch (kind) {
      case CHROMIUM -> driver.playwright().chromium();
      case FIREFOX, PLAYWRIGHT_FIREFOX -> driver.playwright().firefox();
      case WEBKIT -> driver.playwright().webkit();
    };
  }

  /** The browser's own requests go to {@code deadEnd}, a relay that refuses them. */
  BrowserType.LaunchOptions launch(Path program, Relay deadEnd, Optional<String> userAgent) {
    boolean isRoot = "root".equals(System.getProperty("user.name"));
    BrowserType.LaunchOptions options =
        new BrowserType.LaunchOptions()
            .setExecutablePath(program)
            .setHeadless(settings.get(HEADLESS))
            .setEnv(BrowserEnvironment.of(settings))
            .setProxy(new Proxy(deadEnd.url()));
    List<String> arguments = new ArrayList<>();
    switch (kind) {
      case CHROMIUM -> {
        arguments.addAll(CHROMIUM_ARGUMENTS);
        userAgent.ifPresent(text -> arguments.add("--user-agent=" + text));
        if (!allowsWebRtc()) {
          arguments.addAll(WEBRTC_THROUGH_RELAY);
        }
        options.setChromiumSandbox(!isRoot && !settings.get(DISABLE_SANDBOX));
      }
      case FIREFOX -> options.setChannel("moz-firefox").setFirefoxUserPrefs(firefoxPreferences());
      case PLAYWRIGHT_FIREFOX -> options.setFirefoxUserPrefs(firefoxPreferences());
      case WEBKIT -> {}
    }
    if (settings.isSet(ARGUMENTS)) {
      arguments.addAll(List.of(settings.get(ARGUMENTS).split("\\s+(?=-)", -1)));
    }
    return options.setArgs(arguments);
  }

  /** Returns whether the browser needs its user agent as an argument, not to say "headless". */
  boolean needsUserAgent() {
    return kind == BrowserInstall.Kind.CHROMIUM && settings.get(HEADLESS);
  }

  private boolean allowsWebRtc() {
    return settings.get(Identity.WEBRTC) == WebRtcPolicy.ALLOW_ALL;
  }

  private Map<String, Object> firefoxPreferences() {
    Map<String, Object> preferences = new LinkedHashMap<>(FIREFOX_PREFERENCES);
    preferences.put("media.peerconnection.ice.proxy_only", !allowsWebRtc());
    return preferences;
  }

  /** Returns whether a context made for the default options serves these too. */
  boolean suitsWarmContext(SessionOptions options) {
    return Identity.isUsual(settings, options)
        && options.device().isEmpty()
        && options.viewport().isEmpty()
        && options.userAgent().isEmpty()
        && options.locale().isEmpty()
        && options.timezone().isEmpty()
        && options.location().isEmpty()
        && options.permissions().isEmpty()
        && options.initScript().isEmpty();
  }

  Browser.NewContextOptions context(SessionOptions options, Relay relay, Driver driver) {
    Proxy proxy = new Proxy(relay.url());
    if (kind == BrowserInstall.Kind.CHROMIUM) {
      proxy.setBypass("<-loopback>");
    }
    Browser.NewContextOptions context =
        new Browser.NewContextOptions()
            .setProxy(proxy)
            .setViewportSize(window.width(), window.height());
    Emulation.apply(options, context, driver);
    return context;
  }

  /** A session's own proxy takes everything; only the operator's has exceptions. */
  Optional<ProxyEndpoint> proxyFor(String host, SessionOptions options) {
    return options
        .proxy()
        .or(
            () ->
                usualProxy
                    .filter(proxy -> !bypasses(host))
                    .map(proxy -> proxy.withTrust(Trust.OPERATOR)));
  }

  private boolean bypasses(String host) {
    for (String entry : settings.get(PROXY_BYPASS)) {
      String name = entry.toLowerCase(Locale.ROOT).replaceFirst("^\\*?\\.", "");
      boolean isLocal = !host.contains(".") && !host.contains(":");
      if (name.equals("<local>") ? isLocal : ("." + host).endsWith("." + name)) {
        return true;
      }
    }
    return false;
  }
}
