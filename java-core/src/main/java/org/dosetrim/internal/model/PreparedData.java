package org.dosetrim.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.dosetrim.Settings;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.audit.FaultCount;
import org.dosetrim.internal.doses.DoseQuantiles;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Learnt;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Quantiles;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.passes.WorkingRows;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;

/** Audited nuisances, with what is learnt about them once: their summary, model and defaults. */
public final class PreparedData {
  /** Below this density, the square of the weight 1 / pi could overflow. */
  private static final double MIN_OWN_DENSITY = 1e-100;

  /** It gives working doses. */
  public final Runner runner;

  public final long checksum;
  public final Layout layout;
  public final DataSummary summary;
  public final NuisanceModel model;
  public final ColumnLabels labels;
  private final Map<List<String>, Groups> groups = new HashMap<>();
  private final Learnt learnt;
  private final Learnt ofCall = new Learnt();
  private boolean ownDensitiesChecked;

  private static Pass<FaultCount> zeroDensities(NuisanceModel model) {
    Pass.Summarise<FaultCount> summarise =
        blocks -> {
          FaultCount zeros = new FaultCount();
          Subject subject = new Subject(model);
          blocks.forEachRow(
              (block, row) -> {
                if (subject.moveTo(block, row).contributesOwnDose()
                    && subject.ownDensity() < MIN_OWN_DENSITY) {
                  zeros.record(block.origin[row]);
                }
              });
          return zeros;
        };
    return new Pass<>("checking the densities", Part.DOSE_MODEL, summarise, FaultCount::merge);
  }

  /** The checksum is what the {@link Audit} gave. What is learnt must be of these very rows. */
  public PreparedData(Runner stored, long checksum, Learnt learnt, ColumnLabels labels) {
    this.labels = labels;
    this.learnt = learnt;
    runner = WorkingRows.of(stored);
    this.checksum = checksum;
    layout = runner.layout();
    summary = once(DataSummary.class, () -> DataSummary.of(runner));
    model = once(NuisanceModel.class, () -> NuisanceModel.of(runner, summary));
  }

  public Outcome outcome() {
    return model.outcome();
  }

  /** The unit of every default: for a continuous dose, its standard deviation. */
  public double doseUnit() {
    return layout.space().unit(summary.doses.sd());
  }

  public double defaultThreshold() {
    return (1 - summary.zeroShare()) * layout.space().defaultThreshold(summary.doses.sd());
  }

  public double defaultZeroThreshold() {
    return 0.1 * summary.zeroShare();
  }

  /** The groups of the setting {@code by}. */
  public Groups groups(Settings settings) {
    List<String> by = Setting.BY.in(settings);
    return by == null
        ? Groups.NONE
        : groups
            .computeIfAbsent(by, key -> Groups.find(runner, model.rows(), by))
            .inOrder(Setting.GROUP_ORDER.in(settings));
  }

  /** As working doses, like the default reference. */
  public double[] defaultDoses() {
    return layout.space().defaultDoses(this::doseQuantiles);
  }

  public double defaultReference() {
    return layout.space().defaultReference(this::doseQuantiles);
  }

  public DoseQuantiles doseQuantiles() {
    return once(DoseQuantiles.class, this::findDoseQuantiles);
  }

  /** They are interpolated as R and NumPy do by default. */
  private DoseQuantiles findDoseQuantiles() {
    MeanVariance doses = summary.doses;
    double[] ranks =
        DoubleStream.of(0.05, 0.5, 0.95).map(share -> 1 + share * (doses.count() - 1)).toArray();
    List<Quantiles.Target> targets =
        Arrays.stream(ranks)
            .flatMap(rank -> DoubleStream.of(Math.floor(rank), Math.floor(rank) + 1))
            .mapToObj(rank -> new Quantiles.Target(0, rank, doses.min(), doses.max()))
            .toList();
    Quantiles.Readers readers =
        () ->
            (block, row, values) -> {
              values[0] = block.get(Part.TREATMENT)[row];
              return Math.signum(block.weight(row));
            };
    double[] near = Quantiles.find(runner, new Quantiles.Series(Part.DOSES, 1, readers), targets);
    IntToDoubleFunction at = k -> near[2 * k] + (ranks[k] % 1) * (near[2 * k + 1] - near[2 * k]);
    return new DoseQuantiles(
        doses.min(), at.applyAsDouble(0), at.applyAsDouble(1), at.applyAsDouble(2), doses.max());
  }

  /** Refuses a density of zero at a subject's own dose, for the estimators that divide by it. */
  public void requirePositiveDensities() {
    if (!ownDensitiesChecked) {
      runner
          .run(zeroDensities(model))
          .refuse(
              Text.fill(
                  "At the subjects' own doses, `%s`",
                  layout.has(Part.DENSITY_OBSERVED) ? "density_observed" : "density"),
              "zero value",
              "These settings divide by it. Use the trimmed estimator with `softness`, or a density that allows every observed dose.",
              runner::rowNumber);
      ownDensitiesChecked = true;
    }
  }

  /** What a higher package learns about these nuisances, and need learn only once. */
  public <T> T once(Class<T> kind, Supplier<T> learn) {
    return learnt.once(kind, learn);
  }

  /** The same for what depends on settings, and so is kept only as long as this is. */
  public <T> T duringCall(Class<T> kind, Supplier<T> learn) {
    return ofCall.once(kind, learn);
  }
}
