package dev.obol.server.internal.mcp;

import static io.modelcontextprotocol.spec.McpSchema.ErrorCodes.INVALID_PARAMS;

import io.modelcontextprotocol.server.McpStatelessServerFeatures.SyncPromptSpecification;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The prompts that a person picks from a client's menu. Each tells the agent where to start. */
final class Prompts {
  /** The text has one {@code %s} for each argument, and needs the tool {@code firstTool}. */
  private record Recipe(
      String name, String description, String firstTool, List<String> arguments, String text) {}

  private static final List<Recipe> RECIPES =
      List.of(
          new Recipe(
              "research",
              "Answer a question from the web, with sources",
              "graph_search",
              List.of("question"),
              "Answer this question from the web: %s\n\nFind pages with graph_search. Read the best few in one"
                  + " graph_read call, with urls and a query. Cite the URL of each fact."),
          new Recipe(
              "extract_data",
              "Collect structured records from a site",
              "graph_extract",
              List.of("url", "fields"),
              "Collect records from %s with these fields: %s\n\nLook at one page with graph_extract until its schema"
                  + " gives the right records. If there are more pages, pass that schema to graph_crawl."),
          new Recipe(
              "use_site",
              "Carry out a task on a site in the browser",
              "browser_navigate",
              List.of("url", "task"),
              "On %s, do this: %s\n\nStart with browser_navigate and act on the @e references in its snapshot. Put"
                  + " several steps in one browser_act call. Each action reports what changed, so take a new snapshot"
                  + " only if you are lost. If there is a CAPTCHA, stop and tell me."));

  private static final Map<String, String> MEANINGS =
      Map.of(
          "question", "What you want to know",
          "url", "The page to start at",
          "fields", "Such as: name, price, link",
          "task", "What to do there");

  private Prompts() {}

  static List<SyncPromptSpecification> forTools(Set<String> toolNames) {
    return RECIPES.stream()
        .filter(recipe -> toolNames.contains(recipe.firstTool()))
        .map(Prompts::specify)
        .toList();
  }

  private static SyncPromptSpecification specify(Recipe recipe) {
    McpSchema.Prompt prompt =
        McpSchema.Prompt.builder(recipe.name())
            .description(recipe.description())
            .arguments(
                recipe.arguments().stream()
                    .map(
                        name ->
                            McpSchema.PromptArgument.builder(name)
                                .description(MEANINGS.get(name))
                                .required(true)
                                .build())
                    .toList())
            .build();
    return new SyncPromptSpecification(
        prompt,
        (context, request) ->
            fill(recipe, request.arguments() == null ? Map.of() : request.arguments()));
  }

  private static McpSchema.GetPromptResult fill(Recipe recipe, Map<String, Object> given) {
    for (String name : recipe.arguments()) {
      if (given.get(name) == null) {
        throw McpError.builder(INVALID_PARAMS)
            .message("The prompt " + recipe.name() + " needs the argument " + name + ".")
            .build();
      }
    }
    String text = recipe.text().formatted(recipe.arguments().stream().map(given::get).toArray());
    return McpSchema.GetPromptResult.builder(
            List.of(
                new McpSchema.PromptMessage(
                    McpSchema.Role.USER, McpSchema.TextContent.builder(text).build())))
        .build();
  }
}
