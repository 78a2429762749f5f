package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.text.Value;

/**
 * What a result tests over all its doses. A p-value is NaN where there is no test.
 *
 * @param nonlinear present for an effect by the spline
 * @param shape the terms that they come from. Where it is null or allows no test, the global test
 *     is that of the largest t statistic among the rows that are ok
 */
public record GlobalTests(double global, OptionalDouble nonlinear, ShapeTerms shape) {
  private static final String NONLINEAR = "nonlinear_p_value";

  /** With so many degrees of freedom, a t distribution is the normal one. */
  private static final double NORMAL_DF = 1e7;

  /**
   * Tests the terms where they allow it.
   *
   * @param shape null where there are none
   * @param ofEffect whether a straight line is a hypothesis too
   */
  public static GlobalTests of(ShapeTerms shape, double byLargestStatistic, boolean ofEffect) {
    double flat = shape == null ? Double.NaN : shape.flat();
    OptionalDouble nonlinear =
        shape != null && ofEffect ? OptionalDouble.of(shape.straight()) : OptionalDouble.empty();
    return new GlobalTests(Double.isNaN(flat) ? byLargestStatistic : flat, nonlinear, shape);
  }

  /**
   * Hotelling's p-value that some estimates are all no difference. The most degrees of freedom that
   * any has stand in for the number of units, which is no less. It is NaN where those are too few.
   */
  public static double joint(Estimates estimates, int[] rows) {
    Estimates own = estimates.symmetric().select(rows);
    double[] df =
        Matrices.vector(
            rows.length, i -> own.df() == null ? NORMAL_DF : Math.min(NORMAL_DF, own.df()[i]));
    Estimates terms = new Estimates(own.values(), own.covariance(), df, null, own.scale());
    return new ShapeTerms(terms, rows.length, (long) Arrays.stream(df).max().orElse(0) + 1).flat();
  }

  /** NaN where there is none. */
  public double nonlinearPValue() {
    return nonlinear.orElse(Double.NaN);
  }

  /** Whether the tests take in the whole range of doses, and not only the rows of the table. */
  public boolean coverAllDoses() {
    return shape != null && !Double.isNaN(shape.flat());
  }

  /** A result that could have a nonlinear test has its key, even where the data allow none. */
  public Map<String, Object> encode() {
    Map<String, Object> encoded = Value.map("global_p_value", global);
    if (shape != null) {
      encoded.put("shape_terms", shape.encode());
    }
    nonlinear.ifPresent(p -> encoded.put(NONLINEAR, p));
    return encoded;
  }

  public static GlobalTests decode(Value about) {
    return new GlobalTests(
        about.get("global_p_value").orElse(Double.NaN, Value::number),
        about.members().stream()
            .filter(member -> member.name().equals(NONLINEAR))
            .mapToDouble(p -> p.orElse(Double.NaN, Value::number))
            .findFirst(),
        about.get("shape_terms").orElse(null, ShapeTerms::decode));
  }
}
