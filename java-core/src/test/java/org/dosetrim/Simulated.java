package org.dosetrim;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dosetrim.internal.math.Matrices;

/** A study that a seed draws at random: its dose, outcome, design, true curve and settings. */
final class Simulated {
  private static final List<DoubleUnaryOperator> SHAPES =
      List.of(
          z -> 0,
          z -> z,
          z -> -z,
          z -> z * z / 2,
          z -> -z * z / 2,
          z -> Math.min(z, -0.3),
          z -> Math.sin(2 * z));

  private enum Dose {
    PLAIN,
    SKEWED,
    COUNT,
    WITH_ZEROS,
    FOUR_LEVELS,
    TWO_LEVELS
  }

  private final Random random;
  private final int rows;
  private Data data;
  private Fitting fitting = Fitting.of("y", "a", List.of("x", "g")).folds(2).with("repeats", 1);
  private Settings settings = Settings.defaults();

  Simulated(long seed) {
    random = new Random(new Random(seed).nextLong());
    rows = pick(120, 300, 700);
    double[] x = Matrices.vector(rows, row -> random.nextGaussian());
    double confounding = pick(0.3, 0.6, 0.8, 0.97);
    double[] z =
        Matrices.vector(
            rows,
            row ->
                confounding * x[row]
                    + Math.sqrt(1 - confounding * confounding) * random.nextGaussian());
    Dose kind = pick(Dose.values());
    data =
        Data.empty()
            .numbers("x", x)
            .numbers("a", Matrices.vector(rows, row -> dose(kind, z[row])))
            .labels("g", IntStream.range(0, rows).mapToObj(row -> pick("east", "west")).toList());
    DoubleUnaryOperator shape = SHAPES.get(random.nextInt(SHAPES.size()));
    double size = pick(0.15, 0.4, 1.2);
    drawOutcome(Matrices.vector(rows, row -> size * shape.applyAsDouble(z[row]) + x[row] / 2));
    drawDesign();
    drawSettings();
  }

  Analysis analyse() {
    return Dosetrim.doseAnalysis(data, fitting, settings);
  }

  private double dose(Dose kind, double z) {
    return switch (kind) {
      case PLAIN -> 50 + 12 * z;
      case SKEWED -> Math.exp(z) / 40;
      case COUNT -> Math.floor(Math.exp(1.8 + 0.6 * z));
      case WITH_ZEROS -> z < -0.5 ? 0 : 200 * Math.exp(0.7 * z);
      case FOUR_LEVELS -> Math.max(0, Math.min(3, Math.floor(1.4 * z + 2)));
      case TWO_LEVELS -> z > 0 ? 1 : 0;
    };
  }

  private void drawOutcome(double[] signal) {
    switch (pick("number", "number", "binary", "time")) {
      case "number" -> {
        double unit = pick(0.001, 1.0, 3000.0);
        data =
            data.numbers(
                "y",
                Matrices.vector(rows, row -> unit * (9 + signal[row] + random.nextGaussian())));
      }
      case "binary" -> {
        data =
            data.numbers(
                "y",
                Matrices.vector(rows, row -> signal[row] + random.nextGaussian() > 0.3 ? 1 : 0));
        settings = settings.contrast(pick(Contrast.values()));
      }
      default -> {
        double[] death =
            Matrices.vector(rows, row -> 4 * random.nextExponential() / Math.exp(signal[row]));
        double[] loss = Matrices.vector(rows, row -> 12 * random.nextExponential());
        data =
            data.numbers("y", Matrices.vector(rows, row -> Math.min(death[row], loss[row])))
                .numbers("died", Matrices.vector(rows, row -> death[row] < loss[row] ? 1 : 0));
        fitting = fitting.event("died").horizon(3).measure(pick(Measure.values()));
      }
    }
  }

  private void drawDesign() {
    data =
        data.labels("unit", IntStream.range(0, rows).mapToObj(row -> "u" + row / 5).toList())
            .numbers("w", Matrices.vector(rows, row -> random.nextDouble(0.5, 2)));
    Fitting panel = data.columns().contains("died") ? fitting : fitting.fixedEffects("unit");
    fitting = pick(fitting, fitting, fitting, fitting.weights("w"), fitting.cluster("unit"), panel);
  }

  private void drawSettings() {
    settings = pick(settings, settings, settings, settings.by("g"));
    settings = pick(settings, settings, settings, settings, settings.smoother(Smoother.KERNEL));
    settings = pick(settings, settings, settings, settings.level(0.9), settings.level(0.99));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
