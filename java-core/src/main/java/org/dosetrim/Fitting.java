package org.dosetrim;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.internal.analysis.Defaults;
import org.dosetrim.internal.checks.DirtyLabels;
import org.dosetrim.internal.crossfit.CrossFitOptions;
import org.dosetrim.internal.crossfit.Crossed;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Role;
import org.dosetrim.internal.crossfit.Roles;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.fitting.CrossFit;
import org.dosetrim.internal.fitting.StepFitter;
import org.dosetrim.internal.passes.ArrayRows;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * How to cross-fit: the columns' roles, the learners and the folds. It is immutable: each method
 * returns a changed one. The names and defaults are those of {@code cross_fit} in R and Python.
 */
public final class Fitting {
  private static final List<String> LEARNERS =
      Text.names(
          "outcome_learner treatment_learner variance_learner zero_learner missing_learner censoring_learner");
  private static final List<String> OPTIONS =
      Text.names(
          "treatment_type dose_scale density_shape grid folds repeats missing seed workers horizon cause measure censored");

  private final Map<String, Object> values;
  private final Progress progress;

  private Fitting(Map<String, Object> values, Progress progress) {
    this.values = values;
    this.progress = progress;
  }

  /**
   * Names the columns.
   *
   * @param covariates those that affect both the dose and the outcome, and were settled before the
   *     dose. A randomised dose needs none
   */
  public static Fitting of(String outcome, String treatment, List<String> covariates) {
    return new Fitting(
        Value.map(
            "outcome", outcome, "treatment", treatment, "covariates", List.copyOf(covariates)),
        Meter.SILENT);
  }

  /** A column of survey weights, for the learners and the estimates. */
  public Fitting weights(String column) {
    return with("weights", column);
  }

  /** A column of cluster labels, for the folds and the standard errors. */
  public Fitting cluster(String column) {
    return with("cluster", column);
  }

  /**
   * A column of stratum labels, for the folds and the standard errors. Clusters count within their
   * stratum.
   */
  public Fitting strata(String column) {
    return with("strata", column);
  }

  /**
   * Up to five columns of units or periods, each with any number of levels. Only the dose's
   * variation within them is used. The first gives the clusters, unless {@link #cluster} does.
   * "state^year" has a level for each pair.
   */
  public Fitting fixedEffects(String... columns) {
    return with("fixed_effects", List.of(columns));
  }

  /**
   * Makes the outcome a length of follow-up, and names the column that says how it ended. There 0,
   * a factor's first label or a plain word such as "alive" means {@link #censored}. It needs a
   * {@link #horizon}.
   */
  public Fitting event(String column) {
    return with("event", column);
  }

  /**
   * Uses only the rows that have 1 in a column of 0 and 1. The others still count in the sizes of
   * their strata.
   */
  public Fitting subset(String column) {
    return with("subset", column);
  }

  /** The time by which events count, in the outcome's unit. */
  public Fitting horizon(double time) {
    return with("horizon", time);
  }

  /** Which kind of event's risk is wanted, where there are several. The others compete with it. */
  public Fitting cause(String label) {
    return with("cause", label);
  }

  /** The same where the kinds are numbers. */
  public Fitting cause(int number) {
    return with("cause", number);
  }

  /** The labels or numbers, as text, that mean censored. "none" says that nobody was. */
  public Fitting censored(String... labels) {
    return with("censored", List.of(labels));
  }

  /** The default is the risk. */
  public Fitting measure(Measure measure) {
    return with("measure", measure);
  }

  /** Predicts whether a subject is censored in a period, from the covariates and the dose. */
  public Fitting censoringLearner(Learner learner) {
    return with("censoring_learner", learner);
  }

  /**
   * Predicts the outcome, or each event's hazard, from the covariates and the dose, in place of the
   * default learner.
   */
  public Fitting outcomeLearner(Learner learner) {
    return with("outcome_learner", learner);
  }

  /** Predicts the mean dose, or each level against the rest. */
  public Fitting treatmentLearner(Learner learner) {
    return with("treatment_learner", learner);
  }

  /** Predicts the dose's squared out-of-fold residual. */
  public Fitting varianceLearner(Learner learner) {
    return with("variance_learner", learner);
  }

  /** The default is 5. */
  public Fitting folds(int count) {
    return with("folds", count);
  }

  /** For the folds and the learners. The default is 0, or for an analysis its settings' seed. */
  public Fitting seed(long seed) {
    return with("seed", seed);
  }

  /** How many folds to fit at once. The default is 1, and every core for the default learner. */
  public Fitting workers(int workers) {
    return with("workers", workers);
  }

  /** The fit reports here and can be stopped, as can later work on its nuisances. */
  public Fitting withProgress(Progress listener) {
    return new Fitting(values, Objects.requireNonNull(listener));
  }

  /**
   * Changes an argument by the name that R and Python give it, such as "treatment_type", "missing"
   * or "zero_learner". Null restores the default. "grid" takes a {@code double[]}, and "folds" a
   * count or an {@code int[]} with each row's.
   */
  public Fitting with(String name, Object value) {
    Text.requireKnown(
        name, Stream.of(Roles.ARGUMENTS, LEARNERS, OPTIONS).flatMap(List::stream).toList());
    if (LEARNERS.contains(name) && value != null && !(value instanceof Learner)) {
      throw Text.error(
          "`%s` is a %s, but must be a Learner.", name, value.getClass().getSimpleName());
    }
    Map<String, Object> changed = new LinkedHashMap<>(values);
    changed.compute(name, (key, old) -> value);
    return new Fitting(changed, progress);
  }

  /** With an analysis's own defaults for whatever was not given. */
  Fitting forAnalysis(Data data, Settings settings) {
    Map<String, Object> all = Defaults.fit(rowsChosen(data), values.get("folds") instanceof int[]);
    all.put("seed", settings.get("seed"));
    all.putAll(values);
    return new Fitting(all, progress);
  }

  /** A subset that is not sound is refused later. */
  private long rowsChosen(Data data) {
    return values.get("subset") instanceof String name && data.columns().contains(name)
        ? Arrays.stream(data.column(name).values()).filter(value -> value == 1).count()
        : data.size();
  }

  /** The settings are those of the estimate that is to follow, which are checked first. */
  Nuisances run(Data data, Settings settings, Target target) {
    Roles roles = Roles.resolve(data.columns(), new Value("fitting", values));
    Frame frame = frame(data, roles);
    Map<String, Object> given = new HashMap<>(values);
    given.keySet().retainAll(OPTIONS);
    given.put("columns", data.columns());
    given.put(
        "own_learners",
        LEARNERS.stream()
            .filter(values::containsKey)
            .collect(Collectors.toMap(name -> name, this::learnerName)));
    given.computeIfPresent("folds", (name, folds) -> folds instanceof int[] ? null : folds);
    CrossFitOptions options = CrossFitOptions.decode(new Value("options", given));
    try (CrossFit job = new CrossFit(frame, options, labels -> settings, target, progress)) {
      for (String role : List.of("strata", "cluster")) {
        Variable labelled = data.column(roles.named().get(role));
        job.note(0, new DirtyLabels(role, labelled == null ? null : labelled.labels()).notices());
      }
      Map<String, StepFitter> own = new HashMap<>();
      LEARNERS.stream()
          .filter(values::containsKey)
          .forEach(name -> own.put(name, job.fitterOf(name, (Learner) values.get(name))));
      return Nuisances.audited(ArrayRows.copyOf(job.run(own))).withProgress(progress);
    }
  }

  /** A lambda has no name that a reader could look up. */
  private String learnerName(String argument) {
    Class<?> type = values.get(argument).getClass();
    return type.isSynthetic() || type.isAnonymousClass()
        ? "a learner of our own"
        : type.getSimpleName();
  }

  private Frame frame(Data data, Roles roles) {
    Function<Role, Variable> playing =
        role -> {
          Variable column =
              role == Role.FOLD
                  ? givenFolds(data)
                  : data.column(roles.named().get(Text.name(role)));
          return column != null && (role == Role.CLUSTER || role == Role.STRATA)
              ? column.asGroups()
              : column;
        };
    return Frame.of(
        playing,
        roles.covariates().stream().map(data::column).toList(),
        Crossed.of(roles.fixedEffects(), roles.unitColumns().stream().map(data::column).toList()));
  }

  /** Null where they are only a count. */
  private Variable givenFolds(Data data) {
    if (!(values.get("folds") instanceof int[] folds)) {
      return null;
    }
    if (folds.length != data.size()) {
      throw Text.error(
          "`folds` has %s values, but must be a count or one for each of the %s rows.",
          folds.length, data.size());
    }
    return Data.empty()
        .numbers("folds", Arrays.stream(folds).asDoubleStream().toArray())
        .column("folds");
  }
}
