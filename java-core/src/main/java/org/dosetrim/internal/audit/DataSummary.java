package org.dosetrim.internal.audit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.text.Text;

/** What defaults and checks need to know about the working doses, the outcomes and the weights. */
public final class DataSummary implements Serializable {
  /** A smaller probability of being seen would give one subject's outcome too much weight. */
  public static final double MIN_SEEN = 0.02;

  private static final Set<Part> PARTS =
      Set.of(Part.TREATMENT, Part.OUTCOME, Part.WEIGHTS, Part.MISSING_PROBABILITY);

  /** Without the zeros of a semicontinuous dose. */
  public final MeanVariance doses = new MeanVariance();

  /** Without those that are missing. */
  public final MeanVariance outcomes = new MeanVariance();

  private final MeanVariance zeros = new MeanVariance();
  private final DoseSpace.Type type;

  /** The first three distinct doses: enough to know a constant or two-valued one. */
  private final TreeSet<Double> someDoses = new TreeSet<>();

  /** Whether each level has an outcome. All doses with a density count as one level. */
  private final TreeMap<Double, Boolean> levelsSeen = new TreeMap<>();

  /** How many doses have each hash. No dose is commoner than the commonest hash. */
  private final double[] hashCounts = new double[256];

  private long rows;
  private long outsideGrid;
  private long floored;
  private boolean onlyZerosAndOnes = true;

  public DataSummary(DoseSpace.Type type) {
    this.type = type;
  }

  private static DataSummary summarise(Blocks blocks, DoseSpace space) {
    DataSummary summary = new DataSummary(space.type());
    Grid grid = space.grid();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      double[] doses = block.get(Part.TREATMENT);
      double[] outcomes = block.get(Part.OUTCOME);
      double[] missing = block.get(Part.MISSING_PROBABILITY);
      for (int row = 0; row < block.rows; row++) {
        summary.add(doses[row], outcomes[row], block.weight(row));
        summary.outsideGrid += grid.covers(doses[row]) || doses[row] == DoseSpace.ZERO ? 0 : 1;
        if (missing != null) {
          summary.noteLevel(doses[row], outcomes[row], block.weight(row));
          summary.floored += 1 - missing[row] < MIN_SEEN ? 1 : 0;
        }
      }
    }
    return summary;
  }

  private DataSummary merge(DataSummary other) {
    doses.merge(other.doses);
    outcomes.merge(other.outcomes);
    zeros.merge(other.zeros);
    other.someDoses.forEach(this::remember);
    other.levelsSeen.forEach((level, seen) -> levelsSeen.merge(level, seen, Boolean::logicalOr));
    Pass.add(hashCounts, other.hashCounts);
    rows += other.rows;
    outsideGrid += other.outsideGrid;
    floored += other.floored;
    onlyZerosAndOnes &= other.onlyZerosAndOnes;
    return this;
  }

  /** Summarises {@link WorkingRows}, refusing those from which no curve can come. */
  public static DataSummary of(Runner runner) {
    DoseSpace space = runner.layout().space();
    DataSummary summary =
        runner.run(
            new Pass<>(
                "reading the doses",
                PARTS,
                blocks -> summarise(blocks, space),
                DataSummary::merge));
    summary.check("`treatment`");
    summary.checkSeen("`outcome`", space);
    if (summary.outsideGrid >= summary.rows - summary.zeros.count()) {
      throw new InputException(
          "No value of `treatment` lies within the range of `grid`. Give both in the same unit.");
    }
    return summary;
  }

  public void add(double dose, double outcome, double weight) {
    rows++;
    if (!Double.isNaN(outcome)) {
      outcomes.add(outcome, weight);
      onlyZerosAndOnes &= outcome == 0 || outcome == 1;
    }
    if (dose == DoseSpace.ZERO) {
      zeros.add(0, weight);
    } else if (weight > 0) {
      doses.add(dose, weight);
      remember(dose);
      hashCounts[(Double.hashCode(dose + 0.0) * 0x9e3779b9) >>> 24]++;
    }
  }

  /** For {@link #checkSeen}, where outcomes can be missing. */
  public void noteLevel(double dose, double outcome, double weight) {
    boolean level = type == DoseSpace.Type.DISCRETE || dose == DoseSpace.ZERO;
    if (weight > 0) {
      levelsSeen.merge(level ? dose + 0.0 : Double.NaN, !Double.isNaN(outcome), Boolean::logicalOr);
    }
  }

  private void remember(double dose) {
    if (someDoses.size() < 3) {
      someDoses.add(dose + 0.0);
    }
  }

  /** Refuses too few subjects, or doses that take too few values. */
  public void check(String treatment) {
    if (rows < 2) {
      throw Text.error("%s has %s, but at least 2 are needed.", treatment, Text.count(rows, "row"));
    }
    if (weighted() < 2) {
      throw Text.error(
          "`weights` is positive in %s, but at least 2 are needed.", Text.count(weighted(), "row"));
    }
    if (type == DoseSpace.Type.SEMICONTINUOUS && (zeros.count() == 0 || someDoses.size() < 3)) {
      throw Text.error(
          "%s has %s, so it is not semicontinuous. Set `treatment_type` to '%s'.",
          treatment,
          zeros.count() == 0 ? "no dose of 0" : "fewer than 3 different positive doses",
          zeros.count() == 0 ? "continuous" : "discrete");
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
    if (!Double.isFinite(doses.sd() + (outcomes.count() < 2 ? 0 : outcomes.sd()) + totalWeight())) {
      throw new InputException(
          "`treatment`, `outcome` or `weights` has values too large to square. Rescale it.");
    }
  }

  /** Refuses outcomes that are all missing, overall or at one level. */
  public void checkSeen(String outcome, DoseSpace space) {
    if (outcomes.count() < 2) {
      throw Text.error(
          "%s is missing for %s subject, so there is nothing to estimate from.",
          outcome, outcomes.count() == 0 ? "every" : "all but one");
    }
    levelsSeen.forEach(
        (level, seen) -> {
          if (!seen) {
            throw Text.error(
                "%s is missing for every subject with %s, so nothing can be said of it. Leave those rows out.",
                outcome,
                level.isNaN()
                    ? "a positive dose"
                    : "dose " + space.labels().describe(space.user(level)));
          }
        });
  }

  public long rows() {
    return rows;
  }

  /** How many rows have any weight. */
  public long weighted() {
    return doses.count() + zeros.count();
  }

  public double totalWeight() {
    return doses.totalWeight() + zeros.totalWeight();
  }

  /** P(A = 0) for a semicontinuous dose, and otherwise 0. */
  public double zeroShare() {
    return zeros.totalWeight() / totalWeight();
  }

  public long missingOutcomes() {
    return weighted() - outcomes.count();
  }

  /** How many probabilities of being seen are raised to {@link #MIN_SEEN}. */
  public long floored() {
    return floored;
  }

  /** Whether the doses take few enough values to leave gaps between them. */
  public boolean manyTies() {
    return maxTies() > 10 + 3.0 * doses.count() / hashCounts.length;
  }

  /** A bound on how many subjects share one dose. */
  public double maxTies() {
    return Arrays.stream(hashCounts).max().orElseThrow();
  }

  /** How many doses lie outside the grid's range. */
  public long outsideGrid() {
    return outsideGrid;
  }

  /** Of the outcomes. Ask the Outcome what kind it is. */
  public boolean onlyZerosAndOnes() {
    return onlyZerosAndOnes;
  }
}
