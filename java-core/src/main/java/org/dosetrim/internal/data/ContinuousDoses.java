package org.dosetrim.internal.data;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dosetrim.internal.text.Text;

/** A dose with a density, which is estimated anywhere in the grid's range. */
public record ContinuousDoses(Grid grid) implements DoseSpace {
  @Override
  public Type type() {
    return Type.CONTINUOUS;
  }

  @Override
  public Labels labels() {
    return Labels.NONE;
  }

  @Override
  public double maxDensity() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean admits(double dose) {
    return true;
  }

  @Override
  public void check(String argument, double dose) {
    // A sequence that should end on the grid's edge may pass it by float32's rounding error.
    double slack = 1e-7 * (grid.high() - grid.low());
    if (!(dose >= grid.low() - slack && dose <= grid.high() + slack)) {
      throw Text.error(
          "`%s` has %s, outside the range of `grid`, %s to %s. Choose doses within it.",
          argument, dose, grid.low(), grid.high());
    }
  }

  @Override
  public double unit(double sd) {
    return sd;
  }

  @Override
  public double defaultThreshold(double sd) {
    return 0.05 / sd;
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
