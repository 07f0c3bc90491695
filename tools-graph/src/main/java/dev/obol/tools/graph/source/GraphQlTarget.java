package dev.obol.tools.graph.source;

import dev.obol.engine.Part;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A GraphQL API that calls name by {@code target}. Its headers and tokens go only to its endpoint.
 * Immutable.
 *
 * <pre>{@code
 * GraphQlTarget shop = GraphQlTarget.builder("shop", endpoint).tokens(tokens).pageSize(25).build();
 * Engine engine = Engine.builder(settings).with(GraphQlTarget.PART, e -> List.of(shop)).build();
 * }</pre>
 */
public final class GraphQlTarget {
  /** The targets of an engine, besides those in the file {@code OBOL_GRAPHQL_TARGETS}. */
  public static final Part<List<GraphQlTarget>> PART = Part.of(engine -> List.of());

  private final String name;
  private final String endpoint;
  private final String description;
  private final Map<String, String> headers;
  private final int pageSize;
  private final @Nullable TokenSource tokens;
  private final @Nullable RateLimit rateLimit;
  private final @Nullable CostThrottle costThrottle;

  private GraphQlTarget(Builder builder) {
    this.name = builder.name;
    this.endpoint = builder.endpoint;
    this.description = builder.description;
    this.headers = Collections.unmodifiableMap(new LinkedHashMap<>(builder.headers));
    this.pageSize = builder.pageSize;
    this.tokens = builder.tokens;
    this.rateLimit = builder.rateLimit;
    this.costThrottle = builder.costThrottle;
  }

  /** Starts a target with no login and no limits. */
  public static Builder builder(String name, String endpoint) {
    return new Builder(name, endpoint);
  }

  public String name() {
    return name;
  }

  public String endpoint() {
    return endpoint;
  }

  public String description() {
    return description;
  }

  public Map<String, String> headers() {
    return headers;
  }

  public int pageSize() {
    return pageSize;
  }

  public Optional<TokenSource> tokens() {
    return Optional.ofNullable(tokens);
  }

  public Optional<RateLimit> rateLimit() {
    return Optional.ofNullable(rateLimit);
  }

  public Optional<CostThrottle> costThrottle() {
    return Optional.ofNullable(costThrottle);
  }

  /** Collects what is optional. Null means none. */
  public static final class Builder {
    private final String name;
    private final String endpoint;
    private final Map<String, String> headers = new LinkedHashMap<>();
    private String description = "";
    private int pageSize = 50;
    private @Nullable TokenSource tokens;
    private @Nullable RateLimit rateLimit;
    private @Nullable CostThrottle costThrottle;

    private Builder(String name, String endpoint) {
      this.name = name;
      this.endpoint = endpoint;
    }

    /** Sets the words that callers see beside the name when the targets are listed. */
    public Builder description(String text) {
      description = text;
      return this;
    }

    /** Adds a header to each request, such as an API version or a fixed key. */
    public Builder header(String header, String value) {
      headers.put(header, value);
      return this;
    }

    /** Sends a bearer token from {@code source} with each request. */
    public Builder tokens(@Nullable TokenSource source) {
      tokens = source;
      return this;
    }

    /**
     * Sets the {@code first} of paged queries that leave it open: at least 1, and 50 by default.
     */
    public Builder pageSize(int size) {
      if (size < 1) {
        throw new IllegalArgumentException("The page size must be at least 1.");
      }
      pageSize = size;
      return this;
    }

    /** Holds requests back to a rate, beside any limit that a call gives. */
    public Builder rateLimit(@Nullable RateLimit limit) {
      rateLimit = limit;
      return this;
    }

    /** Makes requests wait for the API's points, unless a call gives a throttle of its own. */
    public Builder costThrottle(@Nullable CostThrottle throttle) {
      costThrottle = throttle;
      return this;
    }

    public GraphQlTarget build() {
      return new GraphQlTarget(this);
    }
  }
}
