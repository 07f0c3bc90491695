package dev.obol.server.internal.cli;

import dev.obol.clients.internal.Client;
import dev.obol.clients.internal.ConfigFile;
import dev.obol.clients.internal.Launch;
import dev.obol.server.Aggregator;
import dev.obol.settings.Settings;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code obol config}. */
@Command(
    name = "config",
    description = "Print the configuration that adds Obol to an MCP client, or write it.")
final class ConfigCommand implements Runnable {
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Client.ids().iterator();
    }
  }

  @Parameters(
      paramLabel = "CLIENT",
      completionCandidates = Names.class,
      description = "claude-desktop, claude-code, vscode, cursor, gemini-cli or codex.")
  String clientName = "";

  @Option(
      names = "--write",
      description =
          "Merge it into the client's file, keeping comments and other servers, with a backup.")
  boolean write;

  @Option(
      names = "--file",
      paramLabel = "PATH",
      description = "A project's file, in place of the user's own.")
  @Nullable Path file;

  @Option(names = "--tools", paramLabel = "NAMES", description = "Serve only these, such as lean.")
  @Nullable String tools;

  @Override
  public void run() {
    Client client = Client.named(clientName);
    if (tools != null) {
      // A misspelt name should fail here, and not later inside the client.
      Aggregator.builder().select(tools.split(",")).build().close();
    }
    Launch launch =
        new Launch(
            Installation.launcher(),
            tools == null ? List.of() : List.of("--tools", tools),
            Installation.javaHome());
    Path target = file == null ? client.userFile(Settings.fromEnvironment()) : file;
    if (!write) {
      Terminal.OUT.print(client.merge("", launch));
      Terminal.ERR.println("This belongs in " + target + ". Add --write to put it there.");
      return;
    }
    ConfigFile.Outcome outcome = ConfigFile.write(target, client, launch);
    Terminal.ERR.println(
        outcome.changed()
            ? "Wrote " + target + ". Restart the client."
            : target + " is up to date.");
    outcome
        .backup()
        .ifPresent(backup -> Terminal.ERR.println("The earlier file is " + backup + "."));
    if (outcome.converted()) {
      Terminal.ERR.println("It was not UTF-8, and now is. Check any letters beyond ASCII in it.");
    }
  }
}
