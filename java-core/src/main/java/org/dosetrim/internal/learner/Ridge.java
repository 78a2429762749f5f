package org.dosetrim.internal.learner;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Penalised linear, logistic and gamma regressions on one basis, which share one Gram matrix. Each
 * minimises the weighted loss plus half the sum of penalty times coefficient squared.
 */
final class Ridge {
  /** Squared residuals are noisy, so they get a firmer penalty. */
  private static final double VARIANCE_PENALTY = 10;

  private static final int BLOCK_ROWS = 1024;
  private static final int MAX_KEPT_VALUES = 1 << 20;

  private record Rows(TermBlock terms, double[] offset, double[] y, double[] weights) {}

  private final Sample sample;
  private final Basis basis;
  private final MeanVariance target;
  private final double[] gram;

  /** The blocks, where they are few enough to keep. */
  private final Rows[] kept;

  /** For least squares: the gradient at the constant fit, which every prior starts from. */
  private double[] atMean;

  /** The target must vary. */
  Ridge(Sample sample, Basis basis, MeanVariance target) {
    this.sample = sample;
    this.basis = basis;
    this.target = target;
    gram = sample.gram(basis);
    kept = new Rows[(sample.rows().length + BLOCK_ROWS - 1) / BLOCK_ROWS];
  }

  /** The coefficients. The search begins at some earlier ones, if any are given. */
  double[] solve(Prior prior, double[] earlier) {
    double[] deviations = basis.deviations(prior);
    double strength = sample.loss() == Loss.VARIANCE ? VARIANCE_PENALTY : 1;
    boolean[] used = new boolean[basis.size];
    double[] penalty = new double[basis.size];
    double[] start = new double[basis.size];
    for (int term = 0; term < basis.size; term++) {
      used[term] = deviations[term] > 0;
      penalty[term] = used[term] ? strength / (deviations[term] * deviations[term]) : 0;
    }
    start[0] = sample.offset() == null ? sample.loss().link(target.mean()) : 0;
    if (prior.lines() == 0 && sample.offset() == null) {
      return start;
    }
    UnaryOperator<double[]> solve = inverseHessian(used, penalty);
    if (sample.loss() == Loss.GAUSSIAN && !(basis.inGram < basis.size && used[basis.inGram])) {
      if (atMean == null) {
        boolean[] every = new boolean[basis.size];
        Arrays.fill(every, true);
        atMean = objective(start, every, new double[basis.size]).gradient();
      }
      TermBlock.addScaled(start, -1, solve.apply(atMean));
      return start;
    }
    for (int term = 0; earlier != null && term < basis.size; term++) {
      start[term] = used[term] ? earlier[term] : 0;
    }
    Function<double[], QuasiNewton.Point> function = at -> objective(at, used, penalty);
    return QuasiNewton.minimise(function, function.apply(start), solve);
  }

  /** That of the constant fit. Terms beyond the Gram matrix count as uncorrelated. */
  private UnaryOperator<double[]> inverseHessian(boolean[] used, double[] penalty) {
    double curvature = sample.loss().curvature(target.mean());
    int[] terms = RowSets.where(basis.inGram, term -> used[term]);
    DMatrixRMaj hessian = new DMatrixRMaj(terms.length, terms.length);
    for (int i = 0; i < terms.length; i++) {
      for (int j = 0; j <= i; j++) {
        double entry = curvature * gram[terms[i] * basis.inGram + terms[j]];
        hessian.data[i * terms.length + j] = entry;
        hessian.data[j * terms.length + i] = entry;
      }
      hessian.add(i, i, penalty[terms[i]]);
    }
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(terms.length);
    if (!solver.setA(hessian)) {
      throw new IllegalStateException("a penalised Gram matrix is not positive definite");
    }
    return gradient -> {
      DMatrixRMaj solved = new DMatrixRMaj(terms.length, 1);
      solver.solve(DMatrixRMaj.wrap(terms.length, 1, RowSets.pick(gradient, terms)), solved);
      double[] step = new double[basis.size];
      for (int i = 0; i < terms.length; i++) {
        step[terms[i]] = solved.data[i];
      }
      for (int term = basis.inGram; term < basis.size && used[term]; term++) {
        step[term] = gradient[term] / (curvature * target.totalWeight() + penalty[term]);
      }
      return step;
    };
  }

  private QuasiNewton.Point objective(double[] coefficients, boolean[] used, double[] penalty) {
    Surface surface = Surface.of(basis, coefficients);
    Surface sums = Surface.emptyGradient(basis, basis.curves.length > 0 && used[basis.firstWave]);
    double[] bends = new double[Math.min(BLOCK_ROWS, sample.rows().length)];
    double value = 0;
    for (int block = 0; block < kept.length; block++) {
      sample.checkRunning();
      Rows rows = block(block);
      double[] eta = rows.terms().evaluate(surface);
      TermBlock.addScaled(eta, 1, rows.offset());
      double[] slopes = new double[eta.length];
      value += sample.loss().evaluate(eta, rows.y(), rows.weights(), slopes, bends);
      rows.terms().addGradient(slopes, used, sums);
    }
    double[] gradient = sums.asGradient(basis);
    for (int term = 0; term < basis.size; term++) {
      gradient[term] += penalty[term] * coefficients[term];
      value += penalty[term] * coefficients[term] * coefficients[term] / 2;
    }
    return new QuasiNewton.Point(coefficients, value, gradient);
  }

  private Rows block(int block) {
    if (kept[block] != null) {
      return kept[block];
    }
    int[] which = sample.rows();
    int from = block * BLOCK_ROWS;
    int count = Math.min(BLOCK_ROWS, which.length - from);
    Rows rows =
        new Rows(
            TermBlock.of(basis, sample.z(), which, from, count),
            sample.offset(which, from, count),
            TermBlock.gather(sample.y(), which, from, count),
            TermBlock.gather(sample.weights(), which, from, count));
    // Least squares reads the rows only once.
    boolean reread = sample.loss() != Loss.GAUSSIAN || basis.inGram < basis.size;
    long values = (long) from * (basis.lines.length + 3 * basis.selected);
    kept[block] = reread && values <= MAX_KEPT_VALUES ? rows : null;
    return rows;
  }
}
