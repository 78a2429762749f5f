package org.dosetrim.internal.data;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.internal.text.Text;

/** A column of the nuisances. Its name in lower case is the name of the argument and the column. */
public enum Part {
  TREATMENT,
  OUTCOME,
  MU,
  DENSITY,
  DENSITY_MEAN,
  DENSITY_SD,
  MU_OBSERVED,
  DENSITY_OBSERVED,
  WEIGHTS,
  CLUSTER,
  FOLD,
  COVARIATES;

  /** What describes each subject's dose, its density and its weight. */
  public static final Set<Part> DOSE_MODEL =
      Set.of(TREATMENT, DENSITY, DENSITY_MEAN, DENSITY_SD, DENSITY_OBSERVED, WEIGHTS, FOLD);

  /** What an estimator reads. */
  public static final Set<Part> BOTH_MODELS = with(DOSE_MODEL, OUTCOME, MU, MU_OBSERVED);

  public static Set<Part> with(Set<Part> parts, Part... more) {
    return Stream.concat(parts.stream(), Stream.of(more)).collect(Collectors.toUnmodifiableSet());
  }

  /** Whether a row has a value for each node of the grid. */
  public boolean onGrid() {
    return this == MU || this == DENSITY;
  }

  public boolean identifies() {
    return this == CLUSTER || this == FOLD;
  }

  public String label() {
    return Text.name(this);
  }
}
