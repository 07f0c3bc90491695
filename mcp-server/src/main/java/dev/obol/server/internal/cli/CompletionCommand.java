package dev.obol.server.internal.cli;

import java.util.Locale;
import java.util.regex.Pattern;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code obol completion}. */
@Command(
    name = "completion",
    description =
        "Print shell completion for bash and zsh. Load it with: source <(obol completion)")
final class CompletionCommand implements Runnable {
  private static final Pattern ENUM_VALUES = Pattern.compile("(?<=_option_args=\\()[A-Z_\" ]+");

  @Spec CommandSpec spec = CommandSpec.create();

  @Override
  public void run() {
    // Picocli turns off file names for every argument that is not a Path, such as URL|FILE.
    String script =
        AutoComplete.bash("obol", spec.root().commandLine())
            .replaceAll(".*compopt \\+o default\\R", "");
    Terminal.OUT.println(
        ENUM_VALUES.matcher(script).replaceAll(values -> values.group().toLowerCase(Locale.ROOT)));
  }
}
