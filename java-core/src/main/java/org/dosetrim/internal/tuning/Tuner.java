package org.dosetrim.internal.tuning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.Indicator;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.quadrature.KernelSmoothing;
import org.dosetrim.internal.quadrature.Smoothing;
import org.dosetrim.internal.quadrature.WeightChange;
import org.dosetrim.internal.score.Scores;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.sums.SmoothingBias;
import org.dosetrim.internal.thresholds.Thresholds;

/** Chooses the indicator's width and the bandwidth, where the settings leave a choice. */
public final class Tuner {

  /**
   * Units' effects add noise that stiffens the outcome's model, and hides that in the residuals. So
   * does censoring.
   */
  private static final double WITH_ADDED_NOISE = 0.7;

  private static final double MANY_CENSORED = 0.1;

  private final PreparedData data;
  private final Settings asked;
  private final Map<String, TuningPath> paths = new TreeMap<>();

  /** Where the candidates are judged, in increasing order of dose. Null until it is needed. */
  private double[] doses;

  private double[] thresholds;

  /** The settings have their doses and their default threshold and softness. */
  public Tuner(PreparedData data, Settings asked) {
    this.data = data;
    this.asked = asked;
  }

  /** How each setting that had candidates was chosen. */
  public List<TuningPath> paths() {
    return List.copyOf(paths.values());
  }

  /** The settings with one width and one bandwidth. */
  public Settings tune() {
    return chooseBandwidth(chooseWidth(asked));
  }

  /** The settings with one width. */
  public Settings tuneIndicator() {
    return chooseWidth(asked);
  }

  /**
   * The settings with one bandwidth, and with epsilon chosen from the least that is allowed up to a
   * bound.
   */
  public Settings tuneEpsilonUpTo(double bound) {
    return chooseBandwidth(chooseWidth(asked.epsilon(EntropySearch.epsilons(minEpsilon(), bound))));
  }

  /** A smaller epsilon than 1/500 of a threshold makes S' a spike too sharp to estimate with. */
  public double minEpsilon() {
    prepare();
    return Arrays.stream(thresholds).max().orElseThrow() / 500;
  }

  private Settings chooseWidth(Settings settings) {
    boolean epsilon = Setting.EPSILON.givenIn(settings);
    Setting<double[]> width = epsilon ? Setting.EPSILON : Setting.SOFTNESS;
    double[] candidates = width.in(settings);
    // A second search for epsilon must replace the first one's path, even with a single candidate.
    if (candidates == null || (candidates.length == 1 && !paths.containsKey(width.name()))) {
      return settings;
    }
    prepare();
    if (candidates.length == 0) {
      candidates = epsilon ? automaticEpsilons() : TuningPath.geometric(0.01, 1, 21);
    }
    Indicator.Form form = epsilon ? Indicator.Form.EPSILON : Indicator.Form.SOFTNESS;
    return choose(settings, EntropySearch.choose(data, form, doses, thresholds, candidates));
  }

  /**
   * With given thresholds, epsilon follows the smallest. With {@code trim} it does not go below its
   * own least, and a dose whose threshold is too small for it gets no_threshold.
   */
  private double[] automaticEpsilons() {
    double max = Arrays.stream(thresholds).min().orElseThrow() / 4;
    return EntropySearch.epsilons(
        Setting.TRIM.givenIn(asked) ? minEpsilon() : Math.min(minEpsilon(), max), max);
  }

  private Settings chooseBandwidth(Settings settings) {
    // The risk is that of the plain kernel: the debiased one's would choose too wide a bandwidth.
    if (!(Smoothing.of(data.model, settings.debias(false)) instanceof KernelSmoothing smoothing)) {
      return settings.with(Setting.BANDWIDTH.name(), null);
    }
    double[] candidates = Setting.BANDWIDTH.in(settings);
    if (candidates.length == 1) {
      return settings;
    }
    prepare();
    BandwidthSearch search =
        new BandwidthSearch(data, smoothing, Indicator.of(settings), doses, thresholds);
    TuningPath path =
        Scores.solvesThresholds(settings)
            ? search.underTrim(candidates, settings)
            : search.atFixedThresholds(candidates);
    return choose(
        settings,
        Setting.DEBIAS.in(settings) ? narrowed(path, settings, smoothing.lessBiased()) : path);
  }

  /**
   * The risk measures an estimate against the outcome's model, so a stiff model leads it to a wide
   * kernel that hides the curve. While the residuals show that, the bandwidth is halved.
   */
  private TuningPath narrowed(TuningPath path, Settings settings, KernelSmoothing debiased) {
    Indicator indicator = Scores.base(settings).trimming().inTheorem(Indicator.of(settings));
    boolean noisy =
        data.layout.notes().panel().any() || data.outcome().censoredShare() > MANY_CENSORED;
    TuningPath current = noisy ? path.narrowedTo(WITH_ADDED_NOISE) : path;
    while (current.chosen() > 0) {
      WeightChange change =
          new WeightChange(debiased.withBandwidth(current.choice()), doses, false);
      SmoothingBias bias = new SmoothingBias(data, Groups.NONE, indicator, change, thresholds);
      if (IntStream.range(0, doses.length)
          .noneMatch(d -> Math.abs(bias.inResiduals(0, d)) > bias.noise(0, d, 1, 0))) {
        break;
      }
      current = current.narrowedTo(0.5);
    }
    return current;
  }

  private Settings choose(Settings settings, TuningPath path) {
    paths.put(path.parameter(), path);
    return settings.with(path.parameter(), path.choice());
  }

  /**
   * Tuning looks at the default doses but zero, so that asking for others changes nothing, unless
   * each dose has its own threshold. Under {@code trim} it uses the densities' plain quantiles,
   * which depend on no setting that is being tuned.
   */
  private void prepare() {
    double[] given = Setting.THRESHOLD.in(asked);
    if (doses != null) {
      return;
    }
    if (given != null && given.length > 1) {
      double[] at = data.layout.space().working(Setting.AT.in(asked));
      List<Integer> order =
          IntStream.range(0, at.length)
              .filter(d -> at[d] != DoseSpace.ZERO)
              .boxed()
              .sorted(Comparator.comparingDouble(d -> at[d]))
              .toList();
      doses = order.stream().mapToDouble(d -> at[d]).toArray();
      thresholds = order.stream().mapToDouble(d -> given[d]).toArray();
    } else if (Setting.TRIM.givenIn(asked)) {
      doses = data.defaultDoses();
      thresholds = Thresholds.quantiles(data, doses, Setting.TRIM.in(asked));
      Arrays.setAll(thresholds, d -> Math.max(thresholds[d], 1e-9 * data.defaultThreshold()));
    } else {
      doses = Arrays.stream(data.defaultDoses()).filter(dose -> dose != DoseSpace.ZERO).toArray();
      thresholds = new double[doses.length];
      Arrays.fill(thresholds, given == null ? data.defaultThreshold() : given[0]);
    }
  }
}
