package dev.obol.guard.internal;

import dev.obol.engine.Part;
import dev.obol.internal.Redaction;
import dev.obol.settings.Secrets;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Every secret that this process was given, to be masked in whatever it writes. */
public final class KnownSecrets {
  public static final Part<Redaction> PART = Part.of(engine -> of(engine.settings()));

  /** Variables that Obol itself reads a credential from. */
  private static final List<String> CREDENTIALS =
      List.of(
          "ANTHROPIC_API_KEY",
          "OPENAI_API_KEY",
          "GOOGLE_API_KEY",
          "GEMINI_API_KEY",
          "GITHUB_TOKEN",
          "COPILOT_GITHUB_TOKEN",
          "BRAVE_API_KEY",
          "BROWSERBASE_API_KEY",
          "CLOUDFLARE_API_TOKEN",
          "AWS_SECRET_ACCESS_KEY",
          "AWS_SESSION_TOKEN",
          "PGPASSWORD",
          "BRAVE_SEARCH_API_KEY",
          "OLLAMA_API_KEY",
          "CF_API_TOKEN",
          "SCRAPE_EXCHANGE_KEY_SECRET",
          "OBOL_API_KEY",
          "OBOL_LOGIN_PASSPHRASE",
          "OBOL_SECRET_KEY",
          "OBOL_WEBHOOK_SECRET");

  /** A shorter value is a placeholder such as "test", and masking it would damage pages. */
  private static final int SHORTEST_CREDENTIAL = 12;

  /** Its groups are the start of the URL and the password. */
  static final Pattern URL_PASSWORD =
      Pattern.compile("(://[^\\s/:@\"']{0,200}+:)([^\\s/\"']{1,500})@");

  private KnownSecrets() {}

  public static Redaction of(Settings settings) {
    List<String> values = new ArrayList<>(Secrets.of(settings).allValues());
    for (String name : CREDENTIALS) {
      settings
          .get(Setting.text(name))
          .filter(value -> value.length() >= SHORTEST_CREDENTIAL)
          .ifPresent(values::add);
    }
    return new Redaction(values);
  }

  /** Masks the password of each URL, for logs, where no page's own text is at stake. */
  public static String maskUrlPasswords(String text) {
    return text.contains("@") ? URL_PASSWORD.matcher(text).replaceAll("$1***@") : text;
  }
}
