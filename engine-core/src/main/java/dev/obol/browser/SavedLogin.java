package dev.obol.browser;

import dev.obol.browser.internal.LoginCipher;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Json;
import dev.obol.internal.PrivateFiles;
import dev.obol.internal.TextFiles;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Binder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * The cookies of a session, and the local storage of one origin.
 *
 * @param version the format's version, which is 1
 * @param capturedAt when it was saved, in seconds since 1970
 * @param ttlSecs how long after that it may be restored, or null for ever
 */
public record SavedLogin(
    @Arg(byDefault = "1") int version,
    String origin,
    @Arg(byDefault = "[]") List<Cookie> cookies,
    @Arg(byDefault = "{}") Map<String, String> localStorage,
    @Arg(byDefault = "0") long capturedAt,
    @Nullable Long ttlSecs) {
  /** The newest format that this release reads, and the one it writes. */
  public static final int VERSION = 1;

  private static final int MAX_FILE_BYTES = 32 << 20;

  /**
   * One cookie.
   *
   * @param expires seconds since 1970, or -1 for one that ends with the browser
   * @param sameSite Strict, Lax or None
   */
  public record Cookie(
      String name,
      String value,
      String domain,
      @Arg(byDefault = "/") String path,
      @Arg(byDefault = "-1") double expires,
      @Arg(byDefault = "false", aliases = "httpOnly") boolean httpOnly,
      @Arg(byDefault = "false") boolean secure,
      @Arg(byDefault = "Lax", aliases = "sameSite") String sameSite) {
    @Override
    public String toString() {
      return name + " for " + domain;
    }
  }

  /** Reads the JSON form, or throws saying what is wrong with it. */
  public static SavedLogin parse(JsonNode json) {
    requireKnownVersion(json);
    return Binder.bind(json, SavedLogin.class);
  }

  /** Reads a file that {@link #write} wrote. An encrypted one needs its passphrase. */
  public static SavedLogin read(Path file, @Nullable String passphrase) {
    return parse(
        Json.parse(TextFiles.read(file, MAX_FILE_BYTES), "The saved login " + file), passphrase);
  }

  /** As {@link #parse(JsonNode)}, for JSON that may be encrypted. */
  public static SavedLogin parse(JsonNode json, @Nullable String passphrase) {
    requireKnownVersion(json);
    return parse(LoginCipher.isSealed(json) ? LoginCipher.open(json, passphrase) : json);
  }

  /** Writes a file that only its owner can read, encrypted if there is a passphrase. */
  public void write(Path file, @Nullable String passphrase) {
    JsonNode json = passphrase == null ? Json.tree(this) : LoginCipher.seal(this, passphrase);
    try {
      Path folder = PrivateFiles.createFolders(file.toAbsolutePath().resolveSibling(""));
      // A temporary file is private from its first moment.
      Path draft = Files.createTempFile(folder, ".login-", ".tmp");
      try {
        Files.writeString(draft, Json.write(json));
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw FileFaults.cannot("write", file, e, "Choose another path.");
    }
  }

  /** Returns whether its time to live is over. */
  public boolean hasExpired() {
    return ttlSecs != null && Instant.now().getEpochSecond() - capturedAt >= ttlSecs;
  }

  @Override
  public String toString() {
    return "a login for " + origin;
  }

  private static void requireKnownVersion(JsonNode json) {
    if (json.path("version").asInt(VERSION) > VERSION) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "The login was saved by a newer Obol, in format " + json.path("version") + ".",
          "Upgrade Obol, or log in and save it again.");
    }
  }
}
