package dev.obol.server.internal.cli;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Version;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The list of commands. */
@Command(
    name = "obol",
    description = "Gives AI agents the web. With no command, it serves MCP on stdin and stdout.",
    version = "obol " + Version.NUMBER,
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      ServeCommand.class,
      DemoCommand.class,
      ToolsCommand.class,
      CallCommand.class,
      ReadCommand.class,
      CrawlCommand.class,
      RunCommand.class,
      JobsCommand.class,
      WorkerCommand.class,
      ClusterCommand.class,
      ConfigCommand.class,
      DoctorCommand.class,
      InstallBrowserCommand.class,
      SuspendCommand.class,
      CompletionCommand.class,
      RehearseCommand.class,
      CommandLine.HelpCommand.class,
    })
final class ObolCommand {
  private static final Set<String> OWN_OPTIONS = Set.of("-h", "--help", "-V", "--version");

  private ObolCommand() {}

  static int execute(List<String> args) {
    List<String> line = new ArrayList<>(args);
    if (line.get(0).startsWith("-") && !OWN_OPTIONS.contains(line.get(0))) {
      line.add(0, "serve");
    }
    return new CommandLine(new ObolCommand())
        .setOut(new PrintWriter(Terminal.OUT, true, StandardCharsets.UTF_8))
        .setErr(new PrintWriter(Terminal.ERR, true, StandardCharsets.UTF_8))
        .setCaseInsensitiveEnumValuesAllowed(true)
        // An element reference such as @e4 is not the name of a file of arguments.
        .setExpandAtFiles(false)
        .setExecutionExceptionHandler((thrown, command, parsed) -> report(thrown))
        .execute(line.toArray(String[]::new));
  }

  private static int report(Exception thrown) {
    ObolException failure = ObolException.from(thrown);
    if (failure.code() == ErrorCode.INTERNAL) {
      thrown.printStackTrace(Terminal.ERR);
    }
    return Terminal.report(failure);
  }
}
