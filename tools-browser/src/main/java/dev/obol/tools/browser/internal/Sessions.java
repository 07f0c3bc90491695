package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserPool;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.PoolStats;
import dev.obol.browser.SavedLogin;
import dev.obol.browser.SessionOptions;
import dev.obol.browser.internal.SessionNames;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.tool.Resource;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The sessions that callers have opened, by name. One caller cannot see another's. */
public final class Sessions {
  public static final String URI_PREFIX = "browser://session/";
  static final String DEFAULT = "default";

  /** Sessions that expired or crashed are remembered, so that their callers learn why. */
  private static final int MAX_ENDED = 200;

  private final Engine engine;
  private final Map<Key, Held> known = new LinkedHashMap<>();

  private record Key(String caller, String name) {}

  /** A session, with what the tools keep beside it. */
  static final class Held {
    final BrowserSession session;
    final ObjectNode config;
    volatile @Nullable SavedLogin savedLogin;

    Held(BrowserSession session, ObjectNode config) {
      this.session = session;
      this.config = config;
    }
  }

  public Sessions(Engine engine) {
    this.engine = engine;
  }

  /** Lists a caller's open sessions. */
  public synchronized List<Resource> resources(String caller) {
    return known.entrySet().stream()
        .filter(entry -> entry.getKey().caller().equals(caller))
        .filter(entry -> entry.getValue().session.ending().isEmpty())
        .map(entry -> resource(entry.getKey().name(), entry.getValue()))
        .toList();
  }

  synchronized void add(ToolCall call, String name, Held held) {
    known.put(new Key(call.caller(), name), held);
    engine.get(SessionNames.PART).add(call.caller(), name, held.session);
    List<Key> ended =
        known.entrySet().stream()
            .filter(entry -> entry.getValue().session.ending().isPresent())
            .map(Map.Entry::getKey)
            .toList();
    ended.stream().limit(Math.max(0, ended.size() - MAX_ENDED)).forEach(known::remove);
  }

  /** Runs a tool's work in its session, within a time limit. */
  ToolResult run(
      InSession args, ToolCall call, double seconds, Function<BrowserSession, ToolResult> work) {
    BrowserSession session = get(args, call).session;
    return session.within(secondsOf(seconds), () -> work.apply(session));
  }

  /** Runs a tool's work in its session, each operation within the usual time limit. */
  ToolResult run(InSession args, ToolCall call, Function<BrowserSession, ToolResult> work) {
    return work.apply(get(args, call).session);
  }

  /** Returns the session. The default one is opened on demand, and again after it has ended. */
  Held get(InSession args, ToolCall call) {
    String name = args.sessionName();
    Optional<Held> found = find(call, name);
    if (name.equals(DEFAULT)) {
      Optional<ObolException> ending = found.flatMap(held -> held.session.ending());
      if (ending.isPresent()) {
        remove(call, name);
        throw new ObolException(
            ending.get().code(),
            ending.get().getMessage(),
            "Navigate again: a new default session opens by itself.");
      }
      return found.orElseGet(() -> openDefault(call));
    }
    return found.orElseThrow(
        () ->
            unknown(
                name,
                "Open one with browser_acquire, or leave session_id out to use the default session."));
  }

  /** Returns the session for a call that goes to {@code url} first, if there is one. */
  BrowserSession getFor(@Nullable String url, InSession args, ToolCall call) {
    if (url != null) {
      dropIfEnded(args, call);
    }
    return get(args, call).session;
  }

  /** Forgets a default session that has ended, for a call that starts afresh anyway. */
  boolean dropIfEnded(InSession args, ToolCall call) {
    return args.sessionName().equals(DEFAULT)
        && find(call, DEFAULT).filter(held -> held.session.ending().isPresent()).isPresent()
        && remove(call, DEFAULT).isPresent();
  }

  /** Returns whether there was a session to release. Only the default one may be absent. */
  boolean release(InSession args, ToolCall call) {
    Optional<Held> held = remove(call, args.sessionName());
    if (held.isEmpty() && !args.sessionName().equals(DEFAULT)) {
      throw unknown(
          args.sessionName(), "It was released already, or never opened: nothing is left to do.");
    }
    held.ifPresent(one -> one.session.close());
    return held.isPresent();
  }

  static Duration secondsOf(double seconds) {
    if (seconds <= 0) {
      throw ObolException.invalid("timeout_secs must be more than 0.", "Give it in seconds.");
    }
    return Duration.ofMillis(Math.max(1, Math.round(seconds * 1000)));
  }

  private Held openDefault(ToolCall call) {
    BrowserSession session =
        engine.get(BrowserPool.PART).acquireFor(call.caller(), SessionOptions.defaults());
    synchronized (this) {
      Optional<Held> rival = find(call, DEFAULT);
      if (rival.isPresent()) {
        session.close();
        return rival.get();
      }
      Held held = new Held(session, Json.object());
      add(call, DEFAULT, held);
      return held;
    }
  }

  private synchronized Optional<Held> find(ToolCall call, String name) {
    return Optional.ofNullable(known.get(new Key(call.caller(), name)));
  }

  private synchronized Optional<Held> remove(ToolCall call, String name) {
    return Optional.ofNullable(known.remove(new Key(call.caller(), name)));
  }

  private Resource resource(String name, Held held) {
    return new Resource(
        URI_PREFIX + name,
        "Browser session " + name,
        "How the session is set up, and how full the pool is",
        () -> {
          PoolStats pool = engine.get(BrowserPool.PART).stats();
          ObjectNode state = Json.object().put("session_id", name);
          state
              .putObject("config")
              .set("stealth_level", Json.tree(held.session.stealthLevel()))
              .putNull("proxy")
              .setAll(held.config);
          return state.put("pool_active", pool.active()).put("pool_max", pool.max());
        });
  }

  private static ObolException unknown(String name, String hint) {
    return new ObolException(
        ErrorCode.NOT_FOUND,
        "There is no browser session " + Spelling.shorten(name, 60) + ".",
        hint);
  }
}
