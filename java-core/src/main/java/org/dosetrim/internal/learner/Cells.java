package org.dosetrim.internal.learner;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.passes.Pass;

/**
 * The weighted rows of one draw, by fold and inner fold. Every training set is a union of such
 * cells, so its Gram matrix is a sum of theirs, and the fits share those.
 */
public final class Cells {
  /** How many inner folds there are. */
  public static final int INNER = 3;

  private static final int MAX_SHARED_NUMBERS = 1 << 22;

  final int count;
  final double[] given;

  /** The weights, rounded so that their unit cannot break a tie between splits. */
  final float[] weights;

  /** Each row's cell, or {@link #count} where it has no weight. */
  private final short[] cellOf;

  private final Map<Basis, SoftReference<Grams>> grams = new ConcurrentHashMap<>();

  public Cells(int folds, int[] outer, int[] inner, double[] weights) {
    count = folds * INNER;
    given = weights;
    this.weights = new float[weights.length];
    cellOf = new short[weights.length];
    for (int row = 0; row < weights.length; row++) {
      this.weights[row] = Math.max(Float.MIN_NORMAL, (float) weights[row]);
      cellOf[row] = (short) (weights[row] > 0 ? outer[row] * INNER + inner[row] : count);
    }
  }

  /** A flag for each cell, from a condition on its number, and a false one for weightless rows. */
  boolean[] choose(IntPredicate condition) {
    boolean[] chosen = new boolean[count + 1];
    for (int cell = 0; cell < count; cell++) {
      chosen[cell] = condition.test(cell);
    }
    return chosen;
  }

  int[] rows(boolean[] chosen) {
    return RowSets.where(cellOf.length, row -> chosen[cellOf[row]]);
  }

  boolean canShare(Basis basis) {
    return (long) count * basis.inGram * basis.inGram <= MAX_SHARED_NUMBERS;
  }

  /** The sum is in a fixed order, so it does not matter which fit came first. */
  double[] gram(Basis basis, boolean[] chosen, Sample sample) {
    SoftReference<Grams> kept = grams.get(basis);
    Grams shared = kept == null ? null : kept.get();
    if (shared == null) {
      shared = new Grams(basis);
      grams.put(basis, new SoftReference<>(shared));
    }
    double[] sum = new double[basis.inGram * basis.inGram];
    for (int cell = 0; cell < count; cell++) {
      if (chosen[cell]) {
        Pass.add(sum, shared.of(cell, sample));
      }
    }
    return sum;
  }

  private final class Grams {
    private final Basis basis;
    private final Map<Integer, double[]> byCell = new ConcurrentHashMap<>();

    Grams(Basis basis) {
      this.basis = basis;
    }

    double[] of(int cell, Sample sample) {
      return byCell.computeIfAbsent(
          cell, key -> Gram.of(basis, sample, rows(choose(each -> each == cell))));
    }
  }
}
