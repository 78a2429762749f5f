package org.dosetrim.internal.report;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dosetrim.DensityShape;
import org.dosetrim.DoseScale;
import org.dosetrim.Settings;
import org.dosetrim.internal.checks.OutcomeChecks;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.PanelNotes;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** What every result says of its data and of their fit. */
public final class StudyWords {
  private static final int MAX_LISTED_COVARIATES = 100;

  private StudyWords() {}

  /** Such as "900 subjects", "31 clusters" and "15 strata". */
  static List<String> sample(Inference inference) {
    SamplingDesign design = inference.estimand().model().design();
    return Stream.of(
            Optional.of(Text.count(design.subjects(), "subject")),
            Text.when(
                design.clustered(),
                inference.estimand().groups().count() > 1
                    ? "in clusters"
                    : Text.count(inference.units(), "cluster")),
            Text.when(design.strata().count() > 1, "%s strata", design.strata().count()))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The end of a title. */
  static String by(Settings settings, Study study) {
    List<String> by = Setting.BY.in(settings);
    return by == null
        ? ""
        : ", by " + (by.size() == 1 ? study.columnLabels().of(by.get(0)) : "group");
  }

  /** What a causal reading needs, as a clause. */
  public static String assumption(Layout layout) {
    return layout.notes().panel().any()
        ? "every confounder is a covariate or is constant within a fixed effect, that a dose does not respond to earlier outcomes, and that it affects no later ones"
        : "the covariates hold every confounder";
  }

  /** The same, with what is assumed of any outcomes that were censored. */
  public static String assumptions(Layout layout, Outcome outcome) {
    return assumption(layout) + outcome.assumption().map(more -> ", and that " + more).orElse("");
  }

  /** Empty where there are none. */
  public static Optional<String> fixedEffects(PreparedData data) {
    Layout layout = data.layout;
    PanelNotes panel = layout.notes().panel();
    if (!panel.any()) {
      return Optional.empty();
    }
    return Optional.of(
        Text.fill(
            "With fixed effects for %s, the estimates use the %s of the variation in %s%s that lies within them.",
            panel.names(data.labels),
            panel.share(),
            layout.space().scale() == DoseScale.LOG ? "the log of " : "",
            data.labels.of(layout.treatmentName())));
  }

  static List<String> paragraphs(PreparedData data, Target target) {
    Stream<String> own =
        Stream.of(
                dose(data).filter(text -> target.byDose()),
                covariates(data),
                fixedEffects(data),
                Optional.ofNullable(Study.of(data).followUp())
                    .map(notes -> "Follow-up: " + notes.sentences()),
                Notice.texts(new OutcomeChecks(data.outcome()).assumptions()).stream().findFirst())
            .flatMap(Optional::stream);
    return Stream.concat(own, data.layout.notes().remarks().stream().map(data.labels::inQuotes))
        .toList();
  }

  private static Optional<String> dose(PreparedData data) {
    Layout layout = data.layout;
    List<String> sentences =
        Stream.of(
                Text.when(
                    layout.space() instanceof SemicontinuousDoses,
                    "%s of the subjects have a dose of 0, which is estimated apart from the positive doses.",
                    Text.percent(data.summary.zeroShare())),
                Text.when(
                    layout.space().scale() == DoseScale.LOG,
                    "Doses are shown in their own unit, but the bandwidth, the threshold and the density refer to the natural log of %s.",
                    data.labels.of(layout.treatmentName())),
                Text.when(
                    layout.shape() == DensityShape.SCORES,
                    "The density was fitted to the normal scores of the dose."))
            .flatMap(Optional::stream)
            .toList();
    return Text.when(!sentences.isEmpty(), "The dose: %s", String.join(" ", sentences));
  }

  /** Empty for nuisances that came with no word of their covariates. */
  private static Optional<String> covariates(PreparedData data) {
    Layout layout = data.layout;
    List<String> names =
        Objects.requireNonNullElse(layout.notes().adjustedFor(), layout.covariates());
    if (names.isEmpty()) {
      return Text.when(
          layout.notes().adjustedFor() != null && !layout.notes().panel().any(),
          "Covariates: none, which is right only if the dose was randomised.");
    }
    return Optional.of(
        "Covariates: " + Text.list(data.labels.of(names), MAX_LISTED_COVARIATES) + ".");
  }
}
