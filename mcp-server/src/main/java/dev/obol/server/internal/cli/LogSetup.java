package dev.obol.server.internal.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.obol.guard.internal.KnownSecrets;
import dev.obol.internal.Json;
import dev.obol.internal.Redaction;
import dev.obol.server.internal.cli.LogSettings.Format;
import dev.obol.settings.Settings;
import org.slf4j.Logger;
import tools.jackson.databind.node.ObjectNode;

/**
 * Points Logback at stderr, in code because reading XML would delay the first call. It stands aside
 * when Obol is embedded.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
  @Override
  public ExecutionStatus configure(LoggerContext logs) {
    if (!Boolean.getBoolean(Main.STANDALONE_PROPERTY)) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    Settings settings = Settings.fromEnvironment();
    LogSettings wanted = LogSettings.of(settings);
    StderrAppender stderr = new StderrAppender(wanted.format(), KnownSecrets.of(settings));
    stderr.setContext(logs);
    stderr.start();
    logs.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(stderr);
    // Libraries warn about the pages and files they are given; results report those faults already.
    logs.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.ERROR);
    logs.getLogger("dev.obol").setLevel(Level.INFO);
    wanted.levels().forEach((name, level) -> logs.getLogger(name).setLevel(Level.toLevel(level)));
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  private static final class StderrAppender extends AppenderBase<ILoggingEvent> {
    private final Format format;

    private final Redaction secrets;

    StderrAppender(Format format, Redaction secrets) {
      this.format = format;
      this.secrets = secrets;
    }

    @Override
    protected void append(ILoggingEvent event) {
      String trace =
          event.getThrowableProxy() == null
              ? ""
              : ThrowableProxyUtil.asString(event.getThrowableProxy()).stripTrailing();
      if (format == Format.TEXT) {
        String line =
            event.getInstant()
                + " "
                + event.getLevel()
                + " "
                + event.getLoggerName()
                + ": "
                + event.getFormattedMessage();
        print(trace.isEmpty() ? line : line + "\n" + trace);
        return;
      }
      ObjectNode line =
          Json.object()
              .put("timestamp", event.getInstant().toString())
              .put("level", event.getLevel().toString())
              .put("logger", event.getLoggerName())
              .put("message", event.getFormattedMessage());
      print(Json.write(trace.isEmpty() ? line : line.put("exception", trace)));
    }

    private void print(String line) {
      Terminal.ERR.println(KnownSecrets.maskUrlPasswords(secrets.apply(line)));
    }
  }
}
