package org.dosetrim.internal.vector;

/** Rows of a table, each with a weight for a denominator and one for a numerator. */
public final class Terms {
  public final int[] row;
  public final double[] den;
  public final double[] num;
  public int count;

  public Terms(int capacity) {
    row = new int[capacity];
    den = Arithmetic.array(capacity);
    num = Arithmetic.array(capacity);
  }

  public void add(int tableRow, double denWeight, double numWeight) {
    row[count] = tableRow;
    den[count] = denWeight;
    num[count++] = numWeight;
  }

  public void addAll(Terms other) {
    System.arraycopy(other.row, 0, row, count, other.count);
    System.arraycopy(other.den, 0, den, count, other.count);
    System.arraycopy(other.num, 0, num, count, other.count);
    count += other.count;
  }
}
