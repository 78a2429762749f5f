package org.dosetrim.internal.doses;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.vector.Arithmetic;

/** The doses at which nuisances are tabulated. They are linear in between. */
public final class Grid implements Serializable {
  /**
   * Doses, each with its cell and how far along that cell it lies.
   *
   * @param firstNode where the doses are consecutive nodes, the first of them; otherwise -1
   */
  public record Sites(double[] position, int[] cell, double[] fraction, int firstNode)
      implements Serializable {
    public int count() {
      return position.length;
    }

    /** An array for a value at each site, padded for the vector code. */
    public double[] newValues() {
      return Arithmetic.array(count());
    }

    /** One subject's tabulated values, which begin at {@code offset}, read at one site. */
    public double read(int site, double[] values, int offset) {
      return between(values, offset + cell[site], fraction[site]);
    }
  }

  private final double[] nodes;

  /** Refuses nodes that are too few, too many, not finite or not increasing. */
  public Grid(double[] nodes, int limit, String noun) {
    Limits.check("grid", nodes.length, limit, noun);
    if (nodes.length < 2) {
      throw new InputException(
          "`grid` has " + Text.count(nodes.length, "value") + ", but needs at least 2.");
    }
    for (int j = 0; j < nodes.length; j++) {
      if (!Double.isFinite(nodes[j])) {
        throw new InputException(
            "`grid` has " + Text.number(nodes[j]) + " at position ", j, ". Give finite doses.");
      }
      if (j > 0 && nodes[j] <= nodes[j - 1]) {
        throw new InputException(
            Text.fill(
                "`grid` must be sorted and strictly increasing, but %s follows %s at position ",
                nodes[j], nodes[j - 1]),
            j,
            ". Sort it, and any columns of predictions with it.");
      }
    }
    // Adding zero turns -0.0 into 0.0, which a binary search would tell apart.
    this.nodes = Arrays.stream(nodes).map(node -> node + 0.0).toArray();
  }

  public int size() {
    return nodes.length;
  }

  public double node(int index) {
    return nodes[index];
  }

  public double[] nodes() {
    return nodes.clone();
  }

  public double low() {
    return nodes[0];
  }

  public double high() {
    return nodes[nodes.length - 1];
  }

  public boolean covers(double dose) {
    return dose >= low() && dose <= high();
  }

  /** The index of the node that equals the dose, or a negative number. */
  public int indexOf(double dose) {
    return Arrays.binarySearch(nodes, dose + 0.0);
  }

  /** The cell that holds the dose, or the nearest one. */
  public int cell(double dose) {
    return cell(nodes, dose);
  }

  /** The same between any increasing nodes. */
  public static int cell(double[] nodes, double dose) {
    int cell = 0;
    for (int span = nodes.length - 1; span > 1; span -= span / 2) {
      cell = nodes[cell + span / 2] <= dose ? cell + span / 2 : cell;
    }
    return cell;
  }

  /** How far along the cell the dose lies, from 0 to 1. */
  public double fraction(int cell, double dose) {
    return Math.max(0, Math.min(1, (dose - nodes[cell]) / (nodes[cell + 1] - nodes[cell])));
  }

  public Sites sites(double[] doses) {
    int[] cells = Arrays.stream(doses).mapToInt(this::cell).toArray();
    double[] fractions = new double[doses.length];
    Arrays.setAll(fractions, i -> fraction(cells[i], doses[i]));
    int first = indexOf(doses[0]);
    boolean consecutive =
        first >= 0
            && Arrays.equals(
                doses, 0, doses.length, nodes, first, Math.min(nodes.length, first + doses.length));
    return new Sites(doses, cells, fractions, consecutive ? first : -1);
  }

  /** The value a fraction of the way to the next one. It is exact at both ends. */
  public static double between(double[] values, int index, double fraction) {
    return (1 - fraction) * values[index] + fraction * values[index + 1];
  }

  /** Half the distance between a point's neighbours, or the whole gap beside an end point. */
  public static double width(double[] sorted, int index) {
    int before = Math.max(index - 1, 0);
    int after = Math.min(index + 1, sorted.length - 1);
    return before == after ? 1 : (sorted[after] - sorted[before]) / (after - before);
  }
}
