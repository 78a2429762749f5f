package org.dosetrim.internal.crossfit;

import org.dosetrim.DensityShape;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The arguments of a cross-fit that are neither columns nor learners, with their defaults.
 *
 * @param grid null for the default
 * @param multinomial see {@link Recipe#densitySteps}
 */
public record CrossFitOptions(
    DoseSpace.Type type,
    DensityShape shape,
    double[] grid,
    int folds,
    Missing missing,
    long seed,
    int workers,
    boolean multinomial) {

  /** What to do with incomplete rows. */
  public enum Missing {
    ERROR,
    DROP
  }

  public CrossFitOptions {
    if (workers < 1) {
      throw Text.error("`workers` is %s, but must be at least 1.", workers);
    }
  }

  public static CrossFitOptions decode(Value given) {
    given.withKeys(
        "treatment_type",
        "density_shape",
        "grid",
        "folds",
        "missing",
        "seed",
        "workers",
        "multinomial");
    return new CrossFitOptions(
        DoseSpace.Type.of(given.get("treatment_type")),
        given.get("density_shape").orElse(DensityShape.KERNEL, v -> v.constant(DensityShape.class)),
        given.get("grid").orElse(null, Value::numbers),
        given.get("folds").orElse(5, Value::count),
        given.get("missing").orElse(Missing.ERROR, v -> v.constant(Missing.class)),
        given.get("seed").orElse(0L, Value::whole),
        given.get("workers").orElse(1, Value::count),
        given.get("multinomial").flag());
  }
}
