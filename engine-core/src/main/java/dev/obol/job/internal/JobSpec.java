package dev.obol.job.internal;

import dev.obol.guard.internal.KnownSecrets;
import dev.obol.guard.internal.SealedPasswords;
import dev.obol.internal.Json;
import dev.obol.settings.Settings;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a job is to do: enough for any process to run it. References to secrets stay unexpanded.
 *
 * @param workers the most tasks that run at once
 * @param pageLimit the store takes no page beyond this many
 * @param series shared by the jobs that repeat one piece of work
 * @param exclusive whether only one job of the series may run at a time
 */
public record JobSpec(
    int version,
    String kind,
    String name,
    JsonNode definition,
    int workers,
    long pageLimit,
    Submitter submitter,
    @Nullable String idempotencyKey,
    @Nullable String series,
    boolean exclusive) {
  /** The reason that tasks are skipped for once {@link #pageLimit} is reached. */
  public static final String LIMIT_REACHED = "max_pages";

  private static final int VERSION = 1;

  public static JobSpec of(
      String kind,
      String name,
      Object definition,
      int workers,
      long pageLimit,
      Submitter submitter) {
    return new JobSpec(
        VERSION,
        kind,
        name,
        Json.tree(definition),
        workers,
        pageLimit,
        submitter,
        null,
        null,
        false);
  }

  public static JobSpec decode(byte[] stored) {
    return Stored.readVersioned(Stored.tree(stored), JobSpec.class, "The job", VERSION);
  }

  public JobSpec keyed(@Nullable String key) {
    return new JobSpec(
        version, kind, name, definition, workers, pageLimit, submitter, key, series, exclusive);
  }

  public JobSpec inSeries(String repeated, boolean alone) {
    return new JobSpec(
        version,
        kind,
        name,
        definition,
        workers,
        pageLimit,
        submitter,
        idempotencyKey,
        repeated,
        alone);
  }

  /** Returns the copy to store, in which no URL shows its password. */
  JobSpec sealed(Settings settings) {
    JsonNode sealed = Json.mapText(definition, new SealedPasswords(settings)::seal);
    String shown = KnownSecrets.maskUrlPasswords(name);
    return new JobSpec(
        version,
        kind,
        shown,
        sealed,
        workers,
        pageLimit,
        submitter,
        idempotencyKey,
        series,
        exclusive);
  }
}
