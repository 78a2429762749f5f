package org.dosetrim.internal.sums;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.RowSource;

/**
 * For each of many cells, the sums of a few values, and their products after summing within units
 * of the sampling design. They give the variance of any linear function of those sums.
 */
public final class UnitProducts implements Serializable {
  /** These are by value, then by cell. */
  private final double[][] sums;

  private final double[][] current;
  private final double[][][] products;
  private long unit = RowSource.NO_IDENTIFIER;
  private long units;

  public UnitProducts(int values, int cells) {
    sums = new double[values][cells];
    current = new double[values][cells];
    products =
        IntStream.range(0, values)
            .mapToObj(i -> new double[i + 1][cells])
            .toArray(double[][][]::new);
  }

  /**
   * The totals of a unit, by value and cell, to add a subject's to. Its subjects must come
   * together.
   */
  public double[][] totalsOf(long subjectsUnit) {
    if (subjectsUnit != unit) {
      endUnit();
      unit = subjectsUnit;
      units++;
    }
    return current;
  }

  /** Must be called after the last subject. */
  public void endUnit() {
    for (int i = 0; i < current.length; i++) {
      Pass.add(sums[i], current[i]);
      for (int j = 0; j <= i; j++) {
        addProducts(current[i], current[j], products[i][j]);
      }
    }
    for (double[] totals : current) {
      Arrays.fill(totals, 0);
    }
  }

  private static void addProducts(double[] left, double[] right, double[] totals) {
    for (int cell = 0; cell < totals.length; cell++) {
      totals[cell] += left[cell] * right[cell];
    }
  }

  public UnitProducts merge(UnitProducts other) {
    Pass.addRows(sums, other.sums);
    Arrays.setAll(products, i -> Pass.addRows(products[i], other.products[i]));
    units += other.units;
    return this;
  }

  public double sum(int value, int cell) {
    return sums[value][cell];
  }

  /** How many units of equal size a value's sum is worth. */
  public double effectiveUnits(int value, int cell) {
    return Math.pow(sums[value][cell], 2) / products[value][value][cell];
  }

  /** The standard error of a function of the sums with this gradient, whose own sum is zero. */
  public double standardError(int cell, double... gradient) {
    double total = 0;
    for (int i = 0; i < gradient.length; i++) {
      for (int j = 0; j <= i; j++) {
        total += (i == j ? 1 : 2) * gradient[i] * gradient[j] * products[i][j][cell];
      }
    }
    return Math.sqrt(SamplingDesign.covariance(Math.max(0, total), units, 1));
  }
}
