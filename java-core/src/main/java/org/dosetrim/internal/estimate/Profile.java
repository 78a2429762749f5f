package org.dosetrim.internal.estimate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Moments;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.math.Arithmetic;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.model.Subject;
import org.dosetrim.internal.quadrature.DoseKernel;

/**
 * Section 6: kernel-smoothed covariate means before and after trimming.
 *
 * @param stdDifference after minus before, in standard deviations of the covariate
 */
public record Profile(
    String covariate, double dose, double meanBefore, double meanAfter, double stdDifference) {

  /** For each dose, the weighted sums of 1 and of each centred covariate. */
  private record Sums(double[][] before, double[][] after) implements Serializable {}

  private record Spread(int covariates) implements Pass<Moments[]> {
    @Override
    public String activity() {
      return "reading the covariates";
    }

    @Override
    public Set<Part> parts() {
      return Set.of(Part.COVARIATES, Part.WEIGHTS);
    }

    @Override
    public Moments[] summarise(Blocks blocks) {
      Moments[] moments = Stream.generate(Moments::new).limit(covariates).toArray(Moments[]::new);
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int column = 0; column < covariates; column++) {
          for (int row = 0; row < block.rows; row++) {
            moments[column].add(block.covariates[column][row], block.weight(row));
          }
        }
      }
      return moments;
    }

    @Override
    public Moments[] merge(Moments[] left, Moments[] right) {
      Arrays.setAll(left, column -> left[column].merge(right[column]));
      return left;
    }
  }

  private record Means(Estimand estimand, double[] centres) implements Pass<Sums> {
    @Override
    public String activity() {
      return "profiling the covariates";
    }

    @Override
    public Set<Part> parts() {
      return Part.with(Part.DOSE_MODEL, Part.COVARIATES);
    }

    @Override
    public Sums summarise(Blocks blocks) {
      int doses = estimand.doses().length;
      Sums sums =
          new Sums(new double[doses][centres.length + 1], new double[doses][centres.length + 1]);
      Grid.Sites sites = estimand.model().grid().sites(estimand.dosesAndReference());
      DoseKernel kernel = new DoseKernel(estimand.smoothing(), estimand.doses());
      double[] nearness = new double[kernel.stride];
      double[] densities = Arithmetic.array(sites.count());
      double[] values = new double[centres.length + 1];
      values[centres.length] = 1;
      Subject subject = new Subject(estimand.model());
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int row = 0; row < block.rows; row++) {
          subject.moveTo(block, row).densities(sites, densities);
          kernel.at(subject.dose(), nearness);
          for (int column = 0; column < centres.length; column++) {
            values[column] = block.covariates[column][row] - centres[column];
          }
          double atReference = estimand.effect() ? kept(densities[doses], 0) : 1;
          for (int d = 0; d < doses; d++) {
            double weight = subject.weight() * nearness[d];
            double share = kept(densities[d], d) * atReference;
            for (int column = 0; column < values.length; column++) {
              sums.before[d][column] += weight * values[column];
              sums.after[d][column] += weight * share * values[column];
            }
          }
        }
      }
      return sums;
    }

    private double kept(double density, int dose) {
      double threshold = estimand.thresholds()[dose];
      if (estimand.trimsHard()) {
        return density > threshold ? 1 : 0;
      }
      return Normal.cdf(estimand.indicator().distance(density, threshold));
    }

    @Override
    public Sums merge(Sums left, Sums right) {
      for (int d = 0; d < left.before.length; d++) {
        Pass.add(left.before[d], right.before[d]);
        Pass.add(left.after[d], right.after[d]);
      }
      return left;
    }
  }

  /** A row for each covariate and dose. */
  public static List<Profile> of(Analysis analysis, Fit fit) {
    List<String> names = analysis.layout.covariates();
    if (names.isEmpty()) {
      throw new InputException(
          "These nuisances have no `covariates`. Give them to `nuisances`, or use `cross_fit`.");
    }
    Moments[] spread = analysis.runner.run(new Spread(names.size()));
    Sums sums =
        analysis.runner.run(
            new Means(fit.estimand, Arrays.stream(spread).mapToDouble(Moments::mean).toArray()));
    List<Profile> rows = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      for (int d = 0; d < fit.rows.size(); d++) {
        double before = sums.before[d][column] / sums.before[d][names.size()];
        double after =
            Double.isNaN(fit.rows.get(d).estimate())
                ? Double.NaN
                : sums.after[d][column] / sums.after[d][names.size()];
        double sd = spread[column].sd();
        double centre = spread[column].mean();
        rows.add(
            new Profile(
                names.get(column),
                fit.rows.get(d).dose(),
                centre + before,
                centre + after,
                (after - before) / (sd > 0 ? sd : 1)));
      }
    }
    return rows;
  }
}
