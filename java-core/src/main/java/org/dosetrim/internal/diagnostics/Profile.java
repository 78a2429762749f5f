package org.dosetrim.internal.diagnostics;

import java.util.Arrays;
import java.util.List;
import org.dosetrim.DoseEstimate;
import org.dosetrim.internal.engine.SmoothingMethod;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.score.SubjectTerms;
import org.dosetrim.internal.sums.Scorer;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.table.Columns;

/**
 * How trimming changes who is studied. For each covariate and dose it compares the retained
 * population, whose weights are w INT K S du, with everyone. It also gives section 6's means among
 * the subjects near the dose, before and after trimming. With groups, everyone is the group.
 */
public final class Profile {
  /** The means that are summed for. */
  private static final int NEAR = 0;

  private static final int NEAR_AND_RETAINED = 1;
  private static final int RETAINED = 2;
  private static final int EVERYONE = 3;

  private Profile() {}

  /** A row for each covariate and row of the result. */
  public static Columns of(Estimation estimation) {
    PreparedData data = estimation.data();
    CovariateSpread spread = CovariateSpread.of(data);
    double[][][] sums = data.runner.run(sums(estimation, spread));
    List<DoseEstimate> rows = estimation.stored().rows();
    List<String> names = data.layout.covariates();
    Columns table = new Columns(data.layout.space().labels());
    for (int column = 0; column < names.size(); column++) {
      for (int row = 0; row < rows.size(); row++) {
        boolean estimated = !Double.isNaN(rows.get(row).estimate());
        double everyone = mean(sums[row][EVERYONE], column);
        double before = mean(sums[row][NEAR], column);
        double after = estimated ? mean(sums[row][NEAR_AND_RETAINED], column) : Double.NaN;
        double retained = estimated ? mean(sums[row][RETAINED], column) : Double.NaN;
        table.append(
            "covariate", names.get(column),
            "dose", rows.get(row).dose(),
            "mean_before", spread.restored(before, column),
            "mean_after", spread.restored(after, column),
            "std_difference", after - before,
            "mean_everyone", spread.restored(everyone, column),
            "mean_retained", spread.restored(retained, column),
            "retained_difference", retained - everyone);
        rows.get(row).group().ifPresent(group -> table.append("group", group));
      }
    }
    return table;
  }

  /** The last of the sums is that of the weights. */
  private static double mean(double[] own, int column) {
    return own[column] / own[own.length - 1];
  }

  /** For each row and mean, the weighted sums of each standardised covariate and then of 1. */
  private static Pass<double[][][]> sums(Estimation estimation, CovariateSpread spread) {
    Estimand estimand = estimation.estimand();
    SmoothingMethod.Population population =
        estimation.method().ofPopulations(estimation.data(), estimand);
    Score score = population.score();
    Scoring scoring = population.scoring();
    Indicator indicator = estimand.indicator();
    Groups groups = estimand.groups();
    int doses = estimand.thresholds().length;
    int covariates = spread.means().length;
    Pass.Summarise<double[][][]> summarise =
        blocks -> {
          double[][][] sums = new double[groups.count() * doses][EVERYONE + 1][covariates + 1];
          Scorer scorer = scoring.scorer();
          SubjectTerms subject = scorer.terms();
          double[] kept = new double[subject.doses()];
          double[] values = new double[covariates + 1];
          scorer.scoreEach(
              blocks,
              (block, row, moments) -> {
                double[] densities = subject.densities();
                Arrays.setAll(
                    kept,
                    d -> score.trimming().kept(indicator, densities[d], subject.threshold(d)));
                Arrays.setAll(
                    values,
                    k ->
                        scorer.samplingWeight()
                            * (k < covariates ? spread.standardised(block, row, k) : 1));
                int first = groups.of(block, row) * doses;
                for (int d = 0; d < doses; d++) {
                  add(sums[first + d][NEAR], values, subject.kernel()[d]);
                  add(
                      sums[first + d][NEAR_AND_RETAINED],
                      values,
                      subject.kernel()[d] * score.membership(kept, d));
                  add(sums[first + d][RETAINED], values, moments.of(Moment.PLUGIN_DEN)[d]);
                  add(sums[first + d][EVERYONE], values, 1);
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

  private static void add(double[] own, double[] values, double weight) {
    for (int k = 0; k < own.length; k++) {
      own[k] += weight * values[k];
    }
  }
}
