package org.dosetrim.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The hot loop on the Vector API. It is loaded by name, since the module may be absent.
 *
 * <p>Each loop is a small method that passes no vector to another, because a call that the compiler
 * fails to inline boxes its vectors.
 */
final class VectorArithmetic implements Arithmetic {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int WIDTH = SPECIES.length();

  private static final int TILE = 6;

  VectorArithmetic() {
    // Before AVX2 an x86 may lack fused multiply-add, which Java then emulates very slowly.
    boolean x86 = System.getProperty("os.arch").matches("amd64|x86.*|i.86");
    if (LongVector.SPECIES_PREFERRED.length() < (x86 ? 4 : 2)) {
      throw new UnsupportedOperationException("the processor has no wide vectors");
    }
  }

  @Override
  public void exp(double[] x, int count) {
    VectorFunctions.exp(x, count);
  }

  @Override
  public void log(double[] x, int count, double[] out) {
    VectorFunctions.log(x, count, out);
  }

  @Override
  public void subtract(double[] x, int offset, int count, double amount, double[] out) {
    for (int j = 0; j < count; j += WIDTH) {
      fromArray(SPECIES, x, offset + j).sub(amount).intoArray(out, j);
    }
  }

  @Override
  public void scale(double[] x, int count, double factor, double[] out) {
    for (int i = 0; i < count; i += WIDTH) {
      fromArray(SPECIES, x, i).mul(factor).intoArray(out, i);
    }
  }

  @Override
  public void multiply(double[] x, double[] y, int count, double[] out) {
    for (int i = 0; i < count; i += WIDTH) {
      fromArray(SPECIES, x, i).mul(fromArray(SPECIES, y, i)).intoArray(out, i);
    }
  }

  @Override
  public boolean within(double[] x, int count, double least, double most) {
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH) {
      DoubleVector value = fromArray(SPECIES, x, i);
      if (!value.compare(VectorOperators.GE, least).allTrue()
          || !value.compare(VectorOperators.LE, most).allTrue()) {
        return false;
      }
    }
    return ScalarArithmetic.within(x, i, count, least, most);
  }

  @Override
  public void gaussianKernel(
      double point, double[] centres, double scale, int count, double[] out) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector z = fromArray(SPECIES, centres, i).sub(point).mul(scale);
      z.mul(z).mul(-0.5).intoArray(out, i);
    }
    exp(out, count);
  }

  @Override
  public void multiplyByPolynomials(
      double[][] coefficients,
      double point,
      double[] centres,
      double scale,
      int count,
      double[] x) {
    for (int j = 0; j < count; j += WIDTH) {
      DoubleVector z = fromArray(SPECIES, centres, j).sub(point).mul(-scale);
      DoubleVector value = fromArray(SPECIES, coefficients[coefficients.length - 1], j);
      for (int power = coefficients.length - 2; power >= 0; power--) {
        value = value.fma(z, fromArray(SPECIES, coefficients[power], j));
      }
      value.mul(fromArray(SPECIES, x, j)).intoArray(x, j);
    }
  }

  @Override
  public void interpolate(
      double[] start, double[] rise, int count, double[] fractions, double[] out) {
    for (int k = 0; k < fractions.length; k++) {
      line(start, rise, count, fractions[k], out, k * count);
    }
  }

  private static void line(
      double[] start, double[] rise, int count, double fraction, double[] out, int offset) {
    for (int j = 0; j < count; j += WIDTH) {
      fromArray(SPECIES, rise, j)
          .fma(broadcast(SPECIES, fraction), fromArray(SPECIES, start, j))
          .intoArray(out, offset + j);
    }
  }

  @Override
  public void normal(double[] z, int count, double[] cdf, double[] pdf) {
    VectorFunctions.normal(z, count, cdf, pdf);
  }

  @Override
  public void combineRows(
      double[] table, int stride, Terms terms, double[] den, double[] num, int offset) {
    int column = 0;
    for (; column + 4 * WIDTH <= stride; column += 4 * WIDTH) {
      combineFourVectors(table, stride, column, terms, den, num, offset + column);
    }
    for (; column < stride; column += WIDTH) {
      combineOneVector(table, stride, column, terms, den, num, offset + column);
    }
  }

  private static void combineFourVectors(
      double[] table, int stride, int column, Terms terms, double[] den, double[] num, int offset) {
    DoubleVector den0 = broadcast(SPECIES, 0);
    DoubleVector den1 = den0;
    DoubleVector den2 = den0;
    DoubleVector den3 = den0;
    DoubleVector num0 = den0;
    DoubleVector num1 = den0;
    DoubleVector num2 = den0;
    DoubleVector num3 = den0;
    for (int k = 0; k < terms.count; k++) {
      int start = terms.row[k] * stride + column;
      DoubleVector denWeight = broadcast(SPECIES, terms.den[k]);
      DoubleVector numWeight = broadcast(SPECIES, terms.num[k]);
      DoubleVector entry = fromArray(SPECIES, table, start);
      den0 = entry.fma(denWeight, den0);
      num0 = entry.fma(numWeight, num0);
      entry = fromArray(SPECIES, table, start + WIDTH);
      den1 = entry.fma(denWeight, den1);
      num1 = entry.fma(numWeight, num1);
      entry = fromArray(SPECIES, table, start + 2 * WIDTH);
      den2 = entry.fma(denWeight, den2);
      num2 = entry.fma(numWeight, num2);
      entry = fromArray(SPECIES, table, start + 3 * WIDTH);
      den3 = entry.fma(denWeight, den3);
      num3 = entry.fma(numWeight, num3);
    }
    den0.intoArray(den, offset);
    den1.intoArray(den, offset + WIDTH);
    den2.intoArray(den, offset + 2 * WIDTH);
    den3.intoArray(den, offset + 3 * WIDTH);
    num0.intoArray(num, offset);
    num1.intoArray(num, offset + WIDTH);
    num2.intoArray(num, offset + 2 * WIDTH);
    num3.intoArray(num, offset + 3 * WIDTH);
  }

  private static void combineOneVector(
      double[] table, int stride, int column, Terms terms, double[] den, double[] num, int offset) {
    DoubleVector denSum = broadcast(SPECIES, 0);
    DoubleVector numSum = denSum;
    for (int k = 0; k < terms.count; k++) {
      DoubleVector entry = fromArray(SPECIES, table, terms.row[k] * stride + column);
      denSum = entry.fma(broadcast(SPECIES, terms.den[k]), denSum);
      numSum = entry.fma(broadcast(SPECIES, terms.num[k]), numSum);
    }
    denSum.intoArray(den, offset);
    numSum.intoArray(num, offset);
  }

  @Override
  public void addRows(
      double[] table, int stride, int first, double[] weights, int from, int to, double[] out) {
    int column = 0;
    for (; column + 4 * WIDTH <= stride; column += 4 * WIDTH) {
      addFourVectors(table, stride, first * stride + column, weights, from, to, out, column);
    }
    for (; column < stride; column += WIDTH) {
      addOneVector(table, stride, first * stride + column, weights, from, to, out, column);
    }
  }

  private static void addFourVectors(
      double[] table,
      int stride,
      int corner,
      double[] weights,
      int from,
      int to,
      double[] out,
      int column) {
    DoubleVector sum0 = fromArray(SPECIES, out, column);
    DoubleVector sum1 = fromArray(SPECIES, out, column + WIDTH);
    DoubleVector sum2 = fromArray(SPECIES, out, column + 2 * WIDTH);
    DoubleVector sum3 = fromArray(SPECIES, out, column + 3 * WIDTH);
    for (int k = from; k < to; k++) {
      int start = corner + k * stride;
      DoubleVector weight = broadcast(SPECIES, weights[k]);
      sum0 = fromArray(SPECIES, table, start).fma(weight, sum0);
      sum1 = fromArray(SPECIES, table, start + WIDTH).fma(weight, sum1);
      sum2 = fromArray(SPECIES, table, start + 2 * WIDTH).fma(weight, sum2);
      sum3 = fromArray(SPECIES, table, start + 3 * WIDTH).fma(weight, sum3);
    }
    sum0.intoArray(out, column);
    sum1.intoArray(out, column + WIDTH);
    sum2.intoArray(out, column + 2 * WIDTH);
    sum3.intoArray(out, column + 3 * WIDTH);
  }

  private static void addOneVector(
      double[] table,
      int stride,
      int corner,
      double[] weights,
      int from,
      int to,
      double[] out,
      int column) {
    DoubleVector sum = fromArray(SPECIES, out, column);
    for (int k = from; k < to; k++) {
      sum = fromArray(SPECIES, table, corner + k * stride).fma(broadcast(SPECIES, weights[k]), sum);
    }
    sum.intoArray(out, column);
  }

  @Override
  public void locate(Pieces pieces, double[] values, int count, double[] places) {
    long mask = pieces.numberMask();
    for (int i = 0; i < count; i += WIDTH) {
      LongVector bits =
          fromArray(SPECIES, values, i)
              .sub(pieces.origin())
              .mul(pieces.scale())
              .add(pieces.shift())
              .reinterpretAsLongs()
              .max(pieces.least())
              .min(pieces.most())
              .sub(pieces.least());
      bits.lanewise(VectorOperators.LSHL, 64 - pieces.lowBits())
          .lanewise(VectorOperators.LSHR, 12)
          .or(Pieces.BITS_OF_TWO)
          .reinterpretAsDoubles()
          .sub(3)
          .reinterpretAsLongs()
          .and(~mask)
          .or(bits.lanewise(VectorOperators.LSHR, pieces.lowBits()))
          .reinterpretAsDoubles()
          .intoArray(places, i);
    }
  }

  /** Gathering coefficients into vectors is slower than this. */
  @Override
  public void evaluate(Pieces pieces, double[] c, double[] places, int count) {
    long mask = pieces.numberMask();
    for (int i = 0; i < count; i++) {
      int k = Pieces.firstCoefficient(places[i], mask);
      double x = places[i];
      double square = x * x;
      double sum = Math.fma(c[k + 7], x, c[k + 6]);
      sum = Math.fma(sum, square, Math.fma(c[k + 5], x, c[k + 4]));
      sum = Math.fma(sum, square, Math.fma(c[k + 3], x, c[k + 2]));
      places[i] = Math.fma(sum, square, Math.fma(c[k + 1], x, c[k]));
    }
  }

  @Override
  public void addPolynomialRows(
      Pieces pieces,
      double[] coefficients,
      double[] places,
      double[] table,
      Terms terms,
      double[] den,
      double[] num,
      int offset) {
    long mask = pieces.numberMask();
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      DoubleVector denSum = fromArray(SPECIES, den, offset + lane);
      DoubleVector numSum = fromArray(SPECIES, num, offset + lane);
      for (int k = 0; k < terms.count; k++) {
        int start = Pieces.firstCoefficient(places[k], mask) * LANES + lane;
        DoubleVector x = broadcast(SPECIES, places[k]);
        DoubleVector term =
            fromArray(SPECIES, coefficients, start + 7 * LANES)
                .fma(x, fromArray(SPECIES, coefficients, start + 6 * LANES))
                .fma(x, fromArray(SPECIES, coefficients, start + 5 * LANES))
                .fma(x, fromArray(SPECIES, coefficients, start + 4 * LANES))
                .fma(x, fromArray(SPECIES, coefficients, start + 3 * LANES))
                .fma(x, fromArray(SPECIES, coefficients, start + 2 * LANES))
                .fma(x, fromArray(SPECIES, coefficients, start + LANES))
                .fma(x, fromArray(SPECIES, coefficients, start))
                .mul(fromArray(SPECIES, table, terms.row[k] * LANES + lane));
        denSum = term.fma(broadcast(SPECIES, terms.den[k]), denSum);
        numSum = term.fma(broadcast(SPECIES, terms.num[k]), numSum);
      }
      denSum.intoArray(den, offset + lane);
      numSum.intoArray(num, offset + lane);
    }
  }

  @Override
  public void addToBins(Terms terms, double factor, double[] places, int bins, double[] sums) {
    double[] c = BinShares.POLYNOMIALS;
    for (int lane = 0; lane < BinShares.COUNT; lane += WIDTH) {
      DoubleVector c0 = fromArray(SPECIES, c, lane);
      DoubleVector c1 = fromArray(SPECIES, c, lane + BinShares.COUNT);
      DoubleVector c2 = fromArray(SPECIES, c, lane + 2 * BinShares.COUNT);
      DoubleVector c3 = fromArray(SPECIES, c, lane + 3 * BinShares.COUNT);
      DoubleVector c4 = fromArray(SPECIES, c, lane + 4 * BinShares.COUNT);
      DoubleVector c5 = fromArray(SPECIES, c, lane + 5 * BinShares.COUNT);
      DoubleVector c6 = fromArray(SPECIES, c, lane + 6 * BinShares.COUNT);
      DoubleVector c7 = fromArray(SPECIES, c, lane + 7 * BinShares.COUNT);
      for (int k = 0; k < terms.count; k++) {
        int below = (int) places[k];
        int start = 2 * bins * terms.row[k] + below - BinShares.BEFORE + lane;
        DoubleVector x = broadcast(SPECIES, places[k] - below);
        DoubleVector shares =
            c7.fma(x, c6)
                .fma(x, c5)
                .fma(x, c4)
                .fma(x, c3)
                .fma(x, c2)
                .fma(x, c1)
                .fma(x, c0)
                .mul(factor);
        shares
            .fma(broadcast(SPECIES, terms.den[k]), fromArray(SPECIES, sums, start))
            .intoArray(sums, start);
        shares
            .fma(broadcast(SPECIES, terms.num[k]), fromArray(SPECIES, sums, start + bins))
            .intoArray(sums, start + bins);
      }
    }
  }

  @Override
  public void addScaled(double[] x, int count, double factor, double[] y, int offset) {
    DoubleVector scale = broadcast(SPECIES, factor);
    int j = 0;
    for (; j + WIDTH <= count; j += WIDTH) {
      fromArray(SPECIES, x, j)
          .fma(scale, fromArray(SPECIES, y, offset + j))
          .intoArray(y, offset + j);
    }
    for (; j < count; j++) {
      y[offset + j] = Math.fma(x[j], factor, y[offset + j]);
    }
  }

  @Override
  public void addWithSquares(
      double[] x, int count, double factor, double[] sums, double[] squares) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector value = fromArray(SPECIES, x, i).mul(factor);
      value.add(fromArray(SPECIES, sums, i)).intoArray(sums, i);
      value.fma(value, fromArray(SPECIES, squares, i)).intoArray(squares, i);
    }
  }

  @Override
  public void addOuterProducts(double[] vectors, int count, int stride, double[] sums) {
    for (int i = 0; i < stride; i += LANES) {
      for (int j = i; j < stride; j += WIDTH) {
        addTile(vectors, count, stride, i, j, sums);
      }
    }
  }

  /** Eight rows of the matrix by one vector of its columns, held in registers. */
  private static void addTile(
      double[] vectors, int count, int stride, int i, int j, double[] sums) {
    int corner = i * stride + j;
    DoubleVector row0 = fromArray(SPECIES, sums, corner);
    DoubleVector row1 = fromArray(SPECIES, sums, corner + stride);
    DoubleVector row2 = fromArray(SPECIES, sums, corner + 2 * stride);
    DoubleVector row3 = fromArray(SPECIES, sums, corner + 3 * stride);
    DoubleVector row4 = fromArray(SPECIES, sums, corner + 4 * stride);
    DoubleVector row5 = fromArray(SPECIES, sums, corner + 5 * stride);
    DoubleVector row6 = fromArray(SPECIES, sums, corner + 6 * stride);
    DoubleVector row7 = fromArray(SPECIES, sums, corner + 7 * stride);
    for (int k = 0; k < count; k++) {
      int left = k * stride + i;
      DoubleVector right = fromArray(SPECIES, vectors, k * stride + j);
      row0 = right.fma(broadcast(SPECIES, vectors[left]), row0);
      row1 = right.fma(broadcast(SPECIES, vectors[left + 1]), row1);
      row2 = right.fma(broadcast(SPECIES, vectors[left + 2]), row2);
      row3 = right.fma(broadcast(SPECIES, vectors[left + 3]), row3);
      row4 = right.fma(broadcast(SPECIES, vectors[left + 4]), row4);
      row5 = right.fma(broadcast(SPECIES, vectors[left + 5]), row5);
      row6 = right.fma(broadcast(SPECIES, vectors[left + 6]), row6);
      row7 = right.fma(broadcast(SPECIES, vectors[left + 7]), row7);
    }
    row0.intoArray(sums, corner);
    row1.intoArray(sums, corner + stride);
    row2.intoArray(sums, corner + 2 * stride);
    row3.intoArray(sums, corner + 3 * stride);
    row4.intoArray(sums, corner + 4 * stride);
    row5.intoArray(sums, corner + 5 * stride);
    row6.intoArray(sums, corner + 6 * stride);
    row7.intoArray(sums, corner + 7 * stride);
  }

  @Override
  public void addProducts(double[][] left, double[][] right, int[] ends, double[] sums) {
    int rows = right[0].length;
    double[] strip = new double[rows * WIDTH];
    double[] tile = new double[TILE * WIDTH];
    for (int j = 0; j < ends[ends.length - 1]; j += WIDTH) {
      int width = Math.min(WIDTH, right.length - j);
      for (int lane = 0; lane < width; lane++) {
        interleave(right[j + lane], lane, strip);
      }
      for (int last = left.length - 1; last >= 0 && ends[last] > j; last -= TILE) {
        multiplyTile(left, last, strip, tile);
        for (int k = 0; k < TILE && k <= last; k++) {
          for (int lane = 0; lane < width; lane++) {
            sums[(last - k) * right.length + j + lane] += tile[k * WIDTH + lane];
          }
        }
      }
    }
  }

  private static void interleave(double[] column, int lane, double[] strip) {
    for (int row = 0; row < column.length; row++) {
      strip[row * WIDTH + lane] = column[row];
    }
  }

  /** Six columns, from the last back, times a strip of others. Before the first it repeats that. */
  private static void multiplyTile(double[][] left, int last, double[] strip, double[] tile) {
    double[] a = left[last];
    double[] b = left[Math.max(0, last - 1)];
    double[] c = left[Math.max(0, last - 2)];
    double[] d = left[Math.max(0, last - 3)];
    double[] e = left[Math.max(0, last - 4)];
    double[] f = left[Math.max(0, last - 5)];
    DoubleVector ofA = DoubleVector.zero(SPECIES);
    DoubleVector ofB = ofA;
    DoubleVector ofC = ofA;
    DoubleVector ofD = ofA;
    DoubleVector ofE = ofA;
    DoubleVector ofF = ofA;
    for (int row = 0; row < a.length; row++) {
      DoubleVector values = fromArray(SPECIES, strip, row * WIDTH);
      ofA = ofA.add(values.mul(a[row]));
      ofB = ofB.add(values.mul(b[row]));
      ofC = ofC.add(values.mul(c[row]));
      ofD = ofD.add(values.mul(d[row]));
      ofE = ofE.add(values.mul(e[row]));
      ofF = ofF.add(values.mul(f[row]));
    }
    ofA.intoArray(tile, 0);
    ofB.intoArray(tile, WIDTH);
    ofC.intoArray(tile, 2 * WIDTH);
    ofD.intoArray(tile, 3 * WIDTH);
    ofE.intoArray(tile, 4 * WIDTH);
    ofF.intoArray(tile, 5 * WIDTH);
  }
}
