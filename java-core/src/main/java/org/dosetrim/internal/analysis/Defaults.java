package org.dosetrim.internal.analysis;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Interval;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.Status;
import org.dosetrim.internal.checks.FewSubjects;
import org.dosetrim.internal.checks.PoorOverlap;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.engine.SplineMethod;
import org.dosetrim.internal.inference.Row;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Value;

/** What a whole analysis chooses where the user has not: the best that we know. */
public final class Defaults {
  private static final double SOFTNESS = 0.5;

  /** With more rows the folds matter little, and repeats would only add to the wait. */
  private static final int MAX_ROWS_TO_REPEAT = 5000;

  private static final int REPEATS = 3;

  /** Whoever gives one of these has the kernel in mind. */
  private static final List<String> OF_THE_KERNEL =
      List.of("bandwidth", "debias", "kernel", "quadrature");

  private Defaults() {}

  /** The arguments of a cross-fit. Folds that the user has given cannot be drawn again. */
  public static Map<String, Object> fit(long rows, boolean foldsGiven) {
    return Value.map(
        "treatment_type", "auto",
        "dose_scale", "auto",
        "density_shape", "auto",
        "repeats", rows <= MAX_ROWS_TO_REPEAT && !foldsGiven ? REPEATS : 1);
  }

  /** Those that need no look at the data. */
  public static Settings settings(Settings given) {
    Settings settings =
        given.has("debias") ? given : given.debias(SettingsCheck.takesSignedWeights(given));
    if (!given.has("smoother") && OF_THE_KERNEL.stream().noneMatch(given::has)) {
      settings = settings.smoother(Smoother.SPLINE);
    }
    settings = given.has("interval") ? settings : settings.interval(Interval.T);
    return given.has("softness") || given.has("epsilon") ? settings : settings.softness(SOFTNESS);
  }

  /**
   * All of an effect's. Where no spline can be drawn, the kernel serves unless the user insists.
   */
  public static Settings forData(Settings given, PreparedData data) {
    Settings settings = settings(given);
    if (data.layout.space() instanceof DiscreteDoses) {
      return withUsableReference(settings, data);
    }
    if (Setting.SMOOTHER.in(settings) == Smoother.KERNEL) {
      return settings;
    }
    if (!given.has("smoother") && SplineMethod.refusal(data, settings).isPresent()) {
      return settings.smoother(Smoother.KERNEL);
    }
    PlainDoses plain = new PlainDoses(data);
    settings = given.has("at") ? settings : settings.at(plain.doses());
    return given.has("reference") ? settings : settings.reference(plain.reference());
  }

  /**
   * A jump near the reference, or imbalance there, biases every effect. So where that spoils most
   * rows and the user chose no reference, it moves to the nearest dose at which the curve is ok.
   */
  public static Optional<Double> soundReference(
      Settings given, StoredResult effect, StoredResult curve) {
    long spoilt =
        effect.rows().stream()
            .filter(row -> row.status() == Status.MISFIT || row.status() == Status.UNADJUSTED)
            .count();
    boolean spline = Setting.SMOOTHER.in(effect.settings()) == Smoother.SPLINE;
    if (given.has("reference") || !spline || 2 * spoilt <= effect.table().size()) {
      return Optional.empty();
    }
    double reference = Setting.REFERENCE.in(effect.settings());
    List<DoseEstimate> rows = curve.rows();
    return rows.stream()
        .map(DoseEstimate::dose)
        .filter(
            dose -> rows.stream().allMatch(row -> row.dose() != dose || row.status() == Status.OK))
        .min(Comparator.comparingDouble(dose -> Math.abs(dose - reference)));
  }

  /**
   * The settings of the curve that goes with an effect. A kernel's bandwidth is the same for both,
   * but a spline's follows its own table, which for a curve also bends with the population.
   */
  public static Settings ofCurve(Settings effect, Settings asked) {
    Settings curve = effect.with("reference", null).with("contrast", null);
    return Setting.SMOOTHER.in(effect) == Smoother.SPLINE
        ? curve.bandwidth(Setting.BANDWIDTH.in(asked))
        : curve;
  }

  /**
   * The first of several levels is the reference, as in the steps, unless it is too rare for any
   * comparison. The best informed level then takes its place.
   */
  private static Settings withUsableReference(Settings settings, PreparedData data) {
    if (Setting.REFERENCE.givenIn(settings) || data.layout.grid().size() == 2) {

      return settings;
    }
    Settings ofEveryLevel = settings.with("at", null).with("by", null).with("contrast", null);
    List<Row> levels = new Engine(data, ofEveryLevel, Target.CURVE).estimate().rows();
    return levels.get(0).effectiveN() >= FewSubjects.FEWEST
            && levels.get(0).retained() >= PoorOverlap.FEW
        ? settings
        : settings.reference(
            Collections.max(levels, Comparator.comparingDouble(Row::effectiveN)).dose());
  }

  /** The settings of the slope that goes with a curve, if there can be one. */
  public static Optional<Settings> ofSlope(Settings curve, DoseSpace space) {
    double[] doses =
        Arrays.stream(Setting.AT.in(curve))
            .filter(dose -> space.working(dose) != DoseSpace.ZERO)
            .toArray();
    return space instanceof DiscreteDoses
            || doses.length == 0
            || !SettingsCheck.takesSignedWeights(curve)
        ? Optional.empty()
        : Optional.of(curve.at(doses));
  }
}
