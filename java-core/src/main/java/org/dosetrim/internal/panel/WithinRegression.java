package org.dosetrim.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.text.Limits;

/**
 * A regression within the levels of fixed effects, on broken lines in the dose and in the
 * covariates. It has few terms for its rows, so that it needs no folds.
 */
public final class WithinRegression {
  private static final int DOSE_PIECES = 6;
  private static final int COVARIATE_PIECES = 4;
  private static final int MAX_PAIRED = 6;

  /** The degrees of freedom that it takes to afford a covariate's line. */
  private static final int FOR_A_LINE = 10;

  /**
   * The units that it takes to afford a bend or a product. Learners find those in long units
   * unaided.
   */
  private static final int FOR_A_BEND = 20;

  /** These bound the time and the memory, but leave room for a few terms. */
  private static final int MAX_TERMS = 200;

  private static final int MAX_NUMBERS = 10_000_000;
  private static final int MIN_TERMS = 12;
  private static final int MAX_SORTED = 20_000;

  private final Projection projection;
  private final double[] target;
  private final double[] withinTarget;

  /**
   * Each term's values, in standard deviations of its column, and their parts within the levels.
   */
  private final List<IntToDoubleFunction> terms = new ArrayList<>();

  private final List<double[]> within = new ArrayList<>();

  private WithinRegression(Projection projection, double[] target) {
    this.projection = projection;
    this.target = target;
    withinTarget = projection.within(target);
  }

  /**
   * The part of the target that is due to the levels and to the covariates, and not to the dose,
   * less its mean.
   *
   * @param doses the dose's columns, or none
   * @param modified whether their effects may differ by each covariate that marks a group
   * @param ofLevels gives the levels' part of what the terms leave
   */
  public static double[] offset(
      Projection projection,
      double[] target,
      List<double[]> doses,
      boolean modified,
      List<double[]> covariates,
      UnaryOperator<double[]> ofLevels) {
    WithinRegression regression = new WithinRegression(projection, target);
    doses.stream()
        .map(regression::standardised)
        .forEach(
            z -> {
              regression.add(z);
              regression.bends(z, DOSE_PIECES).forEach(regression::add);
            });
    if (modified) {
      regression.addModifiers(doses, covariates);
    }
    int ofDose = regression.terms.size();
    regression.addCovariates(covariates);
    double[] coefficients = regression.solve();
    double[] dosePart = regression.fitted(coefficients, 0, ofDose);
    double[] rest = regression.fitted(coefficients, ofDose, coefficients.length);
    double[] levels =
        ofLevels.apply(
            Matrices.vector(target.length, row -> target[row] - dosePart[row] - rest[row]));
    Arrays.setAll(rest, row -> rest[row] + levels[row]);
    double mean = projection.moments(rest).mean();
    return Matrices.vector(rest.length, row -> rest[row] - mean);
  }

  /** The dose times each covariate that has few values and changes within a unit. */
  private void addModifiers(List<double[]> doses, List<double[]> covariates) {
    Projection units = new Projection(projection.categories().subList(0, 1), projection.weights());
    covariates.stream()
        .filter(
            column ->
                Arrays.stream(column).distinct().limit(Limits.GROUPS + 1).count() <= Limits.GROUPS)
        .filter(column -> units.withinShare(List.of(column)) > 0)
        .flatMap(
            column -> doses.stream().map(dose -> product(standardised(dose), standardised(column))))
        .limit(Math.min(room(), projection.freedom() / FOR_A_BEND))
        .forEach(this::add);
  }

  private long room() {
    return Math.min(MAX_TERMS, Math.max(MIN_TERMS, MAX_NUMBERS / target.length));
  }

  /**
   * Where not all fit, those that follow the target most closely come first. Learners get the rest.
   */
  private void addCovariates(List<double[]> covariates) {
    List<Map.Entry<IntToDoubleFunction, Float>> ranked =
        covariates.stream()
            .map(this::standardised)
            .map(z -> Map.entry(z, closeness(z)))
            .sorted(Comparator.comparing(each -> -each.getValue()))
            .toList();
    List<IntToDoubleFunction> lines =
        ranked.stream()
            .filter(each -> each.getValue() >= 0)
            .limit(Math.min(room(), Math.max(1, projection.freedom() / FOR_A_LINE)))
            .map(Map.Entry::getKey)
            .toList();
    lines.forEach(this::add);
    // What the levels absorb can still change another's slope, as a unit's size can that of time.
    Stream<IntToDoubleFunction> absorbed =
        ranked.stream().filter(each -> each.getValue() < 0).map(Map.Entry::getKey);
    List<IntToDoubleFunction> paired =
        Stream.concat(lines.stream().limit(MAX_PAIRED), absorbed.limit(MAX_PAIRED)).toList();
    List<IntToDoubleFunction> further = new ArrayList<>();
    lines.stream().limit(MAX_PAIRED).forEach(z -> further.addAll(bends(z, COVARIATE_PIECES)));
    for (int i = 0; i < paired.size(); i++) {
      for (IntToDoubleFunction other : paired.subList(0, i + 1)) {
        further.add(product(paired.get(i), other));
      }
    }
    int units = projection.categories().stream().mapToInt(Category::count).max().orElseThrow();
    addClosest(further, Math.min(room(), units / FOR_A_BEND) - lines.size());
  }

  /** Adds up to so many terms, of those that follow the residuals by more than chance. */
  private void addClosest(List<IntToDoubleFunction> candidates, long most) {
    if (most <= 0) {
      return;
    }
    double[] fit = projection.within(fitted(solve(), 0, terms.size()));
    double[] residuals = Matrices.vector(fit.length, row -> withinTarget[row] - fit[row]);
    double chance = projection.product(residuals, residuals) / projection.rows();
    candidates.stream()
        .map(
            term -> {
              double[] values =
                  Matrices.vector(fit.length, standardised(Matrices.vector(fit.length, term)));
              return Map.entry(
                  term,
                  (float) (Math.pow(projection.product(values, residuals), 2) / projection.rows()));
            })
        .filter(each -> each.getValue() > chance)
        .sorted(Comparator.comparing(each -> -each.getValue()))
        .limit(most)
        .forEach(each -> add(each.getKey()));
  }

  private static IntToDoubleFunction product(IntToDoubleFunction one, IntToDoubleFunction other) {
    return row -> one.applyAsDouble(row) * other.applyAsDouble(row);
  }

  /** The sum of squares that a line explains, or -1 for one that the levels absorb. */
  private float closeness(IntToDoubleFunction z) {
    double[] own = projection.within(Matrices.vector(target.length, z));
    double squares = projection.product(own, own);
    return squares > 1e-12 * target.length
        ? (float) (Math.pow(projection.product(own, withinTarget), 2) / squares)
        : -1;
  }

  private IntToDoubleFunction standardised(double[] column) {
    MeanVariance moments = projection.moments(column);
    double mean = moments.mean();
    double perSd = moments.variance() > 0 ? 1 / Math.sqrt(moments.variance()) : 0;
    return row -> (column[row] - mean) * perSd;
  }

  /**
   * A change of slope in each piece but the first, which the line serves. The knots are quantiles.
   */
  private List<IntToDoubleFunction> bends(IntToDoubleFunction z, int pieces) {
    int[] rows =
        IntStream.range(0, target.length).filter(row -> projection.weights()[row] > 0).toArray();
    double[] sorted =
        Arrays.stream(RowSets.atMost(rows, MAX_SORTED, 0)).mapToDouble(z).sorted().toArray();
    double[] knots =
        IntStream.range(1, pieces)
            .mapToDouble(k -> sorted[k * sorted.length / pieces])
            .filter(knot -> knot > sorted[0] && knot < sorted[sorted.length - 1])
            .distinct()
            .toArray();
    return IntStream.range(0, knots.length)
        .<IntToDoubleFunction>mapToObj(
            k -> {
              double end = k + 1 < knots.length ? knots[k + 1] : Double.POSITIVE_INFINITY;
              return row -> Math.max(knots[k], Math.min(end, z.applyAsDouble(row)));
            })
        .toList();
  }

  private void add(IntToDoubleFunction term) {
    terms.add(term);
    within.add(projection.within(Matrices.vector(target.length, term)));
  }

  /**
   * A column that hardly varies within the levels would get a wild coefficient. So each has a prior
   * as wide as the target's own spread.
   */
  private double[] solve() {
    double penalty = 1e-8 + projection.withinShare(List.of(target));
    double[][] gram = new double[terms.size()][terms.size()];
    for (int i = 0; i < gram.length; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] = projection.product(within.get(i), within.get(j)) + (i == j ? penalty : 0);
        gram[j][i] = gram[i][j];
      }
    }
    return gram.length == 0
        ? new double[0]
        : Matrices.solve(
            gram,
            Matrices.vector(gram.length, i -> projection.product(within.get(i), withinTarget)));
  }

  private double[] fitted(double[] coefficients, int from, int to) {
    double[] sum = new double[target.length];
    for (int k = from; k < to; k++) {
      for (int row = 0; row < sum.length; row++) {
        sum[row] += coefficients[k] * terms.get(k).applyAsDouble(row);
      }
    }
    return sum;
  }
}
