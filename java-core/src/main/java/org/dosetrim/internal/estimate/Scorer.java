package org.dosetrim.internal.estimate;

import static org.dosetrim.internal.math.Backend.MATH;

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
      double[] thresholds,
      List<Integrals> integrals)
      implements Serializable {
    static Plan of(Estimand estimand) {
      Indicator indicator = estimand.trimsHard() ? Indicator.NONE : estimand.indicator();
      Smoothing smoothing = estimand.smoothing();
      double[] doses = estimand.dosesAndReference();
      double[] thresholds =
          indicator.form() == Indicator.Form.NONE
              ? new double[doses.length]
              : estimand.allThresholds();
      return new Plan(
          estimand,
          indicator,
          new DoseKernel(smoothing, doses),
          smoothing.grid().sites(doses),
          thresholds,
          Integrals.of(estimand, indicator, DoseGroup.of(doses, thresholds)));
    }
  }

  private final Plan plan;
  private final Estimand estimand;
  private final Indicator indicator;
  private final Subject subject;
  private final Integrator[] integrators;
  private final OwnDoses own;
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
    own = new OwnDoses(indicator, plan.thresholds());
    scores = new Scores(plan.doses().count());
    kernel = Arithmetic.array(plan.doses().count());
    densities = Arithmetic.array(plan.doses().count());
  }

  void load(Block next) {
    block = next;
    own.load(block, subject);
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
    addOwnDose(row);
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
  }

  private void addOwnDose(int row) {
    int doses = plan.doses().count();
    own.moveTo(row);
    if (own.sharesThreshold()) {
      MATH.addScaled(kernel, doses, own.den(0), scores.den, 0);
      MATH.addScaled(kernel, doses, own.num(0), scores.num, 0);
      MATH.scale(kernel, doses, own.weight(0), scores.weight);
    } else {
      for (int d = 0; d < doses; d++) {
        scores.den[d] += kernel[d] * own.den(d);
        scores.num[d] += kernel[d] * own.num(d);
        scores.weight[d] = kernel[d] * own.weight(d);
      }
    }
    for (int d = 0; estimand.estimatedThreshold() && d < doses; d++) {
      scores.denSlope[d] = kernel[d] * own.denSlope(d);
      scores.numSlope[d] = kernel[d] * own.numSlope(d);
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
