package org.dosetrim.internal.data;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The 0%, 5%, 50%, 95% and 100% quantiles of the doses that have any weight, interpolated as R and
 * NumPy do by default.
 */
public record DoseQuantiles(double min, double low, double median, double high, double max) {
  public static DoseQuantiles find(Runner runner, MeanVariance doses) {
    double[] ranks =
        DoubleStream.of(0.05, 0.5, 0.95).map(share -> 1 + share * (doses.count() - 1)).toArray();
    double[] neighbours =
        atRanks(
            runner,
            doses,
            Arrays.stream(ranks)
                .flatMap(rank -> DoubleStream.of(Math.floor(rank), Math.floor(rank) + 1))
                .toArray());
    IntToDoubleFunction at =
        k -> neighbours[2 * k] + (ranks[k] % 1) * (neighbours[2 * k + 1] - neighbours[2 * k]);
    return new DoseQuantiles(
        doses.min(), at.applyAsDouble(0), at.applyAsDouble(1), at.applyAsDouble(2), doses.max());
  }

  /** The doses at some places in their increasing order, counted from 1. */
  private static double[] atRanks(Runner runner, MeanVariance doses, double[] ranks) {
    Quantiles.Readers readers =
        () ->
            (block, row, values) -> {
              values[0] = block.get(Part.TREATMENT)[row];
              return Math.signum(block.weight(row));
            };
    return Quantiles.find(
        runner,
        new Quantiles.Series(Part.DOSES, 1, readers),
        Arrays.stream(ranks)
            .mapToObj(rank -> new Quantiles.Target(0, rank, doses.min(), doses.max()))
            .toList());
  }
}
