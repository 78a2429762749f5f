package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.dosetrim.DoseScale;
import org.dosetrim.Estimator;
import org.dosetrim.Interval;
import org.dosetrim.Kernel;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.crossfit.Covariates;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.SemicontinuousDoses;
import org.dosetrim.internal.finding.Results;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.FitRecord;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.PanelNotes;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.report.StudyWords;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.sample.Flow;
import org.dosetrim.internal.sample.Studied;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.score.Trimming;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** The methods in words that an author can adapt, and the works that they cite. */
final class Methods {
  private static final int MAX_COVARIATES = 100;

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

  private final List<String> references = new ArrayList<>();
  private final List<List<String>> paragraphs = new ArrayList<>();
  private final PreparedData data;
  private final Layout layout;
  private final Study study;
  private final Settings settings;
  private final boolean smooths;
  private final String rows;

  Methods(PreparedData data, Results results, Studied studied, int dataSets) {
    this.data = data;
    layout = data.layout;
    study = results.study();
    settings = results.effect().settings();
    smooths = !(layout.space() instanceof DiscreteDoses);
    rows = Flow.noun(layout) + "s";
    begin("Design.");
    design(studied);
    missingData(dataSets);
    begin("Estimation.");
    estimator();
    ModelWords.of(data).forEach(this::add);
    smoother();
    begin("Inference.");
    inference(results);
    begin("Software.");
    add("The analysis used the dosetrim package.");
  }

  private void design(Studied studied) {
    List<String> covariates =
        Objects.requireNonNullElse(layout.notes().adjustedFor(), layout.covariates());
    PanelNotes panel = layout.notes().panel();
    say(
        "We estimated the effect of %s on %s in %s, %s.",
        study.treatment(),
        study.theOutcome(),
        studied.size(),
        covariates.isEmpty()
            ? panel.any()
                ? "adjusting for fixed effects alone"
                : "with no adjustment for covariates, as suits only a randomised dose"
            : "adjusting for " + Text.list(data.labels.of(covariates), MAX_COVARIATES));
    sayIf(
        Setting.BY.givenIn(settings),
        "Effects were estimated within each group%s, and the groups were tested against each other.",
        Setting.BY.givenIn(settings) && Setting.BY.in(settings).size() == 1
            ? " of " + data.labels.of(Setting.BY.in(settings).get(0))
            : "");
    if (panel.any()) {
      say(
          "Fixed effects for %s were adjusted for through their means [%s], which left %s of the dose's variance.",
          panel.names(data.labels), cite(ARKHANGELSKY), panel.share());
    }
    sayIf(
        panel.any() || !covariates.isEmpty(),
        "A causal reading assumes that %s.",
        StudyWords.assumption(layout));
    sayIf(layout.has(Part.WEIGHTS), "Survey weights entered both the models and the estimates.");
  }

  private void missingData(int dataSets) {
    new Flow(data).sentence().ifPresent(this::add);
    if (dataSets > 1) {
      say(
          "Each of %s imputed data sets was analysed in the same way, and the estimates were pooled by Rubin's rules [%s].",
          dataSets, cite(RUBIN));
    }
    List<String> incomplete =
        layout.covariates().stream()
            .filter(name -> name.endsWith(Covariates.MISSING_SUFFIX))
            .map(
                name ->
                    data.labels.of(
                        name.substring(0, name.length() - Covariates.MISSING_SUFFIX.length())))
            .toList();
    sayIf(
        !incomplete.isEmpty(),
        "Missing values of %s were adjusted for with indicators, and a missing number was set to the median.",
        Text.list(incomplete, MAX_COVARIATES));
    if (study.followUp() != null) {
      add(study.followUp().tally() + ".");
      FitRecord record = layout.notes().record();
      if (record != null) {
        say(
            "The median of the observed times was %s.",
            study.followUp().inWords(record.medianTime()));
      }
    }
    data.outcome().method(this::cite).ifPresent(this::add);
  }

  private void estimator() {
    Estimator estimator = Setting.ESTIMATOR.in(settings);
    say(
        "We used the %s estimator of Branson and colleagues [%s]. Each effect is the %s between a dose and the reference, %s.",
        estimator == Estimator.TRIMMED
            ? "smoothly trimmed, doubly robust"
            : Text.quoted(Text.name(estimator)),
        cite(BRANSON),
        Text.name(Setting.CONTRAST.in(settings)).replace('_', ' '),
        layout.describe(Setting.REFERENCE.in(settings)));
    if (Setting.THRESHOLD.givenIn(settings)) {
      trimming();
    }
    if (layout.space() instanceof SemicontinuousDoses) {
      say(
          "A dose of 0 was estimated apart from the positive doses%s.",
          Setting.ZERO_THRESHOLD.givenIn(settings)
              ? ", with a threshold of "
                  + Text.number(Setting.ZERO_THRESHOLD.in(settings))
                  + " for its probability"
              : "");
    }
  }

  private void trimming() {
    double threshold = Setting.THRESHOLD.in(settings)[0];
    String rule =
        !smooths
            ? "0.1 over the number of levels"
            : layout.space() instanceof SemicontinuousDoses
                ? "0.05 times the share of positive doses, over their standard deviation"
                : "0.05 over the dose's standard deviation";
    say(
        "It describes the %s retained at both: those whose estimated %s a dose was below %s were trimmed there. That threshold was %s.",
        rows,
        smooths ? "density at" : "probability of",
        threshold,
        threshold == data.defaultThreshold() ? "the default, " + rule : "chosen by us");
    if (Scores.base(settings).trimming() == Trimming.SMOOTH) {
      boolean epsilon = Setting.EPSILON.givenIn(settings);
      say(
          "Trimming was gradual: each counted by the normal distribution function of %s, divided by %s.",
          epsilon
              ? "that estimate less the threshold"
              : "the log of that estimate over the threshold",
          (epsilon ? Setting.EPSILON : Setting.SOFTNESS).in(settings)[0]);
    }
  }

  private void smoother() {
    sayIf(
        layout.space().scale() == DoseScale.LOG,
        "Doses were modelled on the log scale, to which the density, threshold and bandwidth refer.");
    if (Setting.SMOOTHER.in(settings) == Smoother.SPLINE) {
      say(
          "We estimated the effect at %s levels of the dose, and smoothed those estimates with a cubic spline whose equivalent bandwidth was %s. Its intervals include the error of smoothing [%s].",
          Levels.of(data).onAxis(), Setting.BANDWIDTH.in(settings)[0], cite(WAHBA));
    } else if (smooths) {
      say(
          "We smoothed over doses with %s kernel with a bandwidth of %s%s.",
          Setting.KERNEL.in(settings) == Kernel.GAUSSIAN ? "a Gaussian" : "an Epanechnikov",
          Setting.BANDWIDTH.in(settings)[0],
          Setting.DEBIAS.in(settings)
              ? ", and corrected its bias with a local quadratic [" + cite(TAKATSU) + "]"
              : "");
    }
    if (layout.space().hasTrend()) {
      say(
          "The trend is the mean of the slopes of all %s, weighted by the variance of their doses given the covariates [%s].",
          rows, cite(HINES));
    }
    say(
        "Unadjusted figures are %s%s.",
        smooths ? "from a local linear regression on the dose alone" : "the means at each level",
        layout.has(Part.KNOWN_OUTCOME)
            ? ", with the same correction for censoring"
            : data.summary.missingOutcomes() > 0 ? ", among those with an outcome" : "");
  }

  private void inference(Results results) {
    if (Setting.ESTIMATOR.in(settings) == Estimator.PLUGIN) {
      add("The plug-in estimator has no intervals or tests.");
      return;
    }
    say(
        "The %s%% intervals come from influence values%s%s, and %s. Bands cover all doses at once.",
        100 * Setting.LEVEL.in(settings),
        layout.has(Part.CLUSTER) ? " summed within clusters" + named("cluster") : "",
        data.model.design().strata().count() > 1 ? ", centred within strata" + named("strata") : "",
        Setting.INTERVAL.in(settings) == Interval.T
            ? "a t distribution with Satterthwaite's degrees of freedom"
            : "the normal distribution");
    if (results.effect().about().tests().coverAllDoses()) {
      add(
          "The overall and nonlinear tests are of the terms of a natural cubic spline with four knots, fitted to the differences.");
    } else if (!Double.isNaN(results.effect().about().globalPValue())) {
      add(
          "The overall test is that of the largest t statistic among the comparisons with enough data.");
    }
    sayIf(
        !Double.isNaN(results.joint()),
        "The levels have no order, so the finding rests instead on Hotelling's joint test of those comparisons, which favours no reference.");
    add(
        "Tests are two-sided. Where the overall test shows an effect, the finding quotes the clearest comparisons, a choice that the bands allow for and the intervals do not.");
    say(
        "Sensitivity to unmeasured confounding follows Chernozhukov and colleagues [%s], with the retained population held fixed.",
        cite(CHERNOZHUKOV));
  }

  /** The column in a role, unless it has only the role's own name, as those of a design do. */
  private String named(String role) {
    FitRecord record = layout.notes().record();
    String column = record == null ? role : record.columns().getOrDefault(role, role);
    return column.equals(role) ? "" : " (" + data.labels.of(column) + ")";
  }

  private void begin(String head) {
    paragraphs.add(new ArrayList<>(List.of(head)));
  }

  private void add(String sentence) {
    paragraphs.get(paragraphs.size() - 1).add(sentence);
  }

  private void say(String template, Object... values) {
    add(Text.fill(template, values));
  }

  private void sayIf(boolean condition, String template, Object... values) {
    Text.when(condition, template, values).ifPresent(this::add);
  }

  private int cite(String reference) {
    references.add(reference);
    return references.size();
  }

  List<String> references() {
    return List.copyOf(references);
  }

  String text() {
    return paragraphs.stream()
        .map(sentences -> String.join(" ", sentences).replaceAll("\\R", " "))
        .collect(Collectors.joining("\n"));
  }
}
