package org.dosetrim.internal.inference;

import java.util.Map;
import java.util.OptionalDouble;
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
