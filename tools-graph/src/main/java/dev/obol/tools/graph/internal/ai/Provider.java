package dev.obol.tools.graph.internal.ai;

import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The model services, with the settings of each. */
enum Provider {
  CLAUDE(
      Setting.text("ANTHROPIC_BASE_URL", "https://api.anthropic.com"),
      Setting.text("OBOL_CLAUDE_MODEL", "claude-haiku-5-5"),
      List.of(Setting.text("ANTHROPIC_API_KEY"))),
  OPENAI(
      Setting.text("OPENAI_BASE_URL", "https://api.openai.com/v1"),
      Setting.text("OBOL_OPENAI_MODEL", "gpt-5.4-mini"),
      List.of(Setting.text("OPENAI_API_KEY"))),
  GEMINI(
      Setting.text("GOOGLE_GEMINI_BASE_URL", "https://generativelanguage.googleapis.com"),
      Setting.text("OBOL_GEMINI_MODEL", "gemini-flash-latest"),
      List.of(Setting.text("GOOGLE_API_KEY"), Setting.text("GEMINI_API_KEY"))),
  COPILOT(
      Setting.text("OBOL_COPILOT_URL", "https://api.githubcopilot.com"),
      Setting.text("OBOL_COPILOT_MODEL", "claude-haiku-4.5"),
      List.of(Setting.text("COPILOT_GITHUB_TOKEN"), Setting.text("GITHUB_TOKEN"))),
  OLLAMA(
      Setting.text("OLLAMA_BASE_URL", "http://localhost:11434"),
      Setting.text("OBOL_OLLAMA_MODEL", "llama3.3"),
      List.of(Setting.text("OLLAMA_API_KEY")));

  @SuppressWarnings("ImmutableEnumChecker") // Settings and this list never change.
  private final Variables variables;

  private record Variables(
      Setting<String> url, Setting<String> model, List<Setting<Optional<String>>> keys) {}

  Provider(Setting<String> url, Setting<String> model, List<Setting<Optional<String>>> keys) {
    this.variables = new Variables(url, model, keys);
  }

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  Setting<String> url() {
    return variables.url();
  }

  Setting<String> model() {
    return variables.model();
  }

  String keyVariable() {
    return variables.keys().get(this == COPILOT ? 1 : 0).name();
  }

  /** Returns what to do when the key is refused. */
  String keyAdvice() {
    return this == COPILOT
        ? "Copilot refuses personal access tokens. Set COPILOT_GITHUB_TOKEN to what gh auth token prints."
        : "Check " + keyVariable() + ".";
  }

  Optional<String> key(Settings settings) {
    return variables.keys().stream().flatMap(key -> settings.get(key).stream()).findFirst();
  }

  /** A local server needs no key, whether it is Ollama or speaks OpenAI's format. */
  boolean needsKey(Settings settings) {
    return this != OLLAMA && !(this == OPENAI && settings.isSet(url()));
  }

  /** GITHUB_TOKEN is often set for other reasons, so Copilot is used only where it is named. */
  boolean isConfigured(Settings settings) {
    return this != COPILOT
        && (needsKey(settings) ? key(settings).isPresent() : settings.isSet(url()));
  }

  Wire wire() {
    return switch (this) {
      case CLAUDE -> new ClaudeWire();
      case OPENAI, COPILOT -> new OpenAiWire();
      case GEMINI -> new GeminiWire();
      case OLLAMA -> new OllamaWire();
    };
  }
}
