package org.dosetrim;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dosetrim.internal.analysis.Sweep;
import org.dosetrim.internal.combine.CovariateTables;
import org.dosetrim.internal.combine.Derived;
import org.dosetrim.internal.combine.GroupComparison;
import org.dosetrim.internal.combine.Pool;
import org.dosetrim.internal.confounding.Benchmark;
import org.dosetrim.internal.confounding.Bounds;
import org.dosetrim.internal.confounding.Strength;
import org.dosetrim.internal.diagnostics.Balance;
import org.dosetrim.internal.diagnostics.Overlap;
import org.dosetrim.internal.diagnostics.Profile;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.io.FileErrors;
import org.dosetrim.internal.io.ResultFiles;
import org.dosetrim.internal.page.Report;
import org.dosetrim.internal.passes.ArrayRows;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.vector.Backend;

/**
 * Estimates dose-response curves among the subjects who could plausibly have received each dose.
 *
 * <pre>{@code
 * Data data = Data.empty().numbers("y", outcome).numbers("a", dose).numbers("x", age);
 * Fitting fitting = Fitting.of("y", "a", List.of("x"));
 * System.out.println(Dosetrim.doseAnalysis(data, fitting, Settings.defaults()));
 * }</pre>
 *
 * Every method is safe to call from several threads, and throws {@link InputException} for data or
 * settings that cannot be used.
 */
public final class Dosetrim {
  private Dosetrim() {}

  /**
   * A whole analysis of a data frame, as {@code dose_analysis} makes in R and Python. Unless the
   * fitting says otherwise it chooses the kind of dose, its scale and the shape of its density, and
   * up to 5,000 rows it draws the folds three times. In the settings, a labelled level is its place
   * from 0: in the order of a factor, or else among the sorted labels.
   */
  public static Analysis doseAnalysis(Data data, Fitting fitting, Settings settings) {
    return doseAnalysis(data, fitting, settings, Map.of());
  }

  /** The same with the text to show for some columns, such as "BMI (kg/m²)" for "bmi". */
  public static Analysis doseAnalysis(
      Data data, Fitting fitting, Settings settings, Map<String, String> labels) {
    ColumnLabels shown =
        ColumnLabels.decode(new Value("labels", labels)).requireAmong(data.columns());
    return Analysis.of(
        List.of(fitting.forAnalysis(data, settings).run(data, settings, Target.EFFECT)),
        settings,
        shown);
  }

  /** Fits the outcome and treatment models, predicting each fold from the others. */
  public static Nuisances crossFit(Data data, Fitting fitting) {
    return fitting.run(data, Settings.defaults(), Target.CURVE);
  }

  /**
   * Effects, the curve, the slope and the trend, with checks and a finding. Unless the settings say
   * otherwise it uses the spline at round doses, t intervals and a softness of 0.5. Given a
   * bandwidth, debias, a kernel or a quadrature, it uses the kernel, with {@code debias}.
   */
  public static Analysis analyse(Nuisances nuisances, Settings settings) {
    return analyse(List.of(nuisances), settings);
  }

  /** The same, pooled over the nuisances of several imputed data sets. */
  public static Analysis analyse(List<Nuisances> imputed, Settings settings) {
    return Analysis.of(imputed, settings, ColumnLabels.NONE);
  }

  /**
   * Writes one HTML page, without the pictures that R and Python add. A failure leaves any old file
   * whole.
   */
  public static void writeReport(Analysis analysis, Path file) {
    writeReport(analysis, file, null);
  }

  /** The same under a title of your own. Null gives the usual one. */
  public static void writeReport(Analysis analysis, Path file, String title) {
    FileErrors.writeText(
        Report.htmlFile(file),
        Report.page(
            analysis.digest(),
            title,
            Map.of(),
            Map.of("Java", System.getProperty("java.version"))));
  }

  /** The smoothed, trimmed mean outcome at each dose. The retained population varies by dose. */
  public static Result estimateCurve(Nuisances nuisances, Settings settings) {
    return estimate(nuisances, settings, Target.CURVE);
  }

  /** The curve from a nuisance file, which is streamed. */
  public static Result estimateCurve(Path file, Settings settings) {
    return estimateCurve(openNuisances(file), settings);
  }

  /** Each dose against the reference, among the subjects retained at both. */
  public static Result estimateEffect(Nuisances nuisances, Settings settings) {
    return estimate(nuisances, settings, Target.EFFECT);
  }

  /** The effects from a nuisance file, which is streamed. */
  public static Result estimateEffect(Path file, Settings settings) {
    return estimateEffect(openNuisances(file), settings);
  }

  /** The effect of one more unit of dose: a weighted mean of retained subjects' own slopes. */
  public static Result estimateSlope(Nuisances nuisances, Settings settings) {
    return estimate(nuisances, settings, Target.SLOPE);
  }

  /** The slopes from a nuisance file, which is streamed. */
  public static Result estimateSlope(Path file, Settings settings) {
    return estimateSlope(openNuisances(file), settings);
  }

  /**
   * One number for all doses: the mean of the subjects' slopes, weighted by how much each one's
   * dose could vary. It is per unit, per doubling on the log scale, or per ordered level, and for a
   * semicontinuous dose is among the positive doses. Of the settings it reads the groups, the level
   * and the interval.
   */
  public static Result estimateTrend(Nuisances nuisances, Settings settings) {
    return estimate(nuisances, settings, Target.TREND);
  }

  /** The trend from a nuisance file, which is streamed. */
  public static Result estimateTrend(Path file, Settings settings) {
    return estimateTrend(openNuisances(file), settings);
  }

  private static Result estimate(Nuisances nuisances, Settings settings, Target target) {
    SettingsCheck.check(settings, nuisances.space(), target);
    return nuisances.prepare(settings, data -> Result.of(nuisances, data, settings, target));
  }

  /**
   * The curve under every combination of some settings, as one long table.
   *
   * @param values what to try in turn for any of "threshold", "trim", "softness", "epsilon" and
   *     "bandwidth", each as {@link Settings#with} takes it
   */
  public static Table sweepSettings(
      Nuisances nuisances, Settings settings, Map<String, ? extends List<?>> values) {
    Sweep sweep = new Sweep(settings, values, nuisances.space());
    return nuisances.prepare(settings, sweep::run);
  }

  /**
   * The same estimates at other doses, with no tuning and no refit. It needs the nuisances, or a
   * part of an analysis.
   */
  public static Result predict(Result result, double... at) {
    return result.byDose("predict").at(at);
  }

  /** Each dose of a result less its middle dose, its first level or its zero, within each group. */
  public static Table compareDoses(Result result) {
    return compareDoses(
        result, result.byDose("compare_doses").stored().contrasts().defaultReference());
  }

  /** The same against a dose of the result. */
  public static Table compareDoses(Result result, double reference) {
    return compareDoses(
        result, reference, result.byDose("compare_doses").stored().contrasts().doses());
  }

  /**
   * Differences between points of a curve. The retained populations differ between doses, so a
   * difference need not be an effect: {@link #estimateEffect} compares doses in one population.
   *
   * @param reference a dose of the result
   * @param at doses of the result
   */
  public static Table compareDoses(Result result, double reference, double[] at) {
    return Derived.differences(result.byDose("compare_doses").stored(), reference, at);
  }

  /** The least-squares polynomial through the estimates, in which every dose counts equally. */
  public static Table projectCurve(Result result, int degree) {
    return Derived.polynomial(result.byDose("project_curve").stored(), degree);
  }

  /** How trimming changes who is studied, for each covariate and dose. It needs the nuisances. */
  public static Table covariateProfile(Result result) {
    return CovariateTables.averaged(result.byDose("covariate_profile").inEachDataSet(Profile::of));
  }

  /** The doses of up to a few thousand subjects, with their densities. It needs the nuisances. */
  public static Table overlap(Result result) {
    return result.byDose("The overlap plot").followUp(Overlap::of);
  }

  /**
   * Whether weighting makes the subjects near each dose resemble the retained. It needs the
   * nuisances.
   */
  public static Table covariateBalance(Result result) {
    return CovariateTables.averaged(result.byDose("covariate_balance").inEachDataSet(Balance::of));
  }

  /** The bounds for shares of 0.03 and a correlation of 1. */
  public static Table confoundingBounds(Result result) {
    return Bounds.of(result.stored(), result.inEachDataSet(Bounds::new), Strength.DEFAULT);
  }

  /**
   * How far a hidden confounder could move each estimate. Who is retained is held fixed. It needs
   * the nuisances.
   *
   * @param outcomeShare the share of the outcome's unexplained variance that it would explain
   * @param doseShare the same for the weights that stand for the dose
   * @param correlation how closely those two parts line up; 1 is the worst case
   */
  public static Table confoundingBounds(
      Result result, double outcomeShare, double doseShare, double correlation) {
    Strength strength = new Strength(outcomeShare, doseShare, correlation);
    return Bounds.of(result.stored(), result.inEachDataSet(Bounds::new), strength);
  }

  /**
   * The same for a hidden confounder as strong as some observed covariates.
   *
   * @param benchmark nuisances for the same rows, fitted without those covariates
   */
  public static Table confoundingBounds(Result result, Nuisances benchmark, double correlation) {
    return confoundingBounds(result, List.of(benchmark), correlation);
  }

  /** The same for a part of an analysis of imputed data, with a benchmark for each data set. */
  public static Table confoundingBounds(
      Result result, List<Nuisances> benchmarks, double correlation) {
    int dataSets = result.byDose("`benchmark`").dataSets().size();
    if (benchmarks.size() != dataSets) {
      throw Text.error(
          "`benchmark` is of %s, and the result of %s. Analyse the same data sets without some covariates, and give that analysis.",
          Text.count(benchmarks.size(), "data set"), dataSets);
    }
    Iterator<Nuisances> next = benchmarks.iterator();
    List<Benchmark> each =
        result.inEachDataSet(
            from ->
                next.next().prepare(result.settings(), shorter -> new Benchmark(from, shorter)));
    return Benchmark.bounds(result.stored(), each, correlation);
  }

  /** Rubin's rules for results with the same doses and settings, one from each imputed data set. */
  public static Result poolResults(List<Result> results) {
    return Result.of(Pool.of(results.stream().map(Result::stored).toList()));
  }

  /** Each group less the first, at every dose. Its global p-value tests that the groups agree. */
  public static Result compareGroups(Result result) {
    return Result.of(GroupComparison.of(result.stored(), null));
  }

  /** The same against the group with this label. */
  public static Result compareGroups(Result result, String reference) {
    return Result.of(GroupComparison.of(result.stored(), Objects.requireNonNull(reference)));
  }

  /** Reads a nuisance file into memory. */
  public static Nuisances readNuisances(Path file) {
    return Nuisances.audited(ArrowRows.reading(file, false, ArrayRows::copyOf));
  }

  /** Nuisances that stay in their file, which is checked and streamed on each use. */
  public static Nuisances openNuisances(Path file) {
    return new Nuisances(ArrowRows.store(file, false), null, Meter.SILENT);
  }

  /** Writes a nuisance file that R and Python can read. A failure leaves any old file whole. */
  public static void writeNuisances(Nuisances nuisances, Path file) {
    nuisances.use(Settings.defaults(), (runner, checksum) -> ArrowRows.save(runner, file));
  }

  /** Reads a result that any of the three languages wrote. It has no nuisances. */
  public static Result readResult(Path file) {
    return Result.of(ResultFiles.read(file));
  }

  /** Writes a result without its nuisances. A failure leaves any old file whole. */
  public static void writeResult(Result result, Path file) {
    ResultFiles.write(result.stored(), file);
  }

  /** Whether the hot loop uses SIMD, which needs {@code --add-modules=jdk.incubator.vector}. */
  public static boolean vectorised() {
    return Backend.CURRENT.vectorised();
  }
}
