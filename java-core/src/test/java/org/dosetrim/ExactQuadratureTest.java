package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.model.Subject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The exact quadrature against a brute-force midpoint rule, to 2e-4 of sd(Y) and of the share
 * retained.
 */
class ExactQuadratureTest {
  static Stream<Object[]> cases() {
    List<Object[]> cases = new ArrayList<>();
    for (String form : List.of("normal", "tabulated", "kernel")) {
      for (double width : new double[] {-2, -20, -500, 0.01, 0.25, 1}) {
        cases.add(new Object[] {form, width, 13, 0.6, Kernel.GAUSSIAN});
        cases.add(new Object[] {form, width, 31, 0.04, Kernel.GAUSSIAN});
        cases.add(new Object[] {form, width, 101, 0.3, Kernel.GAUSSIAN});
        cases.add(new Object[] {form, width, 21, 0.25, Kernel.EPANECHNIKOV});
      }
    }
    return cases.stream();
  }

  private static Plain plain(
      Sample sample, String form, double width, double bandwidth, Kernel kernel) {
    Plain plain = new Plain(form.equals("tabulated") ? sample.tabulate() : sample);
    if (form.equals("kernel")) {
      sample.shape = DensityShape.KERNEL;
      ThreadLocal<List<Subject>> subjects =
          ThreadLocal.withInitial(
              () -> IntStream.range(0, plain.n).mapToObj(sample::subject).toList());
      plain.pi = (i, u) -> Math.exp(subjects.get().get(i).logDensity(u));
    }
    plain.h = bandwidth;
    plain.kernel = kernel;
    plain.epsilon = width < 0 ? plain.t / -width : Double.NaN;
    plain.softness = width;
    plain.pieces = (width == -500 ? 60_000 : width == 0.01 ? 15_000 : 6000) / sample.grid.length;
    return plain;
  }

  private static void assertAccurate(Plain plain, double... doses) {
    double mean = plain.mean(plain.s.y);
    double sd = Math.sqrt(plain.mean(plain.each(i -> Math.pow(plain.s.y[i] - mean, 2))));
    plain.s.curve(plain.settings().threshold(plain.t).at(doses)).table().parallelStream()
        .forEach(
            row -> {
              Plain.Values v = plain.values(row.dose());
              double retained = plain.mean(v.den());
              assertEquals(retained, row.retained(), 2e-4, "retained at " + row.dose());
              // A ratio has no accuracy to speak of where its denominator is near zero.
              if (retained > 0.05 && row.status() != Status.NO_SUPPORT) {
                assertEquals(
                    plain.mean(v.num()) / retained,
                    row.estimate(),
                    2e-4 * sd,
                    "estimate at " + row.dose());
              }
            });
  }

  @ParameterizedTest
  @MethodSource("cases")
  void subjectsWithTheirOwnDensities(
      String form, double width, int nodes, double bandwidth, Kernel kernel) {
    assertAccurate(
        plain(Sample.normal(16, nodes, nodes), form, width, bandwidth, kernel), -1.1, 0.4);
  }

  /** Errors cannot average out here, and the doses sit on the spike at the crossing. */
  @ParameterizedTest
  @MethodSource("cases")
  void subjectsWhoShareOneDensity(
      String form, double width, int nodes, double bandwidth, Kernel kernel) {
    Sample sample = Sample.normal(8, nodes, 1);
    Arrays.fill(sample.mean, 0.13);
    Arrays.fill(sample.sd, 0.7);
    assertAccurate(plain(sample, form, width, bandwidth, kernel), -1.15, 1.1, 1.44, 1.5);
  }

  static Stream<Object[]> signedCases() {
    return cases().filter(each -> each[1].equals(0.25) || each[1].equals(-20.0));
  }

  /** The first dose is the end of the grid, where the weights are largest. */
  @ParameterizedTest
  @MethodSource("signedCases")
  void signedWeights(String form, double width, int nodes, double bandwidth, Kernel kernel) {
    Sample sample = Sample.normal(12, nodes, nodes);
    sample.mean[0] = sample.grid[0];
    Plain plain = plain(sample, form, width, bandwidth, kernel);
    plain.debias = true;
    plain.pieces *= 3;
    assertAccurate(plain, sample.grid[0], -1.1, 0.4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2, -500, 0.01, 0.25, 1})
  void awkwardDensities(double width) {
    Sample narrow = Sample.normal(8, 11, 2);
    Arrays.fill(narrow.sd, 0.05);
    Arrays.setAll(narrow.a, i -> narrow.mean[i] + 0.01 * i);
    Plain withinOneCell = plain(narrow, "normal", width, 0.5, Kernel.GAUSSIAN);
    withinOneCell.pieces *= 6;
    assertAccurate(withinOneCell, -0.5, 0.5);

    Sample grazing = Sample.normal(8, 31, 3);
    Arrays.fill(grazing.mean, 0.1);
    Arrays.fill(grazing.sd, Plain.phi(0) / 0.1003);
    assertAccurate(plain(grazing, "normal", width, 0.5, Kernel.GAUSSIAN), 0, 1);

    Plain jagged = plain(Sample.normal(8, 21, 4), "tabulated", width, 0.5, Kernel.GAUSSIAN);
    Random random = new Random(5);
    for (double[] row : jagged.s.density) {
      Arrays.setAll(row, j -> j % 4 == 0 ? 0 : 0.5 * random.nextDouble());
    }
    jagged.s.a[0] = 0.01;
    assertAccurate(jagged, -3.4, 0, 1);
  }
}
