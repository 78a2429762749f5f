package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * A structure whose lines, terms' sizes and whole network have been fitted together, by Levenberg
 * and Marquardt's method. The parameters are in that order.
 */
final class JointFit {
  private static final int BLOCK_ROWS = 256;

  /** The Hessian only steers, so it reads some rows: this many, and more for each parameter. */
  private static final int HESSIAN_ROWS = 1500;

  private static final int HESSIAN_ROWS_EACH = 12;

  /** A weight's prior has this scale and a heavy tail, so that most are small and a few steep. */
  private static final double WEIGHT_SCALE = 0.3;

  private static final double INTERCEPT_SCALE = 2;

  /** The prior variance of a slope or of a term's size. That of a unit's height is 1. */
  private static final double SLOPE_VARIANCE = 9;

  /**
   * What a parameter costs in {@link #score}. The search's choices make it more than Akaike's 2.
   */
  private static final double COST = 2.5;

  /** A step is small if it gains under this share of a negligible chi-square. */
  private static final double TOLERANCE = 1.0 / 12;

  private final SearchRows rows;
  private final Structure start;
  private final int linear;
  private final int width;
  private final double[][] inputs;
  private double[] parameters;
  private Residuals residuals;
  private double[] hessian;
  private Structure structure;
  private double freedom = Double.NaN;

  private JointFit(SearchRows rows, Structure start) {
    this.rows = rows;
    this.start = start;
    linear = start.coefficients().length + start.terms().size();
    inputs = start.network().inputs(rows::column);
    width = Network.WEIGHTS + inputs.length;
    double[][] units = start.network().units();
    parameters = Arrays.copyOf(start.coefficients(), linear + width * units.length);
    Arrays.fill(parameters, start.coefficients().length, linear, 1);
    for (int unit = 0; unit < units.length; unit++) {
      System.arraycopy(units[unit], 0, parameters, linear + width * unit, width);
    }
  }

  /** It takes at most so many steps from the structure that is given. */
  static JointFit of(SearchRows rows, Structure start, int steps) {
    JointFit fit = new JointFit(rows, start);
    fit.descend(steps);
    int first = start.coefficients().length;
    fit.structure =
        new Structure(
            start.lines(),
            Arrays.copyOf(fit.parameters, first),
            IntStream.range(first, fit.linear)
                .mapToObj(k -> start.terms().get(k - first).times(fit.parameters[k]))
                .toList(),
            new Network(start.network().inputs(), fit.units(fit.parameters)));
    return fit;
  }

  Structure structure() {
    return structure;
  }

  Residuals residuals() {
    return residuals;
  }

  /** How many parameters the data decide, and not the prior, with those within the terms. */
  double freedom() {
    if (Double.isNaN(freedom)) {
      double[] added = precisions(residuals.noise());
      DMatrixRMaj inverse = new DMatrixRMaj(added.length, added.length);
      LinearSolverDense<DMatrixRMaj> solver = factorised(added);
      if (solver != null) {
        solver.invert(inverse);
      }
      freedom =
          Matrices.sum(Matrices.vector(added.length, k -> 1 - added[k] * inverse.get(k, k)))
              + start.terms().stream().mapToDouble(term -> term.cost() - 1).sum();
    }
    return freedom;
  }

  /** An information criterion. The lower is the better. */
  double score() {
    return residuals.deviance() + COST * freedom();
  }

  private void descend(int steps) {
    List<double[]> columns = new ArrayList<>(List.of(rows.values(Term.ONE)));
    start.lines().forEach(line -> columns.add(line.of(rows::column)));
    start.terms().forEach(term -> columns.add(rows.values(term)));
    List<double[]> present = withSigmoids(columns, parameters);
    residuals = residualsAt(parameters, present);
    boolean bent = !start.network().isEmpty();
    double damping = bent ? 1e-3 : 1e-7;
    // A network can creep through a flat stretch, so one small step does not end its fit.
    for (int step = 0, small = 0; step < steps && small < (bent ? 2 : 1); step++) {
      rows.sample.checkRunning();
      double noise = residuals.noise();
      double[] gradient = gradient(present);
      hessian = step == 0 || bent || !residuals.isGaussian() ? hessian(present) : hessian;
      double before = residuals.loss / noise + penalty(parameters);
      double fall = 0;
      for (; !(fall > 0) && damping < 100; damping *= 4) {
        double[] next = stepped(gradient, noise, damping);
        List<double[]> theirs = withSigmoids(columns, next);
        Residuals after = residualsAt(next, theirs);
        fall = before - after.loss / noise - penalty(next);
        if (fall > 0) {
          parameters = next;
          present = theirs;
          residuals = after;
          damping /= 20;
        } else if (fall > -1e-6) {
          return;
        }
      }
      small = 2 * fall > TOLERANCE * rows.negligible() ? 0 : small + 1;
    }
  }

  private double[][] units(double[] at) {
    return IntStream.range(0, (at.length - linear) / width)
        .mapToObj(
            unit -> Arrays.copyOfRange(at, linear + width * unit, linear + width * (unit + 1)))
        .toArray(double[][]::new);
  }

  private List<double[]> withSigmoids(List<double[]> columns, double[] at) {
    List<double[]> all = new ArrayList<>(columns);
    for (double[] unit : units(at)) {
      all.add(Network.sigmoid(Network.combined(unit, inputs, rows.count), 0));
    }
    return all;
  }

  /** The parameter that multiplies one of the columns. */
  private int multiplier(int column) {
    return column < linear ? column : linear + width * (column - linear);
  }

  private Residuals residualsAt(double[] at, List<double[]> columns) {
    double[] eta = new double[rows.count];
    for (int column = 0; column < columns.size(); column++) {
      TermBlock.addScaled(eta, at[multiplier(column)], columns.get(column));
    }
    return new Residuals(rows.target, eta);
  }

  /** Whether a parameter lies within a sigmoid. */
  private boolean isInner(int k) {
    return k >= linear && (k - linear) % width > 0;
  }

  /** The prior precision of a parameter, near its present value. */
  private double precision(double[] at, int k) {
    if (!isInner(k)) {
      return k == 0 ? 1e-6 : k < linear ? 1 / SLOPE_VARIANCE : 1;
    }
    double scale = (k - linear) % width == 1 ? INTERCEPT_SCALE : WEIGHT_SCALE;
    return 1 / (scale * scale + at[k] * at[k]);
  }

  private double[] precisions(double noise) {
    return Matrices.vector(parameters.length, k -> noise * precision(parameters, k));
  }

  private double penalty(double[] at) {
    double sum = 0;
    for (int k = 0; k < at.length; k++) {
      sum += isInner(k) ? -Math.log(precision(at, k)) : precision(at, k) * at[k] * at[k];
    }
    return sum / 2;
  }

  /** A steep unit is damped less, since its weights have further to go. */
  private double[] stepped(double[] gradient, double noise, double damping) {
    int size = parameters.length;
    double[] added = precisions(noise);
    double[] pull = Matrices.vector(size, k -> gradient[k] + added[k] * parameters[k]);
    double[] steepness =
        Arrays.stream(units(parameters))
            .mapToDouble(unit -> 1 + Matrices.dot(unit, unit) - unit[0] * unit[0])
            .toArray();
    double weight = residuals.weight();
    for (int k = 0; k < size; k++) {
      added[k] += damping * weight / (isInner(k) ? steepness[(k - linear) / width] : 1);
    }
    LinearSolverDense<DMatrixRMaj> solver = factorised(added);
    DMatrixRMaj step = new DMatrixRMaj(size, 1);
    if (solver != null) {
      solver.solve(DMatrixRMaj.wrap(size, 1, pull), step);
    }
    return Matrices.vector(size, k -> parameters[k] - step.data[k]);
  }

  /** The Hessian plus a diagonal, or null where rounding leaves that singular. */
  private LinearSolverDense<DMatrixRMaj> factorised(double[] added) {
    int size = added.length;
    DMatrixRMaj matrix = DMatrixRMaj.wrap(size, size, hessian.clone());
    for (int k = 0; k < size; k++) {
      matrix.add(k, k, added[k]);
    }
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(size);
    return solver.setA(matrix) ? solver : null;
  }

  private double[] gradient(List<double[]> columns) {
    double[] gradient = new double[parameters.length];
    for (int column = 0; column < columns.size(); column++) {
      int first = multiplier(column);
      gradient[first] = Matrices.dot(residuals.slopes, columns.get(column));
      if (column >= linear) {
        double[] inner =
            Network.derivative(columns.get(column), parameters[first], residuals.slopes);
        gradient[first + 1] = Matrices.sum(inner);
        for (int input = 0; input < inputs.length; input++) {
          gradient[first + Network.WEIGHTS + input] = Matrices.dot(inner, inputs[input]);
        }
      }
    }
    return gradient;
  }

  private double[] hessian(List<double[]> columns) {
    int size = parameters.length;
    int[] drawn =
        RowSets.atMost(RowSets.all(rows.count), HESSIAN_ROWS + HESSIAN_ROWS_EACH * size, 0);
    double[] sums = new double[size * size];
    for (int from = 0; from < drawn.length; from += BLOCK_ROWS) {
      int[] block = Arrays.copyOfRange(drawn, from, Math.min(drawn.length, from + BLOCK_ROWS));
      double[] roots = RowSets.pick(residuals.bends, block);
      for (int i = 0; i < roots.length; i++) {
        roots[i] = Math.sqrt(roots[i] * rows.count / drawn.length);
      }
      double[][] ofInputs = RowSets.pick(Arrays.asList(inputs), block);
      List<double[]> jacobian = new ArrayList<>();
      for (int column = 0; column < columns.size(); column++) {
        double[] values = RowSets.pick(columns.get(column), block);
        jacobian.add(Matrices.product(roots, values));
        if (column >= linear) {
          double[] inner = Network.derivative(values, parameters[multiplier(column)], roots);
          jacobian.add(inner);
          Arrays.stream(ofInputs).forEach(input -> jacobian.add(Matrices.product(inner, input)));
        }
      }
      Gram.addLower(jacobian.toArray(double[][]::new), sums);
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        sums[j * size + i] = sums[i * size + j];
      }
    }
    return sums;
  }
}
