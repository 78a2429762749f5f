package org.dosetrim.internal.levels;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * The log likelihood of some {@link LevelProbabilities}, with its gradient and information.
 * Newton's method takes one pass for each step.
 */
final class ProbabilityFit implements Serializable {
  /**
   * Holds beta near 1 where all subjects have nearly the same density, which says nothing of it.
   */
  private static final double BETA_PRECISION = 1;

  /** Fixes the alphas' common origin, and that of levels that share no subjects with the rest. */
  private static final double ALPHA_PRECISION = 1e-4;

  /** Twice the gain in log likelihood that the last step promises. */
  private static final double CONVERGED = 1e-10;

  private static final int MAX_PASSES = 100;
  private static final int ROWS_PER_STEP = 32;

  private final int count;
  private final int stride;

  /** Weighted sums of P_j, of P_j c_j and of P_j P_k, where c_j is l_j less its mean under P. */
  private final double[] expected;

  private final double[] withShape;
  private final double[] products;
  private final double[] observed;
  private final MeanVariance distances = new MeanVariance();
  private double ownShape;
  private double shapeVariance;
  private double logLikelihood;

  private ProbabilityFit(int count) {
    this.count = count;
    stride = Arithmetic.padded(count);
    expected = new double[count];
    withShape = new double[count];
    observed = new double[count];
    products = new double[stride * stride];
  }

  static LevelProbabilities maximise(PreparedData data) {
    Levels levels = Levels.of(data);
    int count = levels.onAxis();
    double[] prior =
        Arrays.copyOf(Arrays.stream(levels.shares()).map(Math::log).toArray(), count + 1);
    // At beta = 0 these alphas are the answer, so the first step cannot overflow.
    double[] accepted = prior.clone();
    prior[count] = 1;
    LevelProbabilities start =
        new LevelProbabilities(
            levels, LevelShapes.of(data, levels), data.layout.grid().size(), accepted, Double.NaN);
    double[] step = new double[count + 1];
    double spread = Double.NaN;
    double best = Double.NEGATIVE_INFINITY;
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      double[] tried = Pass.add(accepted.clone(), step);
      ProbabilityFit fit = data.runner.run(pass(start.with(tried, spread), data.model.design()));
      double value = fit.penalised(tried, prior);
      if (!(value >= best - 1e-10 * Math.abs(best))) {
        step = Arrays.stream(step).map(each -> each / 2).toArray();
        continue;
      }
      best = value;
      accepted = tried;
      spread = Math.sqrt(fit.distances.mean());
      double[] gradient = fit.gradient(tried, prior);
      step = Matrices.solve(fit.information(), gradient);
      if (Matrices.dot(step, gradient) < CONVERGED) {
        return start.with(Pass.add(accepted, step), spread);
      }
    }
    return start.with(accepted, spread);
  }

  private static Pass<ProbabilityFit> pass(LevelProbabilities model, SamplingDesign design) {
    return new Pass<>(
        "fitting the levels' probabilities",
        Set.of(Part.TREATMENT, Part.WEIGHTS, Part.DENSITY, Part.DENSITY_MEAN, Part.DENSITY_SD),
        blocks -> summarise(blocks, model, design),
        ProbabilityFit::merge);
  }

  private static ProbabilityFit summarise(
      Blocks blocks, LevelProbabilities model, SamplingDesign design) {
    ProbabilityFit fit = new ProbabilityFit(model.levels().onAxis());
    double[] shape = Arithmetic.array(fit.count);
    double[] probabilities = shape.clone();
    double[] nodes = model.levels().nodes();
    double[] gathered = new double[ROWS_PER_STEP * fit.stride];
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int first = 0; first < block.rows; first += ROWS_PER_STEP) {
        int rows = Math.min(ROWS_PER_STEP, block.rows - first);
        Arrays.fill(gathered, 0);
        for (int row = first; row < first + rows; row++) {
          int own = model.levels().of(block.get(Part.TREATMENT)[row]);
          double weight = block.weight(row) / design.meanWeight();
          if (own < fit.count && weight > 0) {
            model.read(block, row, shape, probabilities);
            fit.add(own, weight, shape, probabilities);
            double distance = nodes[own] - Matrices.dot(nodes, probabilities);
            fit.distances.add(distance * distance, weight);
            MATH.addScaled(
                probabilities, fit.count, Math.sqrt(weight), gathered, (row - first) * fit.stride);
          }
        }
        MATH.addOuterProducts(gathered, rows, fit.stride, fit.products);
      }
    }
    return fit;
  }

  private void add(int own, double weight, double[] shape, double[] probabilities) {
    double mean = 0;
    for (int j = 0; j < count; j++) {
      mean += probabilities[j] * shape[j];
    }
    double variance = 0;
    for (int j = 0; j < count; j++) {
      double term = weight * probabilities[j] * (shape[j] - mean);
      expected[j] += weight * probabilities[j];
      withShape[j] += term;
      variance += term * (shape[j] - mean);
    }
    shapeVariance += variance;
    observed[own] += weight;
    ownShape += weight * (shape[own] - mean);
    logLikelihood += weight * Math.log(Math.max(probabilities[own], Double.MIN_NORMAL));
  }

  private ProbabilityFit merge(ProbabilityFit other) {
    Pass.add(expected, other.expected);
    Pass.add(withShape, other.withShape);
    Pass.add(products, other.products);
    Pass.add(observed, other.observed);
    distances.merge(other.distances);
    ownShape += other.ownShape;
    shapeVariance += other.shapeVariance;
    logLikelihood += other.logLikelihood;
    return this;
  }

  private double precision(int parameter) {
    return parameter < count ? ALPHA_PRECISION : BETA_PRECISION;
  }

  private double penalised(double[] at, double[] prior) {
    return logLikelihood
        - IntStream.rangeClosed(0, count)
            .mapToDouble(j -> precision(j) * Math.pow(at[j] - prior[j], 2) / 2)
            .sum();
  }

  private double[] gradient(double[] at, double[] prior) {
    return Matrices.vector(
        count + 1,
        j ->
            (j < count ? observed[j] - expected[j] : ownShape) - precision(j) * (at[j] - prior[j]));
  }

  private double[][] information() {
    double[][] information = new double[count + 1][count + 1];
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        information[j][k] = -products[Math.min(j, k) * stride + Math.max(j, k)];
      }
      information[j][j] += expected[j] + ALPHA_PRECISION;
      information[j][count] = withShape[j];
      information[count][j] = withShape[j];
    }
    information[count][count] = shapeVariance + BETA_PRECISION;
    return information;
  }
}
