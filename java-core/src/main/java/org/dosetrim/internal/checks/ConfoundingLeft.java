package org.dosetrim.internal.checks;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.Status;
import org.dosetrim.internal.diagnostics.Leftover;
import org.dosetrim.internal.passes.FitRecord;

/** Both models miss the same pattern in the covariates, which biases every row. */
@Code(name = ConfoundingLeft.CODE, topic = ConfoundingLeft.TOPIC, status = Status.UNADJUSTED)
public record ConfoundingLeft(Evidence of) implements CheckRule {
  static final String CODE = "confounding_left";
  public static final String TOPIC = "confounding left";

  /** The fit's notices that explain it. */
  static final Set<String> CAUSES =
      Stream.concat(Unadjusted.CAUSES.stream(), Stream.of(IntricateConfounding.CODE))
          .collect(Collectors.toSet());

  @Override
  public void check(Notices out) {
    if (of.data.layout.notes().notices().stream()
        .anyMatch(notice -> notice.code().equals(IntricateConfounding.CODE))) {
      out.flagAll();
      out.warn("No row is ok, since the fit left confounding. Its own warning says what to do.");
      return;
    }
    Leftover.of(of.data)
        .worst()
        .ifPresent(
            bias -> {
              out.flagAll();
              String said =
                  "No row is ok, since the models of the dose and of the outcome miss the same pattern";
              if (bias.covariates().isEmpty()) {
                out.warn(said + " in the covariates. %s", advice());
              } else {
                out.warn(said + " in {columns:quoted}. %s", bias.covariates(), advice());
              }
            });
  }

  private String advice() {
    FitRecord record = of.data.layout.notes().record();
    boolean byDefault =
        record != null && record.learners().values().stream().allMatch(String::isEmpty);
    return byDefault
        ? "If you know its form, such as a ratio or a distance, add that as a covariate. If subjects share a place or an institution, give it as `fixed_effects`."
        : "Use the default learners, or others that are more flexible.";
  }
}
