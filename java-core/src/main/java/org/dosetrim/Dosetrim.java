package org.dosetrim;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.data.ArrayRows;
import org.dosetrim.internal.data.Meter;
import org.dosetrim.internal.engine.Question;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.inference.Contrasts;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.io.ResultFiles;
import org.dosetrim.internal.report.Overlap;
import org.dosetrim.internal.report.Profile;
import org.dosetrim.internal.report.Sweep;
import org.dosetrim.internal.vector.Backend;

/**
 * Estimates dose-response curves among the subjects who could plausibly have received each dose.
 *
 * <pre>{@code
 * Nuisances nuisances =
 *     Nuisances.builder(dose, outcome, grid, mu).density(mean, sd, DensityShape.NORMAL).build();
 * Result curve = Dosetrim.estimateCurve(nuisances, Settings.defaults().threshold(0.05));
 * System.out.println(curve.summary());
 * }</pre>
 *
 * Every method is safe to call from several threads, and throws {@link InputException} for data or
 * settings that cannot be used.
 */
public final class Dosetrim {
  private Dosetrim() {}

  /** The smoothed, trimmed mean outcome at each dose. The retained population varies by dose. */
  public static Result estimateCurve(Nuisances nuisances, Settings settings) {
    return estimate(nuisances, settings, Question.CURVE);
  }

  /** The curve from a nuisance file, which is streamed. */
  public static Result estimateCurve(Path file, Settings settings) {
    return estimateCurve(openNuisances(file), settings);
  }

  /** Each dose against the reference, among the subjects retained at both. */
  public static Result estimateEffect(Nuisances nuisances, Settings settings) {
    return estimate(nuisances, settings, Question.EFFECT);
  }

  /** The effects from a nuisance file, which is streamed. */
  public static Result estimateEffect(Path file, Settings settings) {
    return estimateEffect(openNuisances(file), settings);
  }

  private static Result estimate(Nuisances nuisances, Settings settings, Question question) {
    SettingsCheck.check(settings, nuisances.space(), question);
    return nuisances.prepare(settings, data -> Result.of(nuisances, data, settings, question));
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

  /** Each dose of a result less its middle dose, or its first level. */
  public static Table compareDoses(Result result) {
    Contrasts contrasts = result.contrasts();
    return contrasts.differences(contrasts.defaultReference(), contrasts.doses());
  }

  /**
   * Differences between points of a curve. The retained populations differ between doses, so a
   * difference need not be an effect: {@link #estimateEffect} compares doses in one population.
   *
   * @param reference a dose of the result
   * @param at doses of the result
   */
  public static Table compareDoses(Result result, double reference, double[] at) {
    return result.contrasts().differences(reference, at);
  }

  /** The least-squares polynomial through the estimates, in which every dose counts equally. */
  public static Table projectCurve(Result result, int degree) {
    return result.contrasts().polynomial(degree);
  }

  /** How trimming changes who is studied, for each covariate and dose. It needs the nuisances. */
  public static Table covariateProfile(Result result) {
    return result.followUp(Profile::of);
  }

  /** The doses of up to a few thousand subjects, with their densities. It needs the nuisances. */
  public static Table overlap(Result result) {
    return result.followUp((data, estimand, rows) -> Overlap.of(data));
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
    return Result.decode(ResultFiles.read(file), null);
  }

  /** Writes a result without its nuisances. A failure leaves any old file whole. */
  public static void writeResult(Result result, Path file) {
    ResultFiles.write(result.encode(), file);
  }

  /** Whether the hot loop uses SIMD, which needs {@code --add-modules=jdk.incubator.vector}. */
  public static boolean vectorised() {
    return Backend.CURRENT.vectorised();
  }
}
