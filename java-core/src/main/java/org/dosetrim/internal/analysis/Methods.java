package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dosetrim.DoseScale;
import org.dosetrim.Estimator;
import org.dosetrim.Interval;
import org.dosetrim.Kernel;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.checks.EventLabel;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.PanelNotes;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.report.StudyWords;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** A methods paragraph that an author can adapt, and the works that it cites. */
final class Methods {
  private static final String BRANSON =
      "Branson Z, Kennedy EH, Balakrishnan S, Wasserman L. Causal effect estimation after propensity score trimming with continuous treatments. arXiv:2309.00706.";
  private static final String TAKATSU =
      "Takatsu K, Westling T. Debiased inference for a covariate-adjusted regression function. arXiv:2210.06448.";
  private static final String WAHBA =
      "Wahba G. Bayesian \"confidence intervals\" for the cross-validated smoothing spline. Journal of the Royal Statistical Society B 1983; 45: 133-150.";
  private static final String CHERNOZHUKOV =
      "Chernozhukov V, Cinelli C, Newey W, Sharma A, Syrgkanis V. Long story short: omitted variable bias in causal machine learning. arXiv:2112.13398.";
  private static final String HINES =
      "Hines O, Diaz-Ordaz K, Vansteelandt S. Parameterising the effect of a continuous exposure using average derivative effects. arXiv:2109.13124.";
  private static final String ARKHANGELSKY =
      "Arkhangelsky D, Imbens GW. Fixed effects and the generalized Mundlak estimator. arXiv:1807.02099.";
  private static final String RUBIN =
      "Rubin DB. Multiple Imputation for Nonresponse in Surveys. Wiley, 1987.";

  final List<String> references = new ArrayList<>();
  private final List<String> sentences = new ArrayList<>();

  Methods(PreparedData data, Settings settings, int dataSets, boolean bounded) {
    Layout layout = data.layout;
    List<String> covariates =
        Objects.requireNonNullElse(layout.notes().adjustedFor(), layout.covariates());
    boolean smooths = !(layout.space() instanceof DiscreteDoses);
    Estimator estimator = Setting.ESTIMATOR.in(settings);
    say(
        "We estimated the effect of %s on %s in %s subjects with the %s estimator of Branson and colleagues [%s], %s.",
        layout.treatmentName(),
        Study.of(layout, 0).outcome()
            + EventLabel.in(layout.notes().notices()).map(label -> " being " + label).orElse(""),
        data.model.rows(),
        estimator == Estimator.TRIMMED
            ? "smoothly trimmed, doubly robust"
            : Text.quoted(Text.name(estimator)),
        cite(BRANSON),
        covariates.isEmpty()
            ? (layout.notes().panel().any()
                ? "adjusting for fixed effects alone"
                : "with no adjustment for covariates")
            : "adjusting for " + Text.list(covariates, 30));
    PanelNotes panel = layout.notes().panel();
    if (panel.any()) {
      say(
          "Fixed effects for %s were adjusted for through their means [%s], which left %s of the dose's variance. This assumes that %s.",
          panel.names(), cite(ARKHANGELSKY), panel.share(), StudyWords.assumption(layout));
    }
    sayIf(layout.has(Part.FOLD), "The outcome and the dose were modelled with cross-fitting.");
    sayIf(
        layout.space() instanceof SemicontinuousDoses,
        "A dose of zero was modelled by its probability, and positive doses by their density.");
    sayIf(
        layout.space().scale() == DoseScale.LOG,
        "Doses were smoothed on the log scale, to which the density, threshold and bandwidth refer.");
    if (Setting.THRESHOLD.givenIn(settings)) {
      say(
          "Subjects whose estimated %s a dose was below %s were trimmed at that dose, and each effect compares a dose with %s among the subjects retained at both.",
          smooths ? "density at" : "probability of",
          Setting.THRESHOLD.in(settings)[0],
          layout.describe(Setting.REFERENCE.in(settings)));
    }
    if (Setting.SMOOTHER.in(settings) == Smoother.SPLINE) {
      say(
          "We estimated the effect at %s levels of the dose, and smoothed those estimates with a cubic spline whose equivalent bandwidth was %s. Its intervals include the error of smoothing [%s]. Overall and nonlinear effects were tested with a natural cubic spline with four knots.",
          Levels.of(data).onAxis(), Setting.BANDWIDTH.in(settings)[0], cite(WAHBA));
    } else if (smooths) {
      say(
          "We used %s kernel with a bandwidth of %s%s.",
          Setting.KERNEL.in(settings) == Kernel.GAUSSIAN ? "a Gaussian" : "an Epanechnikov",
          Setting.BANDWIDTH.in(settings)[0],
          Setting.DEBIAS.in(settings)
              ? ", and corrected its bias with a local quadratic [" + cite(TAKATSU) + "]"
              : "");
    }
    if (layout.space().hasTrend()) {
      say(
          "The trend is the mean of the subjects' slopes, weighted by the variance of their doses given the covariates [%s].",
          cite(HINES));
    }
    sayIf(layout.has(Part.WEIGHTS), "Survey weights entered both the models and the estimates.");
    data.outcome().method(this::cite).ifPresent(sentences::add);
    sayIf(
        layout.covariates().stream().anyMatch(name -> name.endsWith("=(missing)")),
        "Missing covariates were adjusted for with indicators.");
    say(
        "The %s%% intervals come from influence values%s and %s, and bands cover all doses at once.",
        100 * Setting.LEVEL.in(settings),
        (layout.has(Part.CLUSTER) ? " summed within clusters" : "")
            + Text.when(
                    data.model.design().strata().count() > 1,
                    ", centred within %s strata,",
                    data.model.design().strata().count())
                .orElse(""),
        Setting.INTERVAL.in(settings) == Interval.T
            ? "a t distribution with Satterthwaite's degrees of freedom"
            : "the normal distribution");
    if (dataSets > 1) {
      say(
          "Estimates from %s imputed data sets were pooled by Rubin's rules [%s].",
          dataSets, cite(RUBIN));
    }
    if (bounded) {
      say(
          "Sensitivity to unmeasured confounding follows Chernozhukov and colleagues [%s], with the retained population held fixed.",
          cite(CHERNOZHUKOV));
    }
    say("The analysis used the dosetrim package.");
  }

  private void say(String template, Object... values) {
    sentences.add(Text.fill(template, values));
  }

  private void sayIf(boolean condition, String template, Object... values) {
    Text.when(condition, template, values).ifPresent(sentences::add);
  }

  private int cite(String reference) {
    references.add(reference);
    return references.size();
  }

  String paragraph() {
    return String.join(" ", sentences);
  }
}
