package org.dosetrim.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Limits;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.Quantiles;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.data.Survey;

/** Estimates, for each fold, the density of the other folds' standardised residuals. */
final class ResidualShapes {
  private static final Set<Part> PARTS =
      Set.of(Part.TREATMENT, Part.DENSITY_MEAN, Part.DENSITY_SD, Part.WEIGHTS, Part.FOLD);

  /** Residuals more than this many bandwidths from the median are left to the Cauchy part. */
  private static final int FARTHEST = 300;

  private record Residuals() implements Quantiles.Series {
    @Override
    public Set<Part> parts() {
      return PARTS;
    }

    @Override
    public int count() {
      return 1;
    }

    @Override
    public Quantiles.Reader reader() {
      return (block, row, values) -> {
        values[0] = residual(block, row);
        return block.weight(row);
      };
    }
  }

  /** Each fold's weight, shared linearly between the lattice's points. */
  private record Binning(KernelShape.Lattice lattice) implements Pass<TreeMap<Long, double[]>> {
    @Override
    public String activity() {
      return "estimating the density's shape";
    }

    @Override
    public Set<Part> parts() {
      return PARTS;
    }

    @Override
    public TreeMap<Long, double[]> summarise(Blocks blocks) {
      TreeMap<Long, double[]> folds = new TreeMap<>();
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int row = 0; row < block.rows && folds.size() <= Limits.KERNEL_FOLDS; row++) {
          double[] bins =
              folds.computeIfAbsent(block.fold(row), fold -> new double[lattice.size()]);
          double steps = (residual(block, row) - lattice.start()) / lattice.step();
          if (steps >= KernelShape.REACH - 1 && steps <= lattice.size() - KernelShape.REACH) {
            int j = (int) steps;
            bins[j] += block.weight(row) * (j + 1 - steps);
            bins[j + 1] += block.weight(row) * (steps - j);
          }
        }
      }
      return folds;
    }

    @Override
    public TreeMap<Long, double[]> merge(
        TreeMap<Long, double[]> left, TreeMap<Long, double[]> right) {
      if (left.size() <= Limits.KERNEL_FOLDS) {
        right.forEach((fold, bins) -> left.merge(fold, bins, Pass::add));
      }
      return left;
    }
  }

  private ResidualShapes() {}

  static Map<Long, Shape> estimate(Runner runner, Survey survey) {
    KernelShape.Lattice lattice = lattice(runner, survey);
    Map<Long, double[]> folds = runner.run(new Binning(lattice));
    if (folds.size() > Limits.KERNEL_FOLDS) {
      throw new InputException(
          "`fold` has more than "
              + Limits.KERNEL_FOLDS
              + " folds, the limit for `density_shape` 'kernel'. Use fewer, or the shape 'normal'.");
    }
    double[] all = new double[lattice.size()];
    folds.values().forEach(bins -> Pass.add(all, bins));
    Map<Long, Shape> shapes = new HashMap<>();
    folds.forEach(
        (fold, own) -> {
          double[] others = new double[all.length];
          Arrays.setAll(others, j -> Math.max(0, all[j] - own[j]));
          double[] bins = Arrays.stream(others).sum() > 0 ? others : all;
          double total = Arrays.stream(bins).sum();
          shapes.put(
              fold,
              new KernelShape(
                  lattice,
                  Arrays.stream(bins).map(bin -> bin / total).toArray(),
                  1.0 / (survey.doses.count() + 1)));
        });
    return shapes;
  }

  /** Silverman's bandwidth, from a scale that neither outliers nor two modes inflate. */
  private static KernelShape.Lattice lattice(Runner runner, Survey survey) {
    double[] quantiles =
        Quantiles.find(
            runner,
            new Residuals(),
            DoubleStream.of(0, 0.05, 0.25, 0.5, 0.75, 0.95, 1)
                .mapToObj(
                    share ->
                        new Quantiles.Target(
                            0,
                            share * survey.doses.totalWeight(),
                            -Double.MAX_VALUE,
                            Double.MAX_VALUE))
                .toList());
    double median = quantiles[3];
    double scale =
        DoubleStream.of((quantiles[4] - quantiles[2]) / 1.349, (quantiles[5] - quantiles[1]) / 3.29)
            .filter(spread -> spread > 1e-8)
            .min()
            .orElse(1);
    double bandwidth = 0.9 * scale * Math.pow((double) survey.doses.count(), -0.2);
    double step = bandwidth / KernelShape.STEPS_PER_BANDWIDTH;
    int below =
        KernelShape.REACH
            + (int) (Math.min(median - quantiles[0], FARTHEST * bandwidth) / step + 1.5);
    int above =
        KernelShape.REACH
            + (int) (Math.min(quantiles[6] - median, FARTHEST * bandwidth) / step + 1.5);
    return new KernelShape.Lattice(median - below * step, step, below + above + 1, median, scale);
  }

  private static double residual(Block block, int row) {
    return (block.get(Part.TREATMENT)[row] - block.get(Part.DENSITY_MEAN)[row])
        / block.get(Part.DENSITY_SD)[row];
  }
}
