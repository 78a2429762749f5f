package org.dosetrim.internal.sums;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.quadrature.WeightChange;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * How far estimates move from the kernel's weights, W1, to less biased ones, W2. It has two parts.
 * That of the outcome's model is INT (W1 - W2)(u) m(u) du, where m is the mean prediction for the
 * subjects near the dose. That of the residuals, which a stiff model leaves, is sum((W1 - W2)(A) S
 * (Y - mu) / pi) / sum(L(A) S / pi). The change of population with the dose is left out, since it
 * hides no effect.
 */
public final class SmoothingBias {
  /** How often noise alone may pass for a shift, at any of the doses. */
  private static final double ALPHA = 0.01;

  /** Subjects are near a dose if theirs lies in the same one of so many stretches of the grid. */
  private static final int STRETCHES = 8;

  private static final int OWN = 0;
  private static final int LAST = 1;
  private static final int WEIGHT = 2;

  /** One group's. Each stretch has the sums of mu at the nodes, and then of the weights. */
  private record Sums(UnitProducts residuals, double[][] curves) implements Serializable {
    Sums merge(Sums other) {
      return new Sums(residuals.merge(other.residuals), Pass.addRows(curves, other.curves));
    }
  }

  private final Grid grid;
  private final WeightChange change;
  private final double[] doses;
  private final Sums[] groups;
  private final double critical;

  /** By group and dose. Each costs some integrals, and every effect asks for the reference's. */
  private final Map<List<Integer>, Double> inModel = new HashMap<>();

  /** The doses are working doses, and end with any reference. */
  public SmoothingBias(
      PreparedData data,
      Groups within,
      Indicator indicator,
      WeightChange change,
      double[] thresholds) {
    grid = data.model.grid();
    this.change = change;
    doses = change.doses;
    NuisanceModel model = data.model;
    Pass.Summarise<Sums[]> summarise =
        blocks -> summarise(blocks, model, within, new OwnDoseTerms(indicator, thresholds), change);
    Set<Part> parts = within.with(Part.BOTH_MODELS);
    long size = within.count() * (12L * doses.length + (long) STRETCHES * grid.size());
    groups =
        data.runner.run(
            new Pass<>("checking the smoothing", parts, summarise, Pass.each(Sums::merge))
                .sized(size, 0)
                .overUnits(model.layout()));
    // Doses within a bandwidth of each other are nearly one test.
    MeanVariance span = MeanVariance.of(Arrays.stream(doses).filter(Double::isFinite).toArray());
    double tests =
        Math.min(doses.length, 1 + 2 * Math.max(0, span.max() - span.min()) / change.bandwidth());
    critical = Normal.critical(ALPHA / (tests * within.count()));
  }

  private static Sums[] summarise(
      Blocks blocks, NuisanceModel model, Groups groups, OwnDoseTerms own, WeightChange change) {
    int nodes = model.grid().size();
    int last = change.doses.length - 1;
    Sums[] sums = new Sums[groups.count()];
    Arrays.setAll(
        sums,
        group ->
            new Sums(
                new UnitProducts(model.design(), 3, last + 1), new double[STRETCHES][nodes + 1]));
    Subject subject = new Subject(model);
    double[] mu = Arithmetic.array(nodes);
    double[][] weights = change.workspace();
    blocks.forEachRow(
        (block, row) -> {
          if (row == 0) {
            own.load(block, subject);
          }
          own.moveTo(row);
          Sums group = sums[groups.of(block, row)];
          double[][] totals = group.residuals.totalsOf(block, row);
          double[] changes = change.at(subject.moveTo(block, row).dose(), weights);
          double inverse = subject.weight() * own.inverseDensity();
          double residual = inverse * (own.outcome() - own.mu());
          double atLast = changes[last] * own.s(last) * residual;
          for (int d = 0; d <= last; d++) {
            totals[OWN][d] += changes[d] * own.s(d) * residual;
            totals[LAST][d] += atLast;
            totals[WEIGHT][d] += weights[0][d] * own.s(d) * inverse;
          }
          if (!subject.atZero()) {
            double[] curve = group.curves[stretch(model.grid(), subject.dose())];
            subject.musAtNodes(0, nodes, mu);
            MATH.addScaled(mu, nodes, subject.weight(), curve, 0);
            curve[nodes] += subject.weight();
          }
        });
    Stream.of(sums).forEach(group -> group.residuals.endUnit());
    return sums;
  }

  private static int stretch(Grid grid, double dose) {
    return grid.cell(dose) * STRETCHES / (grid.size() - 1);
  }

  public double inModel(int group, int dose) {
    return inModel.computeIfAbsent(List.of(group, dose), key -> integrate(group, dose));
  }

  private double integrate(int group, int dose) {
    double[] sums = groups[group].curves[stretch(grid, doses[dose])];
    double total = sums[grid.size()];
    return total == 0
        ? 0
        : change.of(dose, u -> Grid.between(sums, grid.cell(u), grid.fraction(grid.cell(u), u)))
            / total;
  }

  public double inResiduals(int group, int dose) {
    return groups[group].residuals.sum(OWN, dose) / groups[group].residuals.sum(WEIGHT, dose);
  }

  /** The most that noise makes of a multiple of that at a dose, plus one of that at the last. */
  public double noise(int group, int dose, double own, double last) {
    UnitProducts sums = groups[group].residuals;
    double ofLast = last == 0 ? 0 : last / sums.sum(WEIGHT, doses.length - 1);
    return critical * sums.standardError(dose, own / sums.sum(WEIGHT, dose), ofLast);
  }
}
