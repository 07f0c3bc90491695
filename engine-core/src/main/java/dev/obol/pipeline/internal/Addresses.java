package dev.obol.pipeline.internal;

import dev.obol.error.ObolException;
import dev.obol.fetch.internal.Urls;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Finds the URLs in a node's parameters and in the data that flows into it. */
public final class Addresses {
  /** Stands for fetched data, and makes any host or port that it is part of invalid. */
  private static final String UNKNOWN = "%00";

  private Addresses() {}

  static @Nullable String hostOf(JsonNode url) {
    return url.isString() ? parse(url.asString()).map(HttpUrl::host).orElse(null) : null;
  }

  /** Returns a URL without its login, query and fragment, or nothing if it is no web address. */
  static String withoutPrivateParts(String url) {
    return parse(url)
        .map(
            parsed ->
                parsed.newBuilder().username("").password("").query(null).fragment(null).toString())
        .orElse("");
  }

  static Optional<String> originOf(String url) {
    return parse(url).map(parsed -> parsed.host() + ":" + parsed.port());
  }

  /**
   * Returns the origins that the author chose: no upstream data has a part in their host or port.
   */
  static Set<String> writtenIn(JsonNode parameters, Scope scope, UnaryOperator<String> secrets) {
    Set<String> origins = new HashSet<>();
    if (parameters.isString() && parameters.asString().length() < Urls.MAX_CHARS) {
      JsonNode url =
          Template.parse(parameters.asString())
              .fill(
                  lookup ->
                      scope.isWritten(lookup) ? scope.lookUp(lookup) : StringNode.valueOf(UNKNOWN),
                  secrets,
                  false);
      if (url.isString()
          && !url.asString().replaceFirst("^\\w+://", "").split("[/?#]", 2)[0].contains(UNKNOWN)) {
        originOf(url.asString()).ifPresent(origins::add);
      }
    }
    parameters.forEach(inner -> origins.addAll(writtenIn(inner, scope, secrets)));
    return origins;
  }

  /** Returns the URL that a value is or names, as the entries of sitemaps and feeds do. */
  static Optional<String> namedBy(JsonNode value) {
    for (JsonNode candidate :
        new JsonNode[] {value, value.path("url"), value.path("loc"), value.path("link")}) {
      if (candidate.isString() && candidate.asString().matches("(?i)(?:https?://|wss?://|/)\\S*")) {
        return Optional.of(candidate.asString());
      }
    }
    return Optional.empty();
  }

  /** Returns whether a value names a URL, and does not hold the page that is there. */
  public static boolean isLink(JsonNode value) {
    return namedBy(value).isPresent()
        && !value.path("html").isString()
        && !(value.has("url") && value.path("content").isString());
  }

  /**
   * Resolves a link such as {@code /next} or {@code ../next} against the page that it was found on.
   */
  static String resolved(String link, String page) {
    return link.matches("(?s)(?:\\.{0,2}/|\\?).*") && HttpUrl.parse(page) != null
        ? Urls.resolve(page, link).toString()
        : link;
  }

  private static Optional<HttpUrl> parse(String url) {
    try {
      return Optional.of(
          Urls.parse(url.replaceFirst("(?i)^(?:ws(?=s?:)|postgres(?:ql)?(?=:))", "http")));
    } catch (ObolException notWeb) {
      return Optional.empty();
    }
  }
}
