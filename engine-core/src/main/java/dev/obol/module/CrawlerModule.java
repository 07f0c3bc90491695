package dev.obol.module;

import dev.obol.job.JobStatus;
import dev.obol.job.Schedule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A crawler: a list or a graph of {@link CrawlerNode}s, with its options. {@link Modules} runs it.
 * Immutable.
 */
public final class CrawlerModule {
  final String name;
  final int version;
  final List<CrawlerNode<?>> nodes;
  final Map<String, List<String>> after;
  final @Nullable Duration gap;
  final @Nullable Duration timeout;
  final @Nullable Integer concurrency;
  final int priority;
  final long maxResponses;
  final boolean proxied;
  final boolean locked;
  final boolean session;
  final boolean respectsRobots;
  final Duration cacheAge;
  final @Nullable Schedule schedule;
  final @Nullable String output;
  final Runnable preProcess;
  final Consumer<JobStatus> postProcess;

  private CrawlerModule(Builder builder) {
    name = builder.name;
    version = builder.version;
    nodes = List.copyOf(builder.nodes);
    after = Map.copyOf(builder.after);
    gap = builder.gap;
    timeout = builder.timeout;
    concurrency = builder.concurrency;
    priority = builder.priority;
    maxResponses = builder.maxResponses;
    proxied = builder.proxied;
    locked = builder.locked;
    session = builder.session;
    respectsRobots = builder.respectsRobots;
    cacheAge = builder.cacheAge;
    schedule = builder.schedule;
    output = builder.output;
    preProcess = builder.preProcess;
    postProcess = builder.postProcess;
  }

  /** Starts a module. A stored job finds its code again by this name. */
  public static Builder named(String name) {
    return new Builder(name);
  }

  public String name() {
    return name;
  }

  /** Collects the nodes and options. A bad value is an {@code IllegalArgumentException}. */
  public static final class Builder {
    private final String name;
    private final List<CrawlerNode<?>> nodes = new ArrayList<>();
    private final Map<String, List<String>> after = new LinkedHashMap<>();
    private int version = 1;
    private @Nullable Duration gap;
    private @Nullable Duration timeout;
    private @Nullable Integer concurrency;
    private int priority;
    private long maxResponses = Long.MAX_VALUE;
    private boolean proxied;
    private boolean locked;
    private boolean session;
    private boolean respectsRobots = true;
    private Duration cacheAge = Duration.ZERO;
    private @Nullable Schedule schedule;
    private @Nullable String output;
    private Runnable preProcess = () -> {};
    private Consumer<JobStatus> postProcess = status -> {};

    private Builder(String name) {
      this.name = name;
    }

    /** Adds a node after the one that was added last. */
    public Builder step(CrawlerNode<?> node) {
      return nodes.isEmpty() ? node(node) : node(node, nodes.get(nodes.size() - 1).name());
    }

    /** Adds a node after others that were added before it. One after none gets the run's input. */
    public Builder node(CrawlerNode<?> node, String... upstream) {
      require(
          node.name().matches("[\\w.-]{1,100}"),
          "A node's name is letters, digits, _, . and -: " + node.name());
      require(!after.containsKey(node.name()), "There are two nodes named " + node.name());
      for (String before : upstream) {
        require(after.containsKey(before), "Add the node " + before + " before " + node.name());
      }
      nodes.add(node);
      after.put(node.name(), List.of(upstream));
      return this;
    }

    /** Raise it when stored inputs no longer fit the code: an older job is then not resumed. */
    public Builder version(int version) {
      this.version = version;
      return this;
    }

    /**
     * Limits the requests a second of one run, to all hosts together, in place of the polite delay.
     */
    public Builder rateLimit(double perSecond) {
      require(
          perSecond >= 1.0 / 300 && perSecond <= 1e6,
          "The rate must be from 1/300 to 1,000,000 a second");
      gap = Duration.ofNanos(Math.round(1e9 / perSecond));
      return this;
    }

    /** Limits each attempt of a request. */
    public Builder timeout(Duration timeout) {
      this.timeout = timeout;
      return this;
    }

    /** The most tasks at once. Setting it lifts the polite limit of 4 for a public host. */
    public Builder concurrency(int tasks) {
      require(tasks >= 1 && tasks <= 256, "The concurrency must be from 1 to 256");
      concurrency = tasks;
      return this;
    }

    /** Runs one task at a time. */
    public Builder serial() {
      return concurrency(1);
    }

    /** The priority of requests that set none. Higher goes first. */
    public Builder priority(int priority) {
      this.priority = priority;
      return this;
    }

    /** Ends a run after this many parsed responses. */
    public Builder maxResponses(long responses) {
      require(responses >= 1, "The limit must be at least 1");
      maxResponses = responses;
      return this;
    }

    /** Sends every request through the engine's proxy pool, and never directly. */
    public Builder proxyPool() {
      proxied = true;
      return this;
    }

    /** Refuses to start a run while another is running, in any process that shares the store. */
    public Builder locked() {
      locked = true;
      return this;
    }

    /** Shares cookies among a run's requests. They are not stored, so a resumed run has none. */
    public Builder session() {
      session = true;
      return this;
    }

    /** Only for a site that is yours. */
    public Builder ignoreRobots() {
      respectsRobots = false;
      return this;
    }

    /** Lets the page cache answer with responses of up to this age. */
    public Builder responseCache(Duration maxAge) {
      cacheAge = maxAge;
      return this;
    }

    /** When {@link Modules#runOnSchedule} runs it. */
    public Builder cron(Schedule schedule) {
      this.schedule = schedule;
      return this;
    }

    /** Also writes the records to a file, folder or URL that {@link dev.obol.sink.Sinks} knows. */
    public Builder output(String destination) {
      output = destination;
      return this;
    }

    /** Runs before a run's first request. */
    public Builder preProcess(Runnable hook) {
      preProcess = hook;
      return this;
    }

    /** Runs when a run has no work left, and its records are in its output. */
    public Builder postProcess(Consumer<JobStatus> hook) {
      postProcess = hook;
      return this;
    }

    public CrawlerModule build() {
      require(!nodes.isEmpty(), "The module " + name + " has no nodes");
      return new CrawlerModule(this);
    }

    private static void require(boolean condition, String message) {
      if (!condition) {
        throw new IllegalArgumentException(message);
      }
    }
  }
}
