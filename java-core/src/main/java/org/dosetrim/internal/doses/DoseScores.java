package org.dosetrim.internal.doses;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.internal.math.Normal;

/**
 * A smooth increasing map T from working doses to normal scores: the monotone cubic of Fritsch and
 * Butland through some knots, continued as a straight line beyond them.
 */
public final class DoseScores implements Serializable {
  private static final double[] SHARES = {0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99};

  private final double[] knots;
  private final double[] scores;
  private final double[] slopes;

  public DoseScores(double[] knots, double[] scores) {
    int last = knots.length - 1;
    this.knots = knots.clone();
    this.scores = scores.clone();
    if (last < 1
        || scores.length != knots.length
        || !IntStream.range(0, last)
            .allMatch(j -> width(j) > 0 && secant(j) > 0 && Double.isFinite(secant(j)))) {
      throw new InputException(
          "`score_knots` and `score_values` must be increasing, and of the same length.");
    }
    slopes = new double[knots.length];
    // The usual end slopes can be zero, which would give the extreme doses no density.
    slopes[0] = secant(0);
    slopes[last] = secant(last - 1);
    for (int j = 1; j < last; j++) {
      double before = 2 * width(j) + width(j - 1);
      double after = width(j) + 2 * width(j - 1);
      slopes[j] = (before + after) / (before / secant(j - 1) + after / secant(j));
    }
  }

  /**
   * Knots at the extremes and nine quantiles of sorted doses. Tied doses share their middle rank.
   */
  public static DoseScores fit(double[] sorted) {
    int count = sorted.length;
    double tie = 1e-9 * (sorted[count - 1] - sorted[0]);
    List<Double> knots = new ArrayList<>(List.of(sorted[0]));
    for (double share : SHARES) {
      double dose = sorted[(int) (share * count)];
      if (Math.min(dose - knots.get(knots.size() - 1), sorted[count - 1] - dose) > tie) {
        knots.add(dose);
      }
    }
    knots.add(sorted[count - 1]);
    DoubleUnaryOperator middleRank =
        knot -> Arrays.stream(sorted).map(dose -> dose < knot ? 1 : dose == knot ? 0.5 : 0).sum();
    double[] doses = knots.stream().mapToDouble(knot -> knot).toArray();
    return new DoseScores(
        doses,
        Arrays.stream(doses)
            .map(knot -> Normal.quantile(middleRank.applyAsDouble(knot) / count))
            .toArray());
  }

  public double[] knots() {
    return knots.clone();
  }

  public double[] scores() {
    return scores.clone();
  }

  private double width(int cell) {
    return knots[cell + 1] - knots[cell];
  }

  private double secant(int cell) {
    return (scores[cell + 1] - scores[cell]) / width(cell);
  }

  /** T(dose). */
  public double score(double dose) {
    int j = Grid.cell(knots, dose);
    double x = (dose - knots[j]) / width(j);
    if (x < 0 || x > 1) {
      int end = x < 0 ? j : j + 1;
      return scores[end] + slopes[end] * (dose - knots[end]);
    }
    return scores[j] + width(j) * x * (slopes[j] + x * (square(j) + x * cube(j)));
  }

  /** T'(dose). */
  public double slope(double dose) {
    int j = Grid.cell(knots, dose);
    double x = Math.max(0, Math.min(1, (dose - knots[j]) / width(j)));
    return slopes[j] + x * (2 * square(j) + 3 * x * cube(j));
  }

  private double square(int cell) {
    return 3 * secant(cell) - 2 * slopes[cell] - slopes[cell + 1];
  }

  private double cube(int cell) {
    return slopes[cell] + slopes[cell + 1] - 2 * secant(cell);
  }
}
