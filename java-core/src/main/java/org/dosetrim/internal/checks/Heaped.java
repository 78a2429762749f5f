package org.dosetrim.internal.checks;

import java.util.List;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.levels.DoseCells;
import org.dosetrim.internal.quadrature.DoseWeights;

/** No density has ties, and the outcome often jumps at a heap, which biases a kernel. */
@Code(name = "heaped", topic = "tied doses", status = Status.HEAPED)
record Heaped(Evidence of) implements CheckRule {
  /** The most of a kernel's weight that heaps may hold. That share of a jump becomes bias. */
  private static final double MOST = 0.01;

  private static final double LEAST_WEIGHT = 0.8;

  @Override
  public void check(Notices out) {
    if (out.flag(
        row ->
            !of.heaps.cells().isEmpty()
                && (of.atEitherDose(row, dose -> covers(row, dose)) || spreadsOver(row)))) {
      List<Double> doses = of.heaps.doses(of.data.layout.space());
      boolean reference =
          of.effect && out.rows.stream().allMatch(row -> covers(row, of.doses.length - 1));
      out.warn(
          "{share:percent} of the doses are tied at {heaps}, which distorts the kernel's estimates at %s{where}. %s",
          of.heaps.share(),
          doses,
          reference ? "the `reference`, and so at " : "",
          of.cureForTies(doses.contains(0.0) && of.data.summary.doses.min() == 0));
    }
  }

  private boolean covers(Row row, int dose) {
    DoseWeights kernel =
        of.estimand.withPlainKernel().smoothing().weights(new double[] {of.doses[dose]});
    double[] weight = new double[kernel.stride];
    double excess = 0;
    for (DoseCells.Cell cell : of.heaps.groups().get(row.key().group()).cells()) {
      kernel.at(cell.mean(), weight);
      excess += cell.share() * weight[0] * ((of.heaps.holds(cell) ? 1 : 0) - MOST);
    }
    return excess > 0;
  }

  /**
   * A fitted density spreads a heap over the doses around it, beyond the kernel's reach. The
   * weights there then sum to too little, by more than three standard errors.
   */
  private static boolean spreadsOver(Row row) {
    return row.least(row::relativeWeight) < LEAST_WEIGHT && row.relativeWeightAtMost(3) < 1;
  }
}
