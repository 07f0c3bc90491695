package dev.obol.proxy;

import dev.obol.error.ObolException;
import dev.obol.net.ProxyEndpoint;
import java.util.List;

/**
 * A proxy to add to the pool. It starts with weight 1, no tags and the {@linkplain
 * Capabilities#USUAL usual capabilities}; each {@code with} method returns a copy. Immutable.
 */
public final class ProxySpec {
  private final ProxyEndpoint endpoint;
  private final int weight;
  private final List<String> tags;
  private final Capabilities capabilities;

  private ProxySpec(
      ProxyEndpoint endpoint, int weight, List<String> tags, Capabilities capabilities) {
    this.endpoint = endpoint;
    this.weight = weight;
    this.tags = tags;
    this.capabilities = capabilities;
  }

  /** Takes {@code scheme://user:password@host:port}, or throws {@code invalid_argument}. */
  public static ProxySpec of(String url) {
    return of(ProxyEndpoint.parse(url));
  }

  public static ProxySpec of(ProxyEndpoint endpoint) {
    return new ProxySpec(endpoint, 1, List.of(), Capabilities.USUAL);
  }

  /** Sets its share under the weighted and adaptive strategies, which is at least 1. */
  public ProxySpec withWeight(int share) {
    if (share < 1) {
      throw ObolException.invalid(
          "A proxy's weight must be at least 1.", "Remove the proxy to stop using it.");
    }
    return new ProxySpec(endpoint, share, tags, capabilities);
  }

  /** Sets labels for listings and for your own {@link RotationStrategy}. */
  public ProxySpec withTags(List<String> labels) {
    return new ProxySpec(endpoint, weight, List.copyOf(labels), capabilities);
  }

  public ProxySpec withCapabilities(Capabilities declared) {
    return new ProxySpec(endpoint, weight, tags, declared);
  }

  public ProxyEndpoint endpoint() {
    return endpoint;
  }

  public int weight() {
    return weight;
  }

  public List<String> tags() {
    return tags;
  }

  public Capabilities capabilities() {
    return capabilities;
  }

  /** Returns its URL, with the password masked. */
  @Override
  public String toString() {
    return endpoint.toString();
  }
}
