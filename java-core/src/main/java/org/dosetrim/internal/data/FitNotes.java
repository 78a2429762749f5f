package org.dosetrim.internal.data;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/**
 * What a cross-fit leaves with its nuisances, for the summary to repeat.
 *
 * @param adjustedFor the covariates as the user named them, or null where they are not known
 * @param remarks what it did that a reader should know, and that needed no warning
 */
public record FitNotes(List<String> adjustedFor, List<String> warnings, List<String> remarks)
    implements Serializable {
  public static final FitNotes NONE = new FitNotes(null, null, null);

  public FitNotes {
    warnings = Objects.requireNonNullElse(warnings, List.of());
    remarks = Objects.requireNonNullElse(remarks, List.of());
  }
}
