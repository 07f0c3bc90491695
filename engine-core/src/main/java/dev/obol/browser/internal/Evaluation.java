package dev.obol.browser.internal;

import com.microsoft.playwright.ElementHandle;
import com.microsoft.playwright.PlaywrightException;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import java.time.Duration;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;

/** Runs a caller's script in a page, or in the frame of an element. */
public final class Evaluation {
  private final Session session;

  public Evaluation(Session session) {
    this.session = session;
  }

  public JsonNode inPage(String script) {
    return resultOf(
        session.call(tab -> outcomeOf(() -> tab.page.evaluate(Scripts.EVALUATE, script))));
  }

  public JsonNode on(int ref, String script) {
    return resultOf(
        session.call(
            tab -> {
              ElementHandle element = session.refs.handleOf(ref);
              JsonNode outcome =
                  outcomeOf(() -> element.evaluate(Scripts.EVALUATE_ON_ELEMENT, script));
              session.driver.succeeds(Duration.ZERO, element::dispose);
              return outcome;
            }));
  }

  private JsonNode outcomeOf(Supplier<Object> running) {
    try {
      return Json.parse(String.valueOf(running.get()), "The script's result");
    } catch (PlaywrightException e) {
      if (!Failures.reason(e).contains("context was destroyed")) {
        throw e;
      }
      session.happenings.notice("The page navigated before the script had a result.");
      return Json.object();
    }
  }

  private static JsonNode resultOf(JsonNode outcome) {
    if (outcome.has("tooLarge")) {
      throw new ObolException(
          ErrorCode.TOO_LARGE,
          "The script's result has more than " + Contents.MAX_CHARS + " characters.",
          "Return a part of it at a time.");
    }
    if (outcome.has("thrown")) {
      String thrown = Spelling.shorten(outcome.path("thrown").asString(), 1000);
      throw new ObolException(
          ErrorCode.SCRIPT_ERROR,
          "The script threw " + thrown,
          thrown.startsWith("SyntaxError")
              ? "Give an expression, statements or a function. Promises are awaited."
              : "Correct the script; browser_snapshot shows what is on the page.");
    }
    return outcome.has("result") ? outcome.path("result") : NullNode.getInstance();
  }
}
