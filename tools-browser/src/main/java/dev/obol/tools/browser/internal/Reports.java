package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserSession;
import dev.obol.browser.PageChange;
import dev.obol.browser.PageEvents;
import dev.obol.engine.Engine;
import dev.obol.internal.FileFaults;
import dev.obol.internal.Json;
import dev.obol.tool.ToolResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tools.jackson.databind.node.ObjectNode;

/** The result shapes that several tools share. What is empty is left out. */
final class Reports {
  private Reports() {}

  /** Returns the page and events as JSON after {@code fields}, then the changed lines as text. */
  static ToolResult of(ObjectNode fields, PageChange change) {
    boolean changed = !change.snapshot().isEmpty();
    fields.put("title", change.page().title()).put("url", change.page().url());
    if (change.navigated()) {
      fields.put("navigated", true).put("status", change.page().status());
    }
    ToolResult result =
        ToolResult.ofJson(fields.put("changed", changed).setAll(of(change.events())));
    return changed ? result.andText(change.snapshot()) : result;
  }

  /** Returns the notes of a tool that has read the page. */
  static ObjectNode afterReading(BrowserSession session) {
    return withHintIfBlank(of(session.takeEvents()), session);
  }

  /** After {@code graph_read}, a model may think that its page is open here. */
  static ObjectNode withHintIfBlank(ObjectNode notes, BrowserSession session) {
    return session.lastUrl().equals("about:blank")
        ? notes.put("hint", "The tab is at about:blank: open a page with browser_navigate.")
        : notes;
  }

  static ObjectNode of(PageEvents events) {
    ObjectNode json = Json.object();
    if (!events.dialogs().isEmpty()) {
      json.set("dialogs", Json.tree(events.dialogs()));
    }
    if (events.dialogs().stream().anyMatch(dialog -> !dialog.accepted())) {
      json.put("hint", "To accept a dialog, put a dialog step after the action in browser_act.");
    }
    if (!events.downloads().isEmpty()) {
      json.set("downloads", Json.tree(events.downloads().stream().map(Path::toString).toList()));
    }
    if (!events.notices().isEmpty()) {
      json.set("notices", Json.tree(events.notices()));
    }
    return json;
  }

  /** Writes a file in the workspace, and returns its path and size. */
  static ObjectNode save(Engine engine, String path, byte[] content) {
    Path file = engine.get(Engine.WORKSPACE).resolveForWriting(path);
    try {
      Files.write(file, content);
      return Json.object().put("file", file.toString()).put("bytes", content.length);
    } catch (IOException e) {
      throw FileFaults.cannot("write", file, e, "Choose another path.");
    }
  }
}
