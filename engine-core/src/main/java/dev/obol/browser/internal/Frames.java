package dev.obol.browser.internal;

import com.microsoft.playwright.Frame;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Asks the documents of a tab the same thing. A frame that is stuck is passed over. */
final class Frames {
  private static final Duration EACH_FRAME = Duration.ofSeconds(1);

  private final Session session;
  private final Tab tab;

  Frames(Session session, Tab tab) {
    this.session = session;
    this.tab = tab;
  }

  /**
   * Returns the answers of the page and then its frames. Each is asked only when its turn comes.
   */
  Stream<Refs.Reply> askAll(String command, ObjectNode options) {
    return Stream.concat(
        Stream.of(session.refs.ask(tab.page.mainFrame(), command, options)),
        askInner(command, options, EACH_FRAME));
  }

  Stream<Refs.Reply> askInner(String command, ObjectNode options, Duration each) {
    return List.copyOf(tab.page.frames()).stream()
        .filter(frame -> frame.parentFrame() != null && !frame.url().isEmpty())
        .flatMap(
            frame ->
                session
                    .driver
                    .attempt(each, () -> session.refs.ask(frame, command, options))
                    .stream());
  }

  /** Returns the first frame in which a selector matches, or else the main one. */
  Frame having(String selector) {
    return tab.page.frames().size() == 1
        ? tab.page.mainFrame()
        : new Elements(session)
            .find(selector, null, List.of(), 1).stream()
                .findFirst()
                .map(ref -> session.refs.agentOf(ref).frame)
                .orElse(tab.page.mainFrame());
  }
}
