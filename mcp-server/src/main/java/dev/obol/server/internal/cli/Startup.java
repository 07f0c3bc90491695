package dev.obol.server.internal.cli;

import dev.obol.engine.Engine;
import dev.obol.job.internal.QueueAddress;
import dev.obol.server.Aggregator;
import dev.obol.settings.Secrets;
import dev.obol.settings.Settings;
import dev.obol.settings.Workspace;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** Builds the aggregator of a command, and closes it however the process ends. */
final class Startup {
  private Startup() {}

  /** For tool calls, which the workspace and {@code OBOL_SECRETS} confine. */
  static Aggregator forTools(Aggregator.Builder builder) {
    Aggregator aggregator = builder.build();
    Settings settings = aggregator.engine().settings();
    // Logback would report a bad value with a stack trace, and only at the first call.
    LogSettings.of(settings);
    for (String problem : UnknownSettings.among(settings.namesInFile())) {
      Terminal.ERR.println("obol: in the settings file, " + problem);
    }
    for (String problem : UnknownSettings.inToolLists(settings)) {
      Terminal.ERR.println("obol: " + problem);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(aggregator::close, "obol-shutdown"));
    return aggregator;
  }

  /**
   * Returns what tells two equal scheduled commands apart: their folder, but nothing in a cluster,
   * whose machines may each run the command from another.
   */
  static String placeOf(Engine engine) {
    return QueueAddress.of(engine.settings()).isPresent()
        ? ""
        : Path.of("").toAbsolutePath().toString();
  }

  /** For commands whose paths and pipeline files a person typed, which are not confined. */
  static Aggregator forPerson() {
    return forTools(
        Aggregator.builder()
            .part(Engine.WORKSPACE, engine -> Workspace.unconfined())
            .part(Engine.SECRETS, engine -> Secrets.unrestricted(engine.settings())));
  }

  /** Tells how a command that keeps running stands. Among JSON logs, it is one of them. */
  static void announce(String status) {
    if (LogSettings.of(Settings.fromEnvironment()).format() == LogSettings.Format.JSON) {
      LoggerFactory.getLogger(Startup.class).info(status);
    } else {
      Terminal.ERR.println(status);
    }
  }
}
