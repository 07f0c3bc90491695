package dev.obol.browser.internal.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.microsoft.playwright.impl.driver.jar.DriverJar;
import dev.obol.internal.FileFaults;
import dev.obol.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Unpacks this platform's Playwright driver into the cache folder, once, and says how to run it.
 */
public final class DriverFiles {
  /** Starts a script that {@code Frame.evaluateHandle} is to run in the isolated world. */
  public static final String ISOLATED = "/*isolated*/";

  private static final Pattern VERSION = Pattern.compile("\"version\":\\s*\"([^\"]+)\"");

  /** Part of the folder's name. Raise it whenever {@link #mend} changes. */
  private static final int REVISION = 2;

  private DriverFiles() {}

  /** Returns the command that runs Playwright's command line with {@code arguments}. */
  public static ProcessBuilder command(Settings settings, String... arguments) {
    Path folder = unpacked(settings);
    Path bundled = folder.resolve(Files.exists(folder.resolve("node.exe")) ? "node.exe" : "node");
    List<String> command = new ArrayList<>();
    command.add(settings.variable("PLAYWRIGHT_NODEJS_PATH").orElse(bundled.toString()));
    command.add(folder.resolve("package/cli.js").toString());
    command.addAll(List.of(arguments));

    ProcessBuilder builder = new ProcessBuilder(command);
    Map<String, String> environment = builder.environment();
    // These would print into the driver's pipe, open an inspector, or send the browser elsewhere.
    environment.keySet().removeAll(List.of("NODE_OPTIONS", "PWDEBUG", "SELENIUM_REMOTE_URL"));
    environment.put("PW_LANG_NAME", "java");
    environment.put("NODE_COMPILE_CACHE", folder.resolve("compiled").toString());
    settings
        .variable("PLAYWRIGHT_BROWSERS_PATH")
        .ifPresent(path -> environment.put("PLAYWRIGHT_BROWSERS_PATH", path));
    return builder;
  }

  /** Several servers may race here, so the folder appears whole or not at all. */
  private static synchronized Path unpacked(Settings settings) {
    Path cache = settings.cacheFolder();
    try {
      Path folder =
          cache.resolve(
              "playwright-" + version() + "-r" + REVISION + "-" + System.getProperty("os.arch"));
      if (isWhole(folder)) {
        return folder;
      }
      Path draft = Files.createTempDirectory(Files.createDirectories(cache), "unpacking-");
      try {
        DriverJar.installDriverTo(draft);
        mend(draft.resolve("package/lib/coreBundle.js"));
        if (!isWhole(folder)) {
          delete(folder);
          Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
        }
      } catch (IOException e) {
        if (!isWhole(folder)) {
          throw e;
        }
      } finally {
        delete(draft);
      }
      return folder;
    } catch (IOException | URISyntaxException e) {
      throw FileFaults.cannot(
          "unpack the browser driver into",
          cache,
          e,
          "Free 150 MB there, or set OBOL_CACHE_DIR to a folder that can be written.");
    }
  }

  private static void mend(Path bundle) throws IOException {
    if (Files.exists(bundle)) {
      Files.writeString(bundle, withIsolatedWorld(withEmptyNavigations(Files.readString(bundle))));
    }
  }

  /**
   * Playwright counts a 204 as a request that finished. If that was a navigation, it then waits for
   * the new page for ever, and so does every later action in the tab. Its API offers no way out.
   */
  private static String withEmptyNavigations(String source) {
    String test = "if (response2?.status() === 204";
    return source.replace(test + ")", test + " && !request2.request.isNavigationRequest())");
  }

  /** Playwright keeps an isolated world in each frame, which its API does not offer. */
  private static String withIsolatedWorld(String source) {
    String call = "this._frame.evaluateExpressionHandle(progress2, params2.expression, { ";
    return source.replace(
        call,
        call + "world: params2.expression.startsWith('" + ISOLATED + "') ? 'utility' : 'main', ");
  }

  private static boolean isWhole(Path folder) {
    return Files.exists(folder.resolve("package/cli.js"))
        && (Files.exists(folder.resolve("node")) || Files.exists(folder.resolve("node.exe")));
  }

  private static String version() throws IOException {
    try (InputStream in = DriverJar.class.getResourceAsStream("/driver/package/package.json")) {
      Matcher version = VERSION.matcher(in == null ? "" : new String(in.readAllBytes(), UTF_8));
      if (!version.find()) {
        throw new IOException("Playwright's driver is not on the class path");
      }
      return version.group(1);
    }
  }

  private static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }
}
