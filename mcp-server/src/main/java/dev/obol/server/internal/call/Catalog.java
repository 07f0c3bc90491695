package dev.obol.server.internal.call;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Spelling;
import dev.obol.tool.Resource;
import dev.obol.tool.Tool;
import dev.obol.tool.ToolProvider;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The tools and resources that one aggregator serves, merged from its providers. */
public final class Catalog {
  private static final String ALL = "all";
  private static final String LEAN = "lean";

  private final Map<String, Tool<?>> listed = new LinkedHashMap<>();
  private final Map<String, Tool<?>> aliases = new HashMap<>();
  private final List<Served> served = new ArrayList<>();

  private record Served(ToolProvider provider, List<Tool<?>> tools) {}

  /**
   * Merges the providers' tools.
   *
   * @param selection {@code all}, {@code lean}, group names and tool names
   * @param always served whatever the selection
   */
  public Catalog(List<ToolProvider> providers, Collection<String> selection, Tool<?> always) {
    Set<String> known = new LinkedHashSet<>(List.of(ALL, LEAN, always.name()));
    for (ToolProvider provider : providers) {
      known.add(provider.group());
      boolean wholeGroup = selection.contains(ALL) || selection.contains(provider.group());
      List<Tool<?>> chosen = new ArrayList<>();
      for (Tool<?> tool : provider.tools()) {
        known.add(tool.name());
        if (wholeGroup
            || selection.contains(tool.name())
            || (selection.contains(LEAN) && tool.is(Tool.Trait.LEAN))) {
          add(tool);
          chosen.add(tool);
        }
      }
      if (wholeGroup || !chosen.isEmpty()) {
        served.add(new Served(provider, chosen));
      }
    }
    add(always);
    requireKnown(selection, known);
    if (served.size() == 1) {
      allowShortNames(served.get(0).provider().group() + "_");
    }
  }

  public Collection<Tool<?>> tools() {
    return listed.values();
  }

  /** Returns the tool with this name or alias, or throws {@code not_found} naming the nearest. */
  public Tool<?> find(String name) {
    Tool<?> tool = listed.getOrDefault(name, aliases.get(name));
    if (tool == null) {
      throw new ObolException(
          ErrorCode.NOT_FOUND,
          "Unknown tool "
              + Spelling.shorten(name, 60)
              + "."
              + Spelling.suggestion(name, listed.keySet()),
          "obol tools lists them.");
    }
    return tool;
  }

  /** Leaves out the resources of a provider whose every tool is kept from the caller. */
  public List<Resource> resources(String caller, Predicate<Tool<?>> mayUse) {
    return served.stream()
        .filter(each -> each.tools().isEmpty() || each.tools().stream().anyMatch(mayUse))
        .flatMap(each -> each.provider().resources(caller).stream())
        .toList();
  }

  public List<Resource.Template> resourceTemplates() {
    return served.stream().flatMap(each -> each.provider().resourceTemplates().stream()).toList();
  }

  private void add(Tool<?> tool) {
    if (listed.put(tool.name(), tool) != null) {
      throw ObolException.invalid(
          "Two tools are named " + tool.name() + ".", "Rename one of them.");
    }
    for (String alias : tool.aliases()) {
      aliases.put(alias, tool);
    }
  }

  /** A group that is served alone also answers to {@code scrape} for {@code graph_scrape}. */
  private void allowShortNames(String prefix) {
    for (Tool<?> tool : listed.values()) {
      if (tool.name().startsWith(prefix)) {
        aliases.putIfAbsent(tool.name().substring(prefix.length()), tool);
      }
    }
  }

  private static void requireKnown(Collection<String> selection, Set<String> known) {
    for (String name : selection) {
      if (!known.contains(name)) {
        throw ObolException.invalid(
            "There is no tool or group named " + name + "." + Spelling.suggestion(name, known),
            "Select all, lean, groups such as graph,browser,proxy, or tools by name.");
      }
    }
  }
}
