package dev.obol.server;

import java.net.URI;

/** A running HTTP server, from {@link Aggregator#listen}. Closing it leaves the aggregator open. */
public final class HttpListener implements AutoCloseable {
  private final URI url;
  private final Runnable stop;

  HttpListener(URI url, Runnable stop) {
    this.url = url;
    this.stop = stop;
  }

  /**
   * Returns the URL of the MCP endpoint, or of the dashboard if there is none, with the port that
   * was bound.
   */
  public URI url() {
    return url;
  }

  /** Frees the port, and drops the requests that are still running. */
  @Override
  public void close() {
    stop.run();
  }
}
