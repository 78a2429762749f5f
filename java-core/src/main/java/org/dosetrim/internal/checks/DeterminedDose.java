package org.dosetrim.internal.checks;

/**
 * So little of the dose is left unexplained that overlap is poor everywhere. The share is of what
 * any fixed effects leave.
 */
@Code(name = "determined_dose", topic = "the inputs")
record DeterminedDose(double explained) implements CheckRule {
  private static final double MOST = 0.95;

  @Override
  public void check(Notices out) {
    out.warnIf(
        explained > MOST,
        "The covariates nearly determine the dose (out-of-fold R-squared {r_squared} on the model's scale), so few subjects are retained at each dose and they differ from dose to dose. Leave out any covariate computed from the dose.",
        explained);
  }
}
