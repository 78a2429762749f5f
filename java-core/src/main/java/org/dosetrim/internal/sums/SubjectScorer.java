package org.dosetrim.internal.sums;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.StepTable;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.DoseGroup;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.Integrator;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.score.OwnDose;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.SubjectTerms;

/** Computes each subject's terms and hands them to the score. It belongs to one thread. */
public final class SubjectScorer implements SubjectTerms {
  /** What the scorers of all threads share. */
  public record Tables(
      NuisanceModel model,
      Score score,
      Indicator indicator,
      DoseWeights kernel,
      Grid.Sites doses,
      double[] thresholds,
      List<IntegralTables> integrals)
      implements Serializable {
    public static Tables of(Estimand estimand, Score score) {
      Indicator indicator = score.trimming().inTheorem(estimand.indicator());
      double[] doses = score.evaluatedDoses(estimand.doses());
      double[] thresholds = estimand.evaluatedThresholds();
      // With no indicator, all doses can share one table whatever their thresholds.
      double[] shared = indicator.equals(Indicator.NONE) ? new double[doses.length] : thresholds;
      return new Tables(
          estimand.model(),
          score,
          indicator,
          estimand.smoothing().weights(doses),
          estimand.model().grid().sites(doses),
          thresholds,
          IntegralTables.of(estimand, score, indicator, DoseGroup.of(doses, shared)));
    }
  }

  private final Tables tables;
  private final int doses;
  private final Subject subject;
  private final Integrator[] integrators;
  private final OwnDoseTerms own;
  private final MomentValues moments;
  private final double[] kernel;
  private final double[] densities;

  /** Takes a row and its moments, which are valid during the call. */
  public interface Scored {
    void accept(Block block, int row, MomentValues moments);
  }

  public SubjectScorer(Tables tables) {
    this.tables = tables;
    doses = tables.doses().count();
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

  /** The sampling weight of the subject last scored. */
  public double samplingWeight() {
    return subject.weight();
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
  }

  @Override
  public void integrateS(double[] alone, double[] timesMu) {
    integrate(IntegralTables::s, alone, timesMu);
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
    return densities;
  }

  @Override
  public double mu(int dose) {
    return subject.mu(tables.doses(), dose);
  }

  @Override
  public double threshold(int dose) {
    return tables.thresholds()[dose];
  }
}
