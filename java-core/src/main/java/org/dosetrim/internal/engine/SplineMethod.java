package org.dosetrim.internal.engine;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.Estimator;
import org.dosetrim.InputException;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.levels.LevelProbabilities;
import org.dosetrim.internal.levels.LevelScoring;
import org.dosetrim.internal.levels.Levels;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.OwnPlace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.spline.SplineFit;
import org.dosetrim.internal.spline.SplineModel;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.tuning.Tuner;

/** The discrete estimator at levels of the dose, and a smoothing spline through them. */
public final class SplineMethod implements SmoothingMethod {
  /** In standard deviations of the dose. Beyond this a dose is a mistake, and not just sparse. */
  private static final double FARTHEST = 2;

  /** What in the settings only the kernel can do. */
  public static Optional<String> obstacle(Settings settings) {
    if (Setting.TRIM.givenIn(settings)) {
      return Optional.of("`trim`");
    }
    if (Setting.ESTIMATOR.in(settings) != Estimator.TRIMMED) {
      return Optional.of("the estimator " + Text.quoted(Text.name(Setting.ESTIMATOR.in(settings))));
    }
    return Text.when(
        Setting.THRESHOLD.givenIn(settings) && Setting.THRESHOLD.in(settings).length > 1,
        "a threshold for each dose");
  }

  /** The same where the spline was asked for, and has a dose to smooth. */
  static Optional<String> fallback(Settings settings, DoseSpace space) {
    return Setting.SMOOTHER.in(settings) == Smoother.SPLINE && !(space instanceof DiscreteDoses)
        ? obstacle(settings)
        : Optional.empty();
  }

  /**
   * The settings that are run. Beside the spline `debias` does nothing, so where the kernel stands
   * in it is kept only if it can be.
   */
  static Settings orKernel(Settings settings, DoseSpace space) {
    if (Setting.SMOOTHER.in(settings) != Smoother.SPLINE
        || (obstacle(settings).isEmpty() && !(space instanceof DiscreteDoses))) {
      return settings;
    }
    Settings kernel = settings.smoother(Smoother.KERNEL);
    return SettingsCheck.takesSignedWeights(kernel) && !Setting.TRIM.givenIn(kernel)
        ? kernel
        : kernel.debias(false);
  }

  /** Why no spline can be drawn through these doses, or read where the settings ask. */
  public static Optional<String> refusal(PreparedData data, Settings settings) {
    int levels = Levels.of(data).onAxis();
    if (levels < Levels.FEWEST) {
      return Optional.of(
          Text.fill(
              "`treatment` has too few distinct doses to smooth: they form %s, and a spline needs %s. Set `treatment_type` to 'discrete'.",
              Text.count(levels, "level"), Levels.FEWEST));
    }
    if (IntStream.range(0, levels).noneMatch(j -> Levels.of(data).within(data.layout.grid(), j))) {
      return Optional.of(
          "`grid` is too narrow to hold one level of the spline. Widen it to the range of the doses.");
    }
    return Stream.of(Setting.AT, Setting.REFERENCE)
        .flatMap(setting -> farDose(data, new Value(setting.name(), setting.in(settings))).stream())
        .findFirst();
  }

  private static Optional<String> farDose(PreparedData data, Value asked) {
    DoseSpace space = data.layout.space();
    MeanVariance received = data.summary.doses;
    double margin = FARTHEST * received.sd();
    return Arrays.stream(space.working(asked.numbers()))
        .filter(dose -> dose != DoseSpace.ZERO)
        .filter(dose -> dose < received.min() - margin || dose > received.max() + margin)
        .mapToObj(
            dose ->
                Text.fill(
                    "`%s` has %s, far outside the doses received, %s to %s. Choose doses within them.",
                    asked.name(),
                    space.user(dose),
                    space.user(received.min()),
                    space.user(received.max())))
        .findFirst();
  }

  @Override
  public Tuned fit(PreparedData data, Target target, Settings settings) {
    refusal(data, settings)
        .ifPresent(
            reason -> {
              throw new InputException(reason);
            });
    Tuner tuner = new Tuner(data, settings);
    Settings tuned = tuner.tuneIndicator();
    SplineModel model =
        new SplineModel(
            data, Estimand.of(data, target, tuned, KernelSearch.thresholds(data, tuned)));
    return new Tuned(
        new SplineFit(model),
        Stream.concat(model.tuning().stream(), tuner.paths().stream()).toList());
  }

  @Override
  public Scoring ofEstimates(
      PreparedData data, Estimand estimand, PreparedData nuisances, Groups groups) {
    if (Levels.of(nuisances).count() != Levels.of(data).count()) {
      throw new InputException(
          "`benchmark` has other doses or weights than the result. Fit it to the same rows in the same way, without some covariates.");
    }
    return new SplineModel(data, estimand).scoring(nuisances, groups);
  }

  @Override
  public Population ofPopulations(PreparedData data, Estimand estimand) {
    LevelScoring scoring = SplineModel.ofPopulations(data, estimand);
    return new Population(scoring, scoring.score());
  }

  @Override
  public OwnPlace.Reader ownPlaces(PreparedData data) {
    return LevelProbabilities.of(data).ownPlaces();
  }
}
