package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.text.Text;

/** Warns of columns that a cross-fit can use, but that are seldom what the user meant. */
final class SuspectColumns {
  /** More rows than this add time, and no power to see a near-perfect relation. */
  private static final int MAX_COMPARED_ROWS = 5000;

  private static final int MIN_COMPARED_ROWS = 10;
  private static final double NEARLY_DETERMINED = 0.02;

  /** What surveys use for "refused" and the like: -9, 99, -77, 998, 9999 and so on. */
  private static final Pattern CONVENTIONAL_CODE =
      Pattern.compile("-[789]|-?(7{2,}|8{2,}|9+[6-9])");

  private SuspectColumns() {}

  static List<String> warnings(Frame frame) {
    List<Optional<String>> found = new ArrayList<>(List.of(twoValuedOutcome(frame.outcome())));
    int[] rows = comparedRows(frame.rows());
    for (Variable covariate : frame.covariates()) {
      found.add(rowNumber(covariate).or(() -> determinesOutcome(covariate, rows, frame.outcome())));
    }
    Stream.concat(Stream.of(frame.outcome(), frame.treatment()), frame.covariates().stream())
        .filter(column -> column.kind() == Variable.Kind.NUMBER)
        .forEach(column -> found.add(missingCodes(column)));
    return found.stream().flatMap(Optional::stream).toList();
  }

  private static Optional<String> twoValuedOutcome(Variable outcome) {
    double[] values = outcome.distinct();
    if (values.length != 2 || (values[0] == 0 && values[1] == 1)) {
      return Optional.empty();
    }
    return Optional.of(
        Text.fill(
            "%s takes only the values %s and %s, which are averaged as numbers. For the risk of an event, code it as 1 and the other value as 0.",
            outcome.title(), outcome.describe(values[0]), outcome.describe(values[1])));
  }

  /**
   * Whole numbers that start near 1 and never repeat. Among n draws from a range R, no tie has
   * probability at most about exp(-n^2 / 2R), which is 0.001 where n^2 = 14 R. Years start too
   * high.
   */
  private static Optional<String> rowNumber(Variable covariate) {
    double[] values = covariate.distinct();
    double range = values[values.length - 1] - values[0] + 1;
    return Text.when(
        values.length == covariate.values().length
            && Arrays.stream(values).allMatch(value -> value % 1 == 0)
            && values[0] >= 0
            && values[0] <= range
            && Math.pow(values.length, 2) >= 14 * range
            && covariate.kind() == Variable.Kind.NUMBER,
        "%s looks like a row number, and is being adjusted for. If the rows were sorted, that distorts the estimates. Leave it out of `covariates`.",
        covariate.title());
  }

  /**
   * In the covariate's order, half the mean squared step between the outcome's ranks estimates the
   * variance that no function of the covariate explains.
   */
  private static Optional<String> determinesOutcome(
      Variable covariate, int[] compared, Variable outcome) {
    int[] rows =
        Arrays.stream(compared)
            .filter(row -> !Double.isNaN(covariate.values()[row] + outcome.values()[row]))
            .toArray();
    double[] ranks = ranks(Arrays.stream(rows).mapToDouble(row -> outcome.values()[row]).toArray());
    int[] order =
        IntStream.range(0, rows.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> covariate.values()[rows[i]]))
            .mapToInt(i -> i)
            .toArray();
    double unexplained =
        IntStream.range(1, order.length)
            .mapToDouble(i -> Math.pow(ranks[order[i]] - ranks[order[i - 1]], 2) / 2)
            .average()
            .orElse(Double.NaN);
    return Text.when(
        rows.length >= MIN_COMPARED_ROWS
            && unexplained < NEARLY_DETERMINED * MeanVariance.of(ranks).variance(),
        "%s nearly determines the outcome '%s'. If it was computed from the outcome or measured after the dose, adjusting for it hides the effect: leave it out of `covariates`.",
        covariate.title(),
        outcome.name());
  }

  /** In random order, so that data sorted by the outcome do not leave ties sorted by it too. */
  private static int[] comparedRows(int rows) {
    return new PermutationSampler(new SplitMix64(0L), rows, Math.min(rows, MAX_COMPARED_ROWS))
        .sample();
  }

  /** Tied values share the rank of their middle. */
  private static double[] ranks(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double[] middles = new double[sorted.length];
    for (int start = 0, end = 1; end <= sorted.length; end++) {
      if (end == sorted.length || sorted[end] != sorted[start]) {
        Arrays.fill(middles, start, end, (start + end - 1) / 2.0);
        start = end;
      }
    }
    return Arrays.stream(values)
        .map(value -> middles[Arrays.binarySearch(sorted, value)])
        .toArray();
  }

  /**
   * A code is a conventional one that has a label, or that recurs well outside the other values. Or
   * it is a labelled negative value among positive ones, unless the scale is symmetric about zero.
   */
  private static Optional<String> missingCodes(Variable column) {
    double[] values = column.distinct();
    DoublePredicate labelled = column.valueLabels()::containsKey;
    DoublePredicate conventional =
        value -> value % 1 == 0 && CONVENTIONAL_CODE.matcher(Long.toString((long) value)).matches();
    DoubleSummaryStatistics others =
        Arrays.stream(values)
            .filter(conventional.or(labelled.and(value -> value < 0)).negate())
            .summaryStatistics();
    double margin = (others.getMax() - others.getMin()) / 2;
    DoublePredicate apart =
        value ->
            value > others.getMax() + margin
                || value < others.getMin() - margin
                || (value < 0 && others.getMin() >= 0);
    DoublePredicate recurs =
        value -> Arrays.stream(column.values()).filter(each -> each == value).count() > 1;
    List<String> codes =
        Arrays.stream(values)
            .filter(
                conventional
                    .and(labelled.or(apart.and(recurs)))
                    .or(
                        labelled.and(
                            value ->
                                value < 0
                                    && others.getMin() >= 0
                                    && values[0] != -others.getMax())))
            .mapToObj(column::describe)
            .toList();
    return Text.when(
        others.getCount() > 1 && !codes.isEmpty(),
        "%s holds %s, which may be a code for a missing answer but is used as a number. If so, recode it as missing.",
        column.title(),
        codes);
  }
}
