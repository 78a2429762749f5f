package org.dosetrim.internal.checks;

/** Clusters or events are so few that an interval needs Student's distribution. */
@Code(name = "normal_intervals", topic = "settings")
record NormalIntervals(Evidence of) implements CheckRule {
  private static final int FEWEST = 30;

  @Override
  public void check(Notices out) {
    if (of.estimates.df() != null) {
      return;
    }
    long events = of.data.outcome().events();
    String advice =
        " With fewer than {fewest} the intervals tend to be too narrow: set `interval` to 't'.";
    out.warnIf(
        of.data.model.design().clustered() && of.inference.freedom() + 1 < FEWEST,
        "`cluster` has only {clusters} clusters%s%s." + advice,
        of.inference.units(),
        of.estimand.groups().count() > 1 ? " in one group" : "",
        of.data.model.design().strata().count() > 1 ? ", and each stratum uses up one" : "",
        FEWEST);
    out.warnIf(
        of.data.outcome().bounded() && events < FEWEST,
        "This is a rare outcome, with {events:event}, or as few subjects without one." + advice,
        events,
        FEWEST);
  }
}
