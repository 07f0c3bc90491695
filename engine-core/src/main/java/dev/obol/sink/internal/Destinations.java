package dev.obol.sink.internal;

import java.util.Locale;

/** Reads where records are to go: a file, a folder or a URL. */
public final class Destinations {
  private Destinations() {}

  /** Returns a URL's scheme, a file's extension, or {@code markdown} for a folder. */
  public static String kindOf(String destination) {
    String text = destination.toLowerCase(Locale.ROOT);
    if (isUrl(text)) {
      return text.substring(0, text.indexOf(':'));
    }
    String name = text.substring(Math.max(text.lastIndexOf('/'), text.lastIndexOf('\\')) + 1);
    return name.matches(".+\\.[a-z][a-z0-9]*")
        ? name.substring(name.lastIndexOf('.') + 1)
        : "markdown";
  }

  public static boolean isUrl(String destination) {
    return destination.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+://.*");
  }

  /** Returns the name of the sink's parameter that takes it. */
  public static String parameterFor(String destination) {
    return isUrl(destination) ? "url" : "path";
  }
}
