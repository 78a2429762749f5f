package org.dosetrim.internal.model;

import static org.dosetrim.internal.vector.Backend.MATH;

import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * A view of one row at a time: the paper's A, Y, mu(X, .) and pi(. | X). Outcomes and predictions
 * come out centred. It belongs to one thread.
 */
public final class Subject {
  private final NuisanceModel model;
  private final Grid grid;
  private final int nodes;
  private final double centre;

  private Block block;
  private double[] doses;
  private double[] outcomes;
  private double[] weights;
  private double[] mu;
  private double[] density;
  private int row;
  private int offset;
  private int ownCell;
  private double ownFraction;

  private ResidualDensity shape;
  private double mean;
  private double sd;
  private double perSd;
  private double logSd;

  /** P(A = 0 | X) for a semicontinuous dose. Every other density is scaled by what it leaves. */
  private double zeroProbability;

  private double[] zeroProbabilities;

  public Subject(NuisanceModel model) {
    this.model = model;
    grid = model.grid();
    nodes = grid.size();
    centre = model.centre();
    if (model.scores() != null) {
      mu = Arithmetic.array(nodes);
      density = Arithmetic.array(nodes);
    }
  }

  public Subject moveTo(Block newBlock, int newRow) {
    if (block != newBlock) {
      block = newBlock;
      doses = block.get(Part.TREATMENT);
      outcomes = block.get(Part.OUTCOME);
      weights = block.get(Part.WEIGHTS);
      zeroProbabilities = block.get(Part.ZERO_PROBABILITY);

      if (model.scores() == null) {
        mu = block.get(Part.MU);
        density = block.get(Part.DENSITY);
      }
    }
    row = newRow;
    zeroProbability = zeroProbabilities == null ? 0 : zeroProbabilities[row];
    offset = model.scores() == null ? row * nodes : 0;
    ownCell = -1;
    if (density == null || model.scores() != null) {
      shape = model.residualDensity(block, row);
      mean = block.get(Part.DENSITY_MEAN)[row];
      sd = block.get(Part.DENSITY_SD)[row];
      perSd = 1 / sd;
      logSd = Math.log(sd / (1 - zeroProbability));
    }
    if (model.scores() != null) {
      tabulateScores();
    }
    return this;
  }

  private void tabulateScores() {
    model.scores().densities(shape, mean, perSd, density);
    if (block.get(Part.MU) != null) {
      model.scores().mus(block.get(Part.MU), row * model.layout().grid().size(), mu);
    }
  }

  /** The working dose. */
  public double dose() {
    return doses[row];
  }

  public boolean atZero() {
    return dose() == DoseSpace.ZERO;
  }

  public double zeroProbability() {
    return zeroProbability;
  }

  public double muAtZero() {
    return block.get(Part.MU_ZERO)[row] - centre;
  }

  /** Y, or its prediction where it is missing. */
  public double outcome() {
    return orPredicted(outcomes[row]);
  }

  /** See {@link Outcome#residualFactor}. */
  public double outcomeFactor() {
    return model.outcome().residualFactor(block, row);
  }

  /** See {@link Outcome#seenWeight}. */
  public double seenWeight() {
    return model.outcome().seenWeight(block, row);
  }

  /** The outcome as it was seen, or else its prediction. */
  public double seenOutcome() {
    return orPredicted(block.get(model.outcome().seen())[row]);
  }

  private double orPredicted(double outcome) {
    return Double.isNaN(outcome) ? ownMu() : outcome - centre;
  }

  /** The weight, scaled to mean 1. */
  public double weight() {
    return weights == null ? 1 : weights[row] / model.design().meanWeight();
  }

  /** Whether the subject's own dose and outcome can enter an estimate. */
  public boolean contributesOwnDose() {
    return (grid.covers(dose()) || atZero()) && (weights == null || weights[row] > 0);
  }

  /** mu(X, A). */
  public double ownMu() {
    if (atZero()) {
      return muAtZero();
    }
    double[] given = block.get(Part.MU_OBSERVED);
    return (given == null ? atOwnDose(mu) : given[row]) - centre;
  }

  /** pi(A | X). */
  public double ownDensity() {
    double[] given = block.get(Part.DENSITY_OBSERVED);
    if (atZero()) {
      return zeroProbability;
    }
    if (given == null && !tabulated()) {
      return Math.exp(logDensity(dose()));
    }
    return (1 - zeroProbability) * (given == null ? atOwnDose(density) : given[row]);
  }

  private double atOwnDose(double[] values) {
    if (ownCell < 0) {
      ownCell = grid.cell(dose());
      ownFraction = grid.fraction(ownCell, dose());
    }
    return Grid.between(values, offset + ownCell, ownFraction);
  }

  /** mu at consecutive nodes. */
  public void musAtNodes(int firstNode, int count, double[] out) {
    MATH.subtract(mu, offset + firstNode, count, centre, out);
  }

  /** mu at each site. */
  public void mus(Grid.Sites sites, double[] out) {
    if (sites.firstNode() >= 0) {
      musAtNodes(sites.firstNode(), sites.count(), out);
    } else {
      for (int site = 0; site < sites.count(); site++) {
        out[site] = mu(sites, site);
      }
    }
  }

  public double mu(Grid.Sites sites, int site) {
    return sites.read(site, mu, offset) - centre;
  }

  public boolean tabulated() {
    return density != null;
  }

  /** The density at each site. */
  public void densities(Grid.Sites sites, double[] out) {
    int count = sites.count();
    if (tabulated() && sites.firstNode() >= 0) {
      System.arraycopy(density, offset + sites.firstNode(), out, 0, count);
    } else if (tabulated()) {
      for (int site = 0; site < count; site++) {
        out[site] = sites.read(site, density, offset);
      }
    } else {
      System.arraycopy(sites.position(), 0, out, 0, count);
      shape.toDensities(out, count, mean, perSd);
    }
    leaveRoomForZero(out, count);
  }

  private void leaveRoomForZero(double[] densities, int count) {
    if (zeroProbability > 0) {
      MATH.scale(densities, count, 1 - zeroProbability, densities);
    }
  }

  /** Replaces doses by a density that is not tabulated. */
  public void toDensities(double[] doses, int count) {
    shape.toDensities(doses, count, mean, perSd);
    leaveRoomForZero(doses, count);
  }

  /** The log of a density that is not tabulated. */
  public double logDensity(double dose) {
    return shape.logDensity((dose - mean) * perSd) - logSd;
  }

  /** The first peak or trough of the density above a dose. A tabulated one turns only at nodes. */
  public double nextTurn(double dose) {
    if (tabulated()) {
      return Double.POSITIVE_INFINITY;
    }
    // The nudge keeps rounding from returning the same turn for ever.
    double nudged = (dose + 4 * Math.ulp(dose) - mean) * perSd + 1e-9;
    return mean + sd * shape.nextTurn(nudged);
  }

  /** See {@link ResidualDensity#bend}. A tabulated density is straight within a cell. */
  public double bend(double from, double to) {
    return tabulated() ? 0 : shape.bend((from - mean) * perSd, (to - mean) * perSd);
  }

  /** The mean of the density, which for a tabulated one is over the grid's range. */
  public double expectedDose() {
    if (!tabulated()) {
      return mean;
    }
    double moment = 0;
    double total = 0;
    for (int cell = 0; cell < nodes - 1; cell++) {
      double width = grid.node(cell + 1) - grid.node(cell);
      double mass = width * Grid.between(density, offset + cell, 0.5);
      moment +=
          mass * grid.node(cell)
              + width * width / 2 * Grid.between(density, offset + cell, 2.0 / 3);
      total += mass;
    }
    return total > 0 ? moment / total : (grid.low() + grid.high()) / 2;
  }

  /** The probability, under the density, of a dose below the subject's own. */
  public double probabilityBelowOwnDose() {
    if (!tabulated()) {
      return shape.cdf((dose() - mean) * perSd);
    }
    double below = 0;
    double total = 0;
    for (int cell = 0; cell < nodes - 1; cell++) {
      double width = grid.node(cell + 1) - grid.node(cell);
      double fraction = grid.fraction(cell, dose());
      below += width * fraction * Grid.between(density, offset + cell, fraction / 2);
      total += width * Grid.between(density, offset + cell, 0.5);
    }
    return total > 0 ? below / total : 0;
  }
}
