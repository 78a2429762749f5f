package org.dosetrim.internal.passes;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.internal.text.Text;

/** A column of the nuisances. Its name in lower case is the name of the argument and the column. */
public enum Part {
  TREATMENT(Storage.NUMBERS),
  OUTCOME(Storage.NUMBERS),
  MU(Storage.LISTS),
  DENSITY(Storage.LISTS),
  DENSITY_MEAN(Storage.NUMBERS),
  DENSITY_SD(Storage.NUMBERS),
  MU_OBSERVED(Storage.NUMBERS),
  DENSITY_OBSERVED(Storage.NUMBERS),
  WEIGHTS(Storage.NUMBERS),
  ZERO_PROBABILITY(Storage.NUMBERS),
  MU_ZERO(Storage.NUMBERS),
  MISSING_PROBABILITY(Storage.NUMBERS),
  CLUSTER(Storage.IDENTIFIERS),
  FOLD(Storage.IDENTIFIERS),
  STRATA(Storage.IDENTIFIERS),
  STRATUM_SIZE(Storage.NUMBERS),
  EXPECTED_DOSE(Storage.NUMBERS),
  EXPECTED_OUTCOME(Storage.NUMBERS),
  KNOWN_OUTCOME(Storage.NUMBERS),
  CENSORING_WEIGHT(Storage.NUMBERS),
  COVARIATES(Storage.STRUCT);

  /** What a row holds: a number, one for each node, a whole number, or one for each name. */
  public enum Storage {
    NUMBERS,
    LISTS,
    IDENTIFIERS,
    STRUCT
  }

  /** What puts a row in its unit of the sampling design. */
  public static final Set<Part> UNITS = Set.of(CLUSTER, STRATA);

  public static final Set<Part> DOSES = Set.of(TREATMENT, WEIGHTS);

  /** What describes each subject's dose, its density and its weight. */
  public static final Set<Part> DOSE_MODEL =
      Set.of(
          TREATMENT,
          DENSITY,
          DENSITY_MEAN,
          DENSITY_SD,
          DENSITY_OBSERVED,
          ZERO_PROBABILITY,
          WEIGHTS,
          FOLD);

  /** What an estimator reads. */
  public static final Set<Part> BOTH_MODELS =
      with(
          DOSE_MODEL,
          OUTCOME,
          MU,
          MU_OBSERVED,
          MU_ZERO,
          MISSING_PROBABILITY,
          EXPECTED_DOSE,
          EXPECTED_OUTCOME,
          KNOWN_OUTCOME,
          CENSORING_WEIGHT);

  /** What a time to an event adds. */
  public static final Set<Part> OF_FOLLOW_UP = Set.of(KNOWN_OUTCOME, CENSORING_WEIGHT);

  public final Storage storage;

  Part(Storage storage) {
    this.storage = storage;
  }

  public static Set<Part> with(Set<Part> parts, Part... more) {
    return Stream.concat(parts.stream(), Stream.of(more)).collect(Collectors.toUnmodifiableSet());
  }

  public static Set<Part> without(Set<Part> parts, Part... fewer) {
    return parts.stream()
        .filter(part -> !List.of(fewer).contains(part))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Whether a row has a value for each node of the grid. */
  public boolean onGrid() {
    return storage == Storage.LISTS;
  }

  public boolean identifies() {
    return storage == Storage.IDENTIFIERS;
  }

  public String label() {
    return Text.name(this);
  }
}
