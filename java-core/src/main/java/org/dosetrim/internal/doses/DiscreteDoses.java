package org.dosetrim.internal.doses;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.text.Text;

/**
 * A treatment that takes only the grid's values, each with a probability.
 *
 * @param levels the label of each, or null for numbers
 * @param ordered whether the user has declared the labels to be in order
 */
public record DiscreteDoses(Grid grid, List<String> levels, boolean ordered) implements DoseSpace {
  @Override
  public DoseSpace withOrder(boolean declared) {
    return new DiscreteDoses(grid, levels, declared && levels != null);
  }

  /** Two labels are in order whichever comes first. */
  @Override
  public boolean hasTrend() {
    return levels == null || ordered || levels.size() == 2;
  }

  @Override
  public Type type() {
    return Type.DISCRETE;
  }

  @Override
  public DoseScale scale() {
    return DoseScale.LINEAR;
  }

  @Override
  public double[] nodes() {
    return grid.nodes();
  }

  @Override
  public Labels labels() {
    return new Labels(grid.nodes(), levels);
  }

  @Override
  public double maxDensity() {
    return 1;
  }

  @Override
  public boolean admits(double dose) {
    return grid.indexOf(dose) >= 0;
  }

  @Override
  public void check(String argument, double dose) {
    if (!admits(dose)) {
      throw Text.error(
          "`%s` has %s, which is not a level. Choose from %s.",
          argument,
          Double.isFinite(dose) ? Text.exact(dose) : dose,
          Arrays.stream(grid.nodes())
              .mapToObj(levels == null ? Text::exact : labels()::describe)
              .toList());
    }
  }

  @Override
  public double unit(double sd) {
    return 1;
  }

  @Override
  public double defaultThreshold(double sd) {
    return 0.1 / grid.size();
  }

  @Override
  public int defaultDoseCount() {
    return grid.size();
  }

  @Override
  public double[] defaultDoses(Supplier<DoseQuantiles> quantiles) {
    return grid.nodes();
  }

  @Override
  public double defaultReference(Supplier<DoseQuantiles> quantiles) {
    return grid.low();
  }
}
