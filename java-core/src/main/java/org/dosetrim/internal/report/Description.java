package org.dosetrim.internal.report;

import java.util.List;
import java.util.stream.Stream;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.checks.Verdict;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.result.About;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.text.Text;

/** Says in plain words what was estimated. */
public final class Description {
  private Description() {}

  /** Judges an estimate, and words it. */
  public static StoredResult of(PreparedData data, Engine engine, Inference inference) {
    Verdict verdict = new Verdict(data, inference, engine.tuning());
    Inference.Tabulated found = verdict.tabulate();
    Estimand estimand = inference.estimand();
    Target target = estimand.target();
    Study study = Study.of(data);
    ResultWords words =
        target.byDose() ? new DoseWords(data, inference, engine) : new TrendWords(study, inference);
    Quantity quantity =
        new Quantity(
            target,
            inference.estimates().scale(),
            Quantity.Origin.ESTIMATED,
            words.label(),
            estimand.groups().labels());
    List<Notice> ofFit =
        Verdict.bearingOn(target, estimand.settings(), data.layout.notes().notices());
    RowsInWords rows = new RowsInWords(study, quantity, found.table().doseEstimates());
    String what =
        Text.fill(
            "What was estimated: %s A causal reading assumes that %s.",
            words.whatWasEstimated(), StudyWords.assumptions(data.layout, data.outcome()));
    About about =
        new About(
            study,
            quantity,
            found.tests(),
            Stream.concat(words.heading().stream(), rows.tests(found.tests()).stream()).toList(),
            Stream.of(List.of(what), StudyWords.paragraphs(data, target), rows.paragraphs(ofFit))
                .flatMap(List::stream)
                .toList(),
            verdict.notices(),
            ofFit);
    return new StoredResult(
        found.table(), inference.estimates(), estimand.settings(), engine.tuning(), about);
  }

  /** One line about a set of nuisances. */
  public static String ofNuisances(Layout layout, long rows) {
    DoseSpace space = layout.space();
    double[] nodes = space.nodes();
    String spread =
        Text.fill(
            "%s doses from %s to %s%s, %s density",
            nodes.length,
            nodes[0],
            nodes[nodes.length - 1],
            space.scale() == DoseScale.LOG ? " on the log scale" : "",
            layout.shape() == null ? "tabulated" : Text.name(layout.shape()));
    String doses =
        switch (space.type()) {
          case DISCRETE -> nodes.length + " levels";
          case CONTINUOUS -> spread;
          case SEMICONTINUOUS -> "semicontinuous, with zero and " + spread;
        };
    return Text.fill(
        "Nuisances for %s on %s: %s, %s",
        layout.outcomeName(), layout.treatmentName(), Text.count(rows, "subject"), doses);
  }
}
