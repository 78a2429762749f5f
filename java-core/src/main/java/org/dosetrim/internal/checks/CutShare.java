package org.dosetrim.internal.checks;

/** A benchmark's share was measured at or below 0, or above the most that one can be. */
@Code(name = "cut_share", topic = "settings")
public record CutShare(String share, double measured) implements CheckRule {
  private static final double MOST = 0.99;

  @Override
  public void check(Notices out) {
    out.warnIf(
        measured > MOST,
        "The covariates that `benchmark` lacks are too strong to be a share: `{share}` is cut from {measured} to {most}. Use weaker ones.",
        share,
        measured,
        MOST);
    out.warnIf(
        !(measured > 0),
        "The covariates that `benchmark` lacks show no confounding: `{share}` is cut to 0, so `bias` is 0. That says nothing of a hidden confounder: leave out stronger ones.",
        share);
  }

  public double value() {
    return measured > 0 ? Math.min(MOST, measured) : 0;
  }
}
