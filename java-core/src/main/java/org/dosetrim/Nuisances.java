package org.dosetrim;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.internal.audit.Audit;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.audit.DimensionCheck;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.ArrayRows;
import org.dosetrim.internal.passes.FitNotes;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Learnt;
import org.dosetrim.internal.passes.LocalRunner;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.passes.Store;
import org.dosetrim.internal.passes.WorkingRows;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * Each subject's dose and outcome, with out-of-fold predictions of the outcome and of the dose's
 * density. The arrays are not copied, and must not change afterwards.
 */
public final class Nuisances {
  private final Store store;

  /** From the audit of rows that cannot change. Without it they are audited on each use. */
  private final Long checksum;

  private final Progress progress;

  /** Kept between estimates, if the rows cannot change. */
  private final Learnt learnt;

  Nuisances(Store store, Long checksum, Progress progress) {
    this(store, checksum, progress, new Learnt());
  }

  Nuisances(Store store, Long checksum, Progress progress, Learnt learnt) {
    this.learnt = learnt;
    this.store = store;
    this.checksum = checksum;
    this.progress = progress;
  }

  /** Checks every value. */
  static Nuisances audited(ArrayRows rows) {
    Runner runner = new LocalRunner(rows, null, Meter.SILENT);
    long checksum = Audit.check(runner);
    DataSummary.of(WorkingRows.of(runner));
    return new Nuisances(rows, checksum, Meter.SILENT);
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

  /**
   * The same nuisances. Work on them, and on results from them, reports here and can be stopped.
   */
  public Nuisances withProgress(Progress listener) {
    return new Nuisances(store, checksum, Objects.requireNonNull(listener), learnt);
  }

  /** The doses of the columns of {@code mu}. */
  public double[] grid() {
    return space().nodes();
  }

  /** "continuous", "discrete" or "semicontinuous". */
  public String treatmentType() {
    return Text.name(space().type());
  }

  /** The scale on which doses are smoothed and have their density. */
  public DoseScale doseScale() {
    return space().scale();
  }

  /** The label of each value of the grid, or none where doses are numbers. */
  public List<String> levels() {
    return Objects.requireNonNullElse(space().labels().levels(), List.of());
  }

  /** The grid value of a labelled level, for {@link Settings#at} and {@link Settings#reference}. */
  public double level(String label) {
    return space().labels().dose(new Value("label", label));
  }

  /** The names of the covariates. */
  public List<String> covariates() {
    return store.layout().covariates();
  }

  /** What the cross-fit found in the data that the user should know. */
  public List<String> warnings() {
    return Notice.texts(store.layout().notes().notices());
  }

  DoseSpace space() {
    return store.layout().space();
  }

  /** Runs work on the audited rows, and gives it their checksum. */
  <T> T use(Settings settings, BiFunction<Runner, Long, T> work) {
    return store.open(
        Setting.THREADS.in(settings),
        progress,
        runner -> work.apply(runner, checksum == null ? Audit.check(runner) : checksum));
  }

  <T> T prepare(Settings settings, Function<PreparedData, T> work) {
    return prepare(settings, ColumnLabels.NONE, work);
  }

  <T> T prepare(Settings settings, ColumnLabels labels, Function<PreparedData, T> work) {
    return use(
        settings,
        (runner, audited) ->
            work.apply(
                new PreparedData(
                    runner, audited, checksum == null ? new Learnt() : learnt, labels)));
  }

  /** Collects the density and the optional parts. */
  public static final class Builder {
    private final double[] grid;
    private final Map<Part, double[]> vectors = new EnumMap<>(Part.class);
    private final Map<Part, double[][]> matrices = new EnumMap<>(Part.class);
    private final Map<Part, long[]> identifiers = new EnumMap<>(Part.class);
    private DensityShape shape;
    private DoseSpace.Type type = DoseSpace.Type.CONTINUOUS;
    private DoseScale scale = DoseScale.LINEAR;
    private List<String> labels;
    private boolean ordered;
    private List<String> covariateNames = List.of();
    private String treatmentName;
    private String outcomeName;

    private Builder(double[] treatment, double[] outcome, double[] grid, double[][] mu) {
      this.grid = grid;
      vectors.put(Part.TREATMENT, treatment);
      vectors.put(Part.OUTCOME, outcome);
      matrices.put(Part.MU, mu);
    }

    /** The density of the dose, or the probability of each level, shaped like {@code mu}. */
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

    /** Each subject's stratum, for the variance. Clusters count within their stratum. */
    public Builder strata(long[] values) {
      return put(identifiers, Part.STRATA, values);
    }

    /**
     * For part of a sample: how many clusters, or else subjects, each subject's stratum has in the
     * whole.
     */
    public Builder stratumSize(double[] values) {
      return put(vectors, Part.STRATUM_SIZE, values);
    }

    /** Each subject's fold, which a kernel-shaped density leaves out. */
    public Builder fold(long[] values) {
      return put(identifiers, Part.FOLD, values);
    }

    /** Declares that the treatment takes only the grid's values. */
    public Builder discrete() {
      type = DoseSpace.Type.DISCRETE;
      return this;
    }

    /** On the log scale the density is that of the dose's logarithm, and mu is linear in it. */
    public Builder doseScale(DoseScale doseScale) {
      scale = Objects.requireNonNull(doseScale);
      return this;
    }

    /**
     * Declares a dose that is often zero. The grid, mu and the density then describe the positive
     * doses, and the density is conditional on one.
     *
     * @param zeroProbability each subject's probability of a dose of zero
     * @param muZero their predicted outcome at zero
     */
    public Builder semicontinuous(double[] zeroProbability, double[] muZero) {
      type = DoseSpace.Type.SEMICONTINUOUS;
      return put(vectors, Part.ZERO_PROBABILITY, zeroProbability)
          .put(vectors, Part.MU_ZERO, muZero);
    }

    /**
     * Each subject's probability of a missing outcome, at their own dose. Outcomes may then be NaN.
     */
    public Builder missingProbability(double[] values) {
      return put(vectors, Part.MISSING_PROBABILITY, values);
    }

    /** Declares a discrete treatment, with a label for each value of the grid. */
    public Builder levels(List<String> levels) {
      labels = List.copyOf(levels);
      return discrete();
    }

    /**
     * The same for labels from the least to the greatest. They have a trend, which counts 1 a
     * level.
     */
    public Builder orderedLevels(List<String> levels) {
      ordered = true;
      return levels(levels);
    }

    /** Covariates for the profile: a row for each subject and a column for each name. */
    public Builder covariates(List<String> names, double[][] values) {
      covariateNames = List.copyOf(names);
      return put(matrices, Part.COVARIATES, values);
    }

    /** What to call the treatment and the outcome in text. */
    public Builder names(String treatment, String outcome) {
      treatmentName = treatment;
      outcomeName = outcome;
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
          new Layout(
              DoseSpace.of(type, scale, grid, labels).withOrder(ordered),
              shape,
              null,
              parts,
              covariateNames,
              treatmentName,
              outcomeName,
              FitNotes.NONE);
      int subjects = vectors.get(Part.TREATMENT).length;
      vectors.forEach(
          (part, values) ->
              DimensionCheck.check(part, new long[] {values.length}, subjects, grid.length));
      identifiers.forEach(
          (part, values) ->
              DimensionCheck.check(part, new long[] {values.length}, subjects, grid.length));
      matrices.forEach(
          (part, matrix) -> {
            int width = part.onGrid() ? grid.length : covariateNames.size();
            int columns =
                Arrays.stream(matrix)
                    .mapToInt(row -> row.length)
                    .filter(length -> length != width)
                    .findFirst()
                    .orElse(width);
            DimensionCheck.check(part, new long[] {matrix.length, columns}, subjects, grid.length);
            if (columns != width) {
              throw Text.error("`covariates` has %s columns, but %s names.", columns, width);
            }
          });
      return audited(
          new ArrayRows(
              layout, Map.copyOf(vectors), Map.copyOf(matrices), Map.copyOf(identifiers)));
    }
  }
}
