package dev.obol.tools.graph.internal.read;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.error.ObolException;
import dev.obol.page.ReadOptions;
import dev.obol.pipeline.internal.TakesPages;
import dev.obol.tool.Arg;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The arguments of {@code graph_read}, and the parameters of the {@code read} service. */
public record ReadArgs(
    @Nullable String url,
    @Arg(value = "Several pages at once", min = 1, max = 50) @Nullable List<String> urls,
    @Arg(byDefault = "markdown") ReadOptions.Format format,
    @Arg(value = "page adds menus and footers", byDefault = "main") ReadOptions.Scope scope,
    @Arg("CSS: read only these elements") @Nullable String selector,
    @Arg("Return only the passages that best match") @Nullable String query,
    @Arg(value = "Use a browser", byDefault = "auto") Render render,
    @Arg(value = "Accept a cached copy this old", byDefault = "0", min = 0) int maxAgeSecs,
    @Arg(min = 1, max = 3600) @Nullable Integer timeoutSecs,
    @Nullable ObjectNode policy)
    implements TakesPages {

  public ReadArgs {
    url = url == null || url.isBlank() ? null : url;
    if (url != null && urls != null) {
      throw ObolException.invalid(
          "Both url and urls were given.", "Give url for one page, or urls for several.");
    }
  }

  @Nullable RuntimePolicy parsedPolicy() {
    return policy == null ? null : RuntimePolicy.parse(policy);
  }

  ReadOptions options() {
    return ReadOptions.defaults()
        .withFormat(format)
        .withScope(scope)
        .withSelector(selector)
        .withQuery(query);
  }
}
