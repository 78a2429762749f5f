package org.dosetrim.internal.vector;

import org.dosetrim.internal.math.Normal;

/** The fallback where the Vector API is absent, and what the vector code is tested against. */
final class ScalarArithmetic implements Arithmetic {

  @Override
  public void exp(double[] x, int count) {
    for (int i = 0; i < count; i++) {
      x[i] = Normal.exp(x[i]);
    }
  }

  @Override
  public void log(double[] x, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = Math.log(Math.max(x[i], Double.MIN_NORMAL));
    }
  }

  @Override
  public void subtract(double[] x, int offset, int count, double amount, double[] out) {
    for (int j = 0; j < count; j++) {
      out[j] = x[offset + j] - amount;
    }
  }

  @Override
  public void scale(double[] x, int count, double factor, double[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = factor * x[i];
    }
  }

  @Override
  public void multiply(double[] x, double[] y, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = x[i] * y[i];
    }
  }

  @Override
  public boolean within(double[] x, int count, double least, double most) {
    return within(x, 0, count, least, most);
  }

  static boolean within(double[] x, int from, int to, double least, double most) {
    for (int i = from; i < to; i++) {
      if (!(x[i] >= least && x[i] <= most)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void gaussianKernel(
      double point, double[] centres, double scale, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      double z = (point - centres[i]) * scale;
      out[i] = Normal.exp(-z * z / 2);
    }
  }

  @Override
  public void multiplyByPolynomials(
      double[][] coefficients,
      double point,
      double[] centres,
      double scale,
      int count,
      double[] x) {
    for (int j = 0; j < count; j++) {
      double value = 0;
      for (int power = coefficients.length - 1; power >= 0; power--) {
        value = value * ((point - centres[j]) * scale) + coefficients[power][j];
      }
      x[j] *= value;
    }
  }

  @Override
  public void interpolate(
      double[] start, double[] rise, int count, double[] fractions, double[] out) {
    for (int k = 0; k < fractions.length; k++) {
      for (int j = 0; j < count; j++) {
        out[k * count + j] = start[j] + fractions[k] * rise[j];
      }
    }
  }

  @Override
  public void normal(double[] z, int count, double[] cdf, double[] pdf) {
    for (int i = 0; i < count; i++) {
      z[i] = Math.max(-NORMAL_LIMIT, Math.min(NORMAL_LIMIT, z[i]));
      pdf[i] = Normal.pdf(z[i]);
      cdf[i] = pdf[i] > 0 ? Normal.cdf(z[i]) : z[i] > 0 ? 1 : 0;
    }
  }

  @Override
  public void combineRows(
      double[] table, int stride, Terms terms, double[] den, double[] num, int offset) {
    // Two columns at a time give the processor four sums that need not wait for each other.
    for (int j = 0; j < stride; j += 2) {
      double den0 = 0;
      double den1 = 0;
      double num0 = 0;
      double num1 = 0;
      for (int k = 0; k < terms.count; k++) {
        int start = terms.row[k] * stride + j;
        den0 += terms.den[k] * table[start];
        den1 += terms.den[k] * table[start + 1];
        num0 += terms.num[k] * table[start];
        num1 += terms.num[k] * table[start + 1];
      }
      den[offset + j] = den0;
      den[offset + j + 1] = den1;
      num[offset + j] = num0;
      num[offset + j + 1] = num1;
    }
  }

  @Override
  public void locate(Pieces pieces, double[] values, int count, double[] places) {
    long mask = pieces.numberMask();
    for (int i = 0; i < count; i++) {
      places[i] = pieces.place(values[i], mask);
    }
  }

  @Override
  public void evaluate(Pieces pieces, double[] c, double[] places, int count) {
    long mask = pieces.numberMask();
    for (int i = 0; i < count; i++) {
      int k = Pieces.firstCoefficient(places[i], mask);
      double x = places[i];
      double square = x * x;
      double high = (c[k + 7] * x + c[k + 6]) * square + (c[k + 5] * x + c[k + 4]);
      double low = (c[k + 3] * x + c[k + 2]) * square + (c[k + 1] * x + c[k]);
      places[i] = high * (square * square) + low;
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
    for (int k = 0; k < terms.count; k++) {
      int start = Pieces.firstCoefficient(places[k], mask) * LANES;
      double x = places[k];
      for (int lane = 0; lane < LANES; lane++) {
        double value = 0;
        for (int power = Pieces.TERMS - 1; power >= 0; power--) {
          value = value * x + coefficients[start + power * LANES + lane];
        }
        double term = value * table[terms.row[k] * LANES + lane];
        den[offset + lane] += term * terms.den[k];
        num[offset + lane] += term * terms.num[k];
      }
    }
  }

  @Override
  public void addToBins(Terms terms, double factor, double[] places, int bins, double[] sums) {
    double[] shares = new double[BinShares.COUNT];
    for (int k = 0; k < terms.count; k++) {
      int start = 2 * bins * terms.row[k] + BinShares.around(places[k], shares);
      addScaled(shares, shares.length, factor * terms.den[k], sums, start);
      addScaled(shares, shares.length, factor * terms.num[k], sums, start + bins);
    }
  }

  @Override
  public void addWithSquares(
      double[] x, int count, double factor, double[] sums, double[] squares) {
    for (int i = 0; i < count; i++) {
      double value = factor * x[i];
      sums[i] += value;
      squares[i] += value * value;
    }
  }

  @Override
  public void addScaled(double[] x, int count, double factor, double[] y, int offset) {
    for (int j = 0; j < count; j++) {
      y[offset + j] += factor * x[j];
    }
  }

  @Override
  public void addOuterProducts(double[] vectors, int count, int stride, double[] sums) {
    for (int start = 0; start < count * stride; start += stride) {
      for (int i = 0; i < stride; i++) {
        double left = vectors[start + i];
        for (int j = i; j < stride; j++) {
          sums[i * stride + j] += left * vectors[start + j];
        }
      }
    }
  }

  @Override
  public void addRows(
      double[] table, int stride, int first, double[] weights, int from, int to, double[] out) {
    for (int k = from; k < to; k++) {
      double weight = weights[k];
      int start = (first + k) * stride;
      for (int j = 0; j < stride; j++) {
        out[j] += weight * table[start + j];
      }
    }
  }

  @Override
  public void addProducts(double[][] left, double[][] right, int[] ends, double[] sums) {
    for (int i = 0; i < left.length; i += 3) {
      for (int j = 0; j < ends[Math.min(i + 2, left.length - 1)]; j += 3) {
        addTile(left, i, right, j, sums);
      }
    }
  }

  /** Nine sums at once, from six loads. Past the last column it repeats that, and adds nothing. */
  private static void addTile(
      double[][] left, int row, double[][] right, int column, double[] sums) {
    double[] a = left[row];
    double[] b = left[Math.min(row + 1, left.length - 1)];
    double[] c = left[Math.min(row + 2, left.length - 1)];
    double[] x = right[column];
    double[] y = right[Math.min(column + 1, right.length - 1)];
    double[] z = right[Math.min(column + 2, right.length - 1)];
    double ax = 0;
    double ay = 0;
    double az = 0;
    double bx = 0;
    double by = 0;
    double bz = 0;
    double cx = 0;
    double cy = 0;
    double cz = 0;
    for (int i = 0; i < a.length; i++) {
      ax += a[i] * x[i];
      ay += a[i] * y[i];
      az += a[i] * z[i];
      bx += b[i] * x[i];
      by += b[i] * y[i];
      bz += b[i] * z[i];
      cx += c[i] * x[i];
      cy += c[i] * y[i];
      cz += c[i] * z[i];
    }
    double[] tile = {ax, ay, az, bx, by, bz, cx, cy, cz};
    for (int i = 0; i < 3 && row + i < left.length; i++) {
      for (int j = 0; j < 3 && column + j < right.length; j++) {
        sums[(row + i) * right.length + column + j] += tile[3 * i + j];
      }
    }
  }
}
