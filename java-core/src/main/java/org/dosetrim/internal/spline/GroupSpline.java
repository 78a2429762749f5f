package org.dosetrim.internal.spline;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.spline.SplineScoring.Figures;

/** The rows of one group, as weighted sums of its table's entries at one bandwidth. */
final class GroupSpline {
  private final LevelTable table;
  private final Reading reading;
  private final Reach reach;

  /** The spline's values, which are the same unless the rows are slopes. */
  private final Reach values;

  private final List<Reading.Row> rows;

  /** The place of the reference among the points. With none it is unused, but must be a place. */
  private final int reference;

  GroupSpline(LevelTable table, Reading reading, double bandwidth) {
    this.table = table;
    this.reading = reading;
    double[] points = reading.points();
    reference = points.length - 1;
    values = Reach.of(table, reading.axis, bandwidth, points, false);
    reach =
        reading.differentiates() ? Reach.of(table, reading.axis, bandwidth, points, true) : values;
    rows =
        IntStream.range(0, reading.doses.length)
            .mapToObj(dose -> reading.row(table, reach, values, dose))
            .toList();
  }

  double estimate(int dose) {
    return rows.get(dose).figures().estimate();
  }

  private double[] onEntries(int dose) {
    return combined(reach, dose, rows.get(dose).own(), -rows.get(dose).other());
  }

  private double[] combined(Reach from, int dose, double own, double ofReference) {
    return Matrices.vector(
        table.entries.length,
        j -> own * from.weights()[dose][j] + ofReference * from.weights()[reference][j]);
  }

  /** The prior covariance of two rows' smoothing errors. */
  double error(int dose, int another) {
    double[][] errors = reach.errors();
    Reading.Row one = rows.get(dose);
    Reading.Row two = rows.get(another);
    return one.own() * (two.own() * errors[dose][another] - two.other() * errors[dose][reference])
        - one.other()
            * (two.own() * errors[reference][another] - two.other() * errors[reference][reference]);
  }

  /** How far a row would be off if the outcome had this jump. */
  double bias(int dose, Jump jump, Levels levels) {
    double[] points = reading.points();
    Reading.Row row = rows.get(dose);
    double truth =
        reading.differentiates()
            ? 0
            : row.own() * jump.at(points[dose]) - row.other() * jump.at(points[reference]);
    return Matrices.dot(onEntries(dose), jump.atLevels(levels)) - truth;
  }

  /**
   * The rows, and then some other weighted sums of the entries, as functions of a subject's
   * moments.
   *
   * @param terms the weights of each, or null for one that has no estimate
   */
  SplineScoring.Smoothed smoothed(Score score, double[][] terms) {
    int levels = table.entries.length;
    int width = rows.size() + terms.length;
    MomentMap influence =
        new MomentMap(Moment.withRole(score.moments(), Moment.Role.COVARYING), levels, width);
    MomentMap atDose = new MomentMap(List.of(Moment.OUTCOME_WEIGHT), levels, width);
    MomentMap atReference =
        new MomentMap(List.of(Moment.OUTCOME_WEIGHT, Moment.REFERENCE_WEIGHT), levels, width);
    List<Figures> figures = new ArrayList<>();
    for (int dose = 0; dose < rows.size(); dose++) {
      Reading.Row row = rows.get(dose);
      figures.add(row.figures());
      table.addInfluence(influence, dose, onEntries(dose));
      if (row.ofBase() != 0) {
        table.addBaseInfluence(influence, dose, combined(reach, dose, row.ofBase(), 0));
      }
      // As for the kernel, the weights on the outcomes should sum to the share retained.
      double share = row.figures().retained();
      atDose.add(dose, 0, table.perShare(combined(values, dose, share, 0)));
      atReference.add(dose, 0, table.perShare(combined(values, dose, 0, share)));
      atReference.add(dose, 1, table.perShare(combined(values, dose, share, -share)));
    }
    for (double[] term : terms) {
      if (term != null) {
        table.addInfluence(influence, figures.size(), term);
      }
      double estimate = term == null ? Double.NaN : Matrices.dot(term, table.entries);
      figures.add(new Figures(estimate, Double.NaN, new double[0], new double[0], Double.NaN));
    }
    Map<Moment, MomentMap> maps =
        new EnumMap<>(Map.of(Moment.NUM, influence, Moment.OUTCOME_WEIGHT, atDose));
    if (reading.references().length > 0) {
      maps.put(Moment.REFERENCE_WEIGHT, atReference);
    }
    return new SplineScoring.Smoothed(figures, maps);
  }
}
