package org.dosetrim.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.InputException;
import org.dosetrim.Table;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.MeanVariance;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.NuisanceModel;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Score;
import org.dosetrim.internal.table.Columns;

/** Section 6: kernel-smoothed covariate means before and after trimming. */
public final class Profile {
  private Profile() {}

  /** A row for each covariate and dose. */
  public static Table of(PreparedData data, Estimand estimand, List<DoseEstimate> rows) {
    List<String> names = data.layout.covariates();
    if (names.isEmpty()) {
      throw new InputException(
          "These nuisances have no `covariates`. Give them to `nuisances`, or use `cross_fit`.");
    }
    MeanVariance[] spread = data.runner.run(spread(names.size()));
    double[][] sums =
        data.runner.run(
            localSums(estimand, Stream.of(spread).mapToDouble(MeanVariance::mean).toArray()));
    Columns table = new Columns(data.layout.space().labels());
    for (int column = 0; column < names.size(); column++) {
      for (int d = 0; d < rows.size(); d++) {
        double before = sums[2 * d][column] / sums[2 * d][names.size()];
        double after =
            Double.isNaN(rows.get(d).estimate())
                ? Double.NaN
                : sums[2 * d + 1][column] / sums[2 * d + 1][names.size()];
        double sd = spread[column].sd();
        table.append(
            "covariate",
            names.get(column),
            "dose",
            rows.get(d).dose(),
            "mean_before",
            spread[column].mean() + before,
            "mean_after",
            spread[column].mean() + after,
            "std_difference",
            (after - before) / (sd > 0 ? sd : 1));
      }
    }
    return table;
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

  /**
   * For each dose, before and then after trimming: weighted sums of each centred covariate and of
   * 1.
   */
  private static Pass<double[][]> localSums(Estimand estimand, double[] centres) {
    NuisanceModel model = estimand.model();
    Score score = estimand.score();
    Indicator indicator = estimand.indicator();
    int doses = estimand.doses().length;
    DoseWeights kernel = estimand.smoothing().weights(estimand.doses());
    Grid.Sites sites = model.grid().sites(score.evaluatedDoses(estimand.doses()));
    double[] thresholds = estimand.evaluatedThresholds();
    Pass.Summarise<double[][]> summarise =
        blocks -> {
          double[][] sums = new double[2 * doses][centres.length + 1];
          double[] near = new double[kernel.stride];
          double[] densities = sites.newValues();
          double[] kept = new double[sites.count()];
          Subject subject = new Subject(model);
          blocks.forEachRow(
              (block, row) -> {
                subject.moveTo(block, row).densities(sites, densities);
                kernel.at(subject.dose(), near);
                Arrays.setAll(
                    kept, d -> score.trimming().kept(indicator, densities[d], thresholds[d]));
                for (int column = 0; column <= centres.length; column++) {
                  double value =
                      column < centres.length ? block.covariates[column][row] - centres[column] : 1;
                  for (int d = 0; d < doses; d++) {
                    sums[2 * d][column] += subject.weight() * near[d] * value;
                    sums[2 * d + 1][column] +=
                        subject.weight() * near[d] * score.membership(kept, d) * value;
                  }
                }
              });
          return sums;
        };
    return new Pass<>(
        "profiling the covariates",
        Part.with(Part.DOSE_MODEL, Part.COVARIATES),
        summarise,
        Pass.each(Pass::add));
  }
}
