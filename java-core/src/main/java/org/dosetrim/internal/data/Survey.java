package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Text;

/** What defaults and checks need to know about the doses, outcomes and weights. */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Set<Part> PARTS = Set.of(Part.TREATMENT, Part.OUTCOME, Part.WEIGHTS);

  public final Moments doses = new Moments();
  public final Moments outcomes = new Moments();

  /** The first three distinct doses: enough to know a constant or two-valued one. */
  private final TreeSet<Double> someDoses = new TreeSet<>();

  private long rows;
  private long outsideGrid;
  private boolean binaryOutcome = true;

  private record SurveyPass(Grid grid) implements Pass<Survey> {
    @Override
    public String activity() {
      return "reading the doses";
    }

    @Override
    public Set<Part> parts() {
      return PARTS;
    }

    @Override
    public Survey summarise(Blocks blocks) {
      Survey survey = new Survey();
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        double[] doses = block.get(Part.TREATMENT);
        double[] outcomes = block.get(Part.OUTCOME);
        for (int row = 0; row < block.rows; row++) {
          survey.add(doses[row], outcomes[row], block.weight(row));
          survey.outsideGrid += grid.covers(doses[row]) ? 0 : 1;
        }
      }
      return survey;
    }

    @Override
    public Survey merge(Survey left, Survey right) {
      left.doses.merge(right.doses);
      left.outcomes.merge(right.outcomes);
      right.someDoses.forEach(left::remember);
      left.rows += right.rows;
      left.outsideGrid += right.outsideGrid;
      left.binaryOutcome &= right.binaryOutcome;
      return left;
    }
  }

  /** Surveys the rows, refusing those from which no curve can come. */
  public static Survey of(Runner runner) {
    Layout layout = runner.layout();
    Survey survey = runner.run(new SurveyPass(layout.grid()));
    survey.check("`treatment`", layout.discrete());
    if (survey.outsideGrid == survey.rows) {
      throw new InputException(
          "No value of `treatment` lies within the range of `grid`. Give both in the same unit.");
    }
    return survey;
  }

  public void add(double dose, double outcome, double weight) {
    rows++;
    doses.add(dose, weight);
    outcomes.add(outcome, weight);
    binaryOutcome &= outcome == 0 || outcome == 1;
    if (weight > 0) {
      remember(dose);
    }
  }

  private void remember(double dose) {
    if (someDoses.size() < 3) {
      someDoses.add(dose + 0.0);
    }
  }

  /** Refuses too few subjects, or doses that take too few values. */
  public void check(String treatment, boolean discrete) {
    if (rows < 2) {
      throw new InputException(
          treatment + " has " + Text.count(rows, "row") + ", but at least 2 are needed.");
    }
    if (doses.count() < 2) {
      throw new InputException(
          "`weights` is positive in "
              + Text.count(doses.count(), "row")
              + ", but at least 2 are needed.");
    }
    if (someDoses.size() == 1) {
      throw new InputException(
          treatment
              + " is constant over all "
              + doses.count()
              + " subjects, so there are no doses to compare.");
    }
    if (someDoses.size() == 2 && !discrete) {
      throw new InputException(
          treatment
              + " takes only two values, "
              + Text.number(someDoses.first())
              + " and "
              + Text.number(someDoses.last())
              + ", so it has no density. Set `treatment_type` to 'discrete'.");
    }
    if (!Double.isFinite(doses.sd() + outcomes.sd() + doses.totalWeight())) {
      throw new InputException(
          "`treatment`, `outcome` or `weights` has values too large to square. Rescale it.");
    }
  }

  /** A warning about rows that have no weight, if there are any. */
  public Optional<String> zeroWeightWarning() {
    long zeros = rows - doses.count();
    return zeros == 0
        ? Optional.empty()
        : Optional.of(
            "`weights` is zero in "
                + Text.count(zeros, "row")
                + ", which will not affect the estimates.");
  }

  public long rows() {
    return rows;
  }

  /** How many doses lie outside the grid's range. */
  public long outsideGrid() {
    return outsideGrid;
  }

  public boolean binaryOutcome() {
    return binaryOutcome;
  }
}
