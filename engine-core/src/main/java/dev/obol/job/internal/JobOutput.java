package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.fetch.internal.Urls;
import dev.obol.sink.Sink;
import dev.obol.sink.SinkContext;
import dev.obol.sink.Sinks;
import dev.obol.sink.internal.Destinations;
import java.util.function.Function;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** The destination that a crawl or module names for its records. */
public final class JobOutput {
  private JobOutput() {}

  /**
   * Checks a path against the submitter's workspace and returns it in absolute form, so that it
   * means the same to whoever resumes the job. A URL is returned as it is.
   */
  public static String pin(Engine engine, String destination) {
    engine.get(Sinks.PART).typeOf(Destinations.kindOf(destination));
    if (Destinations.isUrl(destination)) {
      return destination;
    }
    String path = engine.get(Engine.WORKSPACE).resolve(destination).toString();
    return Destinations.kindOf(destination).equals("markdown") ? path + "/" : path;
  }

  public static Function<SinkContext, Sink> opener(Engine engine, String pinned) {
    String destination =
        Destinations.isUrl(pinned)
            ? engine.get(Engine.SECRETS).expand(pinned, hostOf(pinned))
            : pinned;
    return context -> engine.get(Sinks.PART).open(destination, context);
  }

  /** Returns a destination without any login or query, for results. */
  public static String describe(String pinned) {
    return Destinations.isUrl(pinned) ? Urls.forMessage(pinned) : pinned;
  }

  /** Parsed as the sink will parse it. A reference within the host or port leaves it unknown. */
  private static @Nullable String hostOf(String url) {
    HttpUrl parsed =
        HttpUrl.parse(url.replaceAll("\\$\\{env:\\w+}", "%00").replaceFirst("^[^:]*", "http"));
    return parsed == null ? null : parsed.host();
  }
}
