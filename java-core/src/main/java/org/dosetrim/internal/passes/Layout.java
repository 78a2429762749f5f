package org.dosetrim.internal.passes;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dosetrim.DensityShape;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseScores;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Grid;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.notice.Notice;

/**
 * What a set of nuisances holds, apart from its rows.
 *
 * @param shape how the density follows from its mean and sd, or null when it is tabulated
 * @param scores for the shape "scores", what the mean and sd describe; otherwise null
 */
public record Layout(
    DoseSpace space,
    DensityShape shape,
    DoseScores scores,
    Set<Part> parts,
    List<String> covariates,
    String treatmentName,
    String outcomeName,
    FitNotes notes)
    implements Serializable {

  /** Refuses parts that do not fit together, and fills in what is left out. */
  public Layout {
    for (Part needed : List.of(Part.TREATMENT, Part.OUTCOME, Part.MU)) {
      if (!parts.contains(needed)) {
        throw new InputException("`" + needed.label() + "` is absent, and the nuisances need it.");
      }
    }
    boolean tabulated = parts.contains(Part.DENSITY);
    if (tabulated == parts.contains(Part.DENSITY_MEAN)
        || tabulated == parts.contains(Part.DENSITY_SD)) {
      throw new InputException("Give either `density`, or both `density_mean` and `density_sd`.");
    }
    if (space instanceof DiscreteDoses && !tabulated) {
      throw new InputException(
          "A discrete treatment needs `density`, the probability of each level, in place of `density_mean` and `density_sd`.");
    }
    shape = tabulated ? null : Objects.requireNonNullElse(shape, DensityShape.NORMAL);
    if (shape == DensityShape.SCORES && scores == null) {
      throw new InputException(
          "`density_shape` 'scores' comes only from cross_fit. Give your own `density` as a table.");
    }
    scores = shape == DensityShape.SCORES ? scores : null;
    for (Part ofZero : List.of(Part.ZERO_PROBABILITY, Part.MU_ZERO)) {
      if (parts.contains(ofZero) != (space instanceof SemicontinuousDoses)) {
        throw new InputException(
            "`zero_probability`, `mu_zero` and `treatment_type` 'semicontinuous' go together. Give all three, or none.");
      }
    }
    if (parts.contains(Part.STRATUM_SIZE) && !parts.contains(Part.STRATA)) {
      throw new InputException("`stratum_size` needs `strata`. Give both, or leave it out.");
    }
    if (parts.contains(Part.EXPECTED_DOSE) != parts.contains(Part.EXPECTED_OUTCOME)) {
      throw new InputException(
          "`expected_dose` and `expected_outcome` go together. Give both, or neither.");
    }
    for (Part ofFollowUp : Part.OF_FOLLOW_UP) {
      if (parts.contains(ofFollowUp) != (notes.followUp() != null)) {
        throw new InputException(
            "`known_outcome`, `censoring_weight` and `measure` go together, as cross_fit gives them for a time to an event.");
      }
    }
    parts = Set.copyOf(parts);
    treatmentName = Objects.requireNonNullElse(treatmentName, "dose");
    outcomeName = Objects.requireNonNullElse(outcomeName, "outcome");
  }

  public Grid grid() {
    return space.grid();
  }

  public boolean has(Part part) {
    return parts.contains(part);
  }

  /** How many numbers a row has in that part. */
  public int width(Part part) {
    return part.onGrid() ? grid().size() : 1;
  }

  /** A dose, in the user's unit, as they wrote it. */
  public String describe(double dose) {
    return space.labels().describe(dose);
  }

  /** With a finished fit's notices, and any further remarks. */
  public Layout noting(List<Notice> notices, List<String> remarks) {
    List<String> all = Stream.concat(notes.remarks().stream(), remarks.stream()).toList();
    FitNotes noted =
        new FitNotes(
            notes.adjustedFor(),
            notices,
            all,
            notes.categoryOrder(),
            notes.panel(),
            notes.followUp(),
            notes.record());
    return new Layout(space, shape, scores, parts, covariates, treatmentName, outcomeName, noted);
  }
}
