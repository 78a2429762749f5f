package org.dosetrim.internal.math;

import java.util.Arrays;

/** The plain twin of the vector code: the fallback, and the statement of what it computes. */
final class ScalarArithmetic implements Arithmetic {
  /** Below this, exp is subnormal, which is slow on many processors. */
  static final double LEAST_EXPONENT = -700;

  static double exp(double x) {
    return x < LEAST_EXPONENT ? 0 : Math.exp(x);
  }

  @Override
  public void exp(double[] x, int count) {
    for (int i = 0; i < count; i++) {
      x[i] = exp(x[i]);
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
  public void bell(
      double point, double[] centres, double scale, double[] height, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      double z = (point - centres[i]) * scale;
      out[i] = height[i] * exp(-z * z / 2);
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
    for (int j = 0; j < stride; j++) {
      double denSum = 0;
      double numSum = 0;
      for (int k = 0; k < terms.count; k++) {
        double entry = table[terms.row[k] * stride + j];
        denSum += terms.den[k] * entry;
        numSum += terms.num[k] * entry;
      }
      den[offset + j] = denSum;
      num[offset + j] = numSum;
    }
  }

  @Override
  public void combinePolynomialRows(
      double[] coefficients,
      Polynomials terms,
      double[] table,
      int[] rows,
      double[] mu,
      double[] den,
      double[] num,
      int offset) {
    Arrays.fill(den, offset, offset + LANES, 0);
    Arrays.fill(num, offset, offset + LANES, 0);
    for (int k = 0; k < terms.count; k++) {
      for (int lane = 0; lane < LANES; lane++) {
        double value = 0;
        for (int power = POLYNOMIAL_TERMS - 1; power >= 0; power--) {
          value = value * terms.x[k] + coefficients[terms.start[k] + power * LANES + lane];
        }
        double term = value * table[rows[k] * LANES + lane];
        den[offset + lane] += term;
        num[offset + lane] += term * mu[k];
      }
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
}
