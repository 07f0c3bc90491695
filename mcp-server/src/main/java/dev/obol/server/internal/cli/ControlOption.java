package dev.obol.server.internal.cli;

import dev.obol.server.Aggregator;
import dev.obol.server.HttpListener;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --control}, of the commands that keep running. */
final class ControlOption {
  @Option(
      names = "--control",
      paramLabel = "[HOST:]PORT",
      description =
          "Also serve the dashboard, /api, /health and /metrics. Beyond loopback it needs OBOL_API_KEY.")
  @Nullable String address;

  void serveDuring(Aggregator aggregator, Runnable work) {
    if (address == null) {
      work.run();
      return;
    }
    try (HttpListener listener = aggregator.listenForControl(address)) {
      announce(listener);
      work.run();
    }
  }

  static void announce(HttpListener listener) {
    Startup.announce("The dashboard is at " + listener.url().resolve("/"));
  }
}
