package org.dosetrim.internal.score;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.quadrature.WeightShape;
import org.dosetrim.internal.settings.Setting;

/**
 * A weighted mean of each subject's own slope: E[s_L m_D - s_D m_L] / E[s_L u_D - s_D u_L], where L
 * and D are the level and slope weights, and u is m with the dose in place of the outcome.
 *
 * <p>For any weights W, u_W = a s_W + h s_Wz. The first part cancels, so the denominator is h E[s_L
 * s_Dz - s_D s_Lz], and needs only two more sets of weights.
 */
final class Slope extends Wrapper {
  private static final List<WeightShape> SHAPES =
      List.of(
          WeightShape.LEVEL,
          WeightShape.SLOPE,
          WeightShape.LEVEL_TIMES_Z,
          WeightShape.SLOPE_TIMES_Z);

  /** At each dose, how much the user's dose changes with z. */
  private final double[] dosePerZ;

  Slope(Score inner, Estimand estimand) {
    super(inner);
    double bandwidth = estimand.smoothing().bandwidth();
    boolean logarithmic = estimand.space().scale() == DoseScale.LOG;
    dosePerZ =
        Arrays.stream(Setting.AT.in(estimand.settings()))
            .map(dose -> logarithmic ? bandwidth * dose : bandwidth)
            .toArray();
  }

  @Override
  public double[] evaluatedDoses(double[] doses) {
    return SHAPES.stream().flatMapToDouble(shape -> Arrays.stream(doses)).toArray();
  }

  @Override
  public WeightShape shape(int evaluated) {
    return SHAPES.get(evaluated / dosePerZ.length);
  }

  @Override
  public void score(SubjectTerms subject, MomentValues out) {
    inner.score(subject, out);
    inner.addPluginParts(subject, out);
    double[] num = out.of(Moment.NUM);
    double[] den = out.of(Moment.DEN);
    double[] m = out.of(Moment.PLUGIN_NUM);
    double[] s = out.of(Moment.PLUGIN_DEN);
    int count = dosePerZ.length;
    for (int l = 0; l < count; l++) {
      int d = l + count;
      int lz = d + count;
      int dz = lz + count;
      out.of(Moment.LEVEL_DEN)[l] = den[l];
      out.of(Moment.LEVEL_NUM)[l] = num[l];
      num[l] = product(s[l], den[l], m[d], num[d]) - product(s[d], den[d], m[l], num[l]);
      den[l] =
          dosePerZ[l]
              * (product(s[l], den[l], s[dz], den[dz]) - product(s[d], den[d], s[lz], den[lz]));
      s[l] *= s[l];
    }
  }

  @Override
  public Set<Moment> moments() {
    return Moment.union(
        inner.moments(), Moment.PLUGIN_NUM, Moment.PLUGIN_DEN, Moment.LEVEL_DEN, Moment.LEVEL_NUM);
  }

  @Override
  public Linearisation linearise(Means means) {
    Linearisation ratio = Linearisation.ofRatio(means);
    return means.of(Moment.DEN) > 0 ? ratio : new Linearisation(Double.NaN, ratio.gradient());
  }

  @Override
  public double uncentre(double estimate, double meanOutcome) {
    return estimate;
  }

  @Override
  public double[] meanOutcomes(Means means, double estimate) {
    return new double[0];
  }

  @Override
  public double meanNearby(Means means) {
    return means.of(Moment.LEVEL_NUM) / means.of(Moment.LEVEL_DEN);
  }

  @Override
  public double retained(Means means) {
    return inner.retained(means.replacing(Map.of(Moment.DEN, Moment.LEVEL_DEN)));
  }

  @Override
  public double membership(double[] kept, int dose) {
    return kept[dose] * kept[dose];
  }
}
