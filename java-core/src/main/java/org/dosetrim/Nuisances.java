package org.dosetrim;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.internal.data.ArrayRows;
import org.dosetrim.internal.data.Audit;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Progress;
import org.dosetrim.internal.data.RowSource;
import org.dosetrim.internal.data.Runner;
import org.dosetrim.internal.data.Shapes;
import org.dosetrim.internal.data.Survey;

/**
 * Each subject's dose and outcome, with out-of-fold predictions of the outcome and of the dose's
 * density. The arrays are not copied, and must not change afterwards.
 */
public final class Nuisances {
  private final ArrayRows rows;

  private Nuisances(ArrayRows rows) {
    this.rows = rows;
  }

  /**
   * Begins a set of nuisances, which then needs a density.
   *
   * @param grid increasing doses, between which the predictions are taken to be linear
   * @param mu the predicted outcome: a row for each subject and a column for each node of the grid
   */
  public static Builder builder(
      double[] treatment, double[] outcome, double[] grid, double[][] mu) {
    return new Builder(treatment, outcome, grid, mu);
  }

  RowSource rows() {
    return rows;
  }

  /** Collects the density and the optional parts. */
  public static final class Builder {
    private final double[] grid;
    private final Map<Part, double[]> vectors = new EnumMap<>(Part.class);
    private final Map<Part, double[][]> matrices = new EnumMap<>(Part.class);
    private final Map<Part, long[]> identifiers = new EnumMap<>(Part.class);
    private DensityShape shape;
    private boolean discrete;

    private Builder(double[] treatment, double[] outcome, double[] grid, double[][] mu) {
      this.grid = grid;
      vectors.put(Part.TREATMENT, treatment);
      vectors.put(Part.OUTCOME, outcome);
      matrices.put(Part.MU, mu);
    }

    /** The density of the dose, or the chance of each level, shaped like {@code mu}. */
    public Builder density(double[][] density) {
      return put(matrices, Part.DENSITY, density);
    }

    /** The density of the dose, by its mean and standard deviation for each subject. */
    public Builder density(double[] mean, double[] sd, DensityShape densityShape) {
      shape = densityShape;
      return put(vectors, Part.DENSITY_MEAN, mean).put(vectors, Part.DENSITY_SD, sd);
    }

    /** The predicted outcome at each subject's own dose, in place of interpolating it. */
    public Builder muObserved(double[] values) {
      return put(vectors, Part.MU_OBSERVED, values);
    }

    /** The density at each subject's own dose, in place of interpolating it. */
    public Builder densityObserved(double[] values) {
      return put(vectors, Part.DENSITY_OBSERVED, values);
    }

    /** Survey weights, on any scale. */
    public Builder weights(double[] values) {
      return put(vectors, Part.WEIGHTS, values);
    }

    /** Each subject's cluster, for the variance. */
    public Builder cluster(long[] values) {
      return put(identifiers, Part.CLUSTER, values);
    }

    /** Each subject's fold, which a kernel-shaped density leaves out. */
    public Builder fold(long[] values) {
      return put(identifiers, Part.FOLD, values);
    }

    /** Declares that the treatment takes only the grid's values. */
    public Builder discrete() {
      discrete = true;
      return this;
    }

    private <T> Builder put(Map<Part, T> parts, Part part, T values) {
      parts.put(part, Objects.requireNonNull(values, part.label()));
      return this;
    }

    /**
     * Checks every value.
     *
     * @throws InputException if a shape is wrong, or a value is missing or impossible
     */
    public Nuisances build() {
      Set<Part> parts =
          Stream.of(vectors, matrices, identifiers)
              .flatMap(map -> map.keySet().stream())
              .collect(Collectors.toSet());
      Layout layout =
          new Layout(new Grid(grid, discrete), discrete, shape, parts, List.of(), null, null, null);
      int subjects = vectors.get(Part.TREATMENT).length;
      vectors.forEach(
          (part, values) -> Shapes.check(part, new long[] {values.length}, subjects, grid.length));
      identifiers.forEach(
          (part, values) -> Shapes.check(part, new long[] {values.length}, subjects, grid.length));
      matrices.forEach(
          (part, matrix) -> {
            int columns =
                Arrays.stream(matrix)
                    .mapToInt(row -> row.length)
                    .filter(length -> length != grid.length)
                    .findFirst()
                    .orElse(grid.length);
            Shapes.check(part, new long[] {matrix.length, columns}, subjects, grid.length);
          });
      ArrayRows rows =
          new ArrayRows(layout, Map.copyOf(vectors), Map.copyOf(matrices), Map.copyOf(identifiers));
      Runner runner = new LocalRunner(rows, null, new Progress());
      Audit.check(runner);
      Survey.of(runner);
      return new Nuisances(rows);
    }
  }
}
