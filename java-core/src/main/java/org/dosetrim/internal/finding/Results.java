package org.dosetrim.internal.finding;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.combine.GroupComparison;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.GlobalTests;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Value;

/** The results of an analysis. The slope and the trend are null where there is none. */
public record Results(
    StoredResult effect, StoredResult curve, StoredResult slope, StoredResult trend) {
  /** Those that there are, with the effect first. */
  public List<StoredResult> all() {
    return Stream.of(effect, curve, slope, trend).filter(Objects::nonNull).toList();
  }

  public Study study() {
    return effect.about().study();
  }

  /** The labels of the levels and the groups of which a report shows no row. */
  public List<String> rareLabels() {
    Set<String> labels = new LinkedHashSet<>(curve.about().quantity().groups());
    List<String> levels = Objects.requireNonNullElse(study().labels().levels(), List.of());
    curve.rows().stream()
        .filter(row -> !levels.isEmpty())
        .forEach(row -> labels.add(study().labels().cell(row.dose())));
    for (StoredResult result : all()) {
      for (DoseEstimate row : result.shownRows()) {
        row.group().ifPresent(labels::remove);
        // A trend of two levels rests on both.
        if (Double.isNaN(row.dose())) {
          labels.removeAll(levels.size() == 2 ? levels : List.of());
        } else {
          labels.remove(study().labels().cell(row.dose()));
        }
      }
    }
    return List.copyOf(labels);
  }

  /** Version 0.1.0 stored that only as the scale of its curve. */
  public boolean risk() {
    return study().risk() || curve.estimates().scale() == Estimates.Scale.RISK;
  }

  public Figures figures(StoredResult part) {
    return new Figures(part, risk());
  }

  /** A p-value below this shows something. */
  public double alpha() {
    return 1 - Setting.LEVEL.in(effect.settings());
  }

  /**
   * The p-value that all the levels are alike, where they have no order, and otherwise NaN. Their
   * largest comparison with the reference would hang on which level that is.
   */
  public double joint() {
    List<DoseEstimate> rows = effect.rows();
    int[] compared =
        IntStream.range(0, rows.size())
            .filter(row -> trusted(rows.get(row)) && rows.get(row).stdError() > 0)
            .toArray();
    boolean unordered = trend == null && study().treatmentType() == DoseSpace.Type.DISCRETE;
    return unordered && compared.length > 1
        ? GlobalTests.joint(effect.estimates(), compared)
        : Double.NaN;
  }

  /** The p-value of no effect by which the finding goes. */
  double overall() {
    return Double.isNaN(joint()) ? effect.about().globalPValue() : joint();
  }

  /** The name of that test. */
  String overallName() {
    return Double.isNaN(joint()) ? "overall" : "joint";
  }

  /** The p-value that the groups of a result agree, or NaN where it has none. */
  public static double betweenGroups(StoredResult result) {
    return result == null || result.about().quantity().groups().size() < 2
        ? Double.NaN
        : GroupComparison.of(result, null).about().globalPValue();
  }

  /** Whether a row of the effect is ok, and is not the reference itself. */
  public boolean trusted(DoseEstimate row) {
    return row.status() == Status.OK && row.dose() != Setting.REFERENCE.in(effect.settings());
  }

  /** Whether a row is ok, and its interval leaves out no effect. */
  public boolean clear(DoseEstimate row) {
    return row.status() == Status.OK && row.pValue() < alpha();
  }

  /** The rows of the effect, but for those at the reference. */
  public List<DoseEstimate> compared() {
    double reference = Setting.REFERENCE.in(effect.settings());
    return effect.rows().stream().filter(row -> row.dose() != reference).toList();
  }

  public boolean comparesAny() {
    return effect.rows().stream().anyMatch(this::trusted);
  }

  public boolean hasTrustedTrend() {
    return trend != null && trend.rows().stream().anyMatch(row -> row.status() == Status.OK);
  }

  public static Results decode(Value stored) {
    return new Results(
        StoredResult.decode(stored.get("effect")),
        StoredResult.decode(stored.get("curve")),
        stored.get("slope").orElse(null, StoredResult::decode),
        stored.get("trend").orElse(null, StoredResult::decode));
  }
}
