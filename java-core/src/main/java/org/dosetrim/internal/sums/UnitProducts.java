package org.dosetrim.internal.sums;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.model.Stratum;
import org.dosetrim.internal.model.UnitCursor;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Pass;

/**
 * For each of many cells, the sums of a few values, and their products after summing within units
 * of the sampling design. They give the variance of any linear function of those sums.
 */
public final class UnitProducts implements Serializable {
  /** These are by value, then by cell. */
  private final double[][] sums;

  private final double[][] current;
  private final double[][][] products;
  private final double[][] squares;
  private final SamplingDesign design;
  private final UnitCursor cursor;
  private final StratumTotals strata;
  private Stratum stratum = Stratum.NONE;
  private long units;

  public UnitProducts(SamplingDesign design, int values, int cells) {
    this.design = design;
    cursor = new UnitCursor(design);
    strata = new StratumTotals(values * cells);
    squares = new double[values][cells];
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
  public double[][] totalsOf(Block block, int row) {
    if (cursor.enters(block, row)) {
      endUnit();
      stratum = cursor.stratum();
      units++;
    }
    return current;
  }

  /** Must be called after the last subject. */
  public void endUnit() {
    for (int i = 0; i < current.length; i++) {
      Pass.add(sums[i], current[i]);
      addProducts(1, current[i], current[i], squares[i]);
    }
    addProducts(stratum.scale(), current);
    double[] ofStratum = stratum.centring() > 0 ? strata.of(stratum, this::centre) : new double[0];
    for (int i = 0; i < ofStratum.length; i++) {
      ofStratum[i] += current[i % current.length][i / current.length];
    }
    for (double[] totals : current) {
      Arrays.fill(totals, 0);
    }
  }

  private void centre(Stratum whole, double[] totals) {
    int values = sums.length;
    addProducts(
        -whole.centring(),
        Matrices.matrix(values, sums[0].length, (value, cell) -> totals[cell * values + value]));
  }

  private void addProducts(double factor, double[][] totals) {
    for (int i = 0; i < totals.length; i++) {
      for (int j = 0; j <= i; j++) {
        addProducts(factor, totals[i], totals[j], products[i][j]);
      }
    }
  }

  private static void addProducts(double factor, double[] left, double[] right, double[] totals) {
    for (int cell = 0; cell < totals.length; cell++) {
      totals[cell] += factor * left[cell] * right[cell];
    }
  }

  public UnitProducts merge(UnitProducts other) {
    Pass.addRows(sums, other.sums);
    Arrays.setAll(products, i -> Pass.addRows(products[i], other.products[i]));
    Pass.addRows(squares, other.squares);
    strata.merge(other.strata);
    units += other.units;
    return this;
  }

  public double sum(int value, int cell) {
    return sums[value][cell];
  }

  /** How many units of equal size a value's sum is worth. */
  public double effectiveUnits(int value, int cell) {
    return Math.pow(sums[value][cell], 2) / squares[value][cell];
  }

  /** The standard error of a function of the sums with this gradient, whose own sum is zero. */
  public double standardError(int cell, double... gradient) {
    strata.finish(this::centre);
    double total = 0;
    for (int i = 0; i < gradient.length; i++) {
      for (int j = 0; j <= i; j++) {
        total += (i == j ? 1 : 2) * gradient[i] * gradient[j] * products[i][j][cell];
      }
    }
    return Math.sqrt(design.covariance(Math.max(0, total), units, 1));
  }
}
