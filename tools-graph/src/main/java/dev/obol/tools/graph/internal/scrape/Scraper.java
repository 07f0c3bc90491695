package dev.obol.tools.graph.internal.scrape;

import dev.obol.acquire.internal.Judge;
import dev.obol.engine.Engine;
import dev.obol.fetch.FetchRequest;
import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.Fetcher;
import dev.obol.internal.Json;
import dev.obol.pipeline.ServiceOutput;
import java.util.Base64;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * Fetches a body as it is, for {@code graph_scrape}, {@code scrape_proxied} and {@code http} nodes.
 */
public final class Scraper {
  private Scraper() {}

  /** A User-Agent from the request or from {@code OBOL_USER_AGENT} is never rotated away. */
  public static FetchRequest.Builder rotateUserAgent(Engine engine, FetchRequest.Builder request) {
    boolean chosen =
        request.build().header("User-Agent").isPresent()
            || engine.settings().isSet(Fetcher.USER_AGENT);
    return chosen ? request : request.header("User-Agent", UserAgents.next());
  }

  /**
   * Returns the body as text, or in base64 if it is binary. An error status or a block page is a
   * failure.
   */
  public static ServiceOutput describe(FetchResponse response) {
    Judge.unlessBlocked(response).orThrow();
    ObjectNode metadata =
        Json.object()
            .put("status", response.status())
            .put("url", response.url())
            .put("content_type", response.header("Content-Type").orElse(""));
    if (response.isBinary()) {
      return new ServiceOutput(
          StringNode.valueOf(Base64.getEncoder().encodeToString(response.body())),
          metadata.put("encoding", "base64"));
    }
    return new ServiceOutput(StringNode.valueOf(response.text()), metadata);
  }
}
