package dev.obol.server.internal.call;

import dev.obol.internal.Json;
import dev.obol.server.internal.budget.ResultBudget;
import dev.obol.server.internal.guard.Guards;
import dev.obol.tool.Arg;
import dev.obol.tool.Resource;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolResult;
import dev.obol.tool.internal.Argument;
import dev.obol.tool.internal.Binder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What every tool call goes through: validation, the guards, the handler and the budget. */
public record Dispatcher(Catalog catalog, Guards guards, ResultBudget budget) {
  static final String MAX_CHARS = "max_chars";

  private record Whole(ObjectNode arguments) {}

  private record Common(@Arg(min = 0) @Nullable Integer maxChars) {}

  /** Returns the tools in the caller's tool list. */
  public List<Tool<?>> toolsFor(String caller) {
    List<Tool<?>> tools = new ArrayList<>();
    for (Tool<?> tool : catalog.tools()) {
      if (guards.access().lists(caller, tool)) {
        tools.add(tool);
      }
    }
    return tools;
  }

  /** Returns the resources that the caller may read now. */
  public List<Resource> resourcesFor(String caller) {
    guards.access().checkMayCall(caller);
    return catalog.resources(caller, tool -> guards.access().lists(caller, tool));
  }

  /**
   * Throws {@code not_found} for an unknown tool. Bad arguments give a call that fails when run.
   */
  public PreparedCall prepare(String name, JsonNode arguments) {
    Tool<?> tool = catalog.find(name);
    try {
      JsonNode given = arguments.isMissingNode() || arguments.isNull() ? Json.object() : arguments;
      return bind(
          tool, Binder.bind(Json.object().set("arguments", given), Whole.class).arguments());
    } catch (RuntimeException e) {
      Supplier<ToolResult> failure =
          () -> {
            throw e;
          };
      return new PreparedCall(
          tool.name(),
          List.of(),
          call -> guards.run(call.caller(), tool, arguments, failure, result -> result));
    }
  }

  private <A extends Record> PreparedCall bind(Tool<A> tool, ObjectNode given) {
    List<Argument> valid = new ArrayList<>(Argument.of(tool.argumentType()));
    boolean cutsItself = valid.stream().anyMatch(argument -> argument.name().equals(MAX_CHARS));
    ObjectNode own = Json.object().setAll(given);
    ObjectNode common = Json.object();
    if (!cutsItself) {
      valid.addAll(Argument.of(Common.class));
      common.set(MAX_CHARS, own.remove(MAX_CHARS));
    }
    Binder.requireKnown(given, valid);
    A arguments = Binder.bind(own, tool.argumentType());
    int limit =
        cutsItself
            ? 0
            : budget.limit(Binder.bind(common, Common.class).maxChars(), tool.budget(arguments));
    return new PreparedCall(
        tool.name(),
        tool.turns(arguments),
        call ->
            guards.run(
                call.caller(),
                tool,
                given,
                () -> tool.handle(arguments, call),
                result -> budget.apply(result, limit, call.caller())));
  }
}
