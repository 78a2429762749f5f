package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A kernel's weights over doses less those of its {@link KernelSmoothing#lessBiased} form, for the
 * curve or for its slope in the working dose.
 */
public final class WeightChange implements Serializable {
  private static final int STEPS = 400;

  public final double[] doses;
  private final KernelSmoothing smoothing;

  /** The level weights L of both forms, and for a slope their slope weights D. */
  private final List<DoseWeights> parts;

  private final List<WeightShape> shapes;

  /** By part and dose, its multiple in the change. */
  private final double[][] factors;

  public WeightChange(KernelSmoothing smoothing, double[] doses, boolean slope) {
    this.smoothing = smoothing;
    this.doses = doses;
    shapes = slope ? List.of(WeightShape.LEVEL, WeightShape.SLOPE) : List.of(WeightShape.LEVEL);
    parts = partsAt(doses);
    factors = new double[parts.size()][doses.length];
    Arrays.fill(factors[0], 1);
    Arrays.fill(factors[1], -1);
    for (int d = 0; slope && d < doses.length; d++) {
      // A local line's slope has the weights D - L INT D, scaled so that u has a slope of 1.
      double dose = doses[d];
      double[] masses = integrals(d, u -> 1);
      double[] moments = integrals(d, u -> u - dose);
      for (int form = 0; form < 2; form++) {
        double ratio = masses[form + 2] / masses[form];
        factors[form + 2][d] = factors[form][d] / (moments[form + 2] - ratio * moments[form]);
        factors[form][d] = -ratio * factors[form + 2][d];
      }
    }
  }

  private List<DoseWeights> partsAt(double... some) {
    return shapes.stream()
        .flatMap(
            shape ->
                Stream.of(smoothing, smoothing.lessBiased())
                    .map(form -> form.weights(some, Collections.nCopies(some.length, shape))))
        .toList();
  }

  public double bandwidth() {
    return smoothing.bandwidth();
  }

  /** For {@link #at}, which leaves the kernel's own level weights in the first row. */
  public double[][] workspace() {
    return new double[parts.size() + 1][parts.get(0).stride];
  }

  /** The change in the weight on u, for each dose. */
  public double[] at(double u, double[][] workspace) {
    double[] changes = workspace[parts.size()];
    Arrays.fill(changes, 0);
    for (int part = 0; part < parts.size(); part++) {
      parts.get(part).at(u, workspace[part]);
      for (int d = 0; d < doses.length; d++) {
        changes[d] += factors[part][d] * workspace[part][d];
      }
    }
    return changes;
  }

  /** The change that it makes to a curve's estimate at one dose. */
  public double of(int dose, DoubleUnaryOperator curve) {
    double atDose = curve.applyAsDouble(doses[dose]);
    double[] integrals = integrals(dose, u -> curve.applyAsDouble(u) - atDose);
    return IntStream.range(0, parts.size())
        .mapToDouble(part -> factors[part][dose] * integrals[part])
        .sum();
  }

  /** Of each part times a function, by the midpoint rule, which is ample for a check. */
  private double[] integrals(int dose, DoubleUnaryOperator function) {
    double reach = smoothing.kernel().reach * smoothing.bandwidth();
    double from = Math.max(smoothing.grid().low(), doses[dose] - reach);
    double step = (Math.min(smoothing.grid().high(), doses[dose] + reach) - from) / STEPS;
    double[] values = new double[parts.get(0).stride];
    ToDoubleFunction<DoseWeights> integral =
        part -> {
          double sum = 0;
          for (int i = 0; step > 0 && i < STEPS; i++) {
            double u = from + (i + 0.5) * step;
            part.at(u, values);
            sum += step * values[0] * function.applyAsDouble(u);
          }
          return sum;
        };
    return partsAt(doses[dose]).stream().mapToDouble(integral).toArray();
  }
}
