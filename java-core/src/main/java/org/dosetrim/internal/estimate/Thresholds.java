package org.dosetrim.internal.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Quantiles;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.model.Subject;

/** The thresholds that {@code trim} asks for. */
final class Thresholds {
  private static final double SOLVED = 1e-10;

  /** The exact quadrature has tiny jumps, and a root that falls in one is met only this closely. */
  private static final double NEARLY_SOLVED = 1e-5;

  private static final int MOST_PASSES = 10;

  /** An estimand with its tally, and at which doses a threshold exists. */
  record Solved(Estimand estimand, Tally tally, BitSet withoutThreshold) {}

  /** The density of each subject at each dose. */
  private record Densities(Model model, Grid.Sites doses) implements Quantiles.Series {
    @Override
    public Set<Part> parts() {
      return Part.DOSE_MODEL;
    }

    @Override
    public int count() {
      return doses.count();
    }

    @Override
    public Quantiles.Reader reader() {
      Subject subject = new Subject(model);
      return (block, row, values) -> {
        subject.moveTo(block, row).densities(doses, values);
        return subject.weight();
      };
    }
  }

  private Thresholds() {}

  /** The weighted empirical quantile of pi(a | X) at each dose. */
  static double[] quantiles(Analysis analysis, double[] doses, double trim) {
    return Quantiles.find(
        analysis.runner,
        new Densities(analysis.model, analysis.model.grid().sites(doses)),
        IntStream.range(0, doses.length)
            .mapToObj(
                d -> new Quantiles.Target(d, trim * analysis.model.rows(), 0, Double.MAX_VALUE))
            .toList());
  }

  /** The centred estimates at the scan's crossings, which are near enough for tuning. */
  static double[] roughEstimates(Analysis analysis, Estimand unsolved, double trim) {
    double[] levels = levels(ThresholdScan.firstCrossings(analysis, unsolved, trim));
    Tally tally = analysis.runner.run(new TallyPass(atLevels(analysis, unsolved, levels)));
    return IntStream.range(0, levels.length)
        .mapToDouble(
            d ->
                Double.isNaN(levels[d])
                    ? Double.NaN
                    : Inference.ratio(tally.num[d], tally.den[d], analysis.model.rows()))
        .toArray();
  }

  private static double[] levels(List<ThresholdScan.Crossing> crossings) {
    return crossings.stream().mapToDouble(ThresholdScan.Crossing::level).toArray();
  }

  /** A dose with no threshold is carried along at the default one, and blanked afterwards. */
  private static Estimand atLevels(Analysis analysis, Estimand estimand, double[] levels) {
    return estimand.withThresholds(
        Arrays.stream(levels)
            .map(
                level ->
                    Double.isNaN(level)
                        ? analysis.defaultThreshold()
                        : estimand.indicator().density(level))
            .toArray());
  }

  /** Polishes the scan's crossings by Newton's method on the estimator's own {@code retained}. */
  static Solved solve(Analysis analysis, Estimand unsolved, double trim) {
    List<ThresholdScan.Crossing> crossings = ThresholdScan.firstCrossings(analysis, unsolved, trim);
    double[] levels = levels(crossings);
    double[] lower = Arrays.stream(levels).map(level -> level - 2 * ThresholdScan.STEP).toArray();
    double[] upper = Arrays.stream(levels).map(level -> level + 2 * ThresholdScan.STEP).toArray();
    for (int pass = 1; ; pass++) {
      Estimand estimand = atLevels(analysis, unsolved, levels);
      Tally tally = analysis.runner.run(new TallyPass(estimand));
      BitSet withoutThreshold = new BitSet();

      boolean solved = true;
      for (int d = 0; d < levels.length; d++) {
        // Polishing moves a level too little to change the integrals' slopes.
        tally.denSlope[d] += analysis.model.rows() * crossings.get(d).denSlope();
        tally.numSlope[d] += analysis.model.rows() * crossings.get(d).numSlope();
        double excess = tally.den[d] / analysis.model.rows() - (1 - trim);
        withoutThreshold.set(
            d,
            Double.isNaN(levels[d])
                || !(Math.abs(excess) <= NEARLY_SOLVED)
                || !(estimand.thresholds()[d] > 0));
        if (!Double.isNaN(levels[d]) && Math.abs(excess) > SOLVED) {
          solved = false;
          (excess > 0 ? lower : upper)[d] = levels[d];
          double next = levels[d] - excess * analysis.model.rows() / tally.denSlope[d];
          levels[d] = next > lower[d] && next < upper[d] ? next : (lower[d] + upper[d]) / 2;
        }
      }
      if (solved || pass == MOST_PASSES) {
        return new Solved(estimand, tally, withoutThreshold);
      }
    }
  }
}
