package dev.obol.pipeline.internal;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.job.internal.JobContext;
import dev.obol.job.internal.SealedDefinitions;
import dev.obol.net.Trust;
import dev.obol.settings.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * The stored form of one run: the definition as it was written, and the values given with it. One
 * with a credential written out in it is stored encrypted.
 */
public record Submission(
    String text,
    Map<String, JsonNode> variables,
    @Nullable JsonNode input,
    Trust inputTrust,
    @Nullable Long timeoutMillis,
    @Nullable RuntimePolicy policy) {

  /** Returns what a pipeline's job was started with. Throws for a job of another kind. */
  public static Submission of(JobContext job) {
    if (!job.spec().kind().equals(PipelineKind.NAME)) {
      throw ObolException.invalid(
          "The job " + job.id() + " is not a pipeline.", "Read its records.");
    }
    return job.definition(Submission.class);
  }

  /** Returns the form to store. */
  public JsonNode stored(Settings settings) {
    return SealedDefinitions.seal(this, text + Json.write(variables) + input, settings);
  }
}
