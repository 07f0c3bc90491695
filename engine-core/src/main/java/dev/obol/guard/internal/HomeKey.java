package dev.obol.guard.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.internal.FileFaults;
import dev.obol.internal.Ids;
import dev.obol.internal.PrivateFiles;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import okio.ByteString;

/** This installation's own secret: {@code OBOL_SECRET_KEY}, or a random one kept in the home. */
final class HomeKey {
  static final Setting<Optional<String>> KEY = Setting.text("OBOL_SECRET_KEY");

  private static final String FORMAT = "v1:";

  private HomeKey() {}

  /** Returns 32 bytes for one purpose, so that no two uses share a key. */
  static ByteString derive(Settings settings, String purpose) {
    String key = settings.get(KEY).orElseGet(() -> stored(settings.home().resolve("secret.key")));
    return ByteString.encodeUtf8(purpose).hmacSha256(ByteString.encodeUtf8(key));
  }

  /** Locked, so that servers which start together agree on one key. */
  private static synchronized String stored(Path file) {
    try (FileChannel channel =
        FileChannel.open(
            PrivateFiles.createIfMissing(file),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE)) {
      channel.lock();
      if (channel.size() == 0) {
        channel.write(UTF_8.encode(FORMAT + Ids.random(52)));
        channel.force(true);
      }
      ByteBuffer bytes = ByteBuffer.allocate(256);
      channel.read(bytes, 0);
      String stored = UTF_8.decode(bytes.flip()).toString().strip();
      if (!stored.startsWith(FORMAT)) {
        throw new IOException("it is damaged, or from a newer Obol");
      }
      return stored.substring(FORMAT.length());
    } catch (IOException e) {
      throw FileFaults.cannot("use", file, e, "Restore it, or set " + KEY.name() + ".");
    }
  }
}
