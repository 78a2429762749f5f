package org.dosetrim.internal.checks;

import java.util.Arrays;
import org.dosetrim.internal.censoring.Transformation;
import org.dosetrim.internal.notice.Notice;

/** Subjects like some of these are almost always censored before the horizon. */
@Code(name = "seldom_followed", topic = "follow-up")
final class SeldomFollowed implements CheckRule {
  /** A smaller share of the subjects is not worth a word. */
  private static final double SOME = 0.01;

  private static final double MANY = 0.15;

  private final long seldom;
  private final int subjects;

  SeldomFollowed(double[] chances) {
    seldom = Arrays.stream(chances).filter(each -> each < Transformation.LEAST_FOLLOWED).count();
    subjects = chances.length;
  }

  @Override
  public void check(Notices out) {
    if (seldom > SOME * subjects) {
      out.add(
          seldom > MANY * subjects ? Notice.Level.WARNING : Notice.Level.NOTE,
          "{seldom} of the {subjects} subjects had under a {percent}% chance of being followed to the `horizon`. Their later events come from the outcome's model, whose error the intervals leave out. An earlier `horizon` needs less of it.",
          seldom,
          subjects,
          100 * Transformation.LEAST_FOLLOWED);
    }
  }
}
