package dev.obol.server.internal.cli;

import dev.obol.server.internal.guard.Suspensions;
import dev.obol.settings.Settings;
import dev.obol.tool.Tool;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code obol suspend}. */
@Command(
    name = "suspend",
    description =
        "Refuse a tool, a key or all calls on the running servers, with no restart. Prints what is suspended.")
final class SuspendCommand implements Runnable {
  @Parameters(
      paramLabel = "NAME",
      completionCandidates = ToolsCommand.Names.class,
      description = "A tool, the name of an API key, or all.")
  List<String> names = new ArrayList<>();

  @Option(names = "--lift", description = "Allow them again.")
  boolean lift;

  @Override
  public void run() {
    Suspensions suspensions = new Suspensions(Settings.fromEnvironment());
    for (String given : names) {
      Optional<String> tool =
          ToolsCommand.builtIn().stream()
              .filter(each -> each.name().equalsIgnoreCase(given) || each.aliases().contains(given))
              .map(Tool::name)
              .findFirst();
      suspensions.set(tool.orElse(given), !lift);
      if (!lift && tool.isEmpty() && !given.equalsIgnoreCase(Suspensions.ALL)) {
        Terminal.ERR.println(
            given + " is not a built-in tool, so it was taken as the name of a key.");
      }
    }
    suspensions.list().forEach(Terminal.OUT::println);
  }
}
