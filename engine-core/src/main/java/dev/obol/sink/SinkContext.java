package dev.obol.sink;

import dev.obol.fetch.FetchRequest;
import dev.obol.settings.Workspace;
import java.util.Optional;
import java.util.function.Function;

/** What a sink is told when it is opened, besides its parameters. Immutable. */
public final class SinkContext {
  private final Workspace workspace;
  private final String position;
  private final Function<String, FetchRequest.Builder> requests;

  private SinkContext(
      Workspace workspace, String position, Function<String, FetchRequest.Builder> requests) {
    this.workspace = workspace;
    this.position = position;
    this.requests = requests;
  }

  /** Returns the context of a first opening, with plain requests. */
  public static SinkContext in(Workspace workspace) {
    return new SinkContext(workspace, "", FetchRequest::get);
  }

  /** Returns a copy that reopens at what {@link Sink#commit} returned. */
  public SinkContext at(String position) {
    return new SinkContext(workspace, position, requests);
  }

  /** Returns a copy that starts its requests with {@code requests}. */
  public SinkContext requesting(Function<String, FetchRequest.Builder> requests) {
    return new SinkContext(workspace, position, requests);
  }

  /** Returns where paths resolve. A sink must write no file outside it. */
  public Workspace workspace() {
    return workspace;
  }

  /**
   * Returns where an earlier opening last committed. A sink that no longer holds that much throws
   * {@code not_found}, and is then written again from the start.
   */
  public Optional<String> position() {
    return position.isEmpty() ? Optional.empty() : Optional.of(position);
  }

  /** Starts a GET request, with the trust, proxy and signing of the node that owns the sink. */
  public FetchRequest.Builder request(String url) {
    return requests.apply(url);
  }
}
