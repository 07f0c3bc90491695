package dev.obol.server.internal.guard;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.guard.internal.AuditLog;
import dev.obol.guard.internal.KnownSecrets;
import dev.obol.guard.internal.PersonalData;
import dev.obol.internal.Json;
import dev.obol.server.internal.budget.ResultBudget;
import dev.obol.telemetry.internal.Operation;
import dev.obol.telemetry.internal.Span;
import dev.obol.telemetry.internal.Telemetry;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Wraps a tool call: access before it; cleaning, the watch for leaks and the audit log after it.
 */
public final class Guards {
  private static final String[] AUDITED_NOTES = {
    "suspected_instructions", "invisible_chars_dropped", "redacted", "alert"
  };

  private final Engine engine;
  private final Access access;
  private final ExfiltrationWatch watch;

  public Guards(Engine engine) {
    this.engine = engine;
    this.access = new Access(engine.settings());
    this.watch = new ExfiltrationWatch(engine.settings());
  }

  public Access access() {
    return access;
  }

  /**
   * Runs the call and returns what the caller may see, which {@code cut} brings within the budget.
   */
  public ToolResult run(
      String caller,
      Tool<?> tool,
      JsonNode arguments,
      Supplier<ToolResult> work,
      UnaryOperator<ToolResult> cut) {
    long start = System.nanoTime();
    try (Span span = engine.get(Telemetry.PART).start(Operation.TOOL_CALL, tool.name())) {
      AuditLog audit = engine.get(AuditLog.PART);
      ResultGuard guard = new ResultGuard(engine);
      Optional<String> alert = watch.check(caller, tool, arguments);
      ToolResult raw =
          attempt(
              tool,
              () -> {
                access.check(caller, tool);
                return work.get();
              });
      raw.errorCode().ifPresent(span::fail);
      ToolResult result =
          attempt(
              tool,
              () ->
                  cut.apply(
                      tool.is(Tool.Trait.VERBATIM) && !raw.isError() ? raw : guard.apply(raw)));
      long chars = ResultBudget.sizeOf(result.blocks(), Long.MAX_VALUE);
      watch.noteRead(caller, chars);
      if (alert.isPresent()) {
        LoggerFactory.getLogger(Guards.class).warn("Alert for {}: {}", caller, alert.get());
        result = result.withNotes(Json.object().put("alert", alert.get()));
      }
      long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
      LoggerFactory.getLogger(Guards.class)
          .debug(
              "{} called {}: {}, {} characters, {} ms",
              caller,
              tool.name(),
              outcomeOf(result),
              chars,
              millis);
      if (audit.isOn()) {
        audit.record(
            "call",
            describe(caller, tool, arguments, result).put("chars", chars).put("millis", millis));
      }
      return result;
    } catch (ObolException guardsCannotStart) {
      return ToolResult.ofError(guardsCannotStart);
    }
  }

  /** Cleans what is shown outside a call, as a result would be. */
  public JsonNode clean(JsonNode json) {
    return new ResultGuard(engine).apply(ToolResult.ofJson(json)).json();
  }

  /** Errors are caught too: one page that overflows the stack or the heap must not cost a reply. */
  private static ToolResult attempt(Tool<?> tool, Supplier<ToolResult> work) {
    try {
      return work.get();
    } catch (RuntimeException | Error thrown) {
      ObolException failure = ObolException.from(thrown);
      if (failure.code() == ErrorCode.INTERNAL) {
        LoggerFactory.getLogger(Guards.class).error("{} failed", tool.name(), thrown);
      }
      return ToolResult.ofError(failure);
    }
  }

  private ObjectNode describe(String caller, Tool<?> tool, JsonNode arguments, ToolResult result) {
    PersonalData.Pass personalData = engine.get(PersonalData.PART).begin();
    ObjectNode entry = Json.object().put("caller", caller).put("tool", tool.name());
    entry.set(
        "arguments",
        ArgumentSummary.of(
            "", arguments, text -> personalData.apply(engine.get(KnownSecrets.PART).apply(text))));
    entry.put("outcome", outcomeOf(result));
    return entry.setAll(result.notes().retain(AUDITED_NOTES));
  }

  private static String outcomeOf(ToolResult result) {
    return result.errorCode().map(ErrorCode::wireName).orElse("ok");
  }
}
