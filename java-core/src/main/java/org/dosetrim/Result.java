package org.dosetrim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dosetrim.internal.combine.Pool;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.engine.SettingsCheck;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.inference.InfluenceFunction;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.report.Description;
import org.dosetrim.internal.report.DiagnosticWords;
import org.dosetrim.internal.result.Estimation;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.tuning.TuningPath;

/** An estimated curve, effects against a reference dose, slopes, or a trend. */
public final class Result {

  private final StoredResult stored;

  /** Null in a result from a file or from other results, as is the influence function. */
  private final Nuisances nuisances;

  private final InfluenceFunction influenceFunction;

  /** For a part of an analysis of imputed data, the nuisances of each data set. Otherwise none. */
  private final List<Nuisances> imputed;

  private Result(
      StoredResult stored,
      Nuisances nuisances,
      InfluenceFunction influenceFunction,
      List<Nuisances> imputed) {
    this.imputed = imputed;
    this.stored = stored;
    this.nuisances = nuisances;
    this.influenceFunction = influenceFunction;
  }

  static Result of(Nuisances nuisances, PreparedData data, Settings settings, Target target) {
    Engine engine = new Engine(data, settings, target);
    Inference inference = engine.estimate();
    return new Result(
        Description.of(data, engine, inference),
        nuisances,
        inference.influenceFunction(),
        List.of());
  }

  static Result of(StoredResult stored) {
    return new Result(stored, null, null, List.of());
  }

  /** The one result itself, or else those of imputed data sets pooled, with their nuisances. */
  static Result ofDataSets(List<Result> each) {
    return each.size() == 1
        ? each.get(0)
        : new Result(
            Pool.of(each.stream().map(Result::stored).toList()),
            null,
            null,
            each.stream().map(Result::requireNuisances).toList());
  }

  /**
   * A row for each dose, in the order asked for, and so within each group. A trend has one for each
   * group, whose dose is NaN.
   */
  public List<DoseEstimate> table() {
    return stored.rows();
  }

  /** The same table by column, as R and Python show it. */
  public Table columns() {
    return stored.table();
  }

  /**
   * The covariance of the estimates. A dose with no standard error has NaN in its row and column.
   */
  public double[][] covariance() {
    return Arrays.stream(stored.estimates().covariance())
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  /** The estimates with their pointwise intervals at another confidence level. */
  public Table intervals(double level) {
    SettingsCheck.checkShare("level", level);
    return stored.estimates().withIntervals(new Columns(stored.table().labels()), level);
  }

  /** The settings as resolved. Given again, they repeat the estimate with no tuning. */
  public Settings settings() {
    return stored.settings();
  }

  /** The bandwidth used, or NaN for a discrete treatment. */
  public double bandwidth() {
    return Setting.chosen(Setting.BANDWIDTH.in(settings()));
  }

  /** The softness or epsilon used, or NaN for the untrimmed estimator. */
  public double indicatorWidth() {
    double[] epsilon = Setting.EPSILON.in(settings());
    return Setting.chosen(epsilon == null ? Setting.SOFTNESS.in(settings()) : epsilon);
  }

  /** The reference dose of an effect, or else NaN. */
  public double reference() {
    return Objects.requireNonNullElse(Setting.REFERENCE.in(settings()), Double.NaN);
  }

  /** The labels of its groups, in the order of the table. It is empty without {@code by}. */
  public List<String> groups() {
    return stored.about().quantity().groups();
  }

  /**
   * The p-value of no effect, no slope or no difference between groups at any dose that is ok. It
   * is NaN for a curve, or with no such dose. The spline's test takes in the whole range of doses.
   */
  public double globalPValue() {
    return stored.about().globalPValue();
  }

  /**
   * For an effect by the spline, the p-value of a straight line in the dose, or on the log scale in
   * its logarithm. It is NaN for any other result.
   */
  public double nonlinearPValue() {
    return stored.about().tests().nonlinearPValue();
  }

  /**
   * The estimated risk or entropy of each candidate. It is empty for a setting that was not tuned.
   *
   * @param parameter "bandwidth", "softness" or "epsilon"
   */
  public SortedMap<Double, Double> tuning(String parameter) {
    SortedMap<Double, Double> points = new TreeMap<>();
    for (TuningPath path : stored.tuning()) {
      for (int i = 0; path.parameter().equals(parameter) && i < path.values().length; i++) {
        points.put(path.candidates()[i], path.values()[i]);
      }
    }
    return points;
  }

  /** What the user should know before relying on the numbers. */
  public List<String> warnings() {
    return Notice.texts(stored.about().notices());
  }

  /** The nuisances that it was estimated from, unless it came from a file or from other results. */
  public Optional<Nuisances> nuisances() {
    return Optional.ofNullable(nuisances);
  }

  /** Each subject's influence value in each row, before any weights. It needs the nuisances. */
  public double[][] influence() {
    List<double[]> subjects = new ArrayList<>();
    influence(subjects::add);
    return subjects.toArray(double[][]::new);
  }

  /** The same values for one subject after another, so that they need not fit in memory. */
  public void influence(Consumer<double[]> eachSubject) {
    followUp(
        from ->
            from.influence()
                .evaluate(from.data(), from.scoring(), from.estimand().groups(), eachSubject));
  }

  /** The printed table, and then the {@link #paragraphs}. */
  public String summary() {
    return toString() + "\n\n" + Text.wrapped(paragraphs());
  }

  /** In plain words: what was estimated, who was trimmed, and what to distrust. */
  public List<String> paragraphs() {
    List<String> paragraphs = new ArrayList<>(stored.about().summary());
    if (nuisances != null) {
      paragraphs.addAll(followUp(DiagnosticWords::paragraphs));
    }
    stored
        .about()
        .fitNotices()
        .forEach(
            notice -> paragraphs.add("Warning from the fit: " + notice.labelled(labels()).text()));
    stored
        .about()
        .notices()
        .forEach(notice -> paragraphs.add("Warning: " + notice.labelled(labels()).text()));
    return List.copyOf(paragraphs);
  }

  /** A heading and the main columns. */
  @Override
  public String toString() {
    return stored.print();
  }

  StoredResult stored() {
    return stored;
  }

  /** Says why there are no nuisances, where there are none. */
  Nuisances requireNuisances() {
    if (nuisances != null) {
      return nuisances;
    }
    throw new InputException(
        switch (stored.about().quantity().origin()) {
          case ESTIMATED ->
              "This needs the result's nuisances, which one from a file or from Spark lacks. Estimate it again from them.";
          case POOLED ->
              "This needs one set of nuisances, and a pooled result has none. For bounds, the balance, the profile or new doses, give the analysis itself, and for other settings use `update` on it. Anything else takes one of its `nuisances`, or a result from them.";
          case COMPARED ->
              "This needs the result's nuisances, and a comparison of groups has none. Use it on the result that was compared.";
        });
  }

  /** Itself, unless it is a trend, which the function of that name cannot take. */
  Result byDose(String function) {
    stored.about().quantity().target().requireDoses(function);
    return this;
  }

  <T> T followUp(Function<Estimation, T> work) {
    return requireNuisances().prepare(settings(), labels(), data -> work.apply(with(data)));
  }

  private ColumnLabels labels() {
    return stored.about().study().columnLabels();
  }

  List<Nuisances> dataSets() {
    return imputed.isEmpty() ? List.of(requireNuisances()) : imputed;
  }

  /** A follow-up in each data set, where a pooled result is first estimated again. */
  <T> List<T> inEachDataSet(Function<Estimation, T> work) {
    return imputed.isEmpty()
        ? List.of(followUp(work))
        : imputed.stream()
            .map(
                one ->
                    one.prepare(
                        settings(),
                        labels(),
                        data -> work.apply(repeated(one, data, settings()).with(data))))
            .toList();
  }

  /** The groups keep their order, even where another data set's column has none. */
  Result repeated(Nuisances other, PreparedData data, Settings settings) {
    Target target = stored.about().quantity().target();
    SettingsCheck.check(settings, other.space(), target);
    return of(other, data, groups().isEmpty() ? settings : settings.groupOrder(groups()), target);
  }

  /** At other doses, with every other setting as it was resolved. */
  Result at(double[] doses) {
    Settings moved = settings().at(doses);
    return ofDataSets(
        dataSets().stream()
            .map(one -> one.prepare(moved, labels(), data -> repeated(one, data, moved)))
            .toList());
  }

  /**
   * A matching checksum shows that the nuisances are those of the estimate. Only without one, as
   * when a file was replaced or a result was stored by version 0.1.0, is the estimate made again.
   */
  Estimation with(PreparedData data) {
    Target target = stored.about().quantity().target();
    InfluenceFunction function =
        influenceFunction != null && influenceFunction.checksum() == data.checksum
            ? influenceFunction
            : Engine.repeat(data, target, settings(), stored.estimates())
                .influenceFunction()
                .onlyWhereEstimated(stored.estimates());
    return new Estimation(
        data,
        Estimand.of(
            data,
            target,
            settings(),
            stored.rows().stream().mapToDouble(DoseEstimate::threshold).toArray()),
        stored,
        function);
  }

  /** Plain lists and maps, which R and Python keep and send back. */
  Map<String, Object> encode() {
    Map<String, Object> encoded = stored.encode();
    encoded.put(
        "influence_function", influenceFunction == null ? null : influenceFunction.encode());
    return encoded;
  }

  static Result decode(Value stored, List<Nuisances> dataSets) {
    return new Result(
        StoredResult.decode(stored), dataSets.size() == 1 ? dataSets.get(0) : null,
        stored.get("influence_function").orElse(null, InfluenceFunction::decode),
            dataSets.size() > 1 ? dataSets : List.of());
  }
}
