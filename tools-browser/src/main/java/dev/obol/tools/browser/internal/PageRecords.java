package dev.obol.tools.browser.internal;

import dev.obol.browser.BrowserPage;
import dev.obol.browser.ElementQuery;
import dev.obol.browser.PageList;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.extract.ElementFingerprint;
import dev.obol.extract.Extraction;
import dev.obol.extract.Schema;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Spelling;
import dev.obol.tool.ToolCall;
import dev.obol.tool.ToolResult;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** One call of an extraction tool. */
final class PageRecords {
  private static final int MAX_COLLECTED = 10_000;
  private static final int MAX_REASONS = 3;

  private final Sessions sessions;
  private final ExtractTools.OnPage where;
  private final ToolCall call;
  private final ObjectNode notes = Json.object();
  private Deadline deadline = Deadline.after(Duration.ZERO);

  private record Similar(double score, String ref, String outerHtml) {}

  PageRecords(Sessions sessions, ExtractTools.OnPage where, ToolCall call) {
    this.sessions = sessions;
    this.where = where;
    this.call = call;
  }

  ToolResult query(ExtractTools.Query args) {
    Map<String, String> fields = Objects.requireNonNullElse(args.fields(), Map.of());
    return onPage(
        List.of(args.selector()),
        page -> {
          ArrayNode rows = Json.array();
          for (PageList.Item item : items(page, args.selector(), args.maxScrolls(), args.limit())) {
            ObjectNode row = rows.addObject().put("text", item.text());
            fields.forEach(
                (name, attribute) ->
                    row.put(
                        name,
                        attribute.equalsIgnoreCase("outerHTML")
                            ? item.outerHtml()
                            : item.attributes().get(attribute)));
          }
          if (rows.isEmpty()) {
            noteNoMatch(args.selector());
          }
          return rows;
        });
  }

  ToolResult extract(ExtractTools.Extract args) {
    Schema schema = Schema.parse(args.schema());
    return onPage(
        List.of(args.rootSelector()), page -> read(page, args, schema).orThrow().records());
  }

  ToolResult resilient(ExtractTools.Extract args) {
    Schema schema = Schema.parse(args.schema());
    return onPage(
        List.of(args.rootSelector()),
        page -> report(page, args.rootSelector(), read(page, args, schema)));
  }

  ToolResult withFallback(ExtractTools.WithFallback args) {
    Schema schema = Schema.parse(args.schema());
    return onPage(
        args.rootSelectors(),
        page -> {
          Documents documents = new Documents(page);
          ObjectNode tried = Json.object();
          for (String root : args.rootSelectors()) {
            Extraction found = documents.extract(root, schema);
            if (!found.records().isEmpty()) {
              return report(page, root, found);
            }
            tried.put(root, found.failures().stream().findFirst().orElse("It matches nothing."));
          }
          throw new ObolException(
                  ErrorCode.NOT_FOUND,
                  "None of the root selectors yields a record.",
                  "Look at the page with browser_content, or find the records with browser_find_similar.")
              .with("tried", tried);
        });
  }

  ToolResult findSimilar(ExtractTools.FindSimilar args) {
    return onPage(
        List.of(),
        page -> {
          ElementFingerprint like = args.fingerprint();
          if (like == null) {
            like = Targets.find(page, args.ref(), args.selector()).fingerprint();
            notes.set("fingerprint", Json.tree(like));
          }
          return page.findSimilar(like, args.threshold(), args.maxResults()).stream()
              .map(match -> new Similar(match.score(), match.element().ref(), match.outerHtml()))
              .toList();
        });
  }

  private ToolResult onPage(List<String> awaited, Function<BrowserPage, Object> read) {
    String url = where.url();
    if (url != null) {
      sessions.dropIfEnded(where, call);
    }
    return sessions.run(
        where,
        call,
        where.timeoutSecs(),
        session -> {
          deadline = Deadline.after(Sessions.secondsOf(where.timeoutSecs()));
          BrowserPage page = session.page();
          if (url != null) {
            Integer status = Visits.toRead(session, url).status();
            if (status != null && status >= 400) {
              notes.put("status", status);
            }
            awaitAny(page, awaited);
          }
          return ToolResult.ofJson(read.apply(page))
              .withNotes(Reports.withHintIfBlank(notes, session));
        });
  }

  /** Gives a page that draws its records late a moment more. */
  private static void awaitAny(BrowserPage page, List<String> selectors) {
    if (selectors.isEmpty() || selectors.contains("")) {
      return;
    }
    ElementQuery query = page.query(selectors.get(0));
    for (String other : selectors.subList(1, selectors.size())) {
      query = query.or(other);
    }
    try {
      var unused = query.timeout(Targets.PATIENCE).optional();
    } catch (ObolException e) {
      // The extractor knows selectors that browsers do not, and has the last word on them.
      if (e.code() != ErrorCode.INVALID_ARGUMENT) {
        throw e;
      }
    }
  }

  private List<PageList.Item> items(
      BrowserPage page, String selector, @Nullable Integer maxScrolls, int limit) {
    PageList list = page.list(selector);
    PageList.Items found =
        maxScrolls == null || maxScrolls == 0
            ? list.read(limit)
            : list.collect(limit, maxScrolls, deadline.remaining().multipliedBy(3).dividedBy(4));
    if (!found.complete()) {
      notes.put("complete", false).put("hint", "A limit on items, scrolls or time was reached.");
    }
    return found.items();
  }

  private Extraction read(BrowserPage page, ExtractTools.Extract args, Schema schema) {
    Extraction found;
    if (args.maxScrolls() == null || args.maxScrolls() == 0) {
      found = new Documents(page).extract(args.rootSelector(), schema);
    } else {
      found =
          Documents.extract(
              items(page, args.rootSelector(), args.maxScrolls(), MAX_COLLECTED), schema);
    }
    if (Documents.matchedNothing(found)) {
      noteNoMatch(args.rootSelector());
    } else if (!found.warnings().isEmpty()) {
      notes.set("warnings", Json.tree(found.warnings()));
    }
    return found;
  }

  private void noteNoMatch(String selector) {
    notes.withArray("warnings").add(Spelling.shorten(selector, 200) + " matches nothing.");
  }

  private ObjectNode report(BrowserPage page, String root, Extraction found) {
    List<String> failures = found.failures();
    if (!failures.isEmpty()) {
      notes.set("skipped_because", Json.tree(failures.stream().limit(MAX_REASONS).toList()));
    }
    return Json.object()
        .put("url", page.info().url())
        .put("root_selector", root)
        .put("count", found.records().size())
        .put("skipped", failures.size())
        .set("results", Json.tree(found.records()));
  }
}
