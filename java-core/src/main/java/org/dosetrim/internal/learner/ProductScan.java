package org.dosetrim.internal.learner;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;

/**
 * Looks for products that the residuals follow, whether or not their factors matter alone. It gives
 * rough leads, by score tests of the axes' probes, and {@link TermSearch} then fits them.
 */
final class ProductScan {
  private static final int BLOCK_ROWS = 256;

  /** About the most products that one scan may take. Past that it reads fewer rows. */
  private static final double WORK = 2e7;

  private static final int LEAST_ROWS = 500;

  /**
   * A parent times some shape of one more axis may be a term.
   *
   * @param choices the log of how many sets of axes it was picked from
   */
  record Lead(Term parent, int axis, double strength, double choices) {
    /** Rounding lets the first of two equals stay first. */
    static final Comparator<Lead> STRONGEST_FIRST =
        Comparator.comparingDouble(lead -> -(float) lead.strength);
  }

  private final SearchRows rows;
  private final double[] slopes;
  private final List<Shape> probes = new ArrayList<>();
  private final List<Shape> simplest = new ArrayList<>();

  ProductScan(SearchRows rows, Residuals residuals) {
    this.rows = rows;
    slopes = residuals.slopes;
    for (int axis = 0; axis < rows.axes.size(); axis++) {
      double[][] own = rows.axes.get(axis).probes();
      for (double[] table : own) {
        probes.add(new Shape(axis, table, 1, 0));
      }
      simplest.add(probes.get(probes.size() - own.length));
    }
  }

  /** Of two axes, and of a term with one more. The strongest come first. */
  List<Lead> pairs(List<Term> terms) {
    double ofPairs = 2 * Math.log(rows.axes.size()) - Math.log(2);
    boolean all = (double) probes.size() * probes.size() * LEAST_ROWS <= 2 * WORK;
    List<Term> singles =
        probes.stream()
            .filter(probe -> all || terms.stream().anyMatch(term -> term.has(probe.axis())))
            .map(Term.ONE::times)
            .toList();
    List<Lead> leads = new ArrayList<>(scan(singles, probes, all, ofPairs));
    List<Term> parents = terms.stream().filter(term -> term.shapes().size() < 3).toList();
    leads.addAll(scan(parents, probes, false, Math.log(1.0 + parents.size() * rows.axes.size())));
    for (int axis = 0; axis < rows.axes.size(); axis++) {
      leads.addAll(actsByLevel(axis, terms) ? slopesByLevel(axis, ofPairs) : List.of());
    }
    return leads.stream().sorted(Lead.STRONGEST_FIRST).toList();
  }

  /** Of three axes, where those are few enough. */
  List<Lead> triples() {
    int count = simplest.size();
    if (count < 3 || Math.pow(count, 3) * LEAST_ROWS > WORK) {
      return List.of();
    }
    List<Term> parents = new ArrayList<>();
    for (int first = 1; first < count; first++) {
      for (int second = first + 1; second < count; second++) {
        parents.add(new Term(List.of(simplest.get(first), simplest.get(second))));
      }
    }
    double choices = Math.log(parents.size() * count / 3.0);
    return scan(parents, simplest, true, choices).stream().sorted(Lead.STRONGEST_FIRST).toList();
  }

  /**
   * Tests each parent times each factor.
   *
   * @param symmetric whether the other order of a product is among them too, and can be skipped
   */
  private List<Lead> scan(
      List<Term> parents, List<Shape> factors, boolean symmetric, double choices) {
    int size = factors.size();
    double cost = (symmetric ? 1.0 : 2.0) * parents.size() * size;
    int[] drawn =
        RowSets.atMost(RowSets.all(rows.count), (int) Math.max(2 * LEAST_ROWS, WORK / cost), 0);
    int[] ends =
        parents.stream()
            .mapToInt(parent -> parent.shapes().get(0).axis())
            .map(
                axis ->
                    symmetric ? (int) factors.stream().filter(f -> f.axis() < axis).count() : size)
            .toArray();
    double[] sums = new double[parents.size() * size];
    double[] squares = new double[sums.length];
    for (int from = 0; from < drawn.length && !parents.isEmpty(); from += BLOCK_ROWS) {
      rows.sample.checkRunning();
      int[] block = Arrays.copyOfRange(drawn, from, Math.min(drawn.length, from + BLOCK_ROWS));
      char[][] bins =
          Arrays.stream(rows.bins).map(own -> RowSets.pick(own, block)).toArray(char[][]::new);
      double[] own = RowSets.pick(slopes, block);
      double[][] left =
          parents.stream()
              .map(parent -> Matrices.product(own, parent.values(bins, block.length)))
              .toArray(double[][]::new);
      double[][] right =
          factors.stream()
              .map(factor -> Term.ONE.times(factor).values(bins, block.length))
              .toArray(double[][]::new);
      MATH.addProducts(left, right, ends, sums);
      MATH.addProducts(squared(left), squared(right), ends, squares);
    }
    double bound = 2 * Math.log(cost / 2) - 1;
    List<Lead> leads = new ArrayList<>();
    for (int k = 0; k < parents.size(); k++) {
      for (int j = 0; j < ends[k]; j++) {
        double chiSquare = sums[k * size + j] * sums[k * size + j] / squares[k * size + j];
        int axis = factors.get(j).axis();
        if (chiSquare > Math.max(6, bound) && !parents.get(k).has(axis)) {
          leads.add(new Lead(parents.get(k), axis, (chiSquare - bound) / 2, choices));
        }
      }
    }
    return leads;
  }

  private static double[][] squared(double[][] columns) {
    return Arrays.stream(columns)
        .map(each -> Matrices.product(each, each))
        .toArray(double[][]::new);
  }

  /** Whether it is a category, or a number that has turned out to be a code. */
  private boolean actsByLevel(int index, List<Term> terms) {
    BinnedAxis axis = rows.axes.get(index);
    return axis.hasLevels()
        && (!axis.axis().ordered()
            || terms.stream()
                .flatMap(term -> term.shapes().stream())
                .anyMatch(shape -> shape.axis() == index && shape.byLevel()));
  }

  /** The probes reach only a few levels, so this tests them all together. */
  private List<Lead> slopesByLevel(int axis, double choices) {
    char[] levels = rows.bins[axis];
    List<Lead> leads = new ArrayList<>();
    for (Shape probe : simplest) {
      Term parent = Term.ONE.times(probe);
      double[] values = Matrices.product(slopes, rows.values(parent));
      double[] sums = new double[rows.axes.get(axis).axis().bins()];
      double[] squares = new double[sums.length];
      for (int row = 0; row < levels.length; row++) {
        sums[levels[row]] += values[row];
        squares[levels[row]] += values[row] * values[row];
      }
      int[] held = RowSets.where(sums.length, level -> squares[level] > 0);
      double chiSquare = Arrays.stream(held).mapToDouble(k -> sums[k] * sums[k] / squares[k]).sum();
      double evidence = Candidate.evidence(chiSquare, Math.max(1, held.length));
      if (evidence > 1 && probe.axis() != axis) {
        leads.add(new Lead(parent, axis, evidence, choices));
      }
    }
    return leads;
  }
}
