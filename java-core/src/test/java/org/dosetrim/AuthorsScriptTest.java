package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** The figures that the authors' script gives for the same predictions. */
class AuthorsScriptTest {
  private static double[][] read(InputStream stream) throws IOException {
    try (BufferedReader reader =
        new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8))) {
      return reader
          .lines()
          .skip(1)
          .map(line -> Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toArray(double[][]::new);
    }
  }

  private static void assertClose(double expected, double actual) {
    assertEquals(expected, actual, 1e-9 * Math.max(1, Math.abs(expected)));
  }

  @Test
  void matchesOnAnInputFromAFormula() throws IOException {
    Path folder = Path.of("src/test/resources/authors");
    assertMatches(
        read(Files.newInputStream(folder.resolve("formula-nuisances.csv"))),
        Sample.steps(-5, 5, 41),
        read(Files.newInputStream(folder.resolve("formula-expected.csv"))));
  }

  @Test
  void matchesOnNmes() throws IOException {
    String name = System.getenv().getOrDefault("DOSETRIM_DATA", "");
    Path folder = Path.of(name);
    assumeTrue(
        !name.isEmpty() && Files.isDirectory(folder),
        "the NMES reference data are absent; set DOSETRIM_DATA");
    assertMatches(
        read(new GZIPInputStream(Files.newInputStream(folder.resolve("nmes-nuisances.csv.gz")))),
        Sample.steps(-4, 8, 121),
        read(Files.newInputStream(folder.resolve("nmes-expected.csv"))));
  }

  /** A row begins with the dose and outcome, and ends with the density, mu_observed and mu. */
  private static void assertMatches(double[][] rows, double[] grid, double[][] expected) {
    int firstMu = rows[0].length - grid.length;
    IntFunction<double[]> column = j -> Stream.of(rows).mapToDouble(row -> row[j]).toArray();
    double[][] mu =
        Stream.of(rows)
            .map(row -> Arrays.copyOfRange(row, firstMu, row.length))
            .toArray(double[][]::new);
    Nuisances nuisances =
        Nuisances.builder(column.apply(0), column.apply(1), grid, mu)
            .density(column.apply(firstMu - 3), column.apply(firstMu - 2), DensityShape.NORMAL)
            .muObserved(column.apply(firstMu - 1))
            .build();
    assertEquals(20, expected.length);
    for (double[] want : expected) {
      Settings settings =
          Settings.defaults()
              .bandwidth(want[0])
              .threshold(want[1])
              .epsilon(want[2])
              .at(want[3])
              .quadrature(Quadrature.GRID);
      Map.of(Estimator.TRIMMED, 4, Estimator.UNTRIMMED, 7, Estimator.DR_SUBSET, 9)
          .forEach(
              (estimator, first) -> {
                DoseEstimate got =
                    Dosetrim.estimateCurve(nuisances, settings.estimator(estimator)).table().get(0);
                assertClose(want[first], got.estimate());
                assertClose(want[first + 1], got.stdError());
              });
      assertClose(want[6], Dosetrim.estimateCurve(nuisances, settings).table().get(0).retained());
    }
  }
}
