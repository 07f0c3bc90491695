package dev.obol.acquire;

import dev.obol.fetch.FetchInterceptor;
import dev.obol.net.TlsProfile;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How the {@link Ladder} is to get a page. Immutable. */
public final class Acquisition {
  final Tier baseTier;
  final Tier maxTier;
  final EscalationPolicy escalation;
  final @Nullable TlsProfile profile;
  final @Nullable Double requestsPerSecond;
  final @Nullable Integer retries;
  final boolean warmsUp;
  final @Nullable Duration memory;
  final @Nullable String selector;
  final @Nullable String script;
  final @Nullable Supplier<FetchInterceptor> cache;

  private Acquisition(Builder builder) {
    Tier floor = builder.script != null ? builder.floor.atLeast(Tier.BROWSER_BASIC) : builder.floor;
    this.maxTier = builder.maxTier.atLeast(floor).atMost(builder.ceiling);
    this.baseTier = builder.baseTier.atLeast(floor).atMost(maxTier);
    this.escalation = builder.escalation;
    this.profile = builder.profile;
    this.requestsPerSecond = builder.requestsPerSecond;
    this.retries = builder.retries;
    this.warmsUp = builder.warmsUp;
    this.memory = builder.memory;
    this.selector = builder.selector;
    this.script = builder.script;
    this.cache = builder.cache;
  }

  /** Starts with every tier allowed, and the usual escalation. */
  public static Builder builder() {
    return new Builder();
  }

  /** Collects the choices. Null leaves what is there. */
  public static final class Builder {
    private Tier baseTier = Tier.HTTP_PLAIN;
    private Tier maxTier = Tier.BROWSER_ADVANCED;
    private Tier floor = Tier.HTTP_PLAIN;
    private Tier ceiling = Tier.BROWSER_ADVANCED;
    private EscalationPolicy escalation = EscalationPolicy.usual();
    private @Nullable TlsProfile profile;
    private @Nullable Double requestsPerSecond;
    private @Nullable Integer retries;
    private boolean warmsUp;
    private @Nullable Duration memory;
    private @Nullable String selector;
    private @Nullable String script;
    private @Nullable Supplier<FetchInterceptor> cache;

    private Builder() {}

    /** Sets the first and the highest tier to those of a mode. */
    public Builder mode(@Nullable AcquisitionMode mode) {
      return mode == null ? this : tiers(mode.baseTier(), mode.maxTier());
    }

    /** Sets the first and the highest tier. */
    public Builder tiers(@Nullable Tier base, @Nullable Tier max) {
      baseTier = Objects.requireNonNullElse(base, baseTier);
      maxTier = max != null ? max : maxTier.atLeast(baseTier);
      return this;
    }

    /** Takes whatever a policy sets. */
    public Builder policy(@Nullable RuntimePolicy policy) {
      if (policy == null) {
        return this;
      }
      profile = policy.tlsProfile() == null ? profile : policy.tlsProfile();
      requestsPerSecond = policy.rateLimitRps() == null ? requestsPerSecond : policy.rateLimitRps();
      retries = policy.maxRetries() == null ? retries : policy.maxRetries();
      warmsUp = Objects.requireNonNullElse(policy.warmup(), warmsUp);
      memory = policy.cacheTtlSecs() == null ? memory : Duration.ofSeconds(policy.cacheTtlSecs());
      return mode(policy.mode()).tiers(policy.baseTier(), policy.maxTier());
    }

    /** Stops short of a browser, whatever the mode or the policy says. */
    public Builder neverRender() {
      ceiling = Tier.HTTP_TLS_PROFILED;
      return this;
    }

    /** Starts in a browser, whatever the mode or the policy says. */
    public Builder alwaysRender() {
      floor = Tier.BROWSER_BASIC;
      return this;
    }

    /** Says whether to visit the start page of the site first, for its cookies. */
    public Builder warmUp(boolean warmUp) {
      warmsUp = warmUp;
      return this;
    }

    /** Replaces {@link EscalationPolicy#usual}. */
    public Builder escalation(EscalationPolicy escalation) {
      this.escalation = escalation;
      return this;
    }

    /** Accepts a page only once it has this element. */
    public Builder waitFor(@Nullable String cssSelector) {
      selector = cssSelector == null || cssSelector.isBlank() ? selector : cssSelector;
      return this;
    }

    /** Runs a script in the page for {@link Acquired#extracted}, which takes a browser. */
    public Builder extract(@Nullable String javaScript) {
      script = javaScript == null || javaScript.isBlank() ? script : javaScript;
      return this;
    }

    /**
     * Gives each attempt over HTTP a new step for its hops. A browser must not get a stored shell.
     */
    public Builder cache(Supplier<FetchInterceptor> steps) {
      cache = steps;
      return this;
    }

    public Acquisition build() {
      return new Acquisition(this);
    }
  }
}
