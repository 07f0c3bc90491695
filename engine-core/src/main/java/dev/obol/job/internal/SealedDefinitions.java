package dev.obol.job.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.guard.internal.SealedPasswords;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Stores a definition that has a credential written out in it as {@code {"sealed": "…"}}. */
public final class SealedDefinitions {
  private static final String SEALED = "sealed";
  private static final String OUTPUT = "output";

  /**
   * A name such as {@code api_key} in TOML, JSON or a query, with a value that is no secret's name.
   */
  private static final Pattern CREDENTIAL =
      Pattern.compile(
          "(?i)(?:token|secret|passw(?:or)?d|passphrase|key|auth(?:orization)?|cookie|signature|credentials?)"
              + "[\\\\\"']{0,4}+\\s{0,40}+[=:]\\s{0,40}+[\\\\\"']{0,4}+(?:(?:bearer|basic|token) )?+(?!\\$\\{env:)[^{\\[]");

  private SealedDefinitions() {}

  /**
   * Returns the form to store. Reports still find the {@code output}, without its login or query.
   *
   * @param written the parts of the definition in which a credential may stand
   */
  public static JsonNode seal(Object definition, String written, Settings settings) {
    JsonNode plain = Json.tree(definition);
    if (!CREDENTIAL.matcher(written).find()) {
      return plain;
    }
    SealedPasswords passwords = new SealedPasswords(settings);
    if (QueueAddress.of(settings).isPresent() && !passwords.hasSharedKey()) {
      // Sealed with this machine's own key, no other worker could run it.
      LoggerFactory.getLogger(SealedDefinitions.class)
          .warn(
              "The job seems to hold a credential, and goes to the queue unencrypted."
                  + " Write it as ${env:NAME}, or give every machine the same OBOL_SECRET_KEY.");
      return plain;
    }
    ObjectNode sealed =
        Json.object().put(SEALED, passwords.sealWhole(new String(Stored.bytes(plain), UTF_8)));
    return plain.has(OUTPUT)
        ? sealed.put(OUTPUT, JobOutput.describe(plain.get(OUTPUT).asString()))
        : sealed;
  }

  /** Returns a definition as it was submitted, whether all of it was sealed or only its URLs. */
  static JsonNode open(JsonNode stored, Settings settings) {
    SealedPasswords passwords = new SealedPasswords(settings);
    return stored.has(SEALED)
        ? Stored.tree(passwords.unsealWhole(stored.get(SEALED).asString()).getBytes(UTF_8))
        : Json.mapText(stored, passwords::unseal);
  }
}
