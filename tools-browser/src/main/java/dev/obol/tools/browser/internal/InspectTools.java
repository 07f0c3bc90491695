package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserDevTools;
import dev.obol.browser.BrowserSession;
import dev.obol.browser.BrowserTabs;
import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.settings.Setting;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The tools for what lies around a page: tabs, traffic, and the DevTools protocol. */
public final class InspectTools {
  private static final Setting<Boolean> ALLOW_CDP = Setting.flag("OBOL_ALLOW_CDP", false);

  private final Engine engine;
  private final Sessions sessions;

  enum TabAction {
    LIST,
    NEW,
    SELECT,
    CLOSE
  }

  record Tabs(
      @Arg(byDefault = "list") TabAction action,
      @Arg(aliases = {"tab_id", "id"}) @Nullable Integer tab,
      @Arg("For new") @Nullable String url,
      @Nullable String sessionId)
      implements InSession {
    Tabs {
      if (url != null && action != TabAction.NEW) {
        throw ObolException.invalid(
            "Only the action new takes a url.", "Give action: new, or use browser_navigate.");
      }
      if (tab == null
          ? action == TabAction.SELECT
          : action == TabAction.LIST || action == TabAction.NEW) {
        throw ObolException.invalid(
            "The action select needs tab, and only close takes it too.",
            "The action list shows each tab's number.");
      }
    }
  }

  record Cdp(
      @Nullable String method,
      @Nullable ObjectNode params,
      @Arg(value = "Element to pass as objectId", aliases = "ref_id") @Nullable String ref,
      @Arg(value = "Event names", max = 50) @Nullable List<String> subscribe,
      @Arg(max = 50) @Nullable List<String> unsubscribe,
      @Arg(value = "For the first event", min = 0, max = 3600) @Nullable Double waitSecs,
      @Nullable String sessionId)
      implements InSession {
    Cdp {
      if (method == null && (params != null || ref != null)) {
        throw ObolException.invalid("params and ref are for a command.", "Add method.");
      }
    }
  }

  public InspectTools(Engine engine, Sessions sessions) {
    this.engine = engine;
    this.sessions = sessions;
  }

  public List<Tool<?>> tools() {
    return List.of(
        InSession.tool("browser_tabs", Tabs.class)
            .description(
                "Lists, opens, selects or closes tabs. A pop-up becomes current by itself.")
            .traits(Tool.Trait.READ_ONLY, Tool.Trait.OPEN_WORLD)
            .budget(args -> InSession.SNAPSHOT_BUDGET)
            .handler((args, call) -> sessions.run(args, call, session -> tabs(args, session))),
        new NetworkTool(engine, sessions).tool(),
        InSession.tool("browser_cdp", Cdp.class)
            .description(
                "Sends a raw DevTools command, and returns subscribed events since the last call."
                    + " Needs OBOL_ALLOW_CDP=true.")
            .traits(Tool.Trait.DESTRUCTIVE, Tool.Trait.OPEN_WORLD)
            .handler(this::cdp));
  }

  private static ToolResult tabs(Tabs args, BrowserSession session) {
    BrowserTabs tabs = session.tabs();
    switch (args.action()) {
      case LIST -> {}
      case NEW -> {
        int opened = tabs.open();
        try {
          if (args.url() != null) {
            session.page().navigate(args.url());
          }
        } catch (ObolException e) {
          tabs.close(opened);
          throw e;
        }
      }
      case SELECT -> tabs.select(Objects.requireNonNull(args.tab()));
      case CLOSE -> tabs.close(args.tab() == null ? current(tabs) : args.tab());
    }
    ToolResult list = ToolResult.ofJson(Json.object().set("tabs", Json.tree(tabs.list())));
    boolean showsAnother = args.action() == TabAction.SELECT || args.url() != null;
    return showsAnother ? list.andText(session.page().snapshot()) : list;
  }

  private static int current(BrowserTabs tabs) {
    return tabs.list().stream().filter(BrowserTabs.Info::current).findFirst().orElseThrow().tab();
  }

  private ToolResult cdp(Cdp args, ToolCall call) {
    if (!engine.settings().get(ALLOW_CDP)) {
      throw new ObolException(
          ErrorCode.DENIED,
          "Raw DevTools commands are off, since they can go round the network policy and workspace.",
          "Set " + ALLOW_CDP.name() + "=true in the server's environment.");
    }
    BrowserSession session = sessions.get(args, call).session;
    BrowserDevTools devTools = session.devTools();
    Objects.requireNonNullElse(args.unsubscribe(), List.<String>of())
        .forEach(devTools::unsubscribe);
    Objects.requireNonNullElse(args.subscribe(), List.<String>of()).forEach(devTools::subscribe);
    ObjectNode answer = Json.object();
    if (args.method() != null) {
      ObjectNode params = Objects.requireNonNullElseGet(args.params(), Json::object);
      if (args.ref() != null) {
        params.put("objectId", devTools.objectId(session.page().element(args.ref())));
      }
      answer.set("result", devTools.send(args.method(), params));
    }
    Duration patience =
        Duration.ofMillis(Math.round(1000 * Objects.requireNonNullElse(args.waitSecs(), 0.0)));
    return ToolResult.ofJson(answer.set("events", Json.tree(devTools.awaitEvents(patience))));
  }
}
