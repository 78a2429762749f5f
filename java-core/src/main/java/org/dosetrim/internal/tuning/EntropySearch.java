package org.dosetrim.internal.tuning;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * Section 4.2: the mean entropy of S(pi(a | X)) over subjects and doses, for each candidate width.
 */
record EntropySearch(
    NuisanceModel model,
    Indicator.Form form,
    Grid.Sites doses,
    double[] thresholds,
    double[] widths)
    implements Serializable {
  private static final double TARGET = 0.05;

  static TuningPath choose(
      PreparedData data,
      Indicator.Form form,
      double[] doses,
      double[] thresholds,
      double[] candidates) {
    double[] widths = Arrays.stream(candidates).sorted().distinct().toArray();

    EntropySearch search =
        new EntropySearch(data.model, form, data.model.grid().sites(doses), thresholds, widths);
    double[] entropy =
        data.runner.run(
            new Pass<>(
                "choosing " + Text.name(form), Part.DOSE_MODEL, search::summarise, Pass::add));
    // Among candidates that tie, as when none has any entropy, the widest wins.
    double[] distance = new double[entropy.length];
    Arrays.setAll(distance, i -> Math.abs(entropy[i] - TARGET) - 1e-14 * i);
    return new TuningPath(Text.name(form), "entropy", widths, entropy, TuningPath.least(distance));
  }

  /** The automatic candidates for epsilon, or only the least if the bounds cross. */
  static double[] epsilons(double least, double most) {
    return least < most ? TuningPath.geometric(least, most, 22) : new double[] {least};
  }

  private double[] summarise(Blocks blocks) {
    int count = doses.count();
    double[] sums = new double[widths.length];
    double[] distance = Arithmetic.array(count);
    Indicator unit = new Indicator(form, 1);
    double[] scaledThresholds = Arrays.stream(thresholds).map(unit::scaled).toArray();
    double[][] work = {Arithmetic.array(count), Arithmetic.array(count), Arithmetic.array(count)};
    Subject subject = new Subject(model);
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      for (int row = 0; row < block.rows; row++) {
        subject.moveTo(block, row).densities(doses, distance);
        for (int d = 0; d < count; d++) {
          distance[d] = Math.abs(unit.scaled(distance[d]) - scaledThresholds[d]);
        }
        double share = subject.weight() / model.rows() / count;
        for (int i = 0; i < widths.length; i++) {
          sums[i] += share * bits(distance, count, widths[i], work);
        }
      }
    }
    return sums;
  }

  /**
   * The sum over doses of the entropy of a coin whose smaller probability is Phi(-distance /
   * width).
   */
  private static double bits(double[] distance, int count, double width, double[][] work) {
    double[] z = work[0];
    double[] probability = work[1];
    double[] logarithm = work[2];
    int uncertain = 0;
    for (int d = 0; d < count; d++) {
      z[uncertain] = -distance[d] / width;
      uncertain += distance[d] < Indicator.SATURATION_Z * width ? 1 : 0;
    }
    MATH.normal(z, uncertain, probability, logarithm);
    double sum = 0;
    for (int side = 0; side < 2; side++) {
      MATH.log(probability, uncertain, logarithm);
      for (int i = 0; i < uncertain; i++) {
        sum -= probability[i] * logarithm[i];
        probability[i] = 1 - probability[i];
      }
    }
    return sum / Math.log(2);
  }
}
