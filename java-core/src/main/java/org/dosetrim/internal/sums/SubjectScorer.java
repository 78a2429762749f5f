package org.dosetrim.internal.sums;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.quadrature.DoseGroup;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.Integrator;
import org.dosetrim.internal.quadrature.WeightShape;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.score.OwnDose;
import org.dosetrim.internal.score.Readout;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.SubjectTerms;
import org.dosetrim.internal.score.Theorem1;
import org.dosetrim.internal.vector.Arithmetic;

/** Computes each subject's terms at some doses, by quadrature, and hands them to the score. */
public final class SubjectScorer implements Scorer, SubjectTerms {
  /** What the scorers of all threads share. */
  public record Tables(
      NuisanceModel model,
      Score score,
      Indicator indicator,
      DoseWeights kernel,
      Grid.Sites doses,
      double[] thresholds,
      List<IntegralTables> integrals,
      int width)
      implements Scoring {
    public static Tables of(Estimand estimand, Score score) {
      Indicator indicator = score.trimming().inTheorem(estimand.indicator());
      double[] doses = score.evaluatedDoses(estimand.doses());
      double[] thresholds = estimand.thresholdsAt(doses);
      // With no indicator, all doses can share one table whatever their thresholds.
      double[] shared = indicator.equals(Indicator.NONE) ? new double[doses.length] : thresholds;
      return new Tables(
          estimand.model(),
          score,
          indicator,
          estimand
              .smoothing()
              .weights(doses, IntStream.range(0, doses.length).mapToObj(score::shape).toList()),
          estimand.model().grid().sites(doses),
          thresholds,
          IntegralTables.of(estimand, score, indicator, DoseGroup.of(doses, shared)),
          estimand.thresholds().length);
    }

    @Override
    public Readout readout(int group) {
      return score;
    }

    @Override
    public Scorer scorer() {
      return new SubjectScorer(this);
    }

    @Override
    public long workspaceSize() {
      return integrals.stream().mapToLong(run -> run.tables().rule().samplerSize()).sum();
    }
  }

  private final Tables tables;
  private final int doses;
  private final int levels;

  /** The places of {@link DoseSpace#ZERO} among the doses. */
  private final int[] zeros;

  private final Subject subject;
  private final Integrator[] integrators;
  private final OwnDoseTerms own;
  private final MomentValues moments;
  private final double[] kernel;
  private final double[] densities;

  public SubjectScorer(Tables tables) {
    this.tables = tables;
    doses = tables.doses().count();
    levels =
        (int)
            IntStream.range(0, doses)
                .filter(d -> tables.score().shape(d) == WeightShape.LEVEL)
                .count();
    zeros =
        IntStream.range(0, doses)
            .filter(d -> tables.doses().position()[d] == DoseSpace.ZERO)
            .toArray();
    subject = new Subject(tables.model());
    integrators =
        tables.integrals().stream()
            .map(run -> new Integrator(run.tables()))
            .toArray(Integrator[]::new);
    own = new OwnDoseTerms(tables.indicator(), tables.thresholds());
    kernel = tables.doses().newValues();
    densities = tables.doses().newValues();
    moments = new MomentValues(kernel.length);
  }

  @Override
  public void scoreEach(Blocks blocks, Scored action) {
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      scoreBlock(block, action);
    }
  }

  private void scoreBlock(Block block, Scored action) {
    own.load(block, subject);
    for (int row = 0; row < block.rows; row++) {
      action.accept(block, row, score(block, row));
    }
  }

  private MomentValues score(Block block, int row) {
    subject.moveTo(block, row);
    own.moveTo(row);
    tables.kernel().at(subject.dose(), kernel);
    for (Integrator integrator : integrators) {
      integrator.moveTo(subject);
    }
    tables.score().score(this, moments);
    return moments;
  }

  @Override
  public MomentValues withOutcomeShifted(double shift) {
    own.shiftOutcome(shift);
    tables.score().score(this, moments);
    return moments;
  }

  @Override
  public Subject subject() {
    return subject;
  }

  @Override
  public int levels() {
    return levels;
  }

  @Override
  public SubjectTerms terms() {
    return this;
  }

  @Override
  public int doses() {
    return doses;
  }

  @Override
  public double[] kernel() {
    return kernel;
  }

  @Override
  public OwnDose ownDose() {
    return own;
  }

  @Override
  public void integrateG(double[] alone, double[] timesMu) {
    integrate(IntegralTables::g, alone, timesMu);
    for (int d : zeros) {
      alone[d] = Theorem1.g(tables.indicator()).applyAsDouble(zAtZero(d), threshold(d));
      timesMu[d] = alone[d] * subject.muAtZero();
    }
  }

  @Override
  public void integrateS(double[] alone, double[] timesMu) {
    integrate(IntegralTables::s, alone, timesMu);
    for (int d : zeros) {
      alone[d] = Normal.cdf(zAtZero(d));
      timesMu[d] = alone[d] * subject.muAtZero();
    }
  }

  /** At zero the integral is the integrand's one value, with the probability of zero for pi. */
  private double zAtZero(int dose) {
    double z = tables.indicator().z(subject.zeroProbability(), threshold(dose));
    return Math.max(-Arithmetic.NORMAL_LIMIT, Math.min(Arithmetic.NORMAL_LIMIT, z));
  }

  private void integrate(
      Function<IntegralTables, StepTable> integrand, double[] alone, double[] timesMu) {
    for (int i = 0; i < integrators.length; i++) {
      IntegralTables run = tables.integrals().get(i);
      integrators[i].integrate(integrand.apply(run), alone, timesMu, run.firstDose());
    }
  }

  @Override
  public double[] densities() {
    subject.densities(tables.doses(), densities);
    for (int d : zeros) {
      densities[d] = subject.zeroProbability();
    }
    return densities;
  }

  @Override
  public double mu(int dose) {
    return tables.doses().position()[dose] == DoseSpace.ZERO
        ? subject.muAtZero()
        : subject.mu(tables.doses(), dose);
  }

  @Override
  public double threshold(int dose) {
    return tables.thresholds()[dose];
  }
}
