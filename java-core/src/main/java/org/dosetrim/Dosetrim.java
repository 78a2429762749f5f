package org.dosetrim;

import java.nio.file.Path;
import org.dosetrim.internal.data.Audit;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Progress;
import org.dosetrim.internal.data.RowSource;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.estimate.Analysis;
import org.dosetrim.internal.estimate.Cautions;
import org.dosetrim.internal.estimate.Engine;
import org.dosetrim.internal.estimate.Fit;
import org.dosetrim.internal.estimate.Request;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.math.Backend;

/**
 * Estimates dose-response curves among the subjects who could plausibly have received each dose.
 *
 * <pre>{@code
 * Nuisances nuisances =
 *     Nuisances.builder(dose, outcome, grid, mu).density(mean, sd, DensityShape.NORMAL).build();
 * Result curve = Dosetrim.estimateCurve(nuisances, Settings.defaults().threshold(0.05));
 * }</pre>
 *
 * Every method is safe to call from several threads, and throws {@link InputException} for data or
 * settings that cannot be used.
 */
public final class Dosetrim {
  private Dosetrim() {}

  /** The smoothed, trimmed mean outcome at each dose. The retained population varies by dose. */
  public static Result estimateCurve(Nuisances nuisances, Settings settings) {
    return estimate(nuisances.rows(), settings.request(false), false);
  }

  /** The curve from a nuisance file, which is streamed. */
  public static Result estimateCurve(Path file, Settings settings) {
    return ArrowRows.reading(file, rows -> estimate(rows, settings.request(false), true));
  }

  /** Each dose against the reference, among the subjects retained at both. */
  public static Result estimateEffect(Nuisances nuisances, Settings settings) {
    return estimate(nuisances.rows(), settings.request(true), false);
  }

  /** The effects from a nuisance file, which is streamed. */
  public static Result estimateEffect(Path file, Settings settings) {
    return ArrowRows.reading(file, rows -> estimate(rows, settings.request(true), true));
  }

  /** Writes a nuisance file that R and Python can read. A failure leaves any old file whole. */
  public static void writeNuisances(Nuisances nuisances, Path file) {
    ArrowRows.save(nuisances.rows(), file, new Progress());
  }

  /** Whether the hot loop uses SIMD, which needs {@code --add-modules=jdk.incubator.vector}. */
  public static boolean vectorised() {
    return Backend.CURRENT.vectorised();
  }

  private static Result estimate(RowSource rows, Request request, boolean audit) {
    Runner runner = new LocalRunner(rows, request.threads, new Progress());
    if (audit) {
      Audit.check(runner);
    }
    Analysis analysis = new Analysis(runner);
    Fit fit = Engine.estimate(analysis, request);
    return new Result(fit, Cautions.of(analysis, fit));
  }
}
