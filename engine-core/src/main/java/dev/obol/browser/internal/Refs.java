package dev.obol.browser.internal;

import com.microsoft.playwright.ElementHandle;
import com.microsoft.playwright.Frame;
import com.microsoft.playwright.JSHandle;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.PlaywrightException;
import dev.obol.browser.internal.driver.DriverFiles;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Talks to the agent script in each document, and knows which document each reference is in. A
 * session never uses a number twice, so a stale reference cannot come to mean something else.
 */
final class Refs {
  /** A page may pass through a few documents in a row, redirecting by script. */
  private static final int ATTEMPTS = 5;

  private final Map<Frame, Agent> agents = new HashMap<>();
  private final NavigableMap<Integer, Agent> byFirstRef = new TreeMap<>();
  private final boolean alwaysIsolated;
  private int next = 1;

  Refs(boolean alwaysIsolated) {
    this.alwaysIsolated = alwaysIsolated;
  }

  /** The script in one document. */
  static final class Agent {
    final Frame frame;
    private final JSHandle handle;
    private int lastRef;
    private boolean gone;

    private Agent(Frame frame, JSHandle handle) {
      this.frame = frame;
      this.handle = handle;
    }
  }

  /** An answer, and the document that gave it. */
  record Reply(Agent agent, JsonNode value) {}

  /** Runs a command in whatever document the frame shows. */
  Reply ask(Frame frame, String command, ObjectNode options) {
    boolean isolated = alwaysIsolated;
    for (int attempt = 1; ; attempt++) {
      try {
        Agent agent = agents.get(frame);
        if (agent == null) {
          drop(known -> known.frame.isDetached());
          agent =
              new Agent(
                  frame,
                  frame.evaluateHandle(
                      isolated ? DriverFiles.ISOLATED + Scripts.AGENT : Scripts.AGENT, isolated));
          agents.put(frame, agent);
        }
        return new Reply(agent, run(agent, command, options));
      } catch (PlaywrightException e) {
        drop(known -> known.frame.equals(frame));
        // A page can also break Playwright's own script, which then fails in any way.
        isolated |= Failures.reason(e).contains("changed its built-ins") || attempt >= ATTEMPTS - 2;
        if (attempt == ATTEMPTS || frame.isDetached() || frame.page().isClosed()) {
          throw e;
        }
      }
    }
  }

  JsonNode ask(Frame frame, String command) {
    return ask(frame, command, Json.object()).value();
  }

  /** Runs a command in one document, unless that has gone. */
  Optional<JsonNode> askIfThere(Agent agent, String command, ObjectNode options) {
    try {
      return agent.gone ? Optional.empty() : Optional.of(run(agent, command, options));
    } catch (PlaywrightException gone) {
      drop(agent::equals);
      return Optional.empty();
    }
  }

  /** Runs a command about an element, or throws {@code stale_ref}. */
  JsonNode ask(int ref, String command, ObjectNode options) {
    return askIfThere(agentOf(ref), command, options.put("ref", ref))
        .orElseThrow(() -> Failures.staleRef(ref));
  }

  Agent agentOf(int ref) {
    Map.Entry<Integer, Agent> entry = byFirstRef.floorEntry(ref);
    if (ref >= next) {
      throw Failures.unknownRef(ref);
    }
    if (entry == null) {
      throw Failures.staleRef(ref);
    }
    return entry.getValue();
  }

  /** Returns Playwright's handle on an element, which the caller disposes of. */
  ElementHandle handleOf(int ref) {
    try {
      ElementHandle element =
          agentOf(ref).handle.evaluateHandle("(agent, ref) => agent.element(ref)", ref).asElement();
      if (element == null) {
        throw Failures.staleRef(ref);
      }
      return element;
    } catch (PlaywrightException gone) {
      throw Failures.staleRef(ref);
    }
  }

  void forget(Page page) {
    drop(agent -> page.equals(agent.frame.page()));
  }

  private JsonNode run(Agent agent, String command, ObjectNode options) {
    ObjectNode request =
        Json.object().put("command", command).put("next", next).put("last", agent.lastRef);
    JsonNode reply =
        Json.tree(
            agent.handle.evaluate(
                "(agent, request) => agent.run(request)",
                Json.write(request.set("options", options))));
    int last = reply.path("last").asInt();
    if (last >= next) {
      byFirstRef.put(next, agent);
      agent.lastRef = last;
      next = last + 1;
    }
    if (reply.has("refusal")) {
      throw refusal(reply.path("refusal"), options);
    }
    return reply.path("value");
  }

  private static ObolException refusal(JsonNode refusal, ObjectNode options) {
    ErrorCode code = ErrorCode.valueOf(refusal.path("code").asString().toUpperCase(Locale.ROOT));
    return code == ErrorCode.STALE_REF
        ? Failures.staleRef(options.path(options.has("ref") ? "ref" : "scope").asInt())
        : new ObolException(
            code, refusal.path("message").asString(), refusal.path("hint").asString());
  }

  private void drop(Predicate<Agent> gone) {
    agents.values().stream().filter(gone).forEach(agent -> agent.gone = true);
    agents.values().removeIf(gone);
    byFirstRef.values().removeIf(gone);
  }
}
