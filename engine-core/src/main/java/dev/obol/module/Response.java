package dev.obol.module;

import dev.obol.fetch.FetchResponse;
import dev.obol.fetch.internal.Urls;
import dev.obol.internal.Json;
import dev.obol.page.Page;
import dev.obol.page.PageReader;
import dev.obol.page.ReadOptions;
import dev.obol.page.internal.BoundedJsoup;
import java.util.List;
import org.jsoup.nodes.Document;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a node's parser is given. Not thread-safe. */
public final class Response {
  private final Request request;
  private final FetchResponse http;
  private @Nullable Document html;

  Response(Request request, FetchResponse http) {
    this.request = request;
    this.http = http;
  }

  /** Returns the URL after any redirects. */
  public String url() {
    return http.url();
  }

  /** Returns the status, headers and body. */
  public FetchResponse http() {
    return http;
  }

  /** Returns what {@link Request#withMeta} added, or a missing node. */
  public JsonNode meta(String name) {
    return request.stored().path("meta").path(name);
  }

  /** Parses the body, or throws {@code bad_content}. */
  public JsonNode json() {
    return Json.parse(http.text(), "The response from " + Urls.forMessage(url()));
  }

  /** Returns the body as jsoup parses it. Each call gives the same document. */
  public Document html() {
    if (html == null) {
      html = BoundedJsoup.parse(http.text(), url());
    }
    return html;
  }

  /** Returns the absolute web URLs of the links that a CSS selector matches. */
  public List<String> links(String selector) {
    return html().select(selector).eachAttr("abs:href").stream()
        .filter(url -> url.matches("(?is)https?://.*"))
        .toList();
  }

  /** Returns the main content as Markdown, with the page's title and other metadata. */
  public Page page() {
    return PageReader.read(http, ReadOptions.defaults());
  }
}
