package dev.obol.browser.internal;

import dev.obol.extract.ElementFingerprint;
import dev.obol.internal.Json;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds the live elements that are built like a fingerprint, in a page and its frames. */
public final class Lookalikes {
  private final Session session;

  /** An element, by its reference number. */
  public record Found(double score, int ref, String html) {}

  public Lookalikes(Session session) {
    this.session = session;
  }

  public List<Found> of(ElementFingerprint like, double threshold, int limit) {
    return session.call(
        tab ->
            new Frames(session, tab)
                .askAll("structures", Json.object())
                .flatMap(reply -> bestIn(reply, like, threshold, limit))
                .sorted(Comparator.comparingDouble(Found::score).reversed())
                .limit(limit)
                .toList());
  }

  private Stream<Found> bestIn(
      Refs.Reply structures, ElementFingerprint like, double threshold, int limit) {
    ObjectNode options = Json.object().put("limit", limit);
    ObjectNode scores = options.putObject("scores");
    for (JsonNode structure : structures.value()) {
      double score =
          like.similarity(Json.mapper().readValue(structure.asString(), ElementFingerprint.class));
      if (score >= threshold) {
        scores.put(structure.asString(), score);
      }
    }
    return scores.isEmpty()
        ? Stream.empty()
        : session.refs.askIfThere(structures.agent(), "bestScored", options).stream()
            .flatMap(JsonNode::valueStream)
            .map(one -> Json.mapper().treeToValue(one, Found.class));
  }
}
