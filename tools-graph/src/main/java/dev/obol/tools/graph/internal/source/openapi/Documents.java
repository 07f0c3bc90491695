package dev.obol.tools.graph.internal.source.openapi;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.error.ObolException;
import dev.obol.fetch.FetchResponse;
import dev.obol.net.Trust;
import dev.obol.tools.graph.internal.source.api.Auth;
import dev.obol.tools.graph.internal.source.api.Locations;
import java.time.Duration;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps fetched descriptions for an hour. Nodes that start together share one fetch. */
final class Documents {
  /** An API may show each login another description. */
  record Key(String url, Trust trust, @Nullable Auth auth) {}

  private final Cache<Key, References.Document> kept =
      Caffeine.newBuilder()
          .maximumSize(2L * References.MAX_FILES)
          .softValues()
          .expireAfterWrite(Duration.ofHours(1))
          .build();

  /** Caffeine's own loading would make the others wait where they cannot be cancelled. */
  private final Cache<Key, Lock> loading = Caffeine.newBuilder().weakValues().build();

  References.Document get(Key key, Supplier<FetchResponse> load) {
    if (!Locations.isUrl(key.url())) {
      return References.Document.of(load.get());
    }
    Lock lock = loading.get(key, unused -> new ReentrantLock());
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      throw ObolException.interrupted(e);
    }
    try {
      References.Document document = kept.getIfPresent(key);
      if (document == null) {
        document = References.Document.of(load.get());
        kept.put(key, document);
      }
      return document;
    } finally {
      lock.unlock();
    }
  }
}
