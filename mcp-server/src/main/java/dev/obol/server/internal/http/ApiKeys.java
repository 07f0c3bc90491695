package dev.obol.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.error.ObolException;
import dev.obol.settings.Setting;
import dev.obol.settings.Settings;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The API keys, each with the name that its caller goes by. */
final class ApiKeys {
  private static final Setting<Optional<String>> ONE = Setting.text("OBOL_API_KEY");
  private static final Setting<List<String>> NAMED = Setting.list("OBOL_API_KEYS");
  private static final String NAME_OF_ONE = "default";

  private final Map<String, String> namesByKey = new HashMap<>();

  ApiKeys(Settings settings) {
    settings.get(ONE).ifPresent(key -> namesByKey.put(key, NAME_OF_ONE));
    for (String entry : settings.get(NAMED)) {
      String[] nameAndKey = entry.split("[:=]", 2);
      // A Base64 key with no name would otherwise leave its padding as the key.
      boolean valid =
          nameAndKey.length == 2
              && nameAndKey[0].matches("[\\w-]+")
              && !nameAndKey[1].matches("=*");
      if (!valid
          || namesByKey.put(nameAndKey[1].strip(), nameAndKey[0].toLowerCase(Locale.ROOT))
              != null) {
        throw ObolException.invalid(
            "OBOL_API_KEYS must list name:key pairs, each with a key of its own.",
            "For example: alice:KEY1,bob:KEY2");
      }
    }
  }

  boolean isEmpty() {
    return namesByKey.isEmpty();
  }

  /** Compares with every key in constant time, so that timing reveals none. */
  Optional<String> callerOf(String presented) {
    String caller = null;
    for (Map.Entry<String, String> known : namesByKey.entrySet()) {
      if (MessageDigest.isEqual(presented.getBytes(UTF_8), known.getKey().getBytes(UTF_8))) {
        caller = known.getValue();
      }
    }
    return Optional.ofNullable(caller);
  }
}
