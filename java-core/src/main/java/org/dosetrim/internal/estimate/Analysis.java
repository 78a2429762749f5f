package org.dosetrim.internal.estimate;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Defect;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.Quantiles;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.data.Survey;
import org.dosetrim.internal.model.Model;
import org.dosetrim.internal.model.Subject;

/** A set of nuisances with what is learnt about it once: its survey, its model and its defaults. */
public final class Analysis {
  static final int DEFAULT_DOSES = 25;

  /** Past 1 over this, the square of a weight overflows. */
  private static final double LEAST_OWN_DENSITY = 1e-100;

  public final Runner runner;
  public final Layout layout;
  public final Survey survey;
  public final Model model;
  private double[] doseQuantiles;
  private boolean ownDensitiesChecked;

  private record Doses() implements Quantiles.Series {
    @Override
    public Set<Part> parts() {
      return Set.of(Part.TREATMENT, Part.WEIGHTS);
    }

    @Override
    public int count() {
      return 1;
    }

    @Override
    public Quantiles.Reader reader() {
      return (block, row, values) -> {
        values[0] = block.get(Part.TREATMENT)[row];
        return Math.signum(block.weight(row));
      };
    }
  }

  private record ZeroDensities(Model model) implements Pass<Defect> {
    @Override
    public String activity() {
      return "checking the densities";
    }

    @Override
    public Set<Part> parts() {
      return Part.DOSE_MODEL;
    }

    @Override
    public Defect summarise(Blocks blocks) {
      Defect zeros = new Defect();
      Subject subject = new Subject(model);
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int row = 0; row < block.rows; row++) {
          if (subject.moveTo(block, row).observed() && subject.ownDensity() < LEAST_OWN_DENSITY) {
            zeros.record(block.origin[row]);
          }
        }
      }
      return zeros;
    }

    @Override
    public Defect merge(Defect left, Defect right) {
      return left.merge(right);
    }
  }

  /** The rows must have passed the {@link Audit}. */
  public Analysis(Runner runner) {
    this.runner = runner;
    layout = runner.layout();
    survey = Survey.of(runner);
    model = Model.of(runner, survey);
  }

  /** The standard deviation of the doses, which gives every default its unit. */
  public double doseScale() {
    return layout.discrete() ? 1 : survey.doses.sd();
  }

  double defaultThreshold() {
    return layout.discrete() ? 0.1 / layout.grid().size() : 0.05 / doseScale();
  }

  /** Every level, or even steps over the middle 90% of the doses, as far as the grid reaches. */
  double[] defaultDoses() {
    if (layout.discrete()) {
      return layout.grid().nodes();
    }
    double low = ontoGrid(doseQuantiles()[0]);
    double high = ontoGrid(doseQuantiles()[2]);
    return low < high
        ? steps(low, high)
        : steps(ontoGrid(survey.doses.min()), ontoGrid(survey.doses.max()));
  }

  double defaultReference() {
    return layout.discrete() ? layout.grid().low() : ontoGrid(doseQuantiles()[1]);
  }

  private static double[] steps(double low, double high) {
    int last = DEFAULT_DOSES - 1;
    return IntStream.rangeClosed(0, last)
        .mapToDouble(i -> i == last ? high : low + i * (high - low) / last)
        .toArray();
  }

  private double ontoGrid(double dose) {
    return Math.max(layout.grid().low(), Math.min(layout.grid().high(), dose));
  }

  /** The 5%, 50% and 95% quantiles, interpolated as R and NumPy do by default. */
  private double[] doseQuantiles() {
    if (doseQuantiles == null) {
      double[] ranks =
          DoubleStream.of(0.05, 0.5, 0.95)
              .map(share -> 1 + share * (survey.doses.count() - 1))
              .toArray();
      double[] neighbours =
          Quantiles.find(
              runner,
              new Doses(),
              Arrays.stream(ranks)
                  .flatMap(rank -> DoubleStream.of(Math.floor(rank), Math.floor(rank) + 1))
                  .mapToObj(
                      rank -> new Quantiles.Target(0, rank, survey.doses.min(), survey.doses.max()))
                  .toList());
      doseQuantiles = new double[ranks.length];
      Arrays.setAll(
          doseQuantiles,
          k -> neighbours[2 * k] + (ranks[k] % 1) * (neighbours[2 * k + 1] - neighbours[2 * k]));
    }
    return doseQuantiles;
  }

  /** Refuses a density of zero at a subject's own dose, for the estimators that divide by it. */
  void requirePositiveDensities() {
    if (!ownDensitiesChecked) {
      runner
          .run(new ZeroDensities(model))
          .refuse(
              "At the subjects' own doses, `"
                  + (layout.has(Part.DENSITY_OBSERVED) ? "density_observed" : "density")
                  + "`",
              "zero value",
              "These settings divide by it. Use the trimmed estimator with `softness`, or a density that allows every observed dose.",
              runner::rowNumber);
      ownDensitiesChecked = true;
    }
  }
}
