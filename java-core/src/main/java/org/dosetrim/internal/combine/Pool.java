package org.dosetrim.internal.combine;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.InputException;
import org.dosetrim.internal.checks.UnequalSubjects;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.ShapeTerms;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.Quantity;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * Rubin's rules for whole results, such as one from each imputed data set. Ratios pool as
 * logarithms.
 */
public final class Pool {
  private static final List<String> AVERAGED =
      List.of("threshold", "retained", "effective_n", "mean_at_dose", "mean_at_reference");

  private final List<StoredResult> results;
  private final StoredResult first;

  private final int count;

  private Pool(List<StoredResult> results) {
    this.results = results;
    first = results.get(0);

    count = results.size();
  }

  public static StoredResult of(List<StoredResult> results) {
    if (results.size() < 2) {
      throw Text.error(
          "`results` has %s, but pooling needs at least 2.", Text.count(results.size(), "result"));
    }
    Limits.check("results", results.size(), Limits.POOLED, "results");
    results.forEach(result -> requireAlike(results.get(0), result));
    return new Pool(results).pooled();
  }

  private static void requireAlike(StoredResult first, StoredResult other) {
    Quantity quantity = other.about().quantity();
    if (quantity.origin() != Quantity.Origin.ESTIMATED) {
      throw new InputException(
          "`results` holds one from pool_results or compare_groups. Pool the estimates themselves, and compare groups afterwards.");
    }
    Map<String, Object> own = facts(first);
    Map<String, Object> others = facts(other);
    List<String> differing = differences(own, others);
    if (!differing.isEmpty()) {
      throw Text.error(
          "`results` differ in their %s. Fit and estimate each in the same way.", differing);
    }
    differing = differences(settings(first), settings(other));
    if (!differing.isEmpty()) {
      String function = "estimate_" + Text.name(quantity.target());
      throw Text.error(
          "`results` differ in %s. Give each the settings of the first. In Python: [dosetrim.%s(r, **results[0].settings) for r in results]. In R: lapply(results, \\(r) do.call(%s, c(list(r), results[[1]]$settings))).",
          differing.stream().map(name -> "`" + name + "`").toList(), function, function);
    }
  }

  private static Map<String, Object> facts(StoredResult result) {
    Study study = result.about().study();
    Quantity quantity = result.about().quantity();
    return Value.map(
        "kind (curve, effect, slope or trend)", quantity.target(),
        "groups, or their `group_order`", quantity.groups(),
        "outcome", study.outcomeName(),
        "outcome's label that counts as 1",
            Notice.eventLabel(result.about().fitNotices()).orElse(null),
        "treatment", study.treatmentName(),
        "`treatment_type`", study.treatmentType(),
        "`dose_scale`", study.doseScale(),
        "levels", study.labels().levels());
  }

  /** The seed changes no estimate, and an imputed group's labels may differ. */
  private static Map<String, Object> settings(StoredResult result) {
    Map<String, Object> settings =
        Setting.encodeForFile(result.settings(), result.table().labels());
    settings.remove(Setting.SEED.name());
    return settings;
  }

  private static List<String> differences(Map<String, Object> own, Map<String, Object> other) {
    return Stream.concat(own.keySet().stream(), other.keySet().stream())
        .distinct()
        .filter(name -> !Objects.deepEquals(own.get(name), other.get(name)))
        .toList();
  }

  private StoredResult pooled() {
    Rubin rubin = Rubin.of(results.stream().map(result -> result.estimates().symmetric()).toList());
    Estimates pooled = rubin.pooled();
    double[] missingInformation = rubin.missingInformation();
    boolean alike =
        results.stream()
            .allMatch(result -> result.estimates().scale() == first.estimates().scale());
    Estimates.Scale scale = alike ? first.estimates().scale() : Estimates.Scale.PLAIN;
    Quantity own = first.about().quantity();
    Columns table = describeRows().put("fmi", missingInformation);
    return Combined.of(
        results,
        new Quantity(own.target(), scale, Quantity.Origin.POOLED, own.label(), own.groups()),
        table,
        new Estimates(
                pooled.values(),
                pooled.covariance(),
                pooled.df(),
                table.numbers("effective_n"),
                Estimates.Scale.PLAIN)
            .on(scale),
        pooledShape(),
        Text.fill("%s, pooled over %s results", first.about().heading().get(0), count),
        method(missingInformation),
        new UnequalSubjects(results).notices());
  }

  /** Null unless every result has the terms. */
  private ShapeTerms pooledShape() {
    List<ShapeTerms> each = results.stream().map(result -> result.about().tests().shape()).toList();
    return each.stream().anyMatch(Objects::isNull)
        ? null
        : each.get(0).with(Rubin.of(each.stream().map(ShapeTerms::estimates).toList()).pooled());
  }

  private Columns describeRows() {
    Columns table = new Columns(first.table().labels());
    List<List<DoseEstimate>> tables = results.stream().map(StoredResult::rows).toList();
    for (RowKey key : first.keys()) {
      Map<String, Object> row = first.table().row(key.index());
      row.put("status", Combined.worstStatus(tables.stream().map(key::in).toList()));
      row.forEach(table::append);
    }
    for (String name : AVERAGED.stream().filter(first.table()::has).toList()) {
      List<double[]> columns = results.stream().map(each -> each.table().numbers(name)).toList();
      IntToDoubleFunction mean =
          row -> columns.stream().mapToDouble(column -> column[row]).average().orElseThrow();
      table.put(name, Matrices.vector(table.size(), mean));
    }
    return table;
  }

  private String method(double[] missingInformation) {
    OptionalDouble most = Arrays.stream(missingInformation).filter(Double::isFinite).max();
    return Text.fill(
        "Pooling: %s results are combined by Rubin's rules, which assumes that they come from proper imputations.%s",
        count,
        most.isEmpty()
            ? ""
            : " The fraction of missing information, `fmi`, is at most "
                + Text.percent(most.getAsDouble())
                + ".");
  }
}
