package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import org.apache.commons.statistics.descriptive.Skewness;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;

/** The type and scale of a column of doses, as given or as "auto" chooses them. */
public record DoseKind(DoseSpace.Type type, DoseScale scale) {
  private static final int MAX_AUTOMATIC_LEVELS = 10;
  private static final int MIN_AUTOMATIC_ZEROS = 20;
  private static final double MIN_AUTOMATIC_ZERO_SHARE = 0.05;
  private static final double LONG_TAIL = 1.25;

  /** Refuses doses that cannot be of that kind. Missing ones play no part. */
  static DoseKind of(Variable treatment, CrossFitOptions options) {
    double[] doses = Arrays.stream(treatment.values()).filter(Double::isFinite).toArray();
    DoseSpace.Type type = options.type().orElseGet(() -> automaticType(treatment, doses));
    if (type == DoseSpace.Type.DISCRETE) {
      return new DoseKind(type, options.scale().orElse(DoseScale.LINEAR));
    }
    treatment.requireNumbers("Give doses as numbers, or set `treatment_type` to 'discrete'.");
    boolean hasZero = type == DoseSpace.Type.SEMICONTINUOUS;
    DoseScale scale =
        options
            .scale()
            .orElseGet(
                () ->
                    suitsLog(Arrays.stream(doses).filter(dose -> !hasZero || dose != 0).toArray())
                        ? DoseScale.LOG
                        : DoseScale.LINEAR);
    if (hasZero) {
      treatment.refuse(
          dose -> dose < 0, "negative value", "A semicontinuous dose is zero or positive.");
    } else if (scale == DoseScale.LOG) {
      treatment.refuse(
          dose -> dose <= 0,
          "zero or negative value",
          "`dose_scale` 'log' needs positive doses. For zeros, set `treatment_type` to 'semicontinuous'.");
    }
    return new DoseKind(type, scale);
  }

  private static DoseSpace.Type automaticType(Variable treatment, double[] doses) {
    if (treatment.kind() == Variable.Kind.TEXT
        && treatment.labels().size() > MAX_AUTOMATIC_LEVELS) {
      treatment.refuseNumerals("Convert it to numbers.");
    }
    if (treatment.kind() != Variable.Kind.NUMBER
        || Arrays.stream(doses)
                .map(dose -> dose + 0.0)
                .distinct()
                .limit(MAX_AUTOMATIC_LEVELS + 1)
                .count()
            <= MAX_AUTOMATIC_LEVELS) {
      return DoseSpace.Type.DISCRETE;
    }
    return hasMassAtZero(doses) ? DoseSpace.Type.SEMICONTINUOUS : DoseSpace.Type.CONTINUOUS;
  }

  public static boolean hasMassAtZero(double[] doses) {
    long zeros = Arrays.stream(doses).filter(dose -> dose == 0).count();
    return zeros >= Math.max(MIN_AUTOMATIC_ZEROS, MIN_AUTOMATIC_ZERO_SHARE * doses.length)
        && Arrays.stream(doses).allMatch(dose -> dose >= 0);
  }

  /** Whether the doses are positive and long-tailed, and their logarithm is less skewed. */
  public static boolean suitsLog(double[] doses) {
    return Arrays.stream(doses).allMatch(dose -> dose > 0)
        && skewness(doses) > LONG_TAIL
        && Math.abs(skewness(Arrays.stream(doses).map(Math::log).toArray())) < skewness(doses);
  }

  /** In units of the usual standard deviation, which has n - 1. */
  public static double skewness(double[] values) {
    return Skewness.of(values).setBiased(true).getAsDouble()
        * Math.pow(1 - 1.0 / values.length, 1.5);
  }

  double[] working(double[] doses) {
    return Arrays.stream(doses).map(dose -> DoseSpace.working(type, scale, dose)).toArray();
  }

  Recipe recipe() {
    return Recipe.of(type);
  }
}
