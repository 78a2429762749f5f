package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.Contrast;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.Table;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.checks.EventLabel;
import org.dosetrim.internal.checks.Review;
import org.dosetrim.internal.combine.GroupComparison;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.report.RowsInWords;
import org.dosetrim.internal.report.StudyWords;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.Text;

/**
 * The answer in a few sentences: what changes, by how much, for whom, how surely, and what to
 * distrust.
 */
final class FindingText {
  private static final int MAX_QUOTED = 4;

  private final StoredResult effect;
  private final double slopePValue;
  private final Study study;
  private final List<DoseEstimate> rows;
  private final double reference;
  private final double level;
  private final Outcome outcome;
  private final boolean binary;
  private final Layout layout;
  private final TrendText trend;

  /** The rows that the sentences give. They are chosen by their place, never by their size. */
  private final List<Integer> quoted = new ArrayList<>();

  /** The slope and the trend are null where there is none. */
  FindingText(StoredResult effect, StoredResult slope, StoredResult trend, PreparedData data) {
    this.effect = effect;
    outcome = data.outcome();
    binary = outcome.kind() == Outcome.Kind.RISK;
    layout = data.layout;
    slopePValue = slope == null ? Double.NaN : slope.about().globalPValue();
    study = effect.about().study();
    rows = effect.rows();
    this.trend = new TrendText(trend, subject(), binary);
    reference = Setting.REFERENCE.in(effect.settings());
    level = Setting.LEVEL.in(effect.settings());
    effect.keys().stream()
        .map(RowKey::group)
        .distinct()
        .forEach(group -> quoted.addAll(choose(group)));
  }

  /**
   * Every level, or the doses a quarter and three quarters along. With groups it is the last of
   * those.
   */
  private List<Integer> choose(int group) {
    List<Integer> inOrder =
        effect.keys().stream()
            .filter(key -> key.group() == group)
            .map(RowKey::index)
            .sorted(Comparator.comparingDouble(row -> rows.get(row).dose()))
            .toList();
    List<Integer> usable =
        inOrder.stream()
            .filter(row -> rows.get(row).status() == Status.OK && rows.get(row).stdError() != 0)
            .toList();
    List<Integer> chosen =
        study.treatmentType() == DoseSpace.Type.DISCRETE || usable.size() <= 2
            ? usable
            : Stream.of(0.25, 0.75)
                .map(
                    share ->
                        usable.stream()
                            .min(
                                Comparator.comparingDouble(
                                    row ->
                                        Math.abs(
                                            inOrder.indexOf(row) - share * (inOrder.size() - 1))))
                            .orElseThrow())
                .distinct()
                .toList();
    return effect.doses() < rows.size() && !chosen.isEmpty()
        ? chosen.subList(chosen.size() - 1, chosen.size())
        : chosen;
  }

  /**
   * The bounds are null where there are none. The trend leads where the effects describe few
   * subjects.
   */
  List<String> paragraphs(Table bounds, List<Notice> checks) {
    List<Integer> shown = quoted.stream().limit(MAX_QUOTED).toList();
    List<String> paragraphs =
        new ArrayList<>(shown.isEmpty() ? List.of(noEffects()) : effects(shown));
    boolean leads =
        shown.isEmpty()
            || checks.stream()
                .anyMatch(check -> check.warns() && check.code().equals("poor_overlap"));
    trend.sentences().ifPresent(text -> paragraphs.add(leads ? 0 : paragraphs.size(), text));
    Stream.ofNullable(study.followUp()).map(FollowUpNotes::sentences).forEach(paragraphs::add);
    boolean answers = !shown.isEmpty() || trend.sentences().isPresent();
    paragraphs.add(
        Stream.of(
                StudyWords.fixedEffects(layout),
                Text.when(
                    answers, "All this assumes that %s.", StudyWords.assumptions(layout, outcome)),
                shown.isEmpty()
                    ? Optional.<String>empty()
                    : robustness(bounds, shown.get(shown.size() - 1)),
                Optional.of(distrust(checks)))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" ")));
    return paragraphs;
  }

  private String noEffects() {
    if (trend.sentences().isPresent()) {
      return "Dose by dose, these data cannot say more: no comparison with the reference can be trusted.";
    }
    return Text.fill(
            "These data cannot say how %s changes %s: no comparison with the reference can be trusted.",
            study.treatmentName(), study.outcome())
        + (effect.about().tests().coverAllDoses()
            ? howSure().map(text -> " " + text).orElse("")
            : "");
  }

  private List<String> effects(List<Integer> shown) {
    int groups = rows.size() / effect.doses();
    String more =
        Text.when(quoted.size() > MAX_QUOTED, " The table has the rest.").orElse("")
            + Text.when(
                    quoted.size() < groups,
                    " In %s no comparison can be trusted.",
                    Text.count(groups - quoted.size(), "other group"))
                .orElse("");
    return List.of(
        shown.stream().map(row -> change(rows.get(row))).collect(Collectors.joining(" ")) + more,
        Stream.of(
                Optional.of(forWhom(shown)),
                howSure(),
                clearestElsewhere(shown),
                bends(),
                slopeDisagrees().or(this::trendDisagrees),
                betweenGroups())
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" ")));
  }

  private String event() {
    if (study.followUp() != null) {
      return study.followUp().event() + " by " + study.followUp().horizonInWords();
    }
    return EventLabel.in(effect.about().fitNotices())
        .map(label -> study.outcomeName() + " being " + label)
        .orElse(study.outcomeName());
  }

  private String subject() {
    return binary ? "the risk of " + event() : outcome.mean(study.outcome());
  }

  private String change(DoseEstimate row) {
    double unit = binary && Setting.CONTRAST.in(effect.settings()) == Contrast.DIFFERENCE ? 100 : 1;
    DoubleFunction<String> figure = value -> Text.rounded(unit * value, unit * row.stdError());
    String interval =
        Double.isNaN(row.stdError())
            ? ""
            : Text.fill(
                " (%s%% interval %s to %s)",
                100 * level, figure.apply(row.confLow()), figure.apply(row.confHigh()));
    String size =
        switch (Setting.CONTRAST.in(effect.settings())) {
          case DIFFERENCE ->
              Text.fill(
                  "changes %s by %s%s",
                  subject(), figure.apply(row.estimate()), binary ? " percentage points" : "");
          case RATIO -> Text.fill("multiplies %s by %s", subject(), figure.apply(row.estimate()));
          case ODDS_RATIO ->
              Text.fill("multiplies the odds of %s by %s", event(), figure.apply(row.estimate()));
        };
    double precision =
        effect.estimates().scale() == Estimates.Scale.RATIO
            ? row.stdError() * row.meanAtReference()
            : row.stdError();
    DoubleFunction<String> mean =
        value ->
            binary
                ? Text.rounded(100 * value, 100 * precision) + "%"
                : Text.rounded(value, precision);
    return Text.fill(
        "%s %s to %s rather than %s %s%s: %s against %s.",
        row.group().map(group -> "In group " + Text.quoted(group) + ", setting").orElse("Setting"),
        study.treatmentName(),
        study.labels().describe(row.dose()),
        study.labels().describe(reference),
        size,
        interval,
        mean.apply(row.meanAtDose()),
        mean.apply(row.meanAtReference()));
  }

  private String forWhom(List<Integer> shown) {
    List<String> shares =
        shown.stream().map(row -> Text.percent(Math.min(1, rows.get(row).retained()))).toList();
    boolean alike = shares.stream().distinct().count() == 1;
    return Text.fill(
        "%s the subjects who could plausibly have received both doses: %s%s of %s.",
        shown.size() == 1 ? "That describes" : "Each figure describes",
        alike ? shares.get(0) : Text.and(shares),
        alike ? "" : ", in that order,",
        rows.size() > effect.doses() ? "each group named" : "the " + study.subjects());
  }

  private Optional<String> howSure() {
    double p = effect.about().globalPValue();
    List<DoseEstimate> compared = rows.stream().filter(row -> row.dose() != reference).toList();
    long trusted = compared.stream().filter(row -> Estimates.isTested(row.status())).count();
    return Text.when(
        !Double.isNaN(p),
        p < 1 - level
            ? "%s, the data show that %s matters (%s)."
            : "%s, the data do not show that %s matters (%s). Effects within the intervals remain possible.",
        effect.about().tests().coverAllDoses()
            ? "Over the whole range of doses"
            : trusted == compared.size()
                ? "Over all the doses compared"
                : Text.fill(
                    "Only %s of the %s comparisons have the status ok%s. Over those",
                    trusted, compared.size(), RowsInWords.orMisfit(compared)),
        study.treatmentName(),
        Text.pValue(p));
  }

  /** Otherwise a significant test would seem to contradict the figures that are quoted. */
  private Optional<String> clearestElsewhere(List<Integer> shown) {
    if (!(effect.about().globalPValue() < 1 - level)
        || shown.stream().anyMatch(row -> rows.get(row).pValue() < 1 - level)) {
      return Optional.empty();
    }
    return rows.stream()
        .filter(row -> row.status() == Status.OK && row.pValue() < 1 - level)
        .min(Comparator.comparingDouble(DoseEstimate::pValue))
        .map(row -> "The evidence is clearest at " + study.describe(row) + ".");
  }

  private Optional<String> bends() {
    double p = effect.about().tests().nonlinearPValue();
    return Text.when(
        p < 1 - level, "The effect is not %s (%s).", study.straightLine(), Text.pValue(p));
  }

  private Optional<String> trendDisagrees() {
    return Text.when(
        effect.about().globalPValue() >= 1 - level && trend.pValue() < 1 - level,
        "The trend, which asks only for a rise or a fall, does show a change.");
  }

  /** A slope needs no overlap with the reference, so it can reach doses that the effect cannot. */
  private Optional<String> slopeDisagrees() {
    return Text.when(
        effect.about().globalPValue() >= 1 - level && slopePValue < 1 - level,
        "The slope, which compares nearby doses, does show a change (%s).",
        Text.pValue(slopePValue));
  }

  private Optional<String> betweenGroups() {
    double p =
        effect.about().quantity().groups().size() < 2
            ? Double.NaN
            : GroupComparison.of(effect, null).about().globalPValue();
    return Text.when(
        !Double.isNaN(p),
        p < 1 - level
            ? "The effect differs between the groups (%s)."
            : "The data do not show that the effect differs between the groups (%s).",
        Text.pValue(p));
  }

  private Optional<String> robustness(Table bounds, int row) {
    double share =
        bounds == null || !(rows.get(row).pValue() < 1 - level)
            ? Double.NaN
            : bounds.numbers("robustness_value")[row];
    return Text.when(
        share > 0,
        "A hidden confounder would have to explain %s of the remaining variation in both the outcome and the dose to erase the effect at %s.",
        Text.percent(share),
        study.describe(rows.get(row)));
  }

  private static String distrust(List<Notice> checks) {
    List<String> failed = Review.failed(checks);
    return failed.isEmpty()
        ? "No check raised a warning."
        : "The checks warn about " + Text.and(failed) + ".";
  }
}
