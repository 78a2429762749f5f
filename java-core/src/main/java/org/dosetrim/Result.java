package org.dosetrim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.engine.Question;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.inference.Contrasts;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.inference.InfluenceFunction;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.report.About;
import org.dosetrim.internal.report.Diagnostics;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.tuning.TuningPath;

/** An estimated curve, or effects against a reference dose. */
public final class Result {
  private static final List<String> PRINTED =
      List.of(
          "dose",
          "estimate",
          "std_error",
          "conf_low",
          "conf_high",
          "p_value",
          "retained",
          "status");

  private final Columns columns;
  private final Estimates estimates;
  private final Settings settings;
  private final List<TuningPath> tuning;
  private final About about;

  /** Null in a result from a file, as is the influence function. */
  private final Nuisances nuisances;

  private final InfluenceFunction influenceFunction;

  /** Work on a result's nuisances that needs no new estimate. */
  interface FollowUp<T> {
    T run(PreparedData data, Estimand estimand, List<DoseEstimate> rows);
  }

  private Result(
      Columns columns,
      Estimates estimates,
      Settings settings,
      List<TuningPath> tuning,
      About about,
      Nuisances nuisances,
      InfluenceFunction influenceFunction) {
    this.columns = columns;
    this.estimates = estimates;
    this.settings = settings;
    this.tuning = tuning;
    this.about = about;
    this.nuisances = nuisances;
    this.influenceFunction = influenceFunction;
  }

  static Result of(Nuisances nuisances, PreparedData data, Settings settings, Question question) {
    Engine engine = new Engine(data, settings, question);
    Inference inference = engine.estimate();
    return new Result(
        inference.table(),
        inference.estimates(),
        inference.estimand().settings(),
        engine.tuning(),
        About.of(data, inference, engine.tuning()),
        nuisances,
        inference.influenceFunction(data.checksum));
  }

  /** A row for each dose, in the order asked for. */
  public List<DoseEstimate> table() {
    return columns.doseEstimates();
  }

  /** The same table by column, as R and Python show it. */
  public Table columns() {
    return columns;
  }

  /**
   * The covariance of the estimates. A dose with no standard error has NaN in its row and column.
   */
  public double[][] covariance() {
    return Arrays.stream(estimates.covariance()).map(double[]::clone).toArray(double[][]::new);
  }

  /** The estimates with their pointwise intervals at another confidence level. */
  public Table intervals(double level) {
    SettingsCheck.checkShare("level", level);
    return estimates.withIntervals(new Columns(about.labels()), level);
  }

  /** The settings as resolved. Given again, they repeat the estimate with no tuning. */
  public Settings settings() {
    return settings;
  }

  /** The bandwidth used, or NaN for a discrete treatment. */
  public double bandwidth() {
    return Setting.chosen(Setting.BANDWIDTH.in(settings));
  }

  /** The softness or epsilon used, or NaN for the untrimmed estimator. */
  public double indicatorWidth() {
    double[] epsilon = Setting.EPSILON.in(settings);
    return Setting.chosen(epsilon == null ? Setting.SOFTNESS.in(settings) : epsilon);
  }

  /** The reference dose of an effect, or NaN for a curve. */
  public double reference() {
    return Objects.requireNonNullElse(Setting.REFERENCE.in(settings), Double.NaN);
  }

  /**
   * The p-value of no effect at any dose that is ok. It is NaN for a curve, or with no such dose.
   */
  public double globalPValue() {
    return about.globalPValue();
  }

  /**
   * The estimated risk or entropy of each candidate. It is empty for a setting that was not tuned.
   *
   * @param parameter "bandwidth", "softness" or "epsilon"
   */
  public SortedMap<Double, Double> tuning(String parameter) {
    SortedMap<Double, Double> points = new TreeMap<>();
    for (TuningPath path : tuning) {
      for (int i = 0; path.parameter().equals(parameter) && i < path.values().length; i++) {
        points.put(path.candidates()[i], path.values()[i]);
      }
    }
    return points;
  }

  /** What the user should know before relying on the numbers. */
  public List<String> warnings() {
    return about.warnings();
  }

  /** The nuisances that it was estimated from, unless it was read from a file. */
  public Optional<Nuisances> nuisances() {
    return Optional.ofNullable(nuisances);
  }

  /** Each subject's influence value at each dose, before any weights. It needs the nuisances. */
  public double[][] influence() {
    List<double[]> subjects = new ArrayList<>();
    influence(subjects::add);
    return subjects.toArray(double[][]::new);
  }

  /** The same values for one subject after another, so that they need not fit in memory. */
  public void influence(Consumer<double[]> eachSubject) {
    withData((data, function) -> function.evaluate(data, estimand(data), eachSubject));
  }

  /** The printed table, and then the {@link #paragraphs}. */
  public String summary() {
    return Stream.concat(
            Stream.of(toString()), paragraphs().stream().map(text -> WordUtils.wrap(text, 88)))
        .collect(Collectors.joining("\n\n"));
  }

  /** In plain words: what was estimated, who was trimmed, and what to distrust. */
  public List<String> paragraphs() {
    List<String> paragraphs = new ArrayList<>(about.summary());
    if (nuisances != null) {
      paragraphs.addAll(followUp(Diagnostics::paragraphs));
    }
    about.fitWarnings().forEach(warning -> paragraphs.add("Warning from the fit: " + warning));
    warnings().forEach(warning -> paragraphs.add("Warning: " + warning));
    return List.copyOf(paragraphs);
  }

  /** A heading and the main columns. */
  @Override
  public String toString() {
    return String.join("\n", about.heading()) + "\n\n" + columns.print(PRINTED);
  }

  Contrasts contrasts() {
    return new Contrasts(
        columns.numbers("dose"), estimates, about.labels(), Setting.LEVEL.in(settings));
  }

  <T> T followUp(FollowUp<T> work) {
    return withData((data, function) -> work.run(data, estimand(data), table()));
  }

  private Estimand estimand(PreparedData data) {
    return Estimand.of(data, settings, columns.numbers("threshold"));
  }

  /**
   * A matching checksum shows that the nuisances are those of the estimate. Only without one, as
   * when a file was replaced or a result was stored by version 0.1.0, is the estimate made again.
   */
  private <T> T withData(BiFunction<PreparedData, InfluenceFunction, T> work) {
    if (nuisances == null) {
      throw new InputException(
          "This needs the result's nuisances, which one from a file lacks. Estimate it again from them.");
    }
    return nuisances.prepare(
        settings,
        data ->
            work.apply(
                data,
                influenceFunction != null && influenceFunction.checksum() == data.checksum
                    ? influenceFunction
                    : Engine.repeat(data, settings, estimates)
                        .influenceFunction(data.checksum)
                        .onlyWhereEstimated(estimates)));
  }

  /** Plain lists and maps: what a result file holds, and what R and Python keep and send back. */
  Map<String, Object> encode() {
    Map<String, Object> paths = new LinkedHashMap<>();
    tuning.forEach(path -> paths.put(path.parameter(), path.encode()));
    return Value.map(
        "table", columns.encode(),
        "covariance",
            Arrays.stream(estimates.covariance()).flatMapToDouble(Arrays::stream).toArray(),
        "settings", Setting.encode(settings, about.labels()),
        "tuning", paths,
        "about", about.encode(),
        "threads", Setting.THREADS.in(settings),
        "influence_function", influenceFunction == null ? null : influenceFunction.encode());
  }

  static Result decode(Value stored, Nuisances nuisances) {
    About about = About.decode(stored.get("about"));
    Columns columns = Columns.decode(stored.get("table"), about.labels());
    return new Result(
        columns,
        Estimates.of(
            columns.numbers("estimate"), stored.get("covariance").numbers(), about.risks()),
        Setting.decodeKnown(stored.get("settings"), about.labels())
            .with("threads", stored.get("threads").raw()),
        stored.get("tuning").members().stream().map(TuningPath::decode).toList(),
        about,
        nuisances,
        stored.get("influence_function").orElse(null, InfluenceFunction::decode));
  }
}
