package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.DensityShape;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.FitRecord;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/** The learners and the folds, in words for a paper. */
final class ModelWords {
  private static final String DEFAULT_LEARNER =
      "the package's default learner, a forward search for curves, steps, cycles, effects of codes, interactions and a small neural network, followed by a cross-validated blend of ridge regressions and penalised splines";

  private ModelWords() {}

  static List<String> of(PreparedData data) {
    Layout layout = data.layout;
    FitRecord record = layout.notes().record();
    if (record == null) {
      return List.of(
          "The outcome and the dose were modelled"
              + (layout.has(Part.FOLD) ? " with cross-fitting" : "")
              + " by [name the learners].");
    }
    Map<String, List<String>> byLearner = new LinkedHashMap<>();
    record
        .learners()
        .forEach(
            (model, learner) ->
                byLearner
                    .computeIfAbsent(
                        learner.isEmpty() ? DEFAULT_LEARNER : learner, key -> new ArrayList<>())
                    .add(target(model, layout)));
    List<String> sentences = new ArrayList<>();
    byLearner.forEach(
        (learner, targets) ->
            sentences.add(Text.fill("We modelled %s with %s.", Text.and(targets), learner)));
    if (layout.shape() != null) {
      sentences.add(
          "The dose's density took that mean and variance, " + shape(layout.shape()) + ".");
    }
    sentences.add(
        Text.fill(
            "The models were cross-fitted in %s folds%s (seed %s).",
            record.folds(),
            record.repeats() > 1
                ? ", and their predictions averaged over " + record.repeats() + " such splits"
                : "",
            record.seed()));
    if (record.rows() < data.model.rows()) {
      sentences.add(
          Text.fill("They were fitted to a sample of %s.", Text.grouped(record.rows(), "row")));
    }
    return sentences;
  }

  private static String shape(DensityShape shape) {
    return switch (shape) {
      case NORMAL -> "and was normal";
      case KERNEL -> "and its shape from a kernel estimate of the standardised residuals";
      case SCORES ->
          "and its shape from a kernel estimate of the standardised residuals, all on the scale of the dose's normal scores";
    };
  }

  private static String target(String model, Layout layout) {
    return switch (model) {
      case "outcome" -> layout.has(Part.KNOWN_OUTCOME) ? "the hazard of each event" : "the outcome";
      case "treatment" ->
          layout.space() instanceof DiscreteDoses
              ? "the probability of each dose"
              : "the dose's mean";
      case "variance" -> "the dose's variance";
      case "zero" -> "the probability of a dose of 0";
      case "missing" -> "the probability of a missing outcome";
      case "censoring" -> "the hazard of censoring";
      default -> "the " + model + "'s residuals within the fixed effects";
    };
  }
}
