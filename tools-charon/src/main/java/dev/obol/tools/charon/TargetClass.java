package dev.obol.tools.charon;

/** What kind of site it is, which decides how many blocks are normal. */
public enum TargetClass {
  API(0.05, 0.10, 0.15),
  CONTENT_SITE(0.15, 0.25, 0.40),
  HIGH_SECURITY(0.30, 0.50, 0.70);

  private final double acceptable;
  private final double warning;
  private final double critical;

  TargetClass(double acceptable, double warning, double critical) {
    this.acceptable = acceptable;
    this.warning = warning;
    this.critical = critical;
  }

  /** Returns its usual limits. */
  public Thresholds thresholds() {
    return new Thresholds(acceptable, warning, critical);
  }
}
