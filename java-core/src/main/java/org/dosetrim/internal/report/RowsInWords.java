package org.dosetrim.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.checks.ExcessRetained;
import org.dosetrim.internal.checks.FewRetained;
import org.dosetrim.internal.checks.FewSubjects;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.text.Text;

/** What a table says as a whole: the global test, who was trimmed, and what to distrust. */
public record RowsInWords(Study study, Quantity quantity, List<DoseEstimate> rows) {

  /** The last lines of the heading, where there are tests. */
  public List<String> tests(GlobalTests tests) {
    if (!quantity.target().byDose()) {
      return Text.when(
              rows.size() > 1 && !Double.isNaN(tests.global()),
              "%s, over the groups that are ok: %s",
              quantity.hypothesis(),
              Text.pValue(tests.global()))
          .stream()
          .toList();
    }
    if (!tests.coverAllDoses()) {
      return testOfRows(tests.global()).stream().toList();
    }
    return Stream.of(
            Optional.of(
                Text.fill(
                    "%s over the whole range of doses: p = %s",
                    quantity.hypothesis(), tests.global())),
            Text.when(
                !Double.isNaN(tests.nonlinearPValue()),
                "Test of %s: p = %s",
                study.straightLine(),
                tests.nonlinearPValue()))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<String> testOfRows(double globalPValue) {
    boolean flagged = rows.stream().anyMatch(row -> !Estimates.isTested(row.status()));
    if (!Double.isNaN(globalPValue)) {
      return Optional.of(
          Text.fill(
              "%s at any dose%s: p = %s",
              quantity.hypothesis(), flagged ? " that is ok" + orMisfit(rows) : "", globalPValue));
    }
    return Text.when(
        quantity.tested() && flagged,
        "%s at any dose: not made, since no comparison is ok",
        quantity.hypothesis());
  }

  /** Rows that misfit are tested too. */
  public static String orMisfit(List<DoseEstimate> rows) {
    return rows.stream().anyMatch(row -> row.status() == Status.MISFIT) ? " or misfit" : "";
  }

  public List<String> paragraphs(List<Notice> ofFit) {
    String fit = ofFit.isEmpty() ? "" : " The fit's warnings, below, bear on every row.";
    return List.of(
        "Who was trimmed: " + whoWasTrimmed(),
        (quantity.target().byDose() ? "Doses" : "Rows")
            + " to distrust: "
            + dosesToDistrust()
            + fit);
  }

  public String whoWasTrimmed() {
    List<DoseEstimate> estimated =
        rows.stream()
            .filter(row -> !Double.isNaN(row.estimate()))
            .sorted(Comparator.comparingDouble(DoseEstimate::retained))
            .toList();
    if (!quantity.target().byDose()
        || rows.stream().allMatch(row -> Double.isNaN(row.threshold()) && row.retained() == 1)) {
      return "nobody.";
    }
    if (estimated.isEmpty()) {
      boolean everyone = rows.stream().allMatch(row -> row.retained() < FewRetained.LEAST);
      return everyone ? "everyone, or nearly." : "not known, since no dose has an estimate.";
    }
    Function<DoseEstimate, String> share =
        row -> Text.percent(row.retained()) + " at dose " + study.describe(row);
    DoseEstimate most = estimated.get(estimated.size() - 1);
    String range =
        estimated.size() == 1
            ? "is " + share.apply(most)
            : "runs from " + share.apply(estimated.get(0)) + " to " + share.apply(most);
    return Text.fill(
        "subjects whose %s the dose is below the threshold. The share retained %s%s.",
        study.treatmentType() == DoseSpace.Type.DISCRETE ? "probability of" : "density at",
        range,
        most.retained() > ExcessRetained.MOST
            ? ", which is too far past 100% to be noise"
            : most.retained() > 1.005 ? " (an estimate, which noise can take past 100%)" : "");
  }

  public String dosesToDistrust() {
    List<String> kinds = new ArrayList<>();
    for (Status status : EnumSet.complementOf(EnumSet.of(Status.OK))) {
      List<String> doses =
          rows.stream().filter(row -> row.status() == status).map(study::describe).toList();
      if (!doses.isEmpty()) {
        kinds.add(Text.list(doses) + " (" + Text.name(status) + ")");
      }
    }
    if (kinds.isEmpty() && !quantity.target().byDose()) {
      return "none is flagged.";
    }
    return kinds.isEmpty()
        ? Text.fill(
            "none is flagged; at least %s subjects effectively inform each.", FewSubjects.FEWEST)
        : String.join("; ", kinds) + ".";
  }
}
