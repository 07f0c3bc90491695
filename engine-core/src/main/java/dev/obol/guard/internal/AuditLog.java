package dev.obol.guard.internal;

import dev.obol.engine.Part;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Json;
import dev.obol.internal.PrivateFiles;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Appends events to a file of JSON lines, which several servers may share. It is off by default.
 */
public final class AuditLog {
  public static final Part<AuditLog> PART = Part.of(engine -> new AuditLog(engine.settings()));

  private static final Setting<Optional<String>> FILE = Setting.text("OBOL_AUDIT_LOG");
  private static final int FORMAT_VERSION = 1;
  private static final long ROTATE_AT_BYTES = 64L << 20;

  private final @Nullable Path file;

  /**
   * Redaction must leave a trail, so it turns the log on. A log that cannot be opened stops calls.
   */
  private AuditLog(Settings settings) {
    Path usual = PersonalData.isOn(settings) ? settings.home().resolve("audit.jsonl") : null;
    this.file = settings.get(FILE).map(settings::path).orElse(usual);
    if (file == null) {
      return;
    }
    try {
      append(file, "");
    } catch (IOException e) {
      throw FileFaults.cannot("open the audit log", file, e, "Correct OBOL_AUDIT_LOG.");
    }
  }

  public boolean isOn() {
    return file != null;
  }

  /** The fields must hold no secret. */
  public synchronized void record(String event, ObjectNode fields) {
    if (file == null) {
      return;
    }
    ObjectNode line =
        Json.object()
            .put("v", FORMAT_VERSION)
            .put("time", Instant.now().toString())
            .put("event", event);
    try {
      if (Files.isRegularFile(file) && Files.size(file) > ROTATE_AT_BYTES) {
        Files.move(
            file,
            file.resolveSibling(file.getFileName() + "." + System.currentTimeMillis()),
            StandardCopyOption.ATOMIC_MOVE);
      }
      append(file, Json.write(line.setAll(fields)) + "\n");
    } catch (IOException e) {
      // The call has had its effect by now, so its result must still reach the caller.
      LoggerFactory.getLogger(AuditLog.class)
          .error("Cannot write to the audit log {}: {}. The event: {}", file, e, line);
    }
  }

  /** One write for each line, in append mode, so that lines of several servers do not mix. */
  private static void append(Path file, String text) throws IOException {
    try (var out =
        Files.newOutputStream(PrivateFiles.createIfMissing(file), StandardOpenOption.APPEND)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }
}
