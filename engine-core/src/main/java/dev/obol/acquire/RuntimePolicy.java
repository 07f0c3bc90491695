package dev.obol.acquire;

import dev.obol.error.ObolException;
import dev.obol.internal.Json;
import dev.obol.net.TlsProfile;
import dev.obol.tool.Arg;
import dev.obol.tool.internal.Binder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * How to treat a site: the {@code policy} of reads, crawls and pipelines, which Charon plans. Null
 * leaves a default. The last three components explain a plan, and change nothing. {@link #parse} is
 * the short way to make one.
 *
 * @param mode gives the tiers that are not named
 * @param rateLimitRps the most requests a second to one origin, from 0.01 to 1,000
 * @param maxRetries of one tier, after 429, a passing 5xx or a broken connection
 * @param warmup whether to visit the site's start page first, for its cookies
 * @param cacheTtlSecs how long a tier that got past a block is tried first; 0 for never
 */
public record RuntimePolicy(
    @Nullable AcquisitionMode mode,
    @Nullable Tier baseTier,
    @Nullable Tier maxTier,
    @Nullable TlsProfile tlsProfile,
    @Nullable Double rateLimitRps,
    @Arg(min = 0, max = 20) @Nullable Integer maxRetries,
    @Nullable Boolean warmup,
    @Arg(min = 0, max = 86_400, aliases = "cache_ttl") @Nullable Integer cacheTtlSecs,
    @Nullable String provider,
    @Arg(min = 0, max = 1) @Nullable Double riskScore,
    @Nullable List<String> rationale) {

  /** Checks the rate and the order of the tiers. */
  public RuntimePolicy {
    if (rateLimitRps != null && !(rateLimitRps >= 0.01 && rateLimitRps <= 1000)) {
      throw ObolException.invalid(
          "The policy's rate_limit_rps is " + rateLimitRps + ".", "Give a rate from 0.01 to 1000.");
    }
    if (baseTier != null && maxTier != null && baseTier.compareTo(maxTier) > 0) {
      throw ObolException.invalid(
          "The policy's base_tier is above its max_tier.", "Lower the one or raise the other.");
    }
    rationale = rationale == null ? null : List.copyOf(rationale);
  }

  /** Reads a policy, acquisition hints, or a whole plan that holds one of them. */
  public static RuntimePolicy parse(JsonNode json) {
    record Named(RuntimePolicy policy) {}
    JsonNode inner =
        json.has("policy")
            ? json.get("policy")
            : json.has("acquisition") ? json.get("acquisition") : json;
    return Binder.bind(Json.object().set("policy", inner), Named.class).policy();
  }
}
