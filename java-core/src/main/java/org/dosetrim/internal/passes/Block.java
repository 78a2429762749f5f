package org.dosetrim.internal.passes;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.dosetrim.internal.vector.Arithmetic;

/** A few rows of nuisances in reusable arrays. Parts on the grid are row-major. */
public final class Block {
  /** Numbers in one part of a block: small enough to stay in the processor's cache. */
  private static final int TARGET_NUMBERS = 1 << 14;

  private static final int MAX_ROWS = 2048;

  public final int capacity;
  public final Map<Part, double[]> numbers = new EnumMap<>(Part.class);
  public final Map<Part, long[]> identifiers = new EnumMap<>(Part.class);

  /** One array for each covariate, if they were asked for. */
  public final double[][] covariates;

  /** Where each row came from, for {@link Runner#rowNumber}. */
  public final long[] origin;

  public int rows;

  /** Has arrays for the parts that are both wanted and present. */
  public Block(Layout layout, Set<Part> wanted) {
    this(
        layout,
        wanted,
        Math.min(
            MAX_ROWS,
            TARGET_NUMBERS
                / wanted.stream().filter(layout::has).mapToInt(layout::width).max().orElse(1)));
  }

  public Block(Layout layout, Set<Part> wanted, int capacity) {
    this.capacity = capacity;
    origin = new long[capacity];
    covariates =
        new double[wanted.contains(Part.COVARIATES) ? layout.covariates().size() : 0][capacity];
    for (Part part : wanted) {
      if (layout.has(part) && part.identifies()) {
        identifiers.put(part, new long[capacity]);
      } else if (layout.has(part) && part != Part.COVARIATES) {
        numbers.put(part, Arithmetic.array(capacity * layout.width(part)));
      }
    }
  }

  /** The part's values, or null when it is absent. */
  public double[] get(Part part) {
    return numbers.get(part);
  }

  /** The weight of a row as given, or 1. */
  public double weight(int row) {
    double[] weights = get(Part.WEIGHTS);
    return weights == null ? 1 : weights[row];
  }

  /** The fold of a row, or 0. */
  public long fold(int row) {
    long[] folds = identifiers.get(Part.FOLD);
    return folds == null ? 0 : folds[row];
  }
}
