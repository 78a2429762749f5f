package org.dosetrim.internal.doses;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.text.Text;

/** A dose that is zero with some probability, and otherwise has a density. */
public record SemicontinuousDoses(ContinuousDoses positive) implements DoseSpace {
  public SemicontinuousDoses {
    if (positive.nodes()[0] < 0) {
      throw Text.error(
          "`grid` has %s, but for a semicontinuous dose it describes the positive doses.",
          positive.nodes()[0]);
    }
  }

  @Override
  public Type type() {
    return Type.SEMICONTINUOUS;
  }

  @Override
  public DoseScale scale() {
    return positive.scale();
  }

  @Override
  public Grid grid() {
    return positive.grid();
  }

  @Override
  public double[] nodes() {
    return positive.nodes();
  }

  @Override
  public boolean admits(double dose) {
    return dose >= 0;
  }

  @Override
  public void check(String argument, double dose) {
    if (dose != 0) {
      positive.check(argument, dose);
    }
  }

  @Override
  public int defaultDoseCount() {
    return 1 + positive.defaultDoseCount();
  }

  @Override
  public double[] defaultDoses(Supplier<DoseQuantiles> quantiles) {
    return DoubleStream.concat(
            DoubleStream.of(ZERO), Arrays.stream(positive.defaultDoses(quantiles)))
        .toArray();
  }

  @Override
  public double defaultReference(Supplier<DoseQuantiles> quantiles) {
    return ZERO;
  }
}
