package dev.obol.tools.browser.internal;

import dev.obol.tool.Tool;
import dev.obol.tool.Turn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arguments of a tool that works in a session: the default one unless another is named. */
interface InSession {
  /** The budget of results that hold a snapshot, in characters. */
  int SNAPSHOT_BUDGET = 8000;

  @Nullable String sessionId();

  default String sessionName() {
    String id = sessionId();
    return id == null || id.isBlank() ? Sessions.DEFAULT : id.strip();
  }

  default Turn turn() {
    return Turn.exclusive("browser:" + sessionName());
  }

  /** Starts to declare a tool whose calls for one session take effect in the order sent. */
  static <A extends Record & InSession> Tool.Builder<A> tool(String name, Class<A> arguments) {
    return Tool.named(name, arguments).turns(args -> List.of(args.turn()));
  }
}
