package org.dosetrim.internal.passes;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * Exact quantiles in bounded memory. Each pass bins the values that could still be the answer and
 * keeps one bin, until that bin holds a single value. Three to six passes are usual.
 */
public final class Quantiles {
  private static final int BINS = 1024;

  /** Several series of values, with one value of each for every row. */
  public record Series(Set<Part> parts, int count, Readers readers) implements Serializable {}

  /** Makes a reader for each thread. */
  public interface Readers extends Serializable {
    Reader next();
  }

  /** Reads one row. */
  public interface Reader {
    /** Puts the row's value in each series into {@code values}, and returns the row's weight. */
    double read(Block block, int row, double[] values);
  }

  /**
   * Asks for the smallest value of a series at which the cumulative weight reaches {@code weight}.
   * Every value is known to lie from {@code low} to {@code high}.
   */
  public record Target(int series, double weight, double low, double high) implements Serializable {
    /** Values of many magnitudes are binned by their bits, which grow as their logarithm. */
    private int bin(double value) {
      boolean byBits = (low >= 0 && high > BINS * low) || !Double.isFinite(high - low);
      double share =
          byBits
              ? (rank(value) - rank(low)) / (rank(high) - rank(low))
              : (value - low) / (high - low);
      return Math.min(BINS - 1, (int) (share * BINS));
    }

    private static double rank(double value) {
      return Math.copySign((double) Double.doubleToRawLongBits(Math.abs(value)), value);
    }
  }

  /** For each target and bin: the weight, then the least and the greatest value. */
  private record Binning(Series series, Target[] targets) implements Serializable {
    Pass<double[]> pass() {
      return new Pass<>("finding quantiles", series.parts(), this::summarise, Binning::merge)
          .sized(3L * BINS * targets.length, 0);
    }

    private double[] summarise(Blocks blocks) {
      double[] bins = new double[3 * BINS * targets.length];
      double[] values = Arithmetic.array(series.count());
      Reader reader = series.readers().next();
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int row = 0; row < block.rows; row++) {
          double weight = reader.read(block, row, values);
          for (int k = 0; k < targets.length; k++) {
            Target target = targets[k];
            double value = values[target.series()];
            if (value >= target.low() && value <= target.high()) {
              add(bins, 3 * (k * BINS + target.bin(value)), weight, value, value);
            }
          }
        }
      }
      return bins;
    }

    private static void add(double[] bins, int at, double weight, double least, double greatest) {
      if (weight > 0) {
        boolean empty = bins[at] == 0;
        bins[at] += weight;
        bins[at + 1] = empty || least < bins[at + 1] ? least : bins[at + 1];
        bins[at + 2] = empty || greatest > bins[at + 2] ? greatest : bins[at + 2];
      }
    }

    private static double[] merge(double[] left, double[] right) {
      for (int at = 0; at < left.length; at += 3) {
        add(left, at, right[at], right[at + 1], right[at + 2]);
      }
      return left;
    }
  }

  private Quantiles() {}

  public static double[] find(Runner runner, Series series, List<Target> wanted) {
    Target[] targets = wanted.toArray(Target[]::new);
    // A sum of weights that should equal its target may fall short by a rounding error.
    double[] slack = wanted.stream().mapToDouble(target -> 1e-12 * target.weight()).toArray();
    while (Arrays.stream(targets).anyMatch(target -> target.low() < target.high())) {
      double[] bins = runner.run(new Binning(series, targets.clone()).pass());
      Arrays.setAll(targets, k -> narrow(targets[k], slack[k], bins, 3 * BINS * k));
    }
    return Arrays.stream(targets).mapToDouble(Target::low).toArray();
  }

  private static Target narrow(Target target, double slack, double[] bins, int offset) {
    Target narrowed = new Target(target.series(), 0, Double.NaN, Double.NaN);
    double remaining = target.weight();
    for (int at = offset; at < offset + 3 * BINS; at += 3) {
      if (bins[at] > 0) {
        narrowed = new Target(target.series(), remaining, bins[at + 1], bins[at + 2]);
        remaining -= bins[at];
        if (remaining <= slack) {
          break;
        }
      }
    }
    return narrowed;
  }
}
