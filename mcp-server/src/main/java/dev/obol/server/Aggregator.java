package dev.obol.server;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.server.internal.budget.MoreTool;
import dev.obol.server.internal.budget.ResultBudget;
import dev.obol.server.internal.call.Catalog;
import dev.obol.server.internal.call.Dispatcher;
import dev.obol.server.internal.control.ControlPlane;
import dev.obol.server.internal.guard.Guards;
import dev.obol.server.internal.http.McpEndpoint;
import dev.obol.server.internal.http.Route;
import dev.obol.server.internal.http.WebServer;
import dev.obol.server.internal.mcp.Connection;
import dev.obol.server.internal.mcp.Methods;
import dev.obol.server.internal.mcp.Wire;
import dev.obol.server.internal.proxied.ProxiedTools;
import dev.obol.server.internal.stdio.StdioTransport;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import dev.obol.tool.Progress;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolProvider;
import dev.obol.tool.ToolResult;
import dev.obol.tools.browser.BrowserTools;
import dev.obol.tools.charon.CharonTools;
import dev.obol.tools.graph.GraphTools;
import dev.obol.tools.proxy.ProxyTools;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Obol's tools as one MCP server, or as calls in process. Building one starts nothing: browsers,
 * connections and databases open on first use and close with it. Thread-safe.
 *
 * <pre>{@code
 * try (Aggregator obol = Aggregator.create()) {
 *   String markdown = obol.call("graph_read", Map.of("url", "https://example.com")).orThrow().text();
 * }
 * }</pre>
 */
public final class Aggregator implements AutoCloseable {
  private static final Setting<List<String>> TOOLS = Setting.list("OBOL_TOOLS");

  private final Engine engine;
  private final Dispatcher dispatcher;
  private final Methods methods;

  private Aggregator(Builder builder) {
    Engine.Builder parts =
        Engine.builder(builder.settings == null ? Settings.fromEnvironment() : builder.settings);
    for (Consumer<Engine.Builder> replacement : builder.replacements) {
      replacement.accept(parts);
    }
    this.engine = parts.build();
    List<ToolProvider> providers = new ArrayList<>();
    if (builder.builtIns) {
      providers.addAll(
          List.of(
              new GraphTools(engine),
              new BrowserTools(engine),
              new ProxyTools(engine),
              new ProxiedTools(engine),
              new CharonTools(engine)));
    }
    for (Function<Engine, ToolProvider> custom : builder.providers) {
      providers.add(custom.apply(engine));
    }
    List<String> selection =
        builder.selection.isEmpty() ? engine.settings().get(TOOLS) : builder.selection;
    ResultBudget budget = new ResultBudget(engine);
    this.dispatcher =
        new Dispatcher(
            new Catalog(
                providers,
                selection.isEmpty() ? List.of("all") : selection,
                MoreTool.declare(budget)),
            new Guards(engine),
            budget);
    this.methods = new Methods(dispatcher);
  }

  /** Returns an aggregator with every built-in tool, and the settings of this process. */
  public static Aggregator create() {
    return builder().build();
  }

  /** Returns a builder that starts with what {@link #create} has. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Calls a tool on this thread. A failed call is a result with {@link ToolResult#isError}; only an
   * unknown tool throws. Interrupt the thread to cancel.
   *
   * @param arguments a map, a record, a JSON tree, or JSON in a string
   */
  public ToolResult call(String tool, Object arguments) {
    return call(tool, arguments, Progress.NONE);
  }

  /** As {@link #call(String, Object)}, and tells {@code progress} how a long call is going. */
  public ToolResult call(String tool, Object arguments, Progress progress) {
    return dispatcher
        .prepare(tool, Json.tree(arguments))
        .work()
        .apply(ToolCall.reportingTo(progress));
  }

  /**
   * Serves MCP on the streams. Returns at the end of {@code in}, when every call has been answered.
   * The streams stay open.
   */
  public void serve(InputStream in, OutputStream out) {
    int maxBytes = engine.settings().get(Wire.MAX_MESSAGE_BYTES);
    try {
      new StdioTransport(new Connection(methods, ToolCall.LOCAL_CALLER), out, maxBytes).serve(in);
    } catch (IOException e) {
      throw new ObolException(
          ErrorCode.NETWORK, "Cannot read from the client: " + e.getMessage(), "Connect again.", e);
    }
  }

  /**
   * Serves MCP over Streamable HTTP at {@code /mcp}, and the control plane beside it, until the
   * listener is closed. An address other than loopback needs {@code OBOL_API_KEY}. Set {@code
   * OBOL_NETWORK=public} if callers are not trusted.
   *
   * @param address {@code [HOST:]PORT}; the host defaults to loopback, and port 0 is any free one
   */
  public HttpListener listen(String address) {
    List<Route> routes = new ArrayList<>(List.of(new McpEndpoint(methods).route()));
    routes.addAll(ControlPlane.routes(engine, dispatcher));
    WebServer server = new WebServer(engine.settings(), address, routes);
    return new HttpListener(server.url(McpEndpoint.PATH), server::close);
  }

  /** As {@link #listen}, but with only the control plane: health, metrics, API and dashboard. */
  public HttpListener listenForControl(String address) {
    WebServer server =
        new WebServer(engine.settings(), address, ControlPlane.routes(engine, dispatcher));
    return new HttpListener(server.url("/"), server::close);
  }

  /** Returns the tools that are served, in the order of the tool list. */
  public List<Tool<?>> tools() {
    return List.copyOf(dispatcher.catalog().tools());
  }

  /** Returns the engine behind the tools, to use its fetcher or pools directly. */
  public Engine engine() {
    return engine;
  }

  /** Stops browsers, jobs and connections. It may be called twice; listeners are closed apart. */
  @Override
  public void close() {
    engine.close();
  }

  /** Chooses the settings, tools and parts. Not thread-safe. */
  public static final class Builder {
    private final List<Function<Engine, ToolProvider>> providers = new ArrayList<>();
    private final List<Consumer<Engine.Builder>> replacements = new ArrayList<>();
    private @Nullable Settings settings;
    private List<String> selection = List.of();
    private boolean builtIns = true;

    private Builder() {}

    /** Uses these settings in place of the environment's. */
    public Builder settings(Settings settings) {
      this.settings = settings;
      return this;
    }

    /**
     * Serves only these: {@code all}, {@code lean}, group names or tool names. With none, {@code
     * OBOL_TOOLS} decides.
     */
    public Builder select(String... names) {
      this.selection = new ArrayList<>();
      for (String name : names) {
        if (!name.isBlank()) {
          selection.add(name.strip());
        }
      }
      return this;
    }

    /** Adds a provider of your own. A selection must name its group or tools, or be {@code all}. */
    public Builder provider(Function<Engine, ToolProvider> provider) {
      providers.add(provider);
      return this;
    }

    /** Leaves out the built-in providers. {@code graph_more} stays, as any result can be cut. */
    public Builder withoutBuiltIns() {
      this.builtIns = false;
      return this;
    }

    /** Replaces a part, such as {@code ProxyPool.PART}. It is closed with the aggregator. */
    public <T> Builder part(Part<T> part, Function<Engine, ? extends T> factory) {
      replacements.add(parts -> parts.with(part, factory));
      return this;
    }

    /**
     * Returns a new aggregator, which the caller must close.
     *
     * @throws ObolException if a setting is wrong, a selected name is unknown, or two tools share a
     *     name
     */
    public Aggregator build() {
      return new Aggregator(this);
    }
  }
}
