package org.dosetrim.internal.vector;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector code against its scalar twin, at every length around a vector's. */
class ArithmeticTest {
  private static final Arithmetic SCALAR = new ScalarArithmetic();
  private static final int[] COUNTS =
      IntStream.concat(IntStream.range(1, 42), IntStream.of(400)).toArray();

  @Test
  void theVectorPathIsInUse() {
    assertNull(Backend.CURRENT.fallbackReason());
    assertEquals("VectorArithmetic", Backend.MATH.getClass().getSimpleName());
  }

  private static double[] random(int count, double low, double high, long seed) {
    return new Random(seed).doubles(count + Arithmetic.LANES, low, high).toArray();
  }

  /** Runs an operation on both twins for many lengths, and compares its first outputs. */
  private static void assertTwins(
      double relative, double absolute, BiFunction<Arithmetic, Integer, double[]> operation) {
    for (int count : COUNTS) {
      double[] expected = operation.apply(SCALAR, count);
      double[] actual = operation.apply(Backend.MATH, count);
      for (int i = 0; i < count; i++) {
        assertEquals(expected[i], actual[i], absolute + relative * Math.abs(expected[i]));
      }
    }
  }

  @Test
  void exp() {
    assertTwins(
        1e-15,
        0,
        (math, count) -> {
          double[] x = random(count, -720, 700, count);
          x[0] = count % 2 == 0 ? Double.NEGATIVE_INFINITY : 0;
          math.exp(x, count);
          return x;
        });
  }

  @Test
  void log() {
    assertTwins(
        1e-15,
        4e-15,
        (math, count) -> {
          double[] x =
              Arrays.stream(random(count, -8.9, 8.9, count))
                  .map(u -> Math.exp(u * u * u))
                  .toArray();
          x[0] = new double[] {0, -0.0, Double.MIN_VALUE, 1}[count % 4];
          math.log(x, count, x);
          return x;
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void normalKeepsItsDigitsInTheTail(int output) {
    assertTwins(
        5e-13,
        0,
        (math, count) -> {
          double[][] arrays = {
            random(count, -40, 12, count), Arithmetic.array(count), Arithmetic.array(count)
          };
          arrays[0][0] = count % 2 == 0 ? Double.NEGATIVE_INFINITY : 1e300;
          math.normal(arrays[0], count, arrays[1], arrays[2]);
          return arrays[output];
        });
  }

  @Test
  void withinFindsAnyStrayValue() {
    for (int place = 0; place < 19; place++) {
      for (double stray : new double[] {Double.NaN, -1e-9, Double.POSITIVE_INFINITY}) {
        double[] x = new double[19];
        x[place] = stray;
        assertFalse(Backend.MATH.within(x, 19, 0, 1) || SCALAR.within(x, 19, 0, 1));
        assertTrue(Backend.MATH.within(x, place, 0, 1) && SCALAR.within(x, place, 0, 1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void piecewisePolynomials(boolean inLanes) {
    Pieces pieces =
        new Pieces(0.5, 2, 1, Double.doubleToLongBits(1), Double.doubleToLongBits(4), 50);
    double[] coefficients = random((pieces.last() + 1) * Pieces.TERMS * Arithmetic.LANES, -1, 1, 0);
    assertTwins(
        1e-13,
        1e-13,
        (math, count) -> {
          double[] places = random(count, -1, 3, count);
          math.locate(pieces, places, count, places);
          if (!inLanes) {
            math.evaluate(pieces, coefficients, places, count);
            return places;
          }
          double[] sums = random(count + Arithmetic.LANES, -1, 1, 1);
          double[] other = sums.clone();
          math.addPolynomialRows(
              pieces, coefficients, places, coefficients, terms(count), sums, other, count / 3);
          math.addScaled(other, count, Math.PI, sums, 0);
          return sums;
        });
  }

  private static Terms terms(int count) {
    Terms terms = new Terms(count);
    IntStream.range(0, count).forEach(k -> terms.add(k % 3, Math.sin(k + 1), Math.cos(k)));
    return terms;
  }

  @Test
  void binsKeepTheSumOfASeventhPower() {
    int bins = 20;
    Terms terms = terms(30);
    double[] places = random(terms.count, 4, 15, 2);
    DoubleUnaryOperator power = place -> Math.pow(place / 10 - 1, 7);
    double[] expected = new double[6];
    for (int k = 0; k < terms.count; k++) {
      expected[2 * terms.row[k]] += terms.den[k] * power.applyAsDouble(places[k]);
      expected[2 * terms.row[k] + 1] += terms.num[k] * power.applyAsDouble(places[k]);
    }
    for (Arithmetic math : List.of(SCALAR, Backend.MATH)) {
      double[] sums = new double[expected.length * bins];
      math.addToBins(terms, 4, places, bins, sums);
      double[] actual = new double[expected.length];
      for (int i = 0; i < sums.length; i++) {
        actual[i / bins] += sums[i] / 4 * power.applyAsDouble(i % bins);
      }
      assertArrayEquals(expected, actual, 1e-13);
    }
  }

  /** Like {@link #assertTwins}, but it compares all that the operation returns. */
  private static void assertSums(BiFunction<Arithmetic, Integer, double[]> operation) {
    for (int count : COUNTS) {
      assertArrayEquals(
          operation.apply(SCALAR, count),
          operation.apply(Backend.MATH, count),
          1e-13,
          "count " + count);
    }
  }

  @Test
  void subtract() {
    assertSums(
        (math, count) -> {
          double[] out = Arithmetic.array(count);
          math.subtract(random(count + 3, -1, 1, count), 3, count, 0.5, out);
          return Arrays.copyOf(out, count);
        });
  }

  @Test
  void scale() {
    assertSums(
        (math, count) -> {
          double[] out = Arithmetic.array(count);
          math.scale(random(count, -1, 1, count), count, -0.7, out);
          return Arrays.copyOf(out, count);
        });
  }

  @Test
  void multiply() {
    assertSums(
        (math, count) -> {
          double[] out = random(count, -1, 1, 0);
          math.multiply(random(count, -1, 1, count), out, count, out);
          return Arrays.copyOf(out, count);
        });
  }

  @Test
  void gaussianKernel() {
    assertSums(
        (math, count) -> {
          double[] out = Arithmetic.array(count);
          math.gaussianKernel(0.2, random(count, -1, 1, count), 3, count, out);
          return Arrays.copyOf(out, count);
        });
  }

  @Test
  void interpolate() {
    assertSums(
        (math, count) -> {
          double[] out = Arithmetic.array(2 * count);
          double[] start = random(count, -1, 1, count);
          math.interpolate(start, random(count, -1, 1, 0), count, new double[] {0.3, -2}, out);
          return Arrays.copyOf(out, 2 * count);
        });
  }

  @Test
  void addScaledWritesNoFurtherThanTheCount() {
    assertSums(
        (math, count) -> {
          double[] sums = random(count + 3, -1, 1, 0);
          math.addScaled(random(count, -1, 1, count), count, Math.PI, sums, 3);
          return sums;
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void addWithSquares(int output) {
    assertSums(
        (math, count) -> {
          double[][] sums = {random(count, -1, 1, 0), random(count, 0, 1, 0)};
          math.addWithSquares(random(count, -1, 1, count), count, 1.5, sums[0], sums[1]);
          return Arrays.copyOf(sums[output], count);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void combineRows(int output) {
    assertSums(
        (math, count) -> {
          int stride = Arithmetic.padded(count);
          Terms terms = new Terms(5);
          IntStream.of(8, 0, 3, 3).forEach(row -> terms.add(row, row + 0.5, 2 - row));
          double[][] sums = new double[2][3 + stride];
          math.combineRows(random(9 * stride, -1, 1, count), stride, terms, sums[0], sums[1], 3);
          return sums[output];
        });
  }

  @Test
  void addRows() {
    assertSums(
        (math, count) -> {
          int stride = Arithmetic.padded(count);
          double[] sums = random(stride, -1, 1, 0);
          math.addRows(
              random(9 * stride, -1, 1, count), stride, 2, random(7, -1, 1, 1), 1, 7, sums);
          return sums;
        });
  }

  @Test
  void addOuterProducts() {
    assertSums(
        (math, count) -> {
          int stride = Arithmetic.padded(count);
          double[] sums = random(stride * stride, -1, 1, 0);
          math.addOuterProducts(random(9 * stride, -1, 1, count), 9, stride, sums);
          // Only the upper triangle is promised.
          return IntStream.range(0, stride * stride)
              .filter(i -> i % stride >= i / stride)
              .mapToDouble(i -> sums[i])
              .toArray();
        });
  }

  @Test
  void addProductsGivesTheBitsOfAPlainLoop() {
    for (int count : COUNTS) {
      int size = 1 + count % 23;
      double[][] left = new double[size][];
      double[][] right = new double[size + count % 5][];
      Arrays.setAll(left, k -> random(count, -1, 1, k));
      Arrays.setAll(right, k -> random(count, -1, 1, 100 + k));
      int[] ends = IntStream.range(0, size).map(i -> count % 2 == 0 ? i : right.length).toArray();
      for (Arithmetic math : new Arithmetic[] {SCALAR, Backend.MATH}) {
        double[] sums = new double[size * right.length];
        math.addProducts(left, right, ends, sums);
        for (int i = 0; i < size; i++) {
          for (int j = 0; j < ends[i]; j++) {
            double expected = 0;
            for (int row = 0; row < left[i].length; row++) {
              expected += left[i][row] * right[j][row];
            }
            assertEquals(expected, sums[i * right.length + j]);
          }
        }
      }
    }
  }
}
