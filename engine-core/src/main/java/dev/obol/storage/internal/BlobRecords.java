package dev.obol.storage.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.internal.TextDecoder;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Records as {@code pipeline/node/id.json}, each with {@code _index/id} to find it by id alone. */
public final class BlobRecords implements RecordStore {
  /** The largest record, so that whatever is stored can be read back. */
  public static final int MAX_BYTES = 256 << 20;

  private static final String INDEX = "_index/";
  private static final String PAST_INDEX = "_index0";
  private static final int LONGEST_PART = 200;
  private static final Pattern KEY =
      Pattern.compile("([^/_.][^/]*+)/([^/.][^/]*+)/([^/.][^/]*)\\.json");

  /** Shared by all stores, since each run of a node opens its own. */
  private static final List<ReentrantLock> LOCKS =
      Stream.generate(ReentrantLock::new).limit(1024).toList();

  private final Blobs blobs;

  public BlobRecords(Blobs blobs) {
    this.blobs = blobs;
  }

  @Override
  public String put(StoredRecord record) {
    return inTurn(record.id(), () -> replace(record));
  }

  /** The record goes first and the old copy last, so that a crash between them loses nothing. */
  private String replace(StoredRecord record) {
    String key =
        part(record.pipelineId())
            + "/"
            + part(record.nodeName())
            + "/"
            + part(record.id())
            + ".json";
    byte[] bytes = Json.mapper().writeValueAsBytes(record);
    if (bytes.length > MAX_BYTES) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "The record is larger than " + MAX_BYTES + " bytes.",
          "Store it in parts.");
    }
    Optional<String> earlier = indexed(record.id());
    if (earlier.isPresent() && !isOf(earlier.get(), record.id())) {
      throw new ObolException(
          ErrorCode.STORAGE,
          "The id "
              + record.id()
              + " differs only in case from that of "
              + earlier.get()
              + ", and this folder cannot tell them apart.",
          "Use another id, or a file system that tells case apart.");
    }
    blobs.put(key, bytes);
    if (!earlier.equals(Optional.of(key))) {
      blobs.put(
          INDEX + part(record.id()),
          Json.mapper()
              .writeValueAsBytes(
                  Json.object().put("version", StoredRecord.VERSION).put("key", key)));
      earlier.ifPresent(blobs::delete);
      if (earlier.filter(key::equalsIgnoreCase).isPresent()) {
        // In a folder that ignores case, the old copy was the new one.
        blobs.put(key, bytes);
      }
    }
    return key;
  }

  @Override
  public Optional<StoredRecord> get(String id) {
    return inTurn(id, () -> keyOf(id).flatMap(this::read))
        .map(
            json -> {
              try {
                return Json.mapper().treeToValue(json, StoredRecord.class);
              } catch (JacksonException e) {
                throw damaged("The record " + id);
              }
            });
  }

  @Override
  public Listing list(
      @Nullable String pipelineId, @Nullable String nodeName, @Nullable String cursor, int limit) {
    String prefix =
        pipelineId == null
            ? ""
            : part(pipelineId) + "/" + (nodeName == null ? "" : part(nodeName) + "/");
    List<Entry> entries = new ArrayList<>();
    String after = cursor == null ? "" : cursor;
    while (true) {
      List<String> keys = blobs.list(prefix, after, limit + 1);
      for (String key : keys) {
        Matcher parts = KEY.matcher(key);
        if (parts.matches() && !key.matches(".*%(?!\\p{XDigit}{2}).*")) {
          if (entries.size() == limit) {
            return new Listing(entries, after);
          }
          entries.add(new Entry(name(parts.group(3)), name(parts.group(1)), name(parts.group(2))));
        }
        after = key.startsWith(INDEX) ? PAST_INDEX : key;
      }
      if (keys.size() <= limit) {
        return new Listing(entries, null);
      }
    }
  }

  @Override
  public boolean delete(String id) {
    return inTurn(id, () -> remove(id));
  }

  /** A record and its index entry change in several steps, which must not interleave. */
  private static <T> T inTurn(String id, Supplier<T> work) {
    ReentrantLock lock = LOCKS.get(Math.floorMod(id.hashCode(), LOCKS.size()));
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      throw ObolException.interrupted(e);
    }
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  private boolean remove(String id) {
    Optional<String> key = keyOf(id);
    if (key.isPresent()) {
      blobs.delete(key.get());
      blobs.delete(INDEX + part(id));
    }
    return key.isPresent();
  }

  private Optional<String> keyOf(String id) {
    return indexed(id).filter(key -> isOf(key, id));
  }

  private static boolean isOf(String key, String id) {
    return key.endsWith("/" + part(id) + ".json");
  }

  /** In a folder that ignores case, as on macOS and Windows, it may be the key of another id. */
  private Optional<String> indexed(String id) {
    Optional<String> key = read(INDEX + part(id)).map(index -> index.path("key").asString(""));
    if (key.isPresent() && !KEY.matcher(key.get()).matches()) {
      throw damaged("The index entry of " + id);
    }
    return key;
  }

  private Optional<JsonNode> read(String key) {
    Optional<JsonNode> json =
        blobs.get(key).map(bytes -> Json.parse(TextDecoder.decode(bytes), key));
    json.ifPresent(stored -> StoredRecord.checkVersion(stored.path("version").asInt(0), key));
    return json;
  }

  /**
   * Any name becomes one safe part of a key, which can be neither {@code ..} nor {@code _index}.
   */
  private static String part(String name) {
    String part =
        URLEncoder.encode(name, UTF_8)
            .replace("+", "%20")
            .replace("*", "%2A")
            .replaceFirst("^\\.", "%2E")
            .replaceFirst("^_", "%5F");
    if (part.isEmpty() || part.length() > LONGEST_PART) {
      throw ObolException.invalid(
          "\""
              + Spelling.shorten(name, 60)
              + "\" is empty, or longer than "
              + LONGEST_PART
              + " characters once encoded.",
          "Use a shorter name.");
    }
    return part;
  }

  private static String name(String part) {
    return URLDecoder.decode(part, UTF_8);
  }

  private static ObolException damaged(String subject) {
    return new ObolException(
        ErrorCode.BAD_CONTENT,
        subject + " is damaged.",
        "Remove it from the store, and store it again.");
  }
}
