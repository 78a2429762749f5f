package org.dosetrim.internal.diagnostics;

import java.io.Serializable;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;

/** The weighted mean and standard deviation of each covariate. A constant one has 1 for its sd. */
record CovariateSpread(double[] means, double[] sds) implements Serializable {
  static CovariateSpread of(PreparedData data) {
    int covariates = data.layout.covariates().size();
    if (covariates == 0) {
      throw new InputException(
          "These nuisances have no `covariates`. Give some to `nuisances` or to `cross_fit`.");
    }
    Pass.Summarise<MeanVariance[]> summarise =
        blocks -> {
          MeanVariance[] spread =
              Stream.generate(MeanVariance::new).limit(covariates).toArray(MeanVariance[]::new);
          blocks.forEachRow(
              (block, row) -> {
                for (int column = 0; column < covariates; column++) {
                  spread[column].add(block.covariates[column][row], block.weight(row));
                }
              });
          return spread;
        };
    MeanVariance[] spread =
        data.runner.run(
            new Pass<>(
                "reading the covariates",
                Set.of(Part.COVARIATES, Part.WEIGHTS),
                summarise,
                Pass.each(MeanVariance::merge)));
    return new CovariateSpread(
        Stream.of(spread).mapToDouble(MeanVariance::mean).toArray(),
        Stream.of(spread).mapToDouble(each -> each.sd() > 0 ? each.sd() : 1).toArray());
  }

  /** A subject's value less the mean, in standard deviations. */
  double standardised(Block block, int row, int column) {
    return (block.covariates[column][row] - means[column]) / sds[column];
  }

  double restored(double standardised, int column) {
    return means[column] + sds[column] * standardised;
  }
}
