package dev.obol.server.internal.cli;

import dev.obol.error.ObolException;
import dev.obol.net.internal.NetworkPolicy;
import dev.obol.server.Aggregator;
import dev.obol.server.HttpListener;
import dev.obol.settings.Settings;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code obol serve}. */
@Command(name = "serve", description = "Serve MCP, on stdin and stdout or over HTTP.")
final class ServeCommand implements Callable<Integer> {
  @Option(
      names = "--tools",
      split = ",",
      paramLabel = "NAME",
      description =
          "all (the default), lean, groups (graph, browser, proxy, proxied, charon) or tool names.")
  String[] tools = {};

  @Option(
      names = "--http",
      paramLabel = "[HOST:]PORT",
      description =
          "Serve Streamable HTTP at /mcp in place of stdio, with the control plane. Beyond loopback it needs OBOL_API_KEY.")
  @Nullable String http;

  @Mixin ControlOption control = new ControlOption();

  @Override
  public Integer call() throws InterruptedException {
    if (http == null) {
      try (Aggregator aggregator = Startup.forTools(Aggregator.builder().select(tools))) {
        control.serveDuring(aggregator, () -> aggregator.serve(System.in, Terminal.RAW_OUT));
      }
      return 0;
    }
    if (control.address != null) {
      throw ObolException.invalid(
          "--http serves the control plane too, on its own port.", "Leave out --control.");
    }
    Settings given = Settings.fromEnvironment();
    Settings settings =
        given.isSet(NetworkPolicy.MODE) ? given : given.with(NetworkPolicy.MODE.name(), "public");
    try (Aggregator aggregator =
            Startup.forTools(Aggregator.builder().settings(settings).select(tools));
        HttpListener listener = aggregator.listen(http)) {
      Startup.announce("Serving MCP at " + listener.url());
      ControlOption.announce(listener);
      Thread.currentThread().join();
    }
    return 0;
  }

  static int serveStdio(String... selection) {
    try (Aggregator aggregator = Startup.forTools(Aggregator.builder().select(selection))) {
      aggregator.serve(System.in, Terminal.RAW_OUT);
    }
    return 0;
  }
}
