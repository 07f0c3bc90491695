package dev.obol.browser;

import dev.obol.browser.internal.Session;
import dev.obol.browser.internal.TabCommands;
import java.util.List;

/** A session's tabs, at most 20. A pop-up that an action opens becomes the current one. */
public final class BrowserTabs {
  private final TabCommands commands;

  /**
   * One tab.
   *
   * @param tab its number, which no other tab of the session ever has
   */
  public record Info(int tab, String title, String url, boolean current) {}

  BrowserTabs(Session session) {
    this.commands = new TabCommands(session);
  }

  public List<Info> list() {
    return commands.list();
  }

  /** Opens a blank tab, makes it current, and returns its number. */
  public int open() {
    return commands.open();
  }

  /** Makes a tab the current one, or throws {@code not_found}. */
  public void select(int tab) {
    commands.select(tab);
  }

  /** Closes a tab. If it was current, its opener takes over; after the last comes a blank one. */
  public void close(int tab) {
    commands.close(tab);
  }
}
