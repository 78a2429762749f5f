package org.dosetrim.internal.thresholds;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.dosetrim.Quadrature;
import org.dosetrim.Sample;
import org.dosetrim.Settings;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.DoseWeights;
import org.dosetrim.internal.quadrature.Rule;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.EstimatedThreshold;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.sums.ScoredEstimand;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scan's shortcut against the score itself, term by term. */
class RetainedCurveTest {
  private static final double[] DOSES = {-0.8, 0.5};

  private static Means means(PreparedData data, Settings settings, double threshold, int dose) {
    Estimand estimand =
        Estimand.of(data, Target.CURVE, settings, new double[] {threshold, threshold});
    return ScoredEstimand.of(data.runner, estimand).groups().get(0).at(dose);
  }

  @ParameterizedTest
  @CsvSource({
    "softness, 0.25, GRID",
    "softness, 0.25, EXACT",
    "epsilon, 0.02, GRID",
    "epsilon, 0.02, EXACT"
  })
  void retainedAndItsSlopesAreTheScores(String form, double width, Quadrature quadrature) {
    PreparedData data = Sample.normal(200, 25, 1).weigh(2).prepared();
    Settings settings =
        Settings.defaults()
            .at(DOSES)
            .bandwidth(0.4)
            .trim(0.3)
            .quadrature(quadrature)
            .with(form, width);
    Indicator indicator = Indicator.of(settings);
    Smoothing smoothing = Smoothing.of(data.model, settings);
    Rule rule = smoothing.rule(DOSES, 0);
    DoseWeights kernel = smoothing.weights(DOSES);
    double scaled = indicator.scaled(0.15);
    DensityHistogram histogram =
        new DensityHistogram(
            data.model, indicator, rule, kernel, rule.table(kernel), scaled - 2.3, scaled + 1.7);
    RetainedCurve curve = new RetainedCurve(histogram, data.runner.run(histogram.pass()));
    for (int d = 0; d < DOSES.length; d++) {
      Means at = means(data, settings, 0.15, d);
      Means above = means(data, settings, indicator.density(scaled + 1e-4), d);
      Means below = means(data, settings, indicator.density(scaled - 1e-4), d);
      EstimatedThreshold.IntegralSlopes slopes = curve.crossing(scaled, d).slopes();
      assertEquals(at.of(Moment.DEN), curve.at(scaled)[d], 1e-9);
      assertEquals(
          (above.of(Moment.DEN) - below.of(Moment.DEN)) / 2e-4,
          slopes.den() + at.of(Moment.OWN_DEN_SLOPE),
          1e-7);
      assertEquals(
          (above.of(Moment.NUM) - below.of(Moment.NUM)) / 2e-4,
          slopes.num() + at.of(Moment.OWN_NUM_SLOPE),
          1e-7);
    }
  }
}
