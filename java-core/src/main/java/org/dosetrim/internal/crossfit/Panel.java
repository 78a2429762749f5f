package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.panel.Projection;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/**
 * Which columns of a frame are fixed effects: those that the user named, and the categories that
 * learners could not adjust for.
 */
public final class Panel {
  /** A fixed effect with no more levels, each in several clusters, is a plain category too. */
  private static final int FEW_LEVELS = 30;

  /** A covariate that would cost more of the rows is an identifier. */
  private static final double LEAST_KEPT = 0.5;

  /** The covariates that became fixed effects. */
  public final List<String> promoted = new ArrayList<>();

  /** Those that had to, and could not, each with the reason. */
  public final Map<String, String> stuck = new LinkedHashMap<>();

  private final CrossFitOptions options;
  private final List<Variable> effects = new ArrayList<>();
  private final Set<String> absorbed = new HashSet<>();
  private Frame frame;
  private Variable impliedCluster;
  private BitSet singletons = new BitSet();

  /** The frame's rows are complete. */
  Panel(Frame complete, CrossFitOptions options) {
    frame = complete;
    this.options = options;
    complete.fixedEffects().forEach(this::add);
    if (!effects.isEmpty() && !hasClusters()) {
      throw Text.error(
          "`fixed_effects` clusters by its first column, '%s', but its levels cross the `strata`, which no cluster can. If each stratum numbers its own units, give it as `cluster` too. Otherwise give the survey's own `cluster`, or name it among the `covariates` as a category.",
          names().get(0));
    }
    if (!effects.isEmpty()) {
      fault(categories(), 0)
          .ifPresent(
              fault -> {
                throw Text.error(
                    "With `fixed_effects` %s, %s. Leave out a fixed effect, or give it as `cluster` alone.",
                    Text.and(names().stream().map(Text::quoted).toList()), fault);
              });
    }
    complete.covariates().stream()
        .filter(column -> column.labels().size() > 1 && !absorbed.contains(column.name()))
        .sorted(Comparator.comparingInt(column -> -column.labels().size()))
        .forEach(this::consider);
    if (!effects.isEmpty()) {
      settle();
    }
  }

  private void add(Variable column) {
    if (frame.cluster() == null && effects.isEmpty() && !crossesStrata(column)) {
      impliedCluster = column;
    }
    effects.add(column);
    absorbed.add(column.name());
  }

  private boolean crossesStrata(Variable column) {
    return frame.strata() != null
        && !Category.of(column.values()).liesWithin(Category.of(frame.strata().values()));
  }

  private void consider(Variable covariate) {
    if (!hasClusters() && covariate.labels().size() < Category.MANY_LEVELS) {
      return;
    }
    Category levels = Category.of(covariate.values());
    boolean learnable =
        covariate.labels().size() <= Covariates.MAX_CATEGORIES
            && !levels.tooSmallToLearn()
            && !levels.hiddenByFolds(clusters());
    if (learnable && (!levels.suitsFixedEffects() || options.onSpark() || frame.event() != null)) {
      return;
    }
    if (absorbs(levels)) {
      absorbed.add(covariate.name());
      return;
    }
    obstacle(levels)
        .ifPresentOrElse(
            reason -> stuck.put(covariate.name(), reason),
            () -> {
              add(covariate);
              promoted.add(covariate.name());
            });
  }

  private void settle() {
    singletons = projection(categories()).singletons();
    Category clusters = clusters();
    List<Variable> covariates = new ArrayList<>(frame.covariates());
    covariates.removeIf(column -> absorbed.contains(column.name()));
    for (Variable effect : effects) {
      Category levels = Category.of(effect.values());
      if (levels.count() <= FEW_LEVELS && (clusters == null || !levels.liesWithin(clusters))) {
        covariates.add(effect.asCategory());
      }
    }
    frame = new Frame(frame.roles(), covariates, effects).select(kept(frame.rows()), true);
    if (impliedCluster != null) {
      Variable units =
          Variable.ofNumbers(
              impliedCluster.name(), Category.of(frame.fixedEffects().get(0).values()).asNumbers());
      int count = units.distinct().length;
      if (frame.fold() == null && count < options.folds()) {
        throw Text.error(
            "`fixed_effects` clusters by its first column, '%s', which has %s: too few for %s `folds`. Put the units first, give `cluster`, or use fewer folds.",
            units.name(), Text.count(count, "level"), options.folds());
      }
      frame = Stratification.nested(frame.with(Role.CLUSTER, units).with(Role.STRATUM_SIZE, null));
    }
  }

  /** Why some levels cannot be one more fixed effect, as a clause. */
  public Optional<String> obstacle(Category levels) {
    if (options.onSpark()) {
      return Optional.of("a fit on Spark has none");
    }
    if (frame.event() != null) {
      return Optional.of("a time to an event has none");
    }
    if (effects.size() == Limits.FIXED_EFFECTS) {
      return Optional.of("there are " + Limits.FIXED_EFFECTS + " already");
    }
    return fault(Stream.concat(categories().stream(), Stream.of(levels)).toList(), LEAST_KEPT)
        .map(fault -> "then " + fault);
  }

  private Optional<String> fault(List<Category> categories, double leastKept) {
    Projection within = projection(categories);
    int alone = within.singletons().cardinality();
    if (alone == within.rows() || within.rows() - alone < leastKept * within.rows()) {
      return Optional.of(
          (alone == within.rows() ? "every row is" : "most rows are")
              + " alone in a unit, with nothing to be compared with");
    }
    for (Variable column : List.of(frame.treatment(), frame.outcome())) {
      boolean varies = column.distinct().length > 1;
      if (varies && within.whereSeen(column.values()).withinShare(List.of(column.values())) == 0) {
        return Optional.of(
            Text.fill(
                "the %s never varies within a unit%s",
                column.equals(frame.outcome()) ? "outcome" : "dose",
                categories.size() > 1 ? ", other than with the other fixed effects" : ""));
      }
    }
    boolean zerosApart =
        options.type().equals(Optional.of(DoseSpace.Type.SEMICONTINUOUS))
            || options.scale().equals(Optional.of(DoseScale.LOG));
    return Text.when(
        zerosApart && !positiveDosesVary(within),
        "the doses above 0 never vary within a unit, which suits only the `treatment_type` 'continuous' on the linear scale");
  }

  private boolean positiveDosesVary(Projection within) {
    double[] positive =
        Arrays.stream(frame.treatment().values())
            .map(dose -> dose == 0 ? Double.NaN : dose)
            .toArray();
    return within.whereSeen(positive).withinShare(List.of(positive)) > 0;
  }

  /**
   * Where each unit goes from no dose to one of its own, the zeros are all that it can be compared
   * with.
   */
  DoseKind suited(DoseKind chosen) {
    boolean needsZeros =
        chosen.type() == DoseSpace.Type.SEMICONTINUOUS
            && !effects.isEmpty()
            && !positiveDosesVary(projection());
    return needsZeros ? new DoseKind(DoseSpace.Type.CONTINUOUS, DoseScale.LINEAR) : chosen;
  }

  /** Whether a fixed effect holds some levels constant, and so adjusts for them. */
  public boolean absorbs(Category levels) {
    return categories().stream().anyMatch(effect -> effect.liesWithin(levels));
  }

  /** The frame holds them all once they are settled, and then without the singletons. */
  private List<Category> categories() {
    List<Variable> columns =
        frame.fixedEffects().size() == effects.size() ? frame.fixedEffects() : effects;
    return columns.stream().map(column -> Category.of(column.values())).toList();
  }

  private Projection projection(List<Category> categories) {
    return new Projection(categories, frame.learnerWeights());
  }

  /** Without any fixed effect that a finer one holds constant. */
  Projection projection() {
    List<Category> needed = new ArrayList<>();
    for (Category each : categories()) {
      if (needed.stream().noneMatch(finer -> finer.liesWithin(each))) {
        needed.replaceAll(coarser -> each.liesWithin(coarser) ? each : coarser);
        needed.add(each);
      }
    }
    return projection(needed.stream().distinct().toList());
  }

  public boolean hasClusters() {
    return frame.cluster() != null || impliedCluster != null;
  }

  /** Null where there are none. */
  public Category clusters() {
    Variable cluster = frame.cluster() == null ? impliedCluster : frame.cluster();
    return cluster == null ? null : Category.of(cluster.values());
  }

  /** With its fixed effects and clusters, and without the singletons. */
  public Frame frame() {
    return frame;
  }

  public List<String> names() {
    return effects.stream().map(Variable::name).toList();
  }

  /** The column that gives the clusters, where the user gave none. */
  Optional<String> impliedCluster() {
    return Optional.ofNullable(impliedCluster).map(Variable::name);
  }

  /** The places, among the complete rows, of those that are alone in a level. */
  public int[] singletons() {
    return singletons.stream().toArray();
  }

  /** Those of the others. */
  int[] kept(int complete) {
    return IntStream.range(0, complete).filter(row -> !singletons.get(row)).toArray();
  }
}
