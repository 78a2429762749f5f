package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The same nuisances and settings give the numbers that each earlier release gave.
 * released/README.md gives the rules.
 */
class ReleasedNumbersTest {
  private static final double EXACT_ACCURACY = 2e-4;
  private static final Set<String> LIMITS =
      Set.of("conf_low", "conf_high", "band_low", "band_high");
  private static final Map<String, ToDoubleFunction<DoseEstimate>> COLUMNS =
      Map.ofEntries(
          Map.entry("dose", DoseEstimate::dose),
          Map.entry("estimate", DoseEstimate::estimate),
          Map.entry("std_error", DoseEstimate::stdError),
          Map.entry("conf_low", DoseEstimate::confLow),
          Map.entry("conf_high", DoseEstimate::confHigh),
          Map.entry("band_low", DoseEstimate::bandLow),
          Map.entry("band_high", DoseEstimate::bandHigh),
          Map.entry("threshold", DoseEstimate::threshold),
          Map.entry("retained", DoseEstimate::retained),
          Map.entry("effective_n", DoseEstimate::effectiveN),
          Map.entry("p_value", DoseEstimate::pValue),
          Map.entry("mean_at_dose", DoseEstimate::meanAtDose),
          Map.entry("mean_at_reference", DoseEstimate::meanAtReference),
          Map.entry("df", DoseEstimate::df));

  /** An entry of estimates.json or a part of an analysis, with the facts of its nuisances. */
  private static final class Case {
    private final Path release;
    private final String name;
    private final JsonObject recorded;
    private final JsonObject facts;
    private final String target;
    private final boolean ofAnalysis;
    private Result result;

    Case(Path release, String name, JsonObject recorded, JsonObject facts) {
      this.release = release;
      this.name = name;
      this.recorded = recorded;
      this.facts = facts;
      // The first release had only curves and effects, and a flag for them.
      target =
          recorded.has("target")
              ? recorded.get("target").getAsString()
              : recorded.get("effect").getAsBoolean() ? "effect" : "curve";
      ofAnalysis = name.startsWith("analysis-");
    }

    boolean curve() {
      return target.equals("curve");
    }

    Result result() {
      if (result == null) {
        Settings settings = Settings.defaults();
        for (Map.Entry<String, JsonElement> given : part("settings").entrySet()) {
          settings = with(settings, given.getKey(), given.getValue());
        }
        Path file = release.resolve(recorded.get("nuisances").getAsString() + ".arrow");
        result = ofAnalysis ? analysed(file, settings) : estimated(file, settings);
      }
      return result;
    }

    private Result estimated(Path file, Settings settings) {
      return switch (target) {
        case "curve" -> Dosetrim.estimateCurve(file, settings);
        case "effect" -> Dosetrim.estimateEffect(file, settings);
        default -> Dosetrim.estimateSlope(file, settings);
      };
    }

    private Result analysed(Path file, Settings settings) {
      Analysis analysis =
          Dosetrim.analyse(Dosetrim.openNuisances(file), settings.smoother(Smoother.KERNEL));
      return switch (target) {
        case "curve" -> analysis.curve();
        case "effect" -> analysis.effect();
        default -> analysis.slope().orElseThrow();
      };
    }

    private Settings with(Settings settings, String setting, JsonElement value) {
      return switch (setting) {
        case "at" -> settings.at(numbers(value));
        case "reference" -> settings.reference(numbers(value)[0]);
        case "threshold" -> settings.threshold(numbers(value));
        case "trim" -> settings.trim(value.getAsDouble());
        case "softness" -> settings.softness(candidates(value));
        case "epsilon" -> settings.epsilon(candidates(value));
        case "bandwidth" -> settings.bandwidth(candidates(value));
        case "kernel" -> settings.kernel(Kernel.valueOf(constant(value)));
        case "estimator" -> settings.estimator(Estimator.valueOf(constant(value)));
        case "quadrature" -> settings.quadrature(Quadrature.valueOf(constant(value)));
        case "level" -> settings.level(value.getAsDouble());
        case "seed" -> settings.seed(value.getAsLong());
        case "debias" -> settings.debias(value.getAsBoolean());
        case "interval" -> settings.interval(Interval.valueOf(constant(value)));
        case "zero_threshold" -> settings.zeroThreshold(value.getAsDouble());
        case "by" -> settings.by(value.getAsString());
        case "contrast" -> settings.contrast(Contrast.valueOf(constant(value)));
        default -> throw new AssertionError("no such setting: " + setting);
      };
    }

    JsonObject part(String key) {
      return recorded.getAsJsonObject(key);
    }

    private double[] candidates(JsonElement value) {
      return value.toString().equals("\"auto\"") ? new double[0] : numbers(value);
    }

    /** Every number within a value. Null is NaN, and a label is its place among the levels. */
    double[] numbers(JsonElement value) {
      if (value == null || value.isJsonNull()) {
        return new double[] {Double.NaN};
      }
      if (value.isJsonArray()) {
        return value.getAsJsonArray().asList().stream()
            .flatMapToDouble(each -> Arrays.stream(numbers(each)))
            .toArray();
      }
      return new double[] {
        value.getAsJsonPrimitive().isString()
            ? facts.getAsJsonArray("levels").asList().indexOf(value)
            : value.getAsDouble()
      };
    }

    /** 1e-9, but on the exact quadrature its stated accuracy, carried into each figure's unit. */
    private double tolerance(String figure, double expected) {
      double relative = Math.max(1, Math.abs(expected));
      if (figure.equals("setting")
          || facts.get("discrete").getAsBoolean()
          || constant(part("resolved").get("quadrature")).equals("GRID")) {
        return 1e-9 * relative;
      }
      double inOutcome = EXACT_ACCURACY * facts.get("outcome_sd").getAsDouble();
      DoubleSummaryStatistics errors =
          Arrays.stream(numbers(part("table").get("std_error")))
              .filter(error -> error > 0)
              .summaryStatistics();
      return switch (figure) {
        case "estimate", "std_error" -> inOutcome;
        case "covariance" -> inOutcome * 2 * errors.getMax();
        case "p_value" -> inOutcome / errors.getMin();
        default -> LIMITS.contains(figure) ? inOutcome : EXACT_ACCURACY * relative;
      };
    }

    void assertValues(String figure, JsonElement values, DoubleStream found) {
      boolean risk = LIMITS.contains(figure) && facts.get("binary").getAsBoolean() && curve();
      double[] expected = numbers(values);
      double[] actual = found.toArray();
      assertEquals(expected.length, actual.length, figure);
      for (int i = 0; i < expected.length; i++) {
        assertEquals(
            risk ? clipped(expected[i]) : expected[i],
            risk ? clipped(actual[i]) : actual[i],
            Double.isNaN(expected[i]) ? 0 : tolerance(figure, expected[i]),
            this + ": " + figure + " " + i);
      }
    }

    /** Whether there is a global test, and it rests on no dose that is flagged now. */
    boolean hasUnflaggedTest() {
      return result().table().stream()
          .filter(row -> !Double.isNaN(row.pValue()))
          .map(DoseEstimate::status)
          .distinct()
          .toList()
          .equals(List.of(Status.OK));
    }

    @Override
    public String toString() {
      return release.getFileName() + " " + name;
    }
  }

  private static final List<Case> CASES = new ArrayList<>();

  private static List<Case> cases() throws IOException {
    if (CASES.isEmpty()) {
      for (Path release : Releases.folders()) {
        JsonObject facts = read(release.resolve("nuisances.json"));
        JsonObject entries = read(release.resolve("estimates.json"));
        addAnalyses(release.resolve("analyses.json"), entries);
        for (String name : entries.keySet()) {
          JsonObject entry = entries.getAsJsonObject(name);
          String nuisances = entry.get("nuisances").getAsString();
          CASES.add(new Case(release, name, entry, facts.getAsJsonObject(nuisances)));
        }
      }
    }
    return CASES;
  }

  private static void addAnalyses(Path file, JsonObject entries) throws IOException {
    JsonObject analyses = Files.exists(file) ? read(file) : new JsonObject();
    for (String name : analyses.keySet()) {
      JsonObject parts = analyses.getAsJsonObject(name).getAsJsonObject("parts");
      parts.keySet().forEach(part -> entries.add(name + "-" + part, parts.get(part)));
    }
  }

  private static JsonObject read(Path file) throws IOException {
    return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
  }

  private static String constant(JsonElement value) {
    return value.getAsString().toUpperCase(Locale.ROOT);
  }

  private static double clipped(double risk) {
    return Math.max(0, Math.min(1, risk));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theTableAndCovariance(Case pinned) {
    Result result = pinned.result();
    JsonObject table = pinned.part("table");
    COLUMNS.forEach(
        (name, column) -> {
          if (table.has(name)) {
            pinned.assertValues(name, table.get(name), result.table().stream().mapToDouble(column));
          }
        });
    for (DoseEstimate row : result.table()) {
      assertFalse(Double.isNaN(row.estimate()) && row.status() == Status.OK);
    }
    pinned.assertValues(
        "covariance",
        pinned.recorded.get("covariance"),
        Stream.of(result.covariance()).flatMapToDouble(Arrays::stream));
    if (pinned.curve() || pinned.hasUnflaggedTest()) {
      pinned.assertValues(
          "p_value", pinned.recorded.get("global_p_value"), DoubleStream.of(result.globalPValue()));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theResolvedSettingsAndTuningPaths(Case pinned) {
    Result result = pinned.result();
    JsonObject resolved = pinned.part("resolved");
    String indicator = resolved.get("epsilon").isJsonNull() ? "softness" : "epsilon";
    pinned.assertValues("setting", resolved.get("bandwidth"), DoubleStream.of(result.bandwidth()));
    pinned.assertValues("setting", resolved.get("reference"), DoubleStream.of(result.reference()));
    pinned.assertValues(
        "setting", resolved.get(indicator), DoubleStream.of(result.indicatorWidth()));
    for (String setting : List.of("bandwidth", "softness", "epsilon")) {
      SortedMap<Double, Double> found = result.tuning(setting);
      JsonObject path = pinned.part("tuning").getAsJsonObject(setting);
      assertEquals(path == null, found.isEmpty(), setting);
      if (path != null) {
        String measure = setting.equals("bandwidth") ? "risk" : "entropy";
        pinned.assertValues(
            "setting", path.get(setting), found.keySet().stream().mapToDouble(x -> x));
        pinned.assertValues(
            measure, path.get(measure), found.values().stream().mapToDouble(x -> x));
      }
    }
  }

  @Test
  void fewCasesEscapeByBeingFlagged() throws IOException {
    long supported =
        cases().stream()
            .filter(each -> each.result().table().stream().allMatch(r -> r.status() == Status.OK))
            .count();
    long tests = cases().stream().filter(Case::hasUnflaggedTest).count();
    assertTrue(supported >= 135, supported + " cases have only supported rows");
    assertTrue(tests >= 30, tests + " global tests were compared");
  }
}
