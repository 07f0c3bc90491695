package dev.obol.tools.charon;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.browser.BrowserSession;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Json;
import dev.obol.tools.charon.internal.HarReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import okio.BufferedSource;
import okio.ByteString;
import okio.HashingSink;
import okio.Okio;

/**
 * Investigates HAR files, one entry at a time, and keeps the last 100 reports by a hash of the HAR.
 * Thread-safe. For one response, use {@link dev.obol.block.BlockDetector#classify}.
 *
 * <pre>{@code
 * InvestigationReport report = engine.get(Charon.PART).investigate(Path.of("visit.har"));
 * RuntimePolicy policy = Plan.of(report, TargetClass.CONTENT_SITE).policy();
 * }</pre>
 *
 * <p>Every method throws {@code bad_content} for what is not a HAR.
 */
public final class Charon {
  public static final Part<Charon> PART = Part.of(engine -> new Charon());

  private final Cache<ByteString, InvestigationReport> reports =
      Caffeine.newBuilder().maximumSize(100).executor(Runnable::run).build();

  private interface Opener {
    InputStream open() throws IOException;
  }

  private Charon() {}

  /** Investigates the text of a HAR. */
  public InvestigationReport investigate(String har) {
    byte[] bytes = har.getBytes(UTF_8);
    return investigate("The HAR", () -> new ByteArrayInputStream(bytes));
  }

  /** Investigates a file in any encoding, which may be compressed with gzip. */
  public InvestigationReport investigate(Path file) {
    return investigate(file.toString(), () -> Files.newInputStream(file));
  }

  /** Investigates the latest 1,000 requests of a live session. */
  public InvestigationReport investigate(BrowserSession session) {
    return investigate(Json.write(session.network().har(true)));
  }

  private InvestigationReport investigate(String subject, Opener har) {
    try {
      ByteString key = hashOf(har);
      InvestigationReport report = reports.getIfPresent(key);
      if (report == null) {
        Tally tally = new Tally();
        try (InputStream bytes = har.open()) {
          HarReader.read(bytes, subject, tally::add);
        }
        report = tally.report();
        reports.put(key, report);
      }
      return report;
    } catch (NoSuchFileException e) {
      throw new ObolException(
          ErrorCode.NOT_FOUND, "There is no file " + subject + ".", "Check the path.", e);
    } catch (IOException e) {
      throw FileFaults.cannot("read", Path.of(subject), e, "Check the file and its permissions.");
    }
  }

  private static ByteString hashOf(Opener har) throws IOException {
    try (BufferedSource bytes = Okio.buffer(Okio.source(har.open()));
        HashingSink hash = HashingSink.sha256(Okio.blackhole())) {
      bytes.readAll(hash);
      return hash.hash();
    }
  }
}
