package dev.obol.server.internal.cli;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.internal.BrowserInstall;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.fetch.Fetcher;
import dev.obol.guard.internal.AuditLog;
import dev.obol.guard.internal.PersonalData;
import dev.obol.internal.FileFaults;
import dev.obol.internal.PrivateFiles;
import dev.obol.internal.Version;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.net.internal.TlsTrust;
import dev.obol.proxy.PooledProxy;
import dev.obol.proxy.ProxyPool;
import dev.obol.proxy.internal.ProxyList;
import dev.obol.server.Aggregator;
import dev.obol.server.internal.guard.Suspensions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;

/** {@code obol doctor}. It contacts nothing but the configured proxies. */
@Command(
    name = "doctor",
    description =
        "Check the settings, folders, browser and proxies, and say how to mend what is wrong.")
final class DoctorCommand implements Callable<Integer> {
  private boolean allWell = true;

  @Override
  public Integer call() {
    check(
        "obol",
        () ->
            Version.NUMBER
                + " on Java "
                + Runtime.version()
                + " ("
                + Installation.javaHome()
                + ")");
    try (Aggregator aggregator = Startup.forTools(Aggregator.builder())) {
      Engine engine = aggregator.engine();
      check("settings", () -> checkNames(engine));
      check("tools", () -> describeTools(aggregator));
      check("network", () -> describeNetwork(engine));
      check(
          "guards",
          () ->
              "redaction "
                  + onOff(engine.get(PersonalData.PART).isOn())
                  + ", audit log "
                  + onOff(engine.get(AuditLog.PART).isOn()));
      check("home", () -> writable(engine.settings().home(), "OBOL_HOME"));
      check("workspace", () -> writable(engine.get(Engine.WORKSPACE).root(), "OBOL_WORKSPACE"));
      check("cache", () -> writable(engine.settings().cacheFolder(), "OBOL_CACHE_DIR"));
      check("browser", () -> startBrowser(engine));
      check("proxies", () -> checkProxies(engine));
    }
    return allWell ? 0 : 1;
  }

  private void check(String subject, Supplier<String> check) {
    try {
      Terminal.OUT.printf("ok    %-10s %s%n", subject, check.get());
    } catch (ObolException e) {
      allWell = false;
      Terminal.OUT.printf("FAIL  %-10s %s%n%17s%s%n", subject, e.getMessage(), "", e.hint());
    }
  }

  private static String checkNames(Engine engine) {
    Set<String> names = new HashSet<>(System.getenv().keySet());
    names.addAll(engine.settings().namesInFile());
    List<String> unknown = new ArrayList<>(UnknownSettings.among(names));
    unknown.addAll(UnknownSettings.inToolLists(engine.settings()));
    if (!unknown.isEmpty()) {
      throw ObolException.invalid(
          String.join(" ", unknown), "Correct the environment or the settings file.");
    }
    return "every name is known";
  }

  private static String describeTools(Aggregator aggregator) {
    List<String> suspended = new Suspensions(aggregator.engine().settings()).list();
    return aggregator.tools().size()
        + " served"
        + (suspended.isEmpty() ? "" : "; suspended: " + String.join(", ", suspended));
  }

  private static String describeNetwork(Engine engine) {
    engine.get(Fetcher.PART);
    int authorities = engine.get(TlsTrust.PART).trustManager().getAcceptedIssuers().length;
    return engine.settings().get(NetworkPolicy.MODE).name().toLowerCase(Locale.ROOT)
        + " policy, "
        + authorities
        + " certificate authorities";
  }

  private static String writable(Path folder, String variable) {
    try {
      Files.delete(Files.createTempFile(PrivateFiles.createFolders(folder), "doctor", ".tmp"));
      return folder.toString();
    } catch (IOException e) {
      throw FileFaults.cannot(
          "write in", folder, e, "Mend its permissions, or set " + variable + ".");
    }
  }

  private static String startBrowser(Engine engine) {
    Path program = BrowserInstall.require(engine.settings());
    try (BrowserSession session = engine.get(BrowserPool.PART).acquire()) {
      session.page().info();
      return program + " starts";
    }
  }

  private static String checkProxies(Engine engine) {
    ProxyPool pool = engine.get(ProxyPool.PART);
    pool.checkHealth();
    List<String> unreadable = engine.get(ProxyList.CONFIGURED).problems();
    if (!unreadable.isEmpty()) {
      throw ObolException.invalid(
          unreadable.size() + " entries cannot be read. " + unreadable.get(0),
          "Correct OBOL_PROXIES.");
    }
    List<PooledProxy> down = pool.proxies().stream().filter(proxy -> !proxy.isHealthy()).toList();
    if (!down.isEmpty()) {
      throw new ObolException(
          ErrorCode.PROXY,
          down.size()
              + " of "
              + pool.stats().total()
              + " failed. "
              + down.get(0).lastError().orElse(""),
          "Correct OBOL_PROXIES.");
    }
    return pool.stats().total() == 0 ? "none set" : pool.stats().total() + " reachable";
  }

  private static String onOff(boolean on) {
    return on ? "on" : "off";
  }
}
