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
import org.dosetrim.internal.data.DiscreteDoses;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.engine.Question;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.inference.Assessment;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Value;

/** What a whole analysis chooses where the user has not: the best that we know. */
public final class Defaults {
  private static final double SOFTNESS = 0.5;

  /** With more rows the folds matter little, and repeats would only add to the wait. */
  private static final int MAX_ROWS_TO_REPEAT = 5000;

  private static final int REPEATS = 3;

  private Defaults() {}

  /** The arguments of a cross-fit. Folds that the user has given cannot be drawn again. */
  public static Map<String, Object> fit(long rows, boolean foldsGiven) {
    return Value.map(
        "treatment_type",
        "auto",
        "dose_scale",
        "auto",
        "density_shape",
        "auto",
        "repeats",
        rows <= MAX_ROWS_TO_REPEAT && !foldsGiven ? REPEATS : 1);
  }

  public static Settings settings(Settings given) {
    Settings settings =
        given.has("debias") ? given : given.debias(SettingsCheck.takesSignedWeights(given));
    settings = given.has("interval") ? settings : settings.interval(Interval.T);
    return given.has("softness") || given.has("epsilon") ? settings : settings.softness(SOFTNESS);
  }

  /**
   * The first of several levels is the reference, as in the steps, unless it is too rare for any
   * comparison. The best informed level then takes its place.
   */
  public static Settings withUsableReference(Settings settings, PreparedData data) {
    if (Setting.REFERENCE.givenIn(settings)
        || !(data.layout.space() instanceof DiscreteDoses)
        || data.layout.grid().size() == 2) {
      return settings;
    }
    Settings ofEveryLevel = settings.with("at", null).with("by", null).with("contrast", null);
    List<DoseEstimate> levels =
        new Engine(data, ofEveryLevel, Question.CURVE).estimate().table().doseEstimates();
    return levels.get(0).effectiveN() >= Assessment.MIN_EFFECTIVE_SUBJECTS
            && levels.get(0).retained() >= Checks.FEW_RETAINED
        ? settings
        : settings.reference(
            Collections.max(levels, Comparator.comparingDouble(DoseEstimate::effectiveN)).dose());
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
