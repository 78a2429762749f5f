package org.dosetrim.internal.checks;

import java.util.Optional;
import java.util.Set;
import org.dosetrim.Status;
import org.dosetrim.internal.crossfit.Panel;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.panel.Category;

/** The fit found units that it could not adjust for, which spoils every row. */
@Code(name = "unadjusted", topic = Unadjusted.TOPIC, status = Status.UNADJUSTED)
record Unadjusted(Evidence of) implements CheckRule {
  static final String TOPIC = "unadjusted units";

  /** The fit's notices that cause it. */
  static final Set<String> CAUSES =
      Set.of("unit_category", "unit_code", "unit_dummies", "small_units");

  @Override
  public void check(Notices out) {
    Optional<Notice> cause =
        of.data.layout.notes().notices().stream()
            .filter(notice -> CAUSES.contains(notice.code()))
            .findFirst();
    if (cause.isPresent()) {
      out.flagAll();
      out.warn(
          "No row is ok, since the fit did not adjust for the units in {columns:quoted}. Its own warning says what to do.",
          cause.get().figure("columns").raw());
    }
  }

  /** The end of a warning: what to type, or else why that cannot help. */
  static String cure(Panel panel, Category units, String typed) {
    return panel
        .obstacle(units)
        .map(Unadjusted::noCure)
        .orElse(typed + (panel.names().isEmpty() ? "." : ", after the other fixed effects."));
  }

  static String noCure(String obstacle) {
    return "Nor can the units be a fixed effect, since "
        + obstacle
        + ". If they confound nothing, leave them out of `covariates`.";
  }
}
