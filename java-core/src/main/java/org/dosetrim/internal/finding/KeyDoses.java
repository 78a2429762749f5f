package org.dosetrim.internal.finding;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;

/** The few doses of an effect that a short table shows, and from which the finding quotes. */
public final class KeyDoses {
  private static final int WANTED = 6;
  private static final int WANTED_IN_EACH_GROUP = 3;

  /** Up to this many rows, the user has most likely chosen each, so none is left out. */
  private static final int WHOLE_TABLE = 12;

  private final Results results;
  private final StoredResult effect;
  private final List<DoseEstimate> rows;
  private final double reference;

  private KeyDoses(Results results) {
    this.results = results;
    effect = results.effect();
    rows = effect.rows();
    reference = Setting.REFERENCE.in(effect.settings());
  }

  /** The places of their rows, in every group and in the table's order. */
  public static List<Integer> rowsOf(Results results) {
    List<DoseEstimate> rows = results.effect().rows();
    Set<Double> doses = new KeyDoses(results).doses();
    return IntStream.range(0, rows.size())
        .filter(row -> doses.contains(rows.get(row).dose()))
        .boxed()
        .toList();
  }

  private Set<Double> doses() {
    if (rows.size() <= WHOLE_TABLE) {
      return rows.stream().map(DoseEstimate::dose).collect(Collectors.toSet());
    }
    boolean any = results.comparesAny();
    List<Double> usable =
        rows.stream()
            .filter(
                row -> any ? results.trusted(row) : row.dose() != reference || effect.doses() == 1)
            .map(DoseEstimate::dose)
            .distinct()
            .sorted()
            .toList();
    Set<Double> doses =
        spreadOver(usable, effect.doses() < rows.size() ? WANTED_IN_EACH_GROUP : WANTED);
    addClearest(doses, row -> row.dose() < reference);
    addClearest(doses, row -> row.dose() > reference);
    return doses;
  }

  /** The roundest dose of each of some equal stretches. */
  private static Set<Double> spreadOver(List<Double> usable, int wanted) {
    int count = Math.min(wanted, usable.size());
    Set<Double> doses = new HashSet<>();
    for (int k = 0; k < count; k++) {
      double aim = k * (usable.size() - 1.0) / Math.max(1, count - 1);
      Comparator<Integer> rounderThenNearer =
          Comparator.<Integer>comparingDouble(place -> -roundness(usable.get(place)))
              .thenComparingDouble(place -> Math.abs(place - aim));
      IntStream.range(k * usable.size() / count, (k + 1) * usable.size() / count)
          .boxed()
          .min(rounderThenNearer)
          .ifPresent(place -> doses.add(usable.get(place)));
    }
    return doses;
  }

  /** The largest power of ten, or five times one, of which a dose is a multiple. */
  public static double roundness(double dose) {
    BigDecimal digits = BigDecimal.valueOf(dose).stripTrailingZeros();
    boolean five = digits.unscaledValue().abs().mod(BigInteger.TEN).intValue() == 5;
    return dose == 0 ? Double.POSITIVE_INFINITY : (five ? 5 : 1) * Math.pow(10, -digits.scale());
  }

  /** Round doses must not hide the only clear comparisons on one side of the reference. */
  private void addClearest(Set<Double> doses, Predicate<DoseEstimate> side) {
    List<DoseEstimate> clear = rows.stream().filter(side.and(results::clear)).toList();
    boolean shown = results.overall() < results.alpha();
    if (shown && clear.stream().noneMatch(row -> doses.contains(row.dose()))) {
      clear.stream()
          .min(Comparator.comparingDouble(DoseEstimate::pValue))
          .ifPresent(row -> doses.add(row.dose()));
    }
  }
}
