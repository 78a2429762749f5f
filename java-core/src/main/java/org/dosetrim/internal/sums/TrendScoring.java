package org.dosetrim.internal.sums;

import java.util.Set;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.model.Expectations;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.PanelNotes;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.score.Readout;
import org.dosetrim.internal.score.SubjectTerms;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * The trend, sum (A - abar) (Y - m) / sum (A - abar)^2, where abar and m are a subject's {@link
 * Expectations}. It is the coefficient of the partially linear model.
 *
 * @param least a smaller mean of (A - abar)^2 is no variation
 * @param given whether the nuisances give abar and m, from regressions of their own on the rows
 *     that have an outcome
 */
public record TrendScoring(NuisanceModel model, double least, boolean given)
    implements Scoring, Readout {
  /** The least share that must be left of the dose's variance within any fixed effects. */
  private static final double LEAST_SHARE = 1e-5;

  /**
   * The regressions of a fit with fixed effects have one slope for all, and would draw groups
   * together.
   */
  public static TrendScoring of(PreparedData data, Groups groups) {
    PanelNotes panel = data.layout.notes().panel();
    double variance = data.summary.doses.variance() * (panel.any() ? panel.withinShare() : 1);
    return new TrendScoring(
        data.model,
        LEAST_SHARE * variance,
        data.layout.has(Part.EXPECTED_DOSE) && groups.count() == 1);
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public Readout readout(int group) {
    return this;
  }

  @Override
  public Trimming trimming() {
    return Trimming.NONE;
  }

  @Override
  public Set<Moment> moments() {
    return Set.of(Moment.NUM, Moment.DEN, Moment.OUTCOME_WEIGHT, Moment.LEVEL_NUM);
  }

  @Override
  public double uncentre(double estimate, double meanOutcome) {
    return estimate;
  }

  @Override
  public double[] meanOutcomes(Means means, double estimate) {
    return new double[0];
  }

  @Override
  public double meanNearby(Means means) {
    return means.of(Moment.LEVEL_NUM) / means.of(Moment.DEN);
  }

  /** Nobody is trimmed, unless no dose could have been another. */
  @Override
  public double retained(Means means) {
    return means.of(Moment.DEN) > least ? 1 : 0;
  }

  @Override
  public double dueWeight(Means means) {
    return means.of(Moment.DEN);
  }

  @Override
  public Scorer scorer() {
    return new OfSubjects();
  }

  private final class OfSubjects implements Scorer {
    private final Expectations expected = new Expectations(model, given);
    private final Subject subject = expected.newSubject();
    private final MomentValues moments = new MomentValues(Arithmetic.array(1).length);
    private final double unit = model.layout().space().scale() == DoseScale.LOG ? Math.log(2) : 1;
    private double deviation;

    /** How much the subject's residual counts, where outcomes can be missing. */
    private double factor;

    @Override
    public void scoreEach(Blocks blocks, Scored action) {
      blocks.forEachRow((block, row) -> action.accept(block, row, score(block, row)));
    }

    private MomentValues score(Block block, int row) {
      expected.read(subject.moveTo(block, row), block, row);
      factor = given ? Math.signum(subject.outcomeFactor()) : subject.outcomeFactor();
      // A table says nothing of the doses beyond its grid.
      boolean counts =
          !subject.atZero()
              && (factor > 0 || !given)
              && Double.isFinite(expected.dose() + expected.outcome())
              && (!subject.tabulated() || subject.contributesOwnDose());
      deviation = counts ? (expected.valueOf(subject.dose()) - expected.dose()) / unit : 0;

      double outcome =
          factor == 1
              ? subject.outcome()
              : subject.ownMu() + factor * (subject.outcome() - subject.ownMu());
      double square = deviation * deviation;
      moments.of(Moment.NUM)[0] = counts ? deviation * (outcome - expected.outcome()) : 0;
      moments.of(Moment.DEN)[0] = square;
      moments.of(Moment.OUTCOME_WEIGHT)[0] = (given ? factor : subject.seenWeight()) * square;
      moments.of(Moment.LEVEL_NUM)[0] = square * outcome;
      return moments;
    }

    @Override
    public MomentValues withOutcomeShifted(double shift) {
      moments.of(Moment.NUM)[0] += deviation * factor * shift;
      return moments;
    }

    @Override
    public Subject subject() {
      return subject;
    }

    @Override
    public SubjectTerms terms() {
      throw new IllegalStateException("a trend has no terms at doses");
    }
  }
}
