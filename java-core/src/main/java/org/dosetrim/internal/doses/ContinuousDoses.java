package org.dosetrim.internal.doses;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** A dose with a density, which is estimated anywhere in the grid's range. */
public record ContinuousDoses(Grid grid, Grid given, DoseScale scale) implements DoseSpace {
  static ContinuousDoses of(double[] nodes, DoseScale scale) {
    Grid given = new Grid(nodes, Limits.NODES, "nodes");
    if (scale == DoseScale.LINEAR) {
      return new ContinuousDoses(given, given, scale);
    }
    if (given.low() <= 0) {
      throw Text.error(
          "`grid` has %s, but `dose_scale` is 'log'. Give positive doses, in their own unit.",
          given.low());
    }
    return new ContinuousDoses(
        new Grid(Arrays.stream(nodes).map(Math::log).toArray(), Limits.NODES, "nodes"),
        given,
        scale);
  }

  @Override
  public double[] nodes() {
    return given.nodes();
  }

  @Override
  public Type type() {
    return Type.CONTINUOUS;
  }

  @Override
  public boolean admits(double dose) {
    return scale == DoseScale.LINEAR || dose > 0;
  }

  @Override
  public void check(String argument, double dose) {
    // A sequence that should end on the grid's edge may pass it by float32's rounding error.
    double slack = 1e-7 * (grid.high() - grid.low());
    if (!(working(dose) >= grid.low() - slack && working(dose) <= grid.high() + slack)) {
      throw Text.error(
          "`%s` has %s, outside the range of `grid`, %s to %s. Choose doses within it.",
          argument, dose, given.low(), given.high());
    }
  }

  @Override
  public int defaultDoseCount() {
    return 25;
  }

  /** Even steps over the middle 90% of the doses, as far as the grid reaches. */
  @Override
  public double[] defaultDoses(Supplier<DoseQuantiles> quantiles) {
    DoseQuantiles doses = quantiles.get();
    boolean spread = ontoGrid(doses.low()) < ontoGrid(doses.high());
    double low = ontoGrid(spread ? doses.low() : doses.min());
    double high = ontoGrid(spread ? doses.high() : doses.max());
    int last = defaultDoseCount() - 1;
    return IntStream.rangeClosed(0, last)
        .mapToDouble(i -> i == last ? high : low + i * (high - low) / last)
        .toArray();
  }

  @Override
  public double defaultReference(Supplier<DoseQuantiles> quantiles) {
    return ontoGrid(quantiles.get().median());
  }

  private double ontoGrid(double dose) {
    return Math.max(grid.low(), Math.min(grid.high(), dose));
  }
}
