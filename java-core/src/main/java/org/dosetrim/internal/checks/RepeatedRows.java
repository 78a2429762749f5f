package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.ArithmeticUtils;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Variable;

/**
 * Copies of rows, as from a merge or from stacked imputations. Coarse data repeat by chance, so it
 * asks whether rows that agree in all else also agree in their outcome far more often than others.
 */
@Code(name = "repeated_rows", topic = "the inputs")
record RepeatedRows(Frame frame) implements CheckRule {
  private static final int FEWEST = 5;
  private static final double LEAST_SHARE = 0.01;
  private static final double ODDS = 20;

  @Override
  public void check(Notices out) {
    double[] outcomes = frame.outcome().values();
    long[] inputs = new long[frame.rows()];
    for (Variable column : frame.modelled().subList(1, frame.modelled().size())) {
      Arrays.setAll(inputs, row -> mix(inputs[row], column.values()[row]));
    }
    IntToLongFunction whole = row -> mix(inputs[row], outcomes[row]);
    // Copies within a cluster do its standard error no harm.
    Set<Long> seen = new HashSet<>();
    IntPredicate isNew =
        row ->
            frame.cluster() == null
                || seen.add(mix(whole.applyAsLong(row), frame.cluster().values()[row]));
    int[] rows =
        IntStream.range(0, frame.rows())
            .filter(row -> frame.weight(row) > 0 && !Double.isNaN(outcomes[row]) && isNew.test(row))
            .toArray();
    long[] copies = counts(rows, whole);
    int repeats = rows.length - copies.length;
    if (repeats < Math.max(FEWEST, LEAST_SHARE * rows.length)) {
      return;
    }
    // No dose often fixes the outcome, as no work means no wage.
    int[] dosed = Arrays.stream(rows).filter(row -> frame.treatment().values()[row] != 0).toArray();
    double agreeing = pairs(dosed, whole);
    double byChance = pairs(dosed, row -> mix(0, outcomes[row]));
    boolean beyondChance =
        agreeing / (pairs(dosed, row -> inputs[row]) - agreeing + 1)
            >= ODDS * Math.max(0.5, byChance / (pairs(dosed, row -> 0) - byChance));
    boolean stacked =
        copies.length >= ODDS
            && Arrays.stream(copies).reduce(ArithmeticUtils::gcd).orElseThrow() > 1;
    out.warnIf(
        beyondChance || stacked,
        "{repeats} of the {rows} rows repeat another in the dose, the outcome and every covariate, which chance cannot explain. Each counts as a new subject, so the intervals are too narrow. Remove the copies, or name the subject in `cluster`. Give imputed data sets as a list.",
        repeats,
        frame.rows());
  }

  private static long mix(long hash, double value) {
    return new SplitMix64(31 * hash + Double.doubleToLongBits(value)).nextLong();
  }

  /** How often each distinct key occurs. */
  private static long[] counts(int[] rows, IntToLongFunction key) {
    long[] sorted = Arrays.stream(rows).mapToLong(key).sorted().toArray();
    int[] starts =
        IntStream.rangeClosed(0, sorted.length)
            .filter(i -> i == 0 || i == sorted.length || sorted[i] != sorted[i - 1])
            .toArray();
    return IntStream.range(1, starts.length).mapToLong(i -> starts[i] - starts[i - 1]).toArray();
  }

  private static double pairs(int[] rows, IntToLongFunction key) {
    return Arrays.stream(counts(rows, key)).mapToDouble(count -> count * (count - 1) / 2.0).sum();
  }
}
