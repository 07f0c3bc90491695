package dev.obol.server.internal.cli;

import dev.obol.error.ObolException;
import java.util.List;

/** The entry point. */
public final class Main {
  /** Tells the log set-up that Obol owns the process, and is not embedded in another program. */
  static final String STANDALONE_PROPERTY = "obol.standalone";

  private Main() {}

  public static void main(String[] args) {
    Terminal.claim();
    System.setProperty(STANDALONE_PROPERTY, "true");
    System.setProperty("java.awt.headless", "true");
    int exitCode;
    try {
      exitCode = run(List.of(args));
      Terminal.checkOutput();
    } catch (ObolException e) {
      exitCode = Terminal.report(e);
    }
    System.exit(exitCode);
  }

  /** The command lines that MCP clients use skip Picocli, which takes longer than the handshake. */
  private static int run(List<String> args) {
    List<String> options =
        !args.isEmpty() && args.get(0).equals("serve") ? args.subList(1, args.size()) : args;
    if (options.isEmpty()) {
      return ServeCommand.serveStdio();
    }
    if (options.size() == 2 && options.get(0).equals("--tools")) {
      return ServeCommand.serveStdio(options.get(1).split(","));
    }
    return ObolCommand.execute(args);
  }
}
