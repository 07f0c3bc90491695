package dev.obol.proxy.internal;

import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.internal.TextFiles;
import dev.obol.net.ProxyEndpoint;
import dev.obol.net.Trust;
import dev.obol.proxy.ProxySpec;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** The proxies in a list, and a sentence for each entry that could not be read. */
public record ProxyList(List<ProxySpec> proxies, List<String> problems) {
  /** The list in {@code OBOL_PROXIES}, or in the file that it names. */
  public static final Part<ProxyList> CONFIGURED = Part.of(engine -> configured(engine.settings()));

  private static final Setting<Optional<String>> PROXIES = Setting.text("OBOL_PROXIES");
  private static final int MAX_FILE_BYTES = 16 << 20;

  /**
   * Reads a list.
   *
   * @param usualType the type of entries that name none
   * @param trust who chose these proxies
   */
  public static ProxyList parse(String text, ProxyEndpoint.Type usualType, Trust trust) {
    return new ProxyListReader(usualType, trust).read(TextFiles.withoutFence(text));
  }

  private static ProxyList configured(Settings settings) {
    String value = settings.get(PROXIES).orElse("");
    // A proxy has a colon before its port or after its scheme; a Windows path has one before a
    // slash.
    boolean isInline = value.isEmpty() || value.matches("(?s).*(\\w://|[\\w\\]]:\\d).*");
    String text = isInline ? value : read(settings.path(value));
    ProxyList list = parse(text, ProxyEndpoint.Type.HTTP, Trust.OPERATOR);
    if (!list.problems.isEmpty() && list.proxies.isEmpty()) {
      throw ObolException.invalid(
          "OBOL_PROXIES holds no proxy that can be read. " + list.problems.get(0),
          "Write one proxy to a line, then start Obol again.");
    }
    if (!list.problems.isEmpty()) {
      LoggerFactory.getLogger(ProxyList.class)
          .warn(
              "Skipped {} entries of OBOL_PROXIES. {}", list.problems.size(), list.problems.get(0));
    }
    return list;
  }

  private static String read(Path file) {
    try {
      return TextFiles.read(file, MAX_FILE_BYTES);
    } catch (ObolException e) {
      throw new ObolException(
          e.code(),
          "OBOL_PROXIES cannot be read. " + e.getMessage(),
          "Give it a list of host:port, or the path of a file with one, then start Obol again.",
          e);
    }
  }
}
