package org.dosetrim.internal.settings;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dosetrim.Contrast;
import org.dosetrim.Estimator;
import org.dosetrim.Interval;
import org.dosetrim.Kernel;
import org.dosetrim.Quadrature;
import org.dosetrim.Settings;
import org.dosetrim.Smoother;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * One setting of an estimate: its name in R and Python, how it is read, and its default.
 *
 * @param fallback null where the setting has no default, or one that depends on the data
 */
public record Setting<T>(String name, Function<Value, T> reader, T fallback) {
  /** Stands for "auto" among candidates. */
  private static final double[] AUTO = {};

  /** In the order below, in which a result lists them. */
  private static final Map<String, Setting<?>> ALL = new LinkedHashMap<>();

  public static final Setting<double[]> AT = of("at", Value::numbers, null);
  public static final Setting<Double> REFERENCE = of("reference", Value::number, null);
  public static final Setting<double[]> THRESHOLD = of("threshold", Value::numbers, null);
  public static final Setting<Double> TRIM = of("trim", Value::number, null);
  public static final Setting<double[]> SOFTNESS = of("softness", Value::candidates, null);
  public static final Setting<double[]> EPSILON = of("epsilon", Value::candidates, null);
  public static final Setting<double[]> BANDWIDTH = of("bandwidth", Value::candidates, AUTO);
  public static final Setting<Kernel> KERNEL = choice("kernel", Kernel.GAUSSIAN);
  public static final Setting<Estimator> ESTIMATOR = choice("estimator", Estimator.TRIMMED);
  public static final Setting<Quadrature> QUADRATURE = choice("quadrature", Quadrature.EXACT);
  public static final Setting<Double> LEVEL = of("level", Value::number, 0.95);
  public static final Setting<Long> SEED = of("seed", Value::whole, 0L);
  public static final Setting<Boolean> DEBIAS = of("debias", Value::truth, false);
  public static final Setting<Interval> INTERVAL = choice("interval", Interval.NORMAL);
  public static final Setting<Double> MIN_THRESHOLD = of("min_threshold", Value::number, null);
  public static final Setting<Double> ZERO_THRESHOLD = of("zero_threshold", Value::number, null);

  /** The name of a covariate, or else a label for each subject. */
  public static final Setting<List<String>> BY = of("by", Value::labels, null);

  public static final Setting<Contrast> CONTRAST = choice("contrast", Contrast.DIFFERENCE);
  public static final Setting<Smoother> SMOOTHER = choice("smoother", Smoother.KERNEL);
  public static final Setting<List<String>> GROUP_ORDER = of("group_order", Value::labels, null);
  public static final Setting<Integer> THREADS = of("threads", Value::count, null);

  /** All that bear on a trend. */
  public static final List<Setting<?>> OF_TRENDS =
      List.of(LEVEL, SEED, INTERVAL, BY, GROUP_ORDER, THREADS);

  private static <T> Setting<T> of(String name, Function<Value, T> reader, T fallback) {
    Setting<T> setting = new Setting<>(name, reader, fallback);
    ALL.put(name, setting);
    return setting;
  }

  private static <E extends Enum<E>> Setting<E> choice(String name, E fallback) {
    return of(name, value -> value.constant(fallback.getDeclaringClass()), fallback);
  }

  public static Setting<?> named(String name) {
    Text.requireKnown(name, List.copyOf(ALL.keySet()));
    return ALL.get(name);
  }

  /** The value given, or else the default. */
  @SuppressWarnings("unchecked")
  public T in(Settings settings) {
    return (T) settings.get(name);
  }

  public boolean givenIn(Settings settings) {
    return in(settings) != null;
  }

  /** The names of those that were given, and not left to their defaults. */
  public static List<String> given(Settings settings) {
    return ALL.keySet().stream().filter(settings::has).toList();
  }

  /** The one candidate that resolved settings hold, or NaN where the setting plays no part. */
  public static double chosen(double[] candidates) {
    return candidates == null || candidates.length == 0 ? Double.NaN : candidates[0];
  }

  /** Settings as R and Python send them, with labels in place of levels. */
  public static Settings decode(List<Value> values, Labels labels) {
    Settings settings = Settings.defaults();
    for (Value value : values) {
      Object raw = value.raw();
      if (value.given() && value.name().equals(AT.name)) {
        raw = labels.doses(value);
      } else if (value.given() && value.name().equals(REFERENCE.name)) {
        raw = labels.dose(value);
      }
      settings = settings.with(value.name(), raw);
    }
    return settings;
  }

  /** The same for a stored result, whose unknown keys are ignored. */
  public static Settings decodeKnown(Value stored, Labels labels) {
    return decode(
        stored.members().stream().filter(v -> ALL.containsKey(v.name())).toList(), labels);
  }

  /**
   * Resolved settings as R and Python show them. Threads are left out, since they change nothing.
   * Only a trend's have no doses.
   */
  public static Map<String, Object> encode(Settings settings, Labels labels) {
    Map<String, Object> encoded = new LinkedHashMap<>();
    for (Setting<?> setting : AT.givenIn(settings) ? ALL.values() : OF_TRENDS) {
      Object value = setting.in(settings);
      encoded.put(
          setting.name,
          value instanceof double[] values && values.length < 2 ? chosen(values) : value);
    }
    encoded.computeIfPresent(
        AT.name, (key, doses) -> Arrays.stream(AT.in(settings)).mapToObj(labels::encode).toList());
    encoded.compute(
        REFERENCE.name, (key, dose) -> dose == null ? null : labels.encode((Double) dose));
    encoded.remove(THREADS.name);
    if (BY.givenIn(settings) && BY.in(settings).size() == 1) {
      encoded.put(BY.name, BY.in(settings).get(0));
    }
    // These are shown only where they apply, so that one function's settings suit another.
    List.of(MIN_THRESHOLD, ZERO_THRESHOLD, BY, CONTRAST, GROUP_ORDER)
        .forEach(setting -> encoded.remove(setting.name, setting.fallback));
    return encoded;
  }

  /**
   * The same for a file. It holds nothing about any one subject, and each release can take the
   * settings of every result that it could have made itself.
   */
  public static Map<String, Object> encodeForFile(Settings settings, Labels labels) {
    Map<String, Object> encoded = encode(settings, labels);
    List.of(DEBIAS, INTERVAL, SMOOTHER)
        .forEach(setting -> encoded.remove(setting.name, setting.fallback));
    encoded.remove(GROUP_ORDER.name);
    encoded.computeIfPresent(
        BY.name, (key, by) -> by instanceof List ? "(a label for each subject)" : by);
    return encoded;
  }
}
