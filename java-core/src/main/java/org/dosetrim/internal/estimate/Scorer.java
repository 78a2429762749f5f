package org.dosetrim.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.Estimator;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.DoseKernel;
import org.dosetrim.internal.quadrature.Integrator;
import org.dosetrim.internal.quadrature.Smoothing;

/**
 * Theorem 1, one subject at a time. With g = S - S' pi:
 *
 * <pre>
 * den = INT K(u - a) g du    + K(A - a) S'
 * num = INT K(u - a) g mu du + K(A - a) (S' mu + S (Y - mu) / pi)
 * </pre>
 *
 * The other estimators are this with S = 1, or small steps from it. A scorer belongs to one thread.
 */
final class Scorer {
  /** The tables that the scorers of all threads share. */
  record Plan(
      Estimand estimand,
      Indicator indicator,
      DoseKernel kernel,
      Grid.Sites doses,
      List<DoseGroup> groups,
      List<Integrals> integrals)
      implements Serializable {
    static Plan of(Estimand estimand) {
      Indicator indicator = estimand.trimsHard() ? Indicator.NONE : estimand.indicator();
      Smoothing smoothing = estimand.smoothing();
      double[] doses = estimand.dosesAndReference();
      double[] thresholds =
          indicator.equals(Indicator.NONE) ? new double[doses.length] : estimand.allThresholds();
      List<DoseGroup> groups = DoseGroup.of(doses, thresholds);
      return new Plan(
          estimand,
          indicator,
          new DoseKernel(smoothing, doses),
          smoothing.grid().sites(doses),
          groups,
          Integrals.of(estimand, indicator, groups));
    }
  }

  private final Plan plan;
  private final Estimand estimand;
  private final Indicator indicator;
  private final Subject subject;
  private final Integrator[] integrators;
  private final OwnDoses[] own;
  private final Scores scores;
  private final double[] kernel;
  private final double[] densities;

  private Block block;

  Scorer(Plan plan) {
    this.plan = plan;
    estimand = plan.estimand();
    indicator = plan.indicator();
    subject = new Subject(estimand.model());
    integrators =
        plan.integrals().stream()
            .map(run -> new Integrator(run.tables()))
            .toArray(Integrator[]::new);
    own =
        plan.groups().stream()
            .map(group -> new OwnDoses(indicator, group.threshold()))
            .toArray(OwnDoses[]::new);
    scores = new Scores(plan.doses().count());
    kernel = Arithmetic.array(plan.doses().count());
    densities = Arithmetic.array(plan.doses().count());
  }

  void load(Block next) {
    block = next;
    OwnDoses.load(block, subject, own);
  }

  /** The weight of the subject last scored. */
  double weight() {
    return subject.weight();
  }

  /** The values of a row of the loaded block, valid until the next call. */
  Scores score(int row) {
    subject.moveTo(block, row);
    plan.kernel().at(subject.dose(), kernel);
    for (int i = 0; i < integrators.length; i++) {
      integrate(plan.integrals().get(i), integrators[i]);
    }
    for (int i = 0; i < own.length; i++) {
      addOwnDose(plan.groups().get(i), own[i], row);
    }
    if (indicator.form() == Indicator.Form.NONE) {
      Arrays.fill(scores.den, 1);
      Arrays.fill(scores.pluginDen, 1);
    }
    if (estimand.trimsHard()) {
      keepAboveThreshold();
    }
    if (estimand.effect()) {
      contrastWithReference();
    }
    return scores;
  }

  private void integrate(Integrals run, Integrator integrator) {
    integrator.moveTo(subject);
    integrator.integrate(run.g(), scores.den, scores.num, run.firstDose());
    if (run.s() != null) {
      integrator.integrate(run.s(), scores.pluginDen, scores.pluginNum, run.firstDose());
    }
    if (run.slope() != null) {
      integrator.integrate(run.slope(), scores.denSlope, scores.numSlope, run.firstDose());
    }
  }

  private void addOwnDose(DoseGroup group, OwnDoses doses, int row) {
    int end = group.first() + group.doses().length;
    double den = doses.den(row);
    double num = doses.num(row);
    double weight = doses.weight(row);
    for (int d = group.first(); d < end; d++) {
      scores.den[d] += kernel[d] * den;
      scores.num[d] += kernel[d] * num;
      scores.weight[d] = kernel[d] * weight;
    }
    if (estimand.estimatedThreshold()) {
      double denSlope = doses.denSlope(row);
      double numSlope = doses.numSlope(row);
      for (int d = group.first(); d < end; d++) {
        scores.denSlope[d] += kernel[d] * denSlope;
        scores.numSlope[d] += kernel[d] * numSlope;
      }
    }
  }

  /** Table 1's plug-in estimators: mu, or the untrimmed value, where pi(a | X) is above t. */
  private void keepAboveThreshold() {
    subject.densities(plan.doses(), densities);
    double[] thresholds = estimand.thresholds();
    for (int d = 0; d < plan.doses().count(); d++) {
      boolean kept = densities[d] > thresholds[Math.min(d, thresholds.length - 1)];
      double value =
          estimand.estimator() == Estimator.PLUGIN ? subject.mu(plan.doses(), d) : scores.num[d];
      scores.num[d] = kept ? value : 0;
      scores.den[d] = kept ? 1 : 0;
      scores.pluginNum[d] = scores.num[d];
      scores.pluginDen[d] = scores.den[d];
      scores.weight[d] = kept ? scores.weight[d] : 0;
    }
  }

  /** The product rule applied to E[m1 s0 - m0 s1] and E[s1 s0], where 0 is the reference. */
  private void contrastWithReference() {
    int reference = estimand.doses().length;
    double num0 = scores.num[reference];
    double den0 = scores.den[reference];
    double m0 = scores.pluginNum[reference];
    double s0 = scores.pluginDen[reference];
    for (int d = 0; d < reference; d++) {
      double num1 = scores.num[d];
      double den1 = scores.den[d];
      double m1 = scores.pluginNum[d];
      double s1 = scores.pluginDen[d];
      boolean same = estimand.isReference(d);
      scores.num[d] =
          same ? 0 : (num1 * s0 + m1 * den0 - m1 * s0) - (num0 * s1 + m0 * den1 - m0 * s1);
      scores.den[d] = den1 * s0 + s1 * den0 - s1 * s0;
      scores.pluginNum[d] = same ? 0 : m1 * s0 - m0 * s1;
      scores.pluginDen[d] = s1 * s0;
      scores.referenceWeight[d] = scores.weight[reference] * s1;
      scores.weight[d] *= s0;
    }
  }
}
