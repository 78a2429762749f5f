package org.dosetrim.internal.math;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;

/** Small dense vectors and matrices as plain arrays. A matrix is an array of its rows. */
public final class Matrices {
  private Matrices() {}

  /** An entry of a matrix, from its row and column. */
  public interface Entry {
    double at(int row, int column);
  }

  public static double[] vector(int size, IntToDoubleFunction entry) {
    double[] vector = new double[size];
    Arrays.setAll(vector, entry);
    return vector;
  }

  public static double[][] matrix(int rows, int columns, Entry entry) {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, row -> vector(columns, column -> entry.at(row, column)));
    return matrix;
  }

  /**
   * The second may be longer. Four running sums keep the processor busy, where one would make it
   * wait.
   */
  public static double dot(double[] left, double[] right) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < left.length - 3; i += 4) {
      first += left[i] * right[i];
      second += left[i + 1] * right[i + 1];
      third += left[i + 2] * right[i + 2];
      fourth += left[i + 3] * right[i + 3];
    }
    for (; i < left.length; i++) {
      first += left[i] * right[i];
    }
    return first + second + third + fourth;
  }

  /** Entry by entry. */
  public static double[] product(double[] left, double[] right) {
    double[] product = new double[left.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = left[i] * right[i];
    }
    return product;
  }

  /** Quicker than a stream's. */
  public static double sum(double[] values) {
    double even = 0;
    double odd = values.length % 2 == 0 ? 0 : values[values.length - 1];
    for (int i = 1; i < values.length; i += 2) {
      even += values[i - 1];
      odd += values[i];
    }
    return even + odd;
  }

  public static double[] times(double[][] matrix, double[] vector) {
    return vector(matrix.length, row -> dot(matrix[row], vector));
  }

  /** The sum of a matrix's rows, each times its factor. */
  public static double[] combine(double[] factors, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < sum.length; column++) {
        sum[column] += factors[row] * rows[row][column];
      }
    }
    return sum;
  }

  /** The log of the sum of some numbers, from their logs. */
  public static double logOfSum(double[] logs) {
    double largest = Arrays.stream(logs).max().orElseThrow();
    return largest + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - largest)).sum());
  }

  /** The x with A x = b, or NaN where A is singular. */
  public static double[] solve(double[][] a, double[] b) {
    DMatrixRMaj x = new DMatrixRMaj(b.length, 1);
    return CommonOps_DDRM.solve(new DMatrixRMaj(a), new DMatrixRMaj(b), x)
        ? x.data
        : vector(b.length, i -> Double.NaN);
  }

  /** An orthonormal basis of the whole space, whose first vectors span some given ones in turn. */
  public static double[][] orthonormal(double[][] vectors) {
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    qr.decompose(CommonOps_DDRM.transpose(new DMatrixRMaj(vectors), null));
    DMatrixRMaj q = qr.getQ(null, false);
    double[][] basis = matrix(q.numCols, q.numRows, (vector, i) -> q.get(i, vector));
    // A reflection leaves each sign to chance.
    for (int k = 0; k < vectors.length; k++) {
      double sign = Math.copySign(1, dot(basis[k], vectors[k]));
      basis[k] = Arrays.stream(basis[k]).map(entry -> sign * entry).toArray();
    }
    return basis;
  }

  /** The eigenvalues of a symmetric matrix, each with its vector. */
  public record Eigen(double[] values, double[][] vectors) {
    public static Eigen of(double[][] symmetric) {
      int size = symmetric.length;
      EigenDecomposition_F64<DMatrixRMaj> found = DecompositionFactory_DDRM.eig(size, true, true);
      if (!found.decompose(new DMatrixRMaj(symmetric))) {
        throw new IllegalStateException("a symmetric matrix has no eigendecomposition");
      }
      return new Eigen(
          vector(size, k -> found.getEigenvalue(k).real),
          matrix(size, size, (k, i) -> found.getEigenVector(k).get(i)));
    }
  }
}
