package dev.obol.extract;

import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/** Restores the tags that the browser's compose.js renames so that parsing does not move them. */
final class KeptNesting {
  private static final String PREFIX = "obol-kept-";

  private KeptNesting() {}

  static Document restore(Document document) {
    for (Element element : document.getAllElements()) {
      String name = element.normalName();
      if (name.startsWith(PREFIX) && name.length() > PREFIX.length()) {
        element.tagName(name.substring(PREFIX.length()));
      }
    }
    return document;
  }
}
