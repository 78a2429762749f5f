package org.dosetrim.internal.doses;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.Supplier;
import org.dosetrim.DoseScale;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Value;

/**
 * The kind of dose, with the values that it can take and the defaults that follow from them.
 *
 * <p>Users, settings and files give doses in their own unit. The statistics use working doses: the
 * logarithm on the log scale, and {@link #ZERO} for the zero of a semicontinuous dose.
 */
public sealed interface DoseSpace extends Serializable
    permits ContinuousDoses, DiscreteDoses, SemicontinuousDoses {
  /** The working dose of the subjects with none. It lies outside every grid and every kernel. */
  double ZERO = Double.NEGATIVE_INFINITY;

  /** The argument {@code treatment_type}. */
  enum Type {
    CONTINUOUS,
    DISCRETE,
    SEMICONTINUOUS;

    public static Type of(Value given) {
      return given.orElse(CONTINUOUS, value -> value.constant(Type.class));
    }
  }

  /** The nodes are in the user's unit. The labels may be null. */
  static DoseSpace of(Type type, DoseScale scale, double[] nodes, List<String> labels) {
    if (type == Type.DISCRETE && scale == DoseScale.LOG) {
      throw new InputException(
          "`dose_scale` is 'log', but a discrete treatment has no scale. Leave it out.");
    }
    DoseSpace space =
        switch (type) {
          case CONTINUOUS -> ContinuousDoses.of(nodes, scale);
          case DISCRETE ->
              new DiscreteDoses(new Grid(nodes, Limits.LEVELS, "levels"), labels, false);
          case SEMICONTINUOUS -> new SemicontinuousDoses(ContinuousDoses.of(nodes, scale));
        };
    if (labels != null
        && (space.labels().levels() == null
            || labels.size() != nodes.length
            || new HashSet<>(labels).size() != nodes.length)) {
      throw new InputException(
          "Labels need `treatment_type` 'discrete' and one distinct label for each value of `grid`.");
    }
    return space;
  }

  /** The working dose of a dose of some kind, before there is a grid. */
  static double working(Type type, DoseScale scale, double dose) {
    return type == Type.SEMICONTINUOUS && dose == 0
        ? ZERO
        : scale == DoseScale.LOG ? Math.log(dose) : dose;
  }

  default double working(double dose) {
    return working(type(), scale(), dose);
  }

  default double[] working(double[] doses) {
    return Arrays.stream(doses).map(this::working).toArray();
  }

  /** The inverse of {@link #working}, up to rounding. */
  default double user(double working) {
    return working == ZERO ? 0 : scale() == DoseScale.LOG ? Math.exp(working) : working;
  }

  Type type();

  DoseScale scale();

  /** The nodes as working doses. */
  Grid grid();

  /** The nodes as the user gave them. */
  double[] nodes();

  default Labels labels() {
    return Labels.NONE;
  }

  /** Whether its labels have been declared to be in order. */
  default boolean ordered() {
    return false;
  }

  default DoseSpace withOrder(boolean declared) {
    return this;
  }

  /** Whether one dose is more than another. */
  default boolean hasTrend() {
    return true;
  }

  /** The most that the density can be. */
  default double maxDensity() {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether a subject can have this finite dose, in the user's unit. */
  boolean admits(double dose);

  /** Refuses a dose, in the user's unit, at which nothing can be estimated. */
  void check(String argument, double dose);

  /** The unit of the defaults, given the standard deviation of the working doses. */
  default double unit(double sd) {
    return sd;
  }

  default double defaultThreshold(double sd) {
    return 0.05 / sd;
  }

  int defaultDoseCount();

  /**
   * Working doses. The quantiles cost passes over the rows, so they are found only if asked for.
   */
  double[] defaultDoses(Supplier<DoseQuantiles> quantiles);

  double defaultReference(Supplier<DoseQuantiles> quantiles);
}
