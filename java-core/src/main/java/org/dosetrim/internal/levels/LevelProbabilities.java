package org.dosetrim.internal.levels;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * Each subject's probability of each level on the axis, P_j(x) = exp(alpha_j + beta l_j(x)) / its
 * sum over the levels. The alphas make a level's mean probability its share, whatever the heaps.
 *
 * @param parameters the alphas, and then beta
 * @param spread the root mean square distance of a subject's level from the mean of their levels
 */
public record LevelProbabilities(
    Levels levels, LevelShapes shapes, int gridSize, double[] parameters, double spread)
    implements Serializable {

  /** They are fitted once for a set of nuisances. */
  public static LevelProbabilities of(PreparedData data) {
    return data.once(LevelProbabilities.class, () -> ProbabilityFit.maximise(data));
  }

  LevelProbabilities with(double[] others, double found) {
    return new LevelProbabilities(levels, shapes, gridSize, others, found);
  }

  /** Writes a row's l_j and its P_j, which for a semicontinuous dose are given a positive one. */
  void read(Block block, int row, double[] shape, double[] probabilities) {
    int count = levels.onAxis();
    shapes.read(block, row, gridSize, shape, probabilities);
    double beta = parameters[count];
    double largest = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < count; j++) {
      double exponent = parameters[j] + beta * shape[j];
      probabilities[j] = exponent;
      largest = exponent > largest ? exponent : largest;
    }
    MATH.subtract(probabilities, 0, count, largest, probabilities);
    MATH.exp(probabilities, count);
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += probabilities[j];
    }
    MATH.scale(probabilities, count, 1 / sum, probabilities);
  }

  /** Where each subject's level lies among their own probabilities. */
  public OwnPlace.Reader ownPlaces() {
    return (subject, block, row) -> {
      if (subject.atZero()) {
        return new OwnPlace(subject.zeroProbability(), 0, 0);
      }
      double[] probabilities = Arithmetic.array(levels.count());
      read(block, row, probabilities.clone(), probabilities);
      int own = levels.of(subject.dose());
      double below = Arrays.stream(probabilities, 0, own).sum();
      return new OwnPlace(
          (1 - subject.zeroProbability()) * probabilities[own] / levels.width(own),
          below,
          below + probabilities[own]);
    };
  }
}
