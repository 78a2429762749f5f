package org.dosetrim.internal.spline;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
  private final List<SharpFeature> features;

  /** For each row and sharp feature, the root of its mean squared bias, with the bias's sign. */
  private final double[][] biases;

  /** The place of the reference among the points. With none it is unused, but must be a place. */
  private final int reference;

  GroupSpline(LevelTable table, SharpFeatures sharp, Reading reading, double bandwidth) {
    this.table = table;
    this.reading = reading;
    double[] points = reading.points();
    reference = points.length - 1;
    features = sharp.all().stream().map(SharpFeatures.Weighed::feature).toList();
    values = Reach.of(table, features, reading.axis, bandwidth, points, false);
    reach =
        reading.differentiates()
            ? Reach.of(table, features, reading.axis, bandwidth, points, true)
            : values;
    rows =
        IntStream.range(0, reading.doses.length)
            .mapToObj(dose -> reading.row(table, reach, values, dose))
            .toList();
    biases =
        Matrices.matrix(
            rows.size(),
            features.size(),
            (dose, f) ->
                Math.sqrt(sharp.all().get(f).meanSquare())
                    * (rows.get(dose).own() * reach.biases()[f][dose]
                        - rows.get(dose).other() * reach.biases()[f][reference]));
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

  /** The prior covariance of two rows' errors on a smooth curve. */
  double smoothError(int dose, int another) {
    double[][] errors = reach.errors();
    Reading.Row one = rows.get(dose);
    Reading.Row two = rows.get(another);
    return one.own() * (two.own() * errors[dose][another] - two.other() * errors[dose][reference])
        - one.other()
            * (two.own() * errors[reference][another] - two.other() * errors[reference][reference]);
  }

  /** The covariance that sharp features add. */
  double sharpError(int dose, int another) {
    return Matrices.dot(biases[dose], biases[another]);
  }

  /** The part of a row's variance that is due to jumps. */
  double jumpError(int dose) {
    return IntStream.range(0, features.size())
        .filter(f -> features.get(f) instanceof SharpFeature.Jump)
        .mapToDouble(f -> Math.pow(biases[dose][f], 2))
        .sum();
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
