package org.dosetrim.internal.learner;

import static org.dosetrim.internal.learner.Candidate.greatest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.dosetrim.internal.math.Matrices;

/** Fits each kind of {@link Shape} to the bins of one axis, and picks the best supported. */
final class Shapes {
  /** Levels are shrunk by this share of what would predict best, which would leave confounding. */
  private static final double SHRINKAGE = 0.25;

  private static final int MAX_STEPS = 8;
  private static final double CHOICES_OF_KNOTS = Math.log(BrokenLine.KNOTS.length);

  private final BinnedAxis axis;
  private final RunningSums bins;
  private final int count;

  /** Neighbouring places for a step are nearly the same, so they count as fewer choices. */
  private final double choicesOfStep;

  Shapes(BinnedAxis axis, RunningSums bins) {
    this.axis = axis;
    this.bins = bins;
    count = bins.z.length;
    choicesOfStep = 1 + Math.log(count) / 2;
  }

  /**
   * The kind with the most evidence. To enter, a shape takes as few knots as its evidence asks.
   * Once it is in, Akaike's rule gives it more, since too few would leave confounding.
   */
  Candidate best(boolean entering) {
    List<List<Candidate>> kinds = new ArrayList<>();
    if (axis.axis().ordered()) {
      kinds.add(curves());
    }
    if (axis.axis().ordered() && count > 3) {
      kinds.addAll(List.of(List.of(brokenByAStep()), staircases()));
      double rival = greatest(kinds.get(0), Candidate::evidence).chiSquare();
      kinds.add(axis.ofDose() ? List.of() : new Cycles(axis.axis().places(), bins).beating(rival));
    }
    if (axis.hasLevels() || !axis.axis().ordered()) {
      kinds.add(List.of(levels()));
    }
    kinds.removeIf(List::isEmpty);
    List<Candidate> kind = greatest(kinds, each -> greatest(each, Candidate::evidence).evidence());
    return greatest(kind, entering ? Candidate::evidence : Candidate::akaike);
  }

  private List<Candidate> curves() {
    List<Candidate> curves = new ArrayList<>();
    for (int[] knots : axis.knots()) {
      BrokenLine line = BrokenLine.fit(bins, knots);
      curves.add(
          new Candidate(
              line.chiSquare(),
              knots.length - 1,
              knots.length > 2 ? CHOICES_OF_KNOTS : 0,
              line.table()));
    }
    return curves;
  }

  /** A line that jumps once. */
  private Candidate brokenByAStep() {
    double total = bins.total();
    double mean = bins.mean();
    double centre = bins.weightZ[count] / total;
    double spread = bins.weightZz[count] - centre * bins.weightZ[count] + bins.ridge;
    double slope = (bins.sumZ[count] - centre * bins.sum[count]) / spread;
    double gain = 0;
    double height = 0;
    int edge = 0;
    for (int cut = 1; cut < count; cut++) {
      double below = bins.weight[cut];
      double moment = bins.weightZ[cut] - centre * below;
      double residual = bins.sum[cut] - mean * below - slope * moment;
      double unexplained = below - below * below / total - moment * moment / spread + bins.ridge;
      if (residual * residual > gain * unexplained && unexplained > 0) {
        height = residual / unexplained;
        gain = residual * height;
        edge = cut;
      }
    }
    double tilt = slope - height * (bins.weightZ[edge] - centre * bins.weight[edge]) / spread;
    double level = mean - height * bins.weight[edge] / total - tilt * centre;
    double jump = height;
    int cut = edge;
    return new Candidate(
        (gain + slope * slope * spread) / bins.noise,
        2,
        choicesOfStep,
        () -> Matrices.vector(count, bin -> level + tilt * bins.z[bin] + (bin < cut ? jump : 0)));
  }

  /** Flat stretches, with one step after another for as long as those are clear. */
  private List<Candidate> staircases() {
    TreeSet<Integer> edges = new TreeSet<>(List.of(0, count));
    List<Candidate> staircases = new ArrayList<>();
    double chiSquare = 0;
    for (int steps = 1; steps <= MAX_STEPS; steps++) {
      int best = 0;
      double most = 2 * choicesOfStep * bins.noise;
      for (int from = 0; from < count; from = edges.higher(from)) {
        int to = edges.higher(from);
        double total = bins.weight(from, to) + 2 * bins.ridge;
        double mean = bins.sum(from, to) / total;
        for (int cut = from + 1; cut < to; cut++) {
          double below = bins.weight(from, cut) + bins.ridge;
          double excess = bins.sum(from, cut) - below * mean;
          if (excess * excess * total > most * below * (total - below)) {
            most = excess * excess * total / (below * (total - below));
            best = cut;
          }
        }
      }
      if (!edges.add(best)) {
        break;
      }
      chiSquare += most / bins.noise;
      List<Integer> own = List.copyOf(edges);
      staircases.add(
          new Candidate(chiSquare, steps, steps * choicesOfStep, () -> flatBetween(own)));
    }
    return staircases;
  }

  private double[] flatBetween(List<Integer> edges) {
    double[] table = new double[count];
    for (int k = 1; k < edges.size(); k++) {
      int from = edges.get(k - 1);
      int to = edges.get(k);
      Arrays.fill(table, from, to, bins.sum(from, to) / (bins.weight(from, to) + bins.ridge));
    }
    return table;
  }

  private Candidate levels() {
    double mean = bins.mean();
    double gain = 0;
    int seen = 0;
    for (int bin = 0; bin < count; bin++) {
      double excess = bins.sum(bin, bin + 1) - mean * bins.weight(bin, bin + 1);
      gain += excess * excess / (bins.weight(bin, bin + 1) + bins.ridge);
      seen += bins.weight(bin, bin + 1) > 0 ? 1 : 0;
    }
    double freedom = Math.max(1, seen - 1);
    double chiSquare = gain / bins.noise;
    double ridge =
        Math.max(bins.ridge, SHRINKAGE * bins.total() / Math.max(1, chiSquare - freedom));
    return new Candidate(
        chiSquare,
        freedom,
        0,
        () ->
            Matrices.vector(
                count,
                bin ->
                    (bins.sum(bin, bin + 1) + ridge * mean) / (bins.weight(bin, bin + 1) + ridge)));
  }
}
