package dev.obol.tools.charon;

import dev.obol.acquire.RuntimePolicy;
import dev.obol.acquire.Tier;
import dev.obol.net.TlsProfile;
import dev.obol.tools.charon.Requirements.Need;
import dev.obol.tools.charon.Thresholds.Zone;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A diagnosis and what to do about it. The same evidence always gives the same plan. */
public record Plan(
    InvestigationReport report,
    Requirements requirements,
    RuntimePolicy policy,
    AcquisitionHints acquisition) {
  /** In requests a second. */
  private static final double CAREFUL_RATE = 2;

  private static final double SLOWEST_RATE = 0.1;

  /** Plans by the usual thresholds of a class. */
  public static Plan of(InvestigationReport report, TargetClass targetClass) {
    return of(report, Requirements.infer(report, targetClass));
  }

  /** Plans for requirements that were {@linkplain Requirements#infer inferred} from the report. */
  public static Plan of(InvestigationReport report, Requirements requirements) {
    Zone zone = requirements.zone();
    List<String> rationale = new ArrayList<>();
    rationale.add(
        String.format(
            Locale.ROOT,
            "%.0f%% of requests were blocked, which is in the %s zone for the class %s.",
            100 * requirements.blockedRatio(),
            zone.name().toLowerCase(Locale.ROOT),
            requirements.targetClass().name().toLowerCase(Locale.ROOT)));
    requirements.requirements().forEach(requirement -> rationale.add(requirement.why()));
    RuntimePolicy policy =
        new RuntimePolicy(
            null,
            baseTier(requirements),
            Tier.BROWSER_ADVANCED,
            Objects.requireNonNullElse(report.workingProfile(), TlsProfile.CHROME131),
            rate(report.onset(), requirements),
            zone == Zone.ACCEPTABLE ? 3 : 5,
            zone != Zone.ACCEPTABLE,
            null,
            requirements.provider(),
            risk(requirements),
            rationale);
    return new Plan(report, requirements, policy, AcquisitionHints.of(policy));
  }

  /**
   * The ladder still climbs from here when it must, so a plan skips only tiers that mostly fail.
   */
  private static Tier baseTier(Requirements requirements) {
    if (requirements.zone() == Zone.ACCEPTABLE || !requirements.needs(Need.BROWSER_IDENTITY)) {
      return Tier.HTTP_PLAIN;
    }
    if (requirements.zone() == Zone.WARNING || !requirements.needs(Need.JAVASCRIPT)) {
      return Tier.HTTP_TLS_PROFILED;
    }
    return requirements.needs(Need.HUMAN) ? Tier.BROWSER_ADVANCED : Tier.BROWSER_BASIC;
  }

  /**
   * What a host served before it blocked, spread over that time or its Retry-After, bounds its
   * limit.
   */
  private static @Nullable Double rate(
      InvestigationReport.@Nullable Onset onset, Requirements requirements) {
    if (onset != null && requirements.needs(Need.SLOWER_PACE)) {
      double window = Math.max(1, Math.max(onset.seconds(), (double) onset.retryAfterSecs()));
      return rounded(
          Math.max(
              SLOWEST_RATE, Math.min(CAREFUL_RATE, 0.7 * Math.max(1, onset.served()) / window)));
    }
    boolean strained =
        requirements.needs(Need.SLOWER_PACE)
            || requirements.blockedRatio() >= requirements.thresholds().warning();
    return strained ? CAREFUL_RATE : null;
  }

  private static double risk(Requirements requirements) {
    Thresholds limits = requirements.thresholds();
    double ratio = requirements.blockedRatio();
    double extent =
        switch (requirements.zone()) {
          case ACCEPTABLE -> 0.2 * ratio / limits.acceptable();
          case WARNING -> 0.45 + 0.3 * ratio / limits.critical();
          case CRITICAL -> 1;
        };
    double hardness =
        0.6
            + (requirements.needs(Need.BROWSER_IDENTITY) ? 0.2 : 0)
            + (requirements.needs(Need.JAVASCRIPT) ? 0.1 : 0)
            + (requirements.needs(Need.HUMAN) ? 0.1 : 0);
    return rounded(Math.max(0, Math.min(1, extent * hardness)));
  }

  private static double rounded(double value) {
    return Math.round(value * 100) / 100.0;
  }
}
