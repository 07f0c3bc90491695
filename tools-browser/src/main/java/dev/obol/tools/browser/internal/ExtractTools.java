package dev.obol.tools.browser.internal;

import dev.obol.error.ObolException;
import dev.obol.extract.ElementFingerprint;
import dev.obol.tool.Arg;
import dev.obol.tool.Tool;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The tools that read records from a rendered page. */
public final class ExtractTools {

  private final Sessions sessions;

  /** The arguments of a tool that reads the current page, or goes to another first. */
  interface OnPage extends InSession {
    @Nullable String url();

    double timeoutSecs();
  }

  record Query(
      String selector,
      @Arg("Result field to attribute name, or to outerHTML") @Nullable Map<String, String> fields,
      @Arg(value = "Scroll to collect an infinite or virtual list", min = 0, max = 1000)
          @Nullable Integer maxScrolls,
      @Arg(byDefault = "10000", min = 1, max = 100_000, aliases = "max_items") int limit,
      @Nullable String url,
      @Arg(byDefault = "30", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements OnPage {}

  record Extract(
      String rootSelector,
      @Arg("Field name to {selector, attr?, required?}") ObjectNode schema,
      @Arg(value = "As in browser_query", min = 0, max = 1000) @Nullable Integer maxScrolls,
      @Nullable String url,
      @Arg(byDefault = "30", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements OnPage {}

  record WithFallback(
      @Arg(min = 1, max = 50) List<String> rootSelectors,
      ObjectNode schema,
      @Nullable String url,
      @Arg(byDefault = "30", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements OnPage {}

  record FindSimilar(
      @Nullable ElementFingerprint fingerprint,
      @Arg(aliases = "ref_id") @Nullable String ref,
      @Arg(aliases = "reference_selector") @Nullable String selector,
      @Arg(byDefault = "0.7", min = 0, max = 1) double threshold,
      @Arg(byDefault = "10", min = 1, max = 10_000) int maxResults,
      @Nullable String url,
      @Arg(byDefault = "30", max = 3600) double timeoutSecs,
      @Nullable String sessionId)
      implements OnPage {
    FindSimilar {
      if ((fingerprint != null) == (Targets.isGiven(ref) || Targets.isGiven(selector))) {
        throw ObolException.invalid(
            "Give one of fingerprint, ref and selector.",
            "Name one example element, such as ref @e4 from browser_snapshot.");
      }
    }
  }

  public ExtractTools(Sessions sessions) {
    this.sessions = sessions;
  }

  public List<Tool<?>> tools() {
    return List.of(
        reading("browser_query", Query.class)
            .description(
                "Returns the text and chosen attributes of each match on the page, or at url.")
            .handler((args, call) -> new PageRecords(sessions, args, call).query(args)),
        reading("browser_extract", Extract.class)
            .description("Returns a record for each root_selector match on the page, or at url.")
            .handler((args, call) -> new PageRecords(sessions, args, call).extract(args)),
        reading("browser_extract_with_fallback", WithFallback.class)
            .description("As browser_extract, with the first root selector that yields records.")
            .handler((args, call) -> new PageRecords(sessions, args, call).withFallback(args)),
        reading("browser_extract_resilient", Extract.class)
            .description("As browser_extract, skipping roots that lack a required field.")
            .handler((args, call) -> new PageRecords(sessions, args, call).resilient(args)),
        reading("browser_find_similar", FindSimilar.class)
            .description("Finds elements built like a fingerprint, ref or selector, best first.")
            .handler((args, call) -> new PageRecords(sessions, args, call).findSimilar(args)));
  }

  private static <A extends Record & OnPage> Tool.Builder<A> reading(String name, Class<A> type) {
    return InSession.tool(name, type).traits(Tool.Trait.READ_ONLY, Tool.Trait.OPEN_WORLD);
  }
}
