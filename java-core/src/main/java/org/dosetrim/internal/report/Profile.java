package org.dosetrim.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.InputException;
import org.dosetrim.Table;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.sums.SubjectScorer;
import org.dosetrim.internal.table.Columns;

/**
 * How trimming changes who is studied. For each covariate and dose it compares the retained
 * population, whose weights are w INT K S du, with everyone. It also gives section 6's means among
 * the subjects near the dose, before and after trimming.
 */
public final class Profile {
  /** Which mean a row of sums is for. */
  private static final int BEFORE = 0;

  private static final int AFTER = 1;
  private static final int RETAINED = 2;

  private Profile() {}

  /** A row for each covariate and dose. */
  public static Table of(PreparedData data, Estimand estimand, List<DoseEstimate> rows) {
    List<String> names = data.layout.covariates();
    if (names.isEmpty()) {
      throw new InputException(
          "These nuisances have no `covariates`. Give some to `nuisances` or to `cross_fit`.");
    }
    MeanVariance[] spread = data.runner.run(spread(names.size()));
    double[][][] sums =
        data.runner.run(
            sums(estimand, Stream.of(spread).mapToDouble(MeanVariance::mean).toArray()));
    Columns table = new Columns(data.layout.space().labels());
    for (int column = 0; column < names.size(); column++) {
      double everyone = spread[column].mean();
      double sd = spread[column].sd() > 0 ? spread[column].sd() : 1;
      for (int d = 0; d < rows.size(); d++) {
        boolean estimated = !Double.isNaN(rows.get(d).estimate());
        double before = shift(sums[BEFORE][d], column);
        double after = estimated ? shift(sums[AFTER][d], column) : Double.NaN;
        double retained = estimated ? shift(sums[RETAINED][d], column) : Double.NaN;
        table.append(
            "covariate",
            names.get(column),
            "dose",
            rows.get(d).dose(),
            "mean_before",
            everyone + before,
            "mean_after",
            everyone + after,
            "std_difference",
            (after - before) / sd,
            "mean_everyone",
            everyone,
            "mean_retained",
            everyone + retained,
            "retained_difference",
            retained / sd);
      }
    }
    return table;
  }

  /** A covariate's mean less everyone's. The last of the sums is that of the weights. */
  private static double shift(double[] sums, int column) {
    return sums[column] / sums[sums.length - 1];
  }

  private static Pass<MeanVariance[]> spread(int covariates) {
    Pass.Summarise<MeanVariance[]> summarise =
        blocks -> {
          MeanVariance[] spread =
              Stream.generate(MeanVariance::new).limit(covariates).toArray(MeanVariance[]::new);
          blocks.forEachRow(
              (block, row) -> {
                for (int column = 0; column < covariates; column++) {
                  spread[column].add(block.covariates[column][row], block.weight(row));
                }
              });
          return spread;
        };
    return new Pass<>(
        "reading the covariates",
        Set.of(Part.COVARIATES, Part.WEIGHTS),
        summarise,
        Pass.each(MeanVariance::merge));
  }

  /** For each mean and dose, the weighted sums of each centred covariate and then of 1. */
  private static Pass<double[][][]> sums(Estimand estimand, double[] centres) {
    Score score = Scores.withPluginParts(estimand.score());
    SubjectScorer.Tables tables = SubjectScorer.Tables.of(estimand, score);
    Indicator indicator = estimand.indicator();
    int doses = estimand.doses().length;
    Pass.Summarise<double[][][]> summarise =
        blocks -> {
          double[][][] sums = new double[RETAINED + 1][doses][centres.length + 1];
          SubjectScorer subject = new SubjectScorer(tables);
          double[] kept = new double[subject.doses()];
          double[] values = new double[centres.length + 1];
          subject.scoreEach(
              blocks,
              (block, row, moments) -> {
                double[] densities = subject.densities();
                Arrays.setAll(
                    kept,
                    d -> score.trimming().kept(indicator, densities[d], subject.threshold(d)));
                Arrays.setAll(
                    values,
                    k ->
                        subject.samplingWeight()
                            * (k < centres.length ? block.covariates[k][row] - centres[k] : 1));
                for (int d = 0; d < doses; d++) {
                  add(sums[BEFORE][d], values, subject.kernel()[d]);
                  add(sums[AFTER][d], values, subject.kernel()[d] * score.membership(kept, d));
                  add(sums[RETAINED][d], values, moments.of(Moment.PLUGIN_DEN)[d]);
                }
              });
          return sums;
        };
    return new Pass<>(
        "profiling the covariates",
        Part.with(Part.BOTH_MODELS, Part.COVARIATES),
        summarise,
        Pass.each(Pass.each(Pass::add)));
  }

  private static void add(double[] sums, double[] values, double weight) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += weight * values[k];
    }
  }
}
