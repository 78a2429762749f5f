package org.dosetrim.internal.crossfit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dosetrim.DensityShape;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The arguments of a cross-fit that are neither columns nor learners, with their defaults.
 *
 * @param type empty for "auto", as are the scale and the shape
 * @param scaleChosen whether the user named the scale, and so needs no advice on it
 * @param grid null for the default
 * @param multinomial see {@link Recipe#densitySteps}
 * @param imputed whether the data are one of several imputed data sets
 * @param onSpark whether they are a sample, whose models are to predict other rows
 * @param columns the name of every column of the data, used or not
 * @param ownLearners what the user's own learners are called, by argument
 * @param groupedBy the columns by which the data frame itself was grouped
 */
public record CrossFitOptions(
    Optional<DoseSpace.Type> type,
    Optional<DoseScale> scale,
    boolean scaleChosen,
    Optional<DensityShape> shape,
    double[] grid,
    int folds,
    int repeats,
    Missing missing,
    long seed,
    Optional<Integer> workers,
    boolean multinomial,
    boolean imputed,
    boolean onSpark,
    FollowUpOptions followUp,
    List<String> columns,
    Map<String, String> ownLearners,
    List<String> groupedBy) {
  private static final List<String> KEYS =
      Text.names(
          "treatment_type dose_scale density_shape grid folds repeats missing seed workers multinomial imputed on_spark horizon cause measure censored surv columns own_learners grouped_by");

  /** What to do with incomplete rows. */
  public enum Missing {
    ERROR,
    DROP,
    KEEP
  }

  public CrossFitOptions {
    if (workers.orElse(1) < 1) {
      throw Text.error("`workers` is %s, but must be at least 1.", workers.get());
    }
    if (repeats < 1 || repeats > Limits.REPEATS) {
      throw Text.error(
          "`repeats` is %s, but must be from 1 to the limit, %s.", repeats, Limits.REPEATS);
    }
  }

  public static CrossFitOptions decode(Value given) {
    given.withKeys(KEYS.toArray(String[]::new));
    return new CrossFitOptions(
        orAuto(given.get("treatment_type"), DoseSpace.Type.CONTINUOUS),
        orAuto(given.get("dose_scale"), DoseScale.LINEAR),
        given.get("dose_scale").given(),
        orAuto(given.get("density_shape"), DensityShape.KERNEL),
        given.get("grid").orElse(null, Value::numbers),
        given.get("folds").orElse(5, Value::count),
        given.get("repeats").orElse(1, Value::count),
        given.get("missing").orElse(Missing.ERROR, v -> v.constant(Missing.class)),
        given.get("seed").orElse(0L, Value::whole),
        Optional.ofNullable(given.get("workers").orElse(null, Value::count)),
        given.get("multinomial").flag(),
        given.get("imputed").flag(),
        given.get("on_spark").flag(),
        FollowUpOptions.decode(given),
        given.get("columns").texts(),
        given.get("own_learners").textsByName(),
        given.get("grouped_by").texts());
  }

  private static <E extends Enum<E>> Optional<E> orAuto(Value given, E fallback) {
    Class<E> type = fallback.getDeclaringClass();
    List<String> names =
        Stream.concat(Stream.of(type.getEnumConstants()).map(Text::name), Stream.of("auto"))
            .toList();
    String name = Text.choice(given.name(), given.orElse(Text.name(fallback), Value::text), names);
    return name.equals("auto")
        ? Optional.empty()
        : Optional.of(Text.constant(type, given.name(), name));
  }
}
