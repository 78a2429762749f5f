package org.dosetrim.internal.checks;

/**
 * The default learner's models share an error, since the confounding has more detail than the rows
 * can show.
 *
 * @param shared the part of a trend's bias that the folds reveal, in its standard errors
 */
@Code(name = IntricateConfounding.CODE, topic = ConfoundingLeft.TOPIC)
record IntricateConfounding(double shared) implements CheckRule {
  static final String CODE = "intricate_confounding";

  /** The whole bias is usually several times as large. */
  private static final double MATTERS = 0.5;

  @Override
  public void check(Notices out) {
    out.warnIf(
        shared > MATTERS,
        "The confounding has more detail than these rows can show. What the models of the dose and of the outcome find changes together from fold to fold, so they also share errors. If you know its form, such as a ratio, a score or a distance, add that as a covariate.");
  }
}
