package org.dosetrim.internal.spline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dosetrim.internal.levels.DoseCells.Cell;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.spline.SharpFeature.Jump;
import org.dosetrim.internal.spline.SharpFeature.Kink;

/**
 * How likely a table is to have each step, heap or kink beside its smooth curve, and how large that
 * would be. It has one at most. A test alone would miss those that are large enough to bias an
 * estimate but too small to be sure of, so every interval takes in their expected square.
 */
final class SharpFeatures {
  /** The prior probability of each kind, which its places share. */
  private static final double STEP = 0.25;

  private static final double HEAP = 0.05;
  private static final double KINK = 0.3;

  /** The prior standard deviation of a size, in those of one subject's noise. */
  private static final double JUMP_SIZE = 0.7;

  private static final double KINK_SIZE = 2;

  /** The probability of a jump at which it is named. */
  private static final double LIKELY = 0.7;

  /** One wild outcome can seem a jump to the working variances, but not to its own. */
  private static final double LEAST_STANDARD_ERRORS = 2.5;

  private record Prior(SharpFeature feature, double probability, double size) {}

  /** The mean square of its size counts as zero where it is absent. */
  record Weighed(SharpFeature feature, double probability, double meanSquare) {}

  private final LevelTable table;
  private final List<Weighed> all;

  SharpFeatures(LevelTable table, Axis axis, Levels levels, BandwidthPosterior bandwidths) {
    this.table = table;
    all = table.spline == null ? List.of() : weigh(priors(axis, levels), bandwidths);
  }

  private List<Prior> priors(Axis axis, Levels levels) {
    int[] fitted = table.fitted;
    double jump = JUMP_SIZE * table.noise();
    List<Prior> priors = new ArrayList<>();
    for (int i = 1; i < fitted.length; i++) {
      Cell level = levels.get(fitted[i]);
      double between = (levels.get(fitted[i - 1]).high() + level.low()) / 2;
      Jump step = new Jump(axis.at(between), Double.POSITIVE_INFINITY, between);
      priors.add(new Prior(step, STEP / (fitted.length - 1), jump));
      // At either end a kink is no bend, and a heap is a step.
      if (i < fitted.length - 1) {
        double x = axis.node(fitted[i]);
        priors.add(new Prior(new Kink(x), KINK / (fitted.length - 2), KINK_SIZE * table.noise()));
        if (level.low() == level.high()) {
          priors.add(new Prior(new Jump(x, x, level.mean()), HEAP * level.share(), jump));
        }
      }
    }
    return priors;
  }

  private List<Weighed> weigh(List<Prior> priors, BandwidthPosterior bandwidths) {
    SmoothingSpline spline = table.spline;
    double[] entries = spline.contrasts(table.ofFitted(table.entries));
    double[] ofBandwidths = bandwidths.logProbabilities();
    double[][] logs = new double[priors.size()][ofBandwidths.length];
    double[][] squares = new double[priors.size()][ofBandwidths.length];
    for (int f = 0; f < logs.length; f++) {
      Prior prior = priors.get(f);
      double[] shape = spline.contrasts(spline.atEntries(prior.feature));
      for (int k = 0; k < ofBandwidths.length; k++) {
        double[] weighted = spline.weighted(shape, spline.tau(BandwidthPosterior.GRID[k]));
        double precision = Matrices.dot(weighted, shape) + 1 / (prior.size * prior.size);
        double mean = Matrices.dot(weighted, entries) / precision;
        double bayesFactor =
            (mean * mean * precision - Math.log(precision)) / 2 - Math.log(prior.size);
        logs[f][k] = Math.log(prior.probability) + ofBandwidths[k] + bayesFactor;
        squares[f][k] = mean * mean + 1 / precision;
      }
    }
    double none = Math.log1p(-priors.stream().mapToDouble(Prior::probability).sum());
    double total =
        Matrices.logOfSum(
            DoubleStream.concat(
                    DoubleStream.of(none), Stream.of(logs).flatMapToDouble(Arrays::stream))
                .toArray());
    List<Weighed> weighed = new ArrayList<>();
    for (int f = 0; f < logs.length; f++) {
      double[] joint = Arrays.stream(logs[f]).map(log -> Math.exp(log - total)).toArray();
      weighed.add(
          new Weighed(
              priors.get(f).feature, Arrays.stream(joint).sum(), Matrices.dot(joint, squares[f])));
    }
    return weighed;
  }

  List<Weighed> all() {
    return all;
  }

  /** The likeliest jump, where the table clearly has one. */
  Optional<Jump> clearJump(double bandwidth) {
    List<Weighed> jumps = all.stream().filter(each -> each.feature instanceof Jump).toList();
    if (jumps.stream().mapToDouble(Weighed::probability).sum() < LIKELY) {
      return Optional.empty();
    }
    Jump jump =
        (Jump) Collections.max(jumps, Comparator.comparingDouble(Weighed::probability)).feature;
    SmoothingSpline spline = table.spline;
    double[] shape = spline.contrasts(spline.atEntries(jump));
    double[] ofSize =
        table.onLevels(spline.onEntries(spline.weighted(shape, spline.tau(bandwidth))));
    boolean clear =
        Math.abs(Matrices.dot(ofSize, table.entries))
            > LEAST_STANDARD_ERRORS * Math.sqrt(table.variance(ofSize));
    return clear ? Optional.of(jump) : Optional.empty();
  }
}
