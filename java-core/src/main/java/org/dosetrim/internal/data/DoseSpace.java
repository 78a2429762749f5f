package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.function.Supplier;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Value;

/** The kind of dose, with the values that it can take and the defaults that follow from them. */
public sealed interface DoseSpace extends Serializable permits ContinuousDoses, DiscreteDoses {
  /** The argument {@code treatment_type}. */
  enum Type {
    CONTINUOUS,
    DISCRETE;

    public static Type of(Value given) {
      return given.orElse(CONTINUOUS, value -> value.constant(Type.class));
    }
  }

  /** The labels may be null. */
  static DoseSpace of(Type type, double[] nodes, List<String> labels) {
    DoseSpace space =
        switch (type) {
          case CONTINUOUS -> new ContinuousDoses(new Grid(nodes, Limits.NODES, "nodes"));
          case DISCRETE -> new DiscreteDoses(new Grid(nodes, Limits.LEVELS, "levels"), labels);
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

  Type type();

  Grid grid();

  Labels labels();

  /** The most that the density can be. */
  double maxDensity();

  /** Whether a subject can have this finite dose. */
  boolean admits(double dose);

  /** Refuses a dose at which nothing can be estimated. */
  void check(String argument, double dose);

  /** The unit of the defaults, given the standard deviation of the doses. */
  double unit(double sd);

  double defaultThreshold(double sd);

  int defaultDoseCount();

  /** The quantiles cost passes over the rows, so they are found only if they are asked for. */
  double[] defaultDoses(Supplier<DoseQuantiles> quantiles);

  double defaultReference(Supplier<DoseQuantiles> quantiles);
}
