package org.dosetrim.internal.spline;

import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.math.Matrices;

/**
 * The variance of one effective subject, as a smooth function of a level's normal score: the
 * exponential of a quadratic, fitted to rough estimates by a lightly penalised gamma likelihood.
 * Weighting levels by their own rough variances would favour those that happen to look quiet.
 */
final class NoiseModel {
  /** The precision of the two terms that let the variance change, in units of one subject's. */
  private static final double PENALTY = 20;

  private static final int MAX_STEPS = 200;

  private final double scale;
  private final double[] coefficients = new double[3];

  /** A positive estimate at some score, and how many subjects' worth it has. */
  record Rough(double score, double variance, double subjects) {}

  NoiseModel(List<Rough> estimates) {
    scale =
        estimates.stream().mapToDouble(each -> each.subjects * each.variance).sum()
            / estimates.stream().mapToDouble(Rough::subjects).sum();
    for (int round = 0; round < MAX_STEPS; round++) {
      double[] step = newtonStep(estimates);
      double length = Math.sqrt(Matrices.dot(step, step));
      // Far from the answer, a full step in a logarithm overshoots.
      Arrays.setAll(coefficients, k -> coefficients[k] + step[k] / Math.max(1, 2 * length));
      if (length < 1e-11) {
        break;
      }
    }
  }

  private double[] newtonStep(List<Rough> estimates) {
    double[][] information = Matrices.matrix(3, 3, (k, l) -> k == l && k > 0 ? PENALTY : 0);
    double[] gradient = Matrices.vector(3, k -> -information[k][k] * coefficients[k]);
    for (Rough rough : estimates) {
      double[] terms = terms(rough.score);
      double ratio = rough.variance / at(rough.score);
      for (int k = 0; k < terms.length; k++) {
        gradient[k] += rough.subjects * (ratio - 1) * terms[k];
        for (int l = 0; l < terms.length; l++) {
          information[k][l] += rough.subjects * ratio * terms[k] * terms[l];
        }
      }
    }
    return Matrices.solve(information, gradient);
  }

  private static double[] terms(double score) {
    return new double[] {1, score, score * score - 1};
  }

  double typical() {
    return scale;
  }

  double at(double score) {
    return scale * Math.exp(Matrices.dot(terms(score), coefficients));
  }
}
