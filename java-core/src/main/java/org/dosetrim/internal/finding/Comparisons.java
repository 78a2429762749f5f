package org.dosetrim.internal.finding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.dosetrim.DoseEstimate;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.sample.Flow;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** The comparisons with the reference that the finding quotes, and for whom they hold. */
final class Comparisons {
  private static final int MAX_QUOTED = 4;

  private final Results results;
  private final StoredResult effect;
  private final Study study;
  private final Figures figures;
  private final List<DoseEstimate> rows;
  private final double reference;

  /** Whether the overall test shows an effect. Otherwise no row is picked for its size. */
  private final boolean shown;

  /** Their places in the table. */
  private final List<Integer> quoted;

  Comparisons(Results results) {
    this.results = results;
    effect = results.effect();
    study = results.study();
    figures = results.figures(effect);
    rows = effect.rows();
    reference = Setting.REFERENCE.in(effect.settings());
    shown = results.overall() < results.alpha();
    List<Integer> usable =
        KeyDoses.rowsOf(results).stream()
            .filter(row -> results.trusted(rows.get(row)))
            .sorted(Comparator.comparingDouble(row -> rows.get(row).dose()))
            .toList();
    quoted = usable.isEmpty() ? usable : grouped() ? oneInEachGroup(usable) : ofOneGroup(usable);
  }

  private boolean grouped() {
    return effect.doses() < rows.size();
  }

  /** A few levels are all quoted. Other doses give one on each side of the reference. */
  private List<Integer> ofOneGroup(List<Integer> usable) {
    if (usable.size() <= (study.treatmentType() == DoseSpace.Type.DISCRETE ? MAX_QUOTED - 1 : 2)) {
      return usable;
    }
    int below = (int) usable.stream().filter(row -> rows.get(row).dose() < reference).count();
    int split = below == 0 || below == usable.size() ? usable.size() / 2 : below;
    return List.of(best(usable.subList(0, split)), best(usable.subList(split, usable.size())));
  }

  /** At one dose, as far as it is ok in each. */
  private List<Integer> oneInEachGroup(List<Integer> usable) {
    double dose = rows.get(shown ? best(usable) : usable.get(usable.size() - 1)).dose();
    return usable.stream()
        .collect(
            Collectors.groupingBy(row -> row / effect.doses(), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            own ->
                own.stream()
                    .filter(row -> rows.get(row).dose() == dose)
                    .findFirst()
                    .orElseGet(() -> best(own)))
        .sorted(
            Comparator.comparing(
                row -> usable.size() > MAX_QUOTED && shown && !results.clear(rows.get(row))))
        .limit(MAX_QUOTED)
        .sorted()
        .toList();
  }

  /** That whose effect is surely the largest, or with nothing shown the middle one. */
  private int best(List<Integer> some) {
    return shown && some.stream().map(rows::get).anyMatch(results::clear)
        ? Collections.max(some, Comparator.comparingDouble(this::clearance))
        : some.get(some.size() / 2);
  }

  /** How far the interval lies from no effect. */
  private double clearance(int row) {
    DoubleUnaryOperator symmetric =
        effect.estimates().scale() == Estimates.Scale.RATIO ? Math::log : limit -> limit;
    return Math.max(
        symmetric.applyAsDouble(rows.get(row).confLow()),
        -symmetric.applyAsDouble(rows.get(row).confHigh()));
  }

  /** The quoted row whose effect is surely the largest, if any is clear. */
  Optional<Integer> clearest() {
    return quoted.stream()
        .filter(row -> results.clear(rows.get(row)))
        .max(Comparator.comparingDouble(this::clearance));
  }

  /** The subject is such as "mean weight" or "the risk of death". */
  String paragraph(String subject, PreparedData data) {
    List<String> sentences = new ArrayList<>();
    quoted.forEach(
        row -> sentences.add(sentence(rows.get(row), sentences.isEmpty() ? subject : "it")));
    sentences.add(forWhom(data));
    long groups = rows.size() / effect.doses();
    long trusted =
        rows.stream().filter(results::trusted).map(DoseEstimate::group).distinct().count();
    Text.when(trusted > quoted.size(), "The table has the other groups.").ifPresent(sentences::add);
    Text.when(
            trusted < groups,
            "In %s no comparison can be trusted.",
            Text.count(groups - trusted, "other group"))
        .ifPresent(sentences::add);
    return String.join(" ", sentences);
  }

  private String sentence(DoseEstimate row, String subject) {
    String interval = figures.range(row.confLow(), row.confHigh());
    return Text.fill(
        "%s %s to %s rather than %s takes %s from %s to %s: %s %s of %s%s%s.",
        row.group().map(group -> "In group " + Text.quoted(group) + ", setting").orElse("Setting"),
        study.treatment(),
        study.labels().describe(row.dose()),
        study.labels().describe(reference),
        subject,
        figures.mean(row.meanAtReference()),
        figures.mean(row.meanAtDose()),
        figures.contrast().startsWith("o") ? "an" : "a",
        figures.contrast(),
        figures.of(row.estimate()),
        figures.unit(),
        interval.isEmpty() ? "" : " (" + figures.interval() + " " + interval + ")");
  }

  private String forWhom(PreparedData data) {
    String noun = Flow.noun(data.layout);
    String each = quoted.size() == 1 ? "That describes" : "Each comparison describes";
    String whole = grouped() ? "each group" : "the " + Text.grouped(data.summary.weighted());
    if (data.layout.has(Part.WEIGHTS)) {
      whole = "the weighted population" + (grouped() ? " of each group" : "");
    }
    if (!Setting.THRESHOLD.givenIn(effect.settings())) {
      return Text.fill(
          "%s all the %ss%s, since none was trimmed.",
          each, noun, grouped() ? " of its group" : "");
    }
    List<String> shares = quoted.stream().map(rows::get).map(Figures::retained).toList();
    boolean alike = shares.stream().distinct().count() == 1;
    return Text.fill(
            "%s the %s could plausibly have received both doses: %s of %s%s.",
            each,
            noun.equals("subject") ? "subjects who" : noun + "s that",
            alike ? shares.get(0) : Text.and(shares),
            whole,
            alike ? "" : ", in that order")
        + (!alike && referenceVaries()
            ? " The two sets differ, and so do their figures at the reference."
            : "");
  }

  private boolean referenceVaries() {
    DoubleSummaryStatistics means =
        quoted.stream().mapToDouble(row -> rows.get(row).meanAtReference()).summaryStatistics();
    return !grouped() && !figures.mean(means.getMin()).equals(figures.mean(means.getMax()));
  }
}
