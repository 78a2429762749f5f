package org.dosetrim.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.doses.DoseScores;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Quantiles;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** Estimates, for each fold, the density of the other folds' standardised residuals. */
// A pass's summary must be serialisable, which a Map need not be.
@SuppressWarnings("NonApiType")
final class ResidualDensities {
  private static final Set<Part> PARTS =
      Set.of(Part.TREATMENT, Part.DENSITY_MEAN, Part.DENSITY_SD, Part.WEIGHTS, Part.FOLD);

  /** Residuals more than this many bandwidths from the median are left to the Cauchy part. */
  private static final int FARTHEST = 300;

  private ResidualDensities() {}

  /** Each fold's weight, shared linearly between the lattice's points. */
  private static TreeMap<Long, double[]> bin(
      Blocks blocks, KernelResidualDensity.Lattice lattice, DoseScores scores) {
    TreeMap<Long, double[]> folds = new TreeMap<>();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int row = 0; row < block.rows && folds.size() <= Limits.KERNEL_FOLDS; row++) {
        double[] bins = folds.computeIfAbsent(block.fold(row), fold -> new double[lattice.size()]);
        double steps = (residual(block, row, scores) - lattice.start()) / lattice.step();
        if (steps >= KernelResidualDensity.REACH - 1
            && steps <= lattice.size() - KernelResidualDensity.REACH) {
          int j = (int) steps;
          bins[j] += block.weight(row) * (j + 1 - steps);
          bins[j + 1] += block.weight(row) * (steps - j);
        }
      }
    }
    return folds;
  }

  private static TreeMap<Long, double[]> merge(
      TreeMap<Long, double[]> left, TreeMap<Long, double[]> right) {
    if (left.size() <= Limits.KERNEL_FOLDS) {
      right.forEach((fold, bins) -> left.merge(fold, bins, Pass::add));
    }
    return left;
  }

  static Map<Long, ResidualDensity> estimate(Runner runner, DataSummary summary) {
    KernelResidualDensity.Lattice lattice = lattice(runner, summary);
    DoseScores scores = runner.layout().scores();
    Map<Long, double[]> folds =
        runner.run(
            new Pass<>(
                "estimating the density's shape",
                PARTS,
                blocks -> bin(blocks, lattice, scores),
                ResidualDensities::merge));
    if (folds.size() > Limits.KERNEL_FOLDS) {
      throw Text.error(
          "`fold` has more than %s folds, the limit for `density_shape` 'kernel'. Use fewer, or the shape 'normal'.",
          Limits.KERNEL_FOLDS);
    }
    double[] all = new double[lattice.size()];
    folds.values().forEach(bins -> Pass.add(all, bins));
    Map<Long, ResidualDensity> shapes = new HashMap<>();
    folds.forEach(
        (fold, own) -> {
          double[] others = new double[all.length];
          Arrays.setAll(others, j -> Math.max(0, all[j] - own[j]));
          double[] bins = Arrays.stream(others).sum() > 0 ? others : all;
          double total = Arrays.stream(bins).sum();
          shapes.put(
              fold,
              new KernelResidualDensity(
                  lattice,
                  Arrays.stream(bins).map(bin -> bin / total).toArray(),
                  1.0 / (summary.doses.count() + 1)));
        });
    return shapes;
  }

  /** Silverman's bandwidth, from a scale that neither outliers nor two modes inflate. */
  private static KernelResidualDensity.Lattice lattice(Runner runner, DataSummary summary) {
    DoseScores scores = runner.layout().scores();
    double[] quantiles =
        Quantiles.find(
            runner,
            new Quantiles.Series(
                PARTS,
                1,
                () ->
                    (block, row, values) -> {
                      values[0] = residual(block, row, scores);
                      return block.weight(row);
                    }),
            DoubleStream.of(0, 0.05, 0.25, 0.5, 0.75, 0.95, 1)
                .mapToObj(
                    share ->
                        new Quantiles.Target(
                            0,
                            share * summary.doses.totalWeight(),
                            -Double.MAX_VALUE,
                            Double.MAX_VALUE))
                .toList());
    double median = quantiles[3];
    double scale =
        DoubleStream.of((quantiles[4] - quantiles[2]) / 1.349, (quantiles[5] - quantiles[1]) / 3.29)
            .filter(spread -> spread > 1e-8)
            .min()
            .orElse(1);
    double bandwidth = 0.9 * scale * Math.pow((double) summary.doses.count(), -0.2);
    double step = bandwidth / KernelResidualDensity.STEPS_PER_BANDWIDTH;
    int below =
        KernelResidualDensity.REACH
            + (int) (Math.min(median - quantiles[0], FARTHEST * bandwidth) / step + 1.5);
    int above =
        KernelResidualDensity.REACH
            + (int) (Math.min(quantiles[6] - median, FARTHEST * bandwidth) / step + 1.5);
    return new KernelResidualDensity.Lattice(
        median - below * step, step, below + above + 1, median, scale);
  }

  /** That of {@link DoseSpace#ZERO} is infinite, which leaves it out of every bin and quantile. */
  private static double residual(Block block, int row, DoseScores scores) {
    double dose = block.get(Part.TREATMENT)[row];
    return ((scores == null ? dose : scores.score(dose)) - block.get(Part.DENSITY_MEAN)[row])
        / block.get(Part.DENSITY_SD)[row];
  }
}
