package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserPage;
import dev.obol.browser.PageElement;
import dev.obol.browser.PageFrame;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.page.PageReader;
import dev.obol.page.ReadOptions;
import java.util.Locale;
import java.util.Objects;
import tools.jackson.databind.node.ObjectNode;

/** One call of {@code browser_content}. */
record ContentReader(PageTools.Content args, BrowserPage page) {
  ObjectNode read() {
    if (Targets.isGiven(args.selector())) {
      PageElement element = Targets.find(page, null, args.selector());
      return converted(element.outerHtml(), element.baseUrl(), ReadOptions.Scope.PAGE);
    }
    ObjectNode content = converted(page.html(), page.info().url(), ReadOptions.Scope.MAIN);
    if (args.format() != PageTools.Format.HTML) {
      for (PageFrame frame : page.frames()) {
        ObjectNode inner = converted(frame.html(), frame.url(), ReadOptions.Scope.MAIN);
        if (!inner.path(field()).asString().isBlank()) {
          content
              .withArray("frames")
              .addObject()
              .put("url", Spelling.shorten(frame.url(), 200))
              .setAll(inner);
        }
      }
    }
    return content;
  }

  private ObjectNode converted(String html, String url, ReadOptions.Scope usualScope) {
    if (args.format() == PageTools.Format.HTML) {
      return Json.object().put(field(), html);
    }
    ReadOptions options =
        ReadOptions.defaults()
            .withFormat(ReadOptions.Format.valueOf(args.format().name()))
            .withScope(Objects.requireNonNullElse(args.scope(), usualScope));
    return Json.object().put(field(), PageReader.readHtml(html, url, options).content());
  }

  private String field() {
    return args.format().name().toLowerCase(Locale.ROOT);
  }
}
