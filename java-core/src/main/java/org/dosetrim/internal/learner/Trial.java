package org.dosetrim.internal.learner;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.passes.Pass;

/**
 * Every member, fitted to some rows and tried on others.
 *
 * @param products the weighted sums of products of the members' errors
 */
record Trial(double[][] products, double weight) {
  private static final int BLOCK_ROWS = 2048;

  static Trial run(Sample kept, int[] held, int[] covariates, List<Prior> priors) {
    MeanVariance target = kept.target();
    if (target.min() == target.max()) {
      return of(
          kept, held, rows -> Matrices.matrix(priors.size(), rows.length, (k, i) -> target.min()));
    }
    SmoothMembers smooth = SmoothMembers.fit(kept, covariates, priors);
    return of(kept, held, rows -> smooth.predict(kept, rows));
  }

  private static Trial of(Sample sample, int[] held, Function<int[], double[][]> predict) {
    Trial total = null;
    for (int from = 0; from < held.length; from += BLOCK_ROWS) {
      int[] rows = Arrays.copyOfRange(held, from, Math.min(held.length, from + BLOCK_ROWS));
      double[] y = TermBlock.gather(sample.y(), rows, 0, rows.length);
      double[] weights = TermBlock.gather(sample.weights(), rows, 0, rows.length);
      double[][] errors = predict.apply(rows);
      Arrays.stream(errors).forEach(each -> TermBlock.addScaled(each, -1, y));
      double[][] products = new double[errors.length][];
      for (int member = 0; member < errors.length; member++) {
        double[] weighted = Matrices.product(weights, errors[member]);
        products[member] = Matrices.vector(errors.length, k -> Matrices.dot(weighted, errors[k]));
      }
      Trial block = new Trial(products, Arrays.stream(weights).sum());
      total = total == null ? block : total.plus(block);
    }
    return total;
  }

  /** It reuses this one's sums. */
  Trial plus(Trial other) {
    return new Trial(Pass.addRows(products, other.products), weight + other.weight);
  }

  double[][] meanProducts() {
    return Matrices.matrix(products.length, products.length, (i, j) -> products[i][j] / weight);
  }
}
