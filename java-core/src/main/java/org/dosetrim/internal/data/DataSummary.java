package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Text;

/** What defaults and checks need to know about the doses, outcomes and weights. */
public final class DataSummary implements Serializable {
  private static final Set<Part> PARTS = Set.of(Part.TREATMENT, Part.OUTCOME, Part.WEIGHTS);

  public final MeanVariance doses = new MeanVariance();
  public final MeanVariance outcomes = new MeanVariance();

  /** The first three distinct doses: enough to know a constant or two-valued one. */
  private final TreeSet<Double> someDoses = new TreeSet<>();

  /** How many doses have each hash. No dose is commoner than the commonest hash. */
  private final double[] hashCounts = new double[256];

  private long rows;
  private long outsideGrid;
  private boolean binaryOutcome = true;

  private static DataSummary summarise(Blocks blocks, Grid grid) {
    DataSummary summary = new DataSummary();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      double[] doses = block.get(Part.TREATMENT);
      double[] outcomes = block.get(Part.OUTCOME);
      for (int row = 0; row < block.rows; row++) {
        summary.add(doses[row], outcomes[row], block.weight(row));
        summary.outsideGrid += grid.covers(doses[row]) ? 0 : 1;
      }
    }
    return summary;
  }

  private DataSummary merge(DataSummary other) {
    doses.merge(other.doses);
    outcomes.merge(other.outcomes);
    other.someDoses.forEach(this::remember);
    Pass.add(hashCounts, other.hashCounts);
    rows += other.rows;
    outsideGrid += other.outsideGrid;
    binaryOutcome &= other.binaryOutcome;
    return this;
  }

  /** Summarises the rows, refusing those from which no curve can come. */
  public static DataSummary of(Runner runner) {
    Layout layout = runner.layout();
    DataSummary summary =
        runner.run(
            new Pass<>(
                "reading the doses",
                PARTS,
                blocks -> summarise(blocks, layout.grid()),
                DataSummary::merge));
    summary.check("`treatment`", layout.space().type());
    if (summary.outsideGrid == summary.rows) {
      throw new InputException(
          "No value of `treatment` lies within the range of `grid`. Give both in the same unit.");
    }
    return summary;
  }

  public void add(double dose, double outcome, double weight) {
    rows++;
    doses.add(dose, weight);
    outcomes.add(outcome, weight);
    binaryOutcome &= outcome == 0 || outcome == 1;
    if (weight > 0) {
      remember(dose);
      hashCounts[Double.hashCode(dose + 0.0) * 0x9e3779b9 >>> 24]++;
    }
  }

  private void remember(double dose) {
    if (someDoses.size() < 3) {
      someDoses.add(dose + 0.0);
    }
  }

  /** Refuses too few subjects, or doses that take too few values. */
  public void check(String treatment, DoseSpace.Type type) {
    if (rows < 2) {
      throw Text.error("%s has %s, but at least 2 are needed.", treatment, Text.count(rows, "row"));
    }
    if (doses.count() < 2) {
      throw Text.error(
          "`weights` is positive in %s, but at least 2 are needed.",
          Text.count(doses.count(), "row"));
    }
    if (someDoses.size() == 1) {
      throw Text.error(
          "%s is constant over all %s subjects, so there are no doses to compare.",
          treatment, doses.count());
    }
    if (someDoses.size() == 2 && type == DoseSpace.Type.CONTINUOUS) {
      throw Text.error(
          "%s takes only two values, %s and %s, so it has no density. Set `treatment_type` to 'discrete'.",
          treatment, someDoses.first(), someDoses.last());
    }
    if (!Double.isFinite(doses.sd() + outcomes.sd() + doses.totalWeight())) {
      throw new InputException(
          "`treatment`, `outcome` or `weights` has values too large to square. Rescale it.");
    }
  }

  /** A warning about rows that have no weight, if there are any. */
  public Optional<String> zeroWeightWarning() {
    long zeros = rows - doses.count();
    return Text.when(
        zeros > 0,
        "`weights` is zero in %s, which will not affect the estimates.",
        Text.count(zeros, "row"));
  }

  public long rows() {
    return rows;
  }

  /** A bound on how many subjects share one dose. */
  double maxTies() {
    return Arrays.stream(hashCounts).max().orElseThrow();
  }

  /** How many doses lie outside the grid's range. */
  public long outsideGrid() {
    return outsideGrid;
  }

  public boolean binaryOutcome() {
    return binaryOutcome;
  }
}
