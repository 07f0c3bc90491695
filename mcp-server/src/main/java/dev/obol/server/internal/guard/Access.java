package dev.obol.server.internal.guard;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import dev.obol.tool.Tool;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which caller may use which tool. The server's rules hold for everyone; a caller's own only narrow
 * them.
 */
public final class Access {
  /** One level of rules, from the settings {@code prefix + ALLOW_TOOLS} and so on. */
  private record Rules(String prefix, List<String> allowed, List<String> denied, boolean readOnly) {
    static Rules of(Settings settings, String prefix) {
      return new Rules(
          prefix,
          settings.get(Setting.list(prefix + "ALLOW_TOOLS")),
          settings.get(Setting.list(prefix + "DENY_TOOLS")),
          settings.get(Setting.flag(prefix + "READ_ONLY", false)));
    }

    @Nullable String objection(Tool<?> tool) {
      if (covers(denied, tool)) {
        return "it is listed in " + prefix + "DENY_TOOLS";
      }
      if (!allowed.isEmpty() && !covers(allowed, tool)) {
        return "it is not listed in " + prefix + "ALLOW_TOOLS";
      }
      return readOnly && !tool.is(Tool.Trait.READ_ONLY)
          ? "it can change things, and " + prefix + "READ_ONLY is set"
          : null;
    }
  }

  private final Settings settings;
  private final Suspensions suspensions;
  private final Map<String, List<Rules>> rulesByCaller = new ConcurrentHashMap<>();

  public Access(Settings settings) {
    this.settings = settings;
    this.suspensions = new Suspensions(settings);
  }

  /**
   * Returns whether the tool is in the caller's list. A suspended one is, since it may come back.
   */
  public boolean lists(String caller, Tool<?> tool) {
    return objection(caller, tool) == null;
  }

  /** Throws {@code denied} unless the caller may use the tool now. */
  public void check(String caller, Tool<?> tool) {
    String objection = objection(caller, tool);
    if (objection != null) {
      throw new ObolException(
          ErrorCode.DENIED,
          tool.name() + " may not be used: " + objection + ".",
          "Use another tool, or ask the operator.");
    }
    checkNotSuspended(tool.name());
    checkMayCall(caller);
  }

  /** Throws {@code denied} if the caller, or everything, is suspended. */
  public void checkMayCall(String caller) {
    checkNotSuspended(caller);
    checkNotSuspended(Suspensions.ALL);
  }

  public void checkNotSuspended(String name) {
    if (suspensions.has(name)) {
      throw new ObolException(
          ErrorCode.DENIED,
          "The operator has suspended " + name + ".",
          "The operator lifts it with: obol suspend --lift " + name);
    }
  }

  private @Nullable String objection(String caller, Tool<?> tool) {
    for (Rules rules : rulesOf(caller)) {
      String objection = rules.objection(tool);
      if (objection != null) {
        return objection;
      }
    }
    return null;
  }

  private List<Rules> rulesOf(String caller) {
    return rulesByCaller.computeIfAbsent(
        caller,
        name ->
            List.of(
                Rules.of(settings, "OBOL_"),
                Rules.of(
                    settings,
                    "OBOL_CALLER_" + name.toUpperCase(Locale.ROOT).replace('-', '_') + "_")));
  }

  /** An entry is a name, or a prefix followed by a star. */
  public static boolean covers(List<String> entries, Tool<?> tool) {
    List<String> names = new ArrayList<>(tool.aliases());
    names.add(tool.name());
    for (String entry : entries) {
      for (String name : names) {
        if (entry.endsWith("*")
            ? name.startsWith(entry.substring(0, entry.length() - 1))
            : name.equals(entry)) {
          return true;
        }
      }
    }
    return false;
  }
}
