package dev.obol.pipeline.internal;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.error.ObolException;
import dev.obol.guard.internal.SealedPasswords;
import dev.obol.internal.Json;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.QueueAddress;
import dev.obol.job.internal.Stored;
import dev.obol.net.Trust;
import dev.obol.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

/**
 * The stored form of one run: the definition as it was written, and the values given with it. One
 * with a credential written out in it is stored encrypted, as {@code {"sealed": "…"}}.
 */
public record Submission(
    String text,
    Map<String, JsonNode> variables,
    @Nullable JsonNode input,
    Trust inputTrust,
    @Nullable Long timeoutMillis,
    @Nullable RuntimePolicy policy) {
  private static final String SEALED = "sealed";

  /**
   * A name such as {@code api_key} in TOML, JSON or a query, with a value that is no secret's name.
   */
  private static final Pattern CREDENTIAL =
      Pattern.compile(
          "(?i)(?:token|secret|passw(?:or)?d|passphrase|key|auth(?:orization)?|cookie|signature|credentials?)"
              + "[\\\\\"']{0,4}+\\s{0,40}+[=:]\\s{0,40}+[\\\\\"']{0,4}+(?:(?:bearer|basic|token) )?+(?!\\$\\{env:)[^{\\[]");

  /** Returns what a pipeline's job was started with. Throws for a job of another kind. */
  public static Submission of(JobContext job) {
    if (!job.spec().kind().equals(PipelineKind.NAME)) {
      throw ObolException.invalid(
          "The job " + job.id() + " is not a pipeline.", "Read its records.");
    }
    JsonNode sealed = job.spec().definition().path(SEALED);
    if (!sealed.isString()) {
      return job.definition(Submission.class);
    }
    String json = new SealedPasswords(job.engine().settings()).unsealWhole(sealed.asString());
    return Stored.read(json.getBytes(StandardCharsets.UTF_8), Submission.class);
  }

  /** Returns the form to store. */
  public JsonNode stored(Settings settings) {
    if (!CREDENTIAL.matcher(text + Json.write(variables) + input).find()) {
      return Json.tree(this);
    }
    SealedPasswords passwords = new SealedPasswords(settings);
    if (QueueAddress.of(settings).isPresent() && !passwords.hasSharedKey()) {
      // Sealed with this machine's own key, no other worker could run it.
      LoggerFactory.getLogger(Submission.class)
          .warn(
              "The pipeline seems to hold a credential, and goes to the queue unencrypted."
                  + " Write it as ${env:NAME}, or give every machine the same OBOL_SECRET_KEY.");
      return Json.tree(this);
    }
    return Json.object()
        .put(SEALED, passwords.sealWhole(new String(Stored.bytes(this), StandardCharsets.UTF_8)));
  }
}
