package dev.obol.tools.graph.internal.source.api;

import dev.obol.acquire.internal.Judge;
import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.fetch.internal.Bodies;
import dev.obol.internal.TextFiles;
import dev.obol.net.Trust;
import dev.obol.pipeline.ServiceCall;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Loads a document that may be at a URL or in the workspace. */
public final class Locations {
  private static final int MAX_BYTES = 25 << 20;

  private Locations() {}

  public static boolean isUrl(String location) {
    return location.strip().matches("(?is)(?!file:)[a-z][a-z0-9+.-]+://.*");
  }

  /** Returns the document, unpacked if it is gzip. A file comes as a response without headers. */
  public static FetchResponse load(
      Engine engine,
      ServiceCall call,
      String location,
      UnaryOperator<FetchRequest.Builder> prepare) {
    FetchResponse loaded =
        isUrl(location)
            ? Judge.unlessBlockedData(
                    engine.get(Fetcher.PART).fetch(prepare.apply(call.request(location)).build()))
                .orThrow()
            : file(engine, location.replaceFirst("(?i)^file:(//)?", ""));
    byte[] bytes = Bodies.gunzipIfNeeded(loaded.body(), "The file", MAX_BYTES);
    return new FetchResponse(
        loaded.url(), loaded.status(), loaded.headers(), bytes, loaded.trust());
  }

  private static FetchResponse file(Engine engine, String path) {
    byte[] bytes = TextFiles.readBytes(engine.get(Engine.WORKSPACE).resolve(path), MAX_BYTES);
    return new FetchResponse(path, 200, Map.of(), bytes, Trust.CALLER);
  }
}
