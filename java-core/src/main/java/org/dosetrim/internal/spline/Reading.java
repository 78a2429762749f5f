package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.dosetrim.Contrast;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Link;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.spline.SplineScoring.Figures;

/**
 * How a curve, an effect or a slope is estimated at the levels and read off the spline through
 * them.
 */
abstract class Reading {
  final Estimand estimand;
  final Axis axis;

  /** The working doses of the table. */
  final double[] doses;

  /**
   * One row. To first order it is own * f(dose) - other * f(reference) + ofBase * b(dose), where f
   * is the spline through the entries, or its derivative, and b is that through the bases' means.
   */
  record Row(Figures figures, double own, double other, double ofBase) {}

  private Reading(Estimand estimand, Axis axis) {
    this.estimand = estimand;
    this.axis = axis;
    doses = estimand.doses();
  }

  static Reading of(Estimand estimand, Axis axis) {
    return switch (estimand.target()) {
      case TREND -> throw new IllegalStateException("a trend has no spline");
      case CURVE -> new OfCurve(estimand, axis);
      case EFFECT -> new OfEffect(estimand, axis);
      case SLOPE -> new OfSlope(estimand, axis);
    };
  }

  /** The score at each of so many levels, which the window of any reference follows. */
  abstract Score atLevels(int count);

  /** A score whose plug-in parts describe the population of each row. */
  abstract Score ofPopulations();

  /** The spline's weights are those of its {@link #points}. */
  abstract Row row(LevelTable table, Reach reach, Reach values, int dose);

  /** The multiple of the prior covariance of the smoothing error that an interval takes in. */
  abstract double errorFactor(BandwidthPosterior posterior);

  /** None or one. */
  double[] references() {
    return new double[0];
  }

  /** Whether the table adds up each level's effect against the one below, to be differentiated. */
  boolean differentiates() {
    return false;
  }

  /** The doses, and then any reference. */
  final double[] points() {
    return DoubleStream.concat(Arrays.stream(doses), Arrays.stream(references())).toArray();
  }

  final double retained(LevelTable table, int dose) {
    return Math.min(1, axis.interpolate(table.shares, doses[dose]));
  }

  static double read(Reach reach, int point, double[] byLevel) {
    return reach.reached()[point] ? Matrices.dot(reach.weights()[point], byLevel) : Double.NaN;
  }

  private static final class OfCurve extends Reading {
    OfCurve(Estimand estimand, Axis axis) {
      super(estimand, axis);
    }

    @Override
    Score atLevels(int count) {
      return Scores.ofLevels();
    }

    @Override
    Score ofPopulations() {
      return Scores.ofLevels();
    }

    @Override
    Row row(LevelTable table, Reach reach, Reach values, int dose) {
      double mean = read(reach, dose, table.entries) + estimand.model().centre();
      return new Row(
          new Figures(
              mean, retained(table, dose), new double[] {mean}, new double[] {1}, Double.NaN),
          1,
          0,
          0);
    }

    /** The change of population bends a curve where its levels are noisiest, and so hides it. */
    @Override
    double errorFactor(BandwidthPosterior posterior) {
      return posterior.meanOverMedian();
    }
  }

  private static final class OfEffect extends Reading {
    private final Link link;
    private final double censored;
    private final boolean[] atReference;

    OfEffect(Estimand estimand, Axis axis) {
      super(estimand, axis);
      censored = estimand.model().outcome().censoredShare();
      link = new Link(Setting.CONTRAST.in(estimand.settings()));
      atReference = estimand.atReference(axis.unit());
    }

    @Override
    Score atLevels(int count) {
      return Scores.comparingLevels(count, level -> count, link.contrast());
    }

    @Override
    Score ofPopulations() {
      return atLevels(doses.length);
    }

    @Override
    double[] references() {
      return new double[] {estimand.reference()};
    }

    /** The table compares with a window, so its spline at the reference is taken off again. */
    @Override
    Row row(LevelTable table, Reach reach, Reach values, int dose) {
      double ofWindow = read(reach, doses.length, table.entries);
      double base = read(reach, dose, table.baseMeans) + ofWindow + estimand.model().centre();
      double difference = atReference[dose] ? 0 : read(reach, dose, table.entries) - ofWindow;
      double[] means = {base + difference, base};
      boolean plain = link.contrast() == Contrast.DIFFERENCE;
      double estimate = plain ? difference : link.ratio(means[0], means[1]);
      double[] slopes =
          atReference[dose]
              ? new double[2]
              : new double[] {link.slope(means[0]), -link.slope(means[1])};
      double size = plain ? 1 : estimate;
      Figures figures = new Figures(estimate, retained(table, dose), means, slopes, Double.NaN);
      return Double.isFinite(estimate + base)
          ? new Row(figures, size * slopes[0], -size * slopes[1], size * (slopes[0] + slopes[1]))
          : new Row(figures, 0, 0, 0);
    }

    /**
     * The sharp features stand for part of the prior's roughness. Censoring gives the levels a
     * noise with heavy tails, which can hide a bend, so by a third censored an effect takes a
     * curve's factor.
     */
    @Override
    double errorFactor(BandwidthPosterior posterior) {
      return 0.6 + Math.min(1, 3 * censored) * (posterior.meanOverMedian() - 0.6);
    }
  }

  private static final class OfSlope extends Reading {
    OfSlope(Estimand estimand, Axis axis) {
      super(estimand, axis);
    }

    @Override
    Score atLevels(int count) {
      return Scores.comparingLevels(count, level -> Math.max(0, level - 1), Contrast.DIFFERENCE);
    }

    @Override
    Score ofPopulations() {
      return Scores.comparingLevels(doses.length, dose -> dose, Contrast.DIFFERENCE);
    }

    @Override
    boolean differentiates() {
      return true;
    }

    @Override
    Row row(LevelTable table, Reach reach, Reach values, int dose) {
      DoseSpace space = estimand.space();
      double perUnit =
          axis.slope(doses[dose]) / (space.scale() == DoseScale.LOG ? space.user(doses[dose]) : 1);
      Figures figures =
          new Figures(
              perUnit * read(reach, dose, table.entries),
              retained(table, dose),
              new double[0],
              new double[0],
              read(values, dose, table.baseMeans));
      return new Row(figures, perUnit, 0, 0);
    }

    /** The prior's derivative is as rough as a random walk, which few real curves are. */
    @Override
    double errorFactor(BandwidthPosterior posterior) {
      return 0.25;
    }
  }
}
