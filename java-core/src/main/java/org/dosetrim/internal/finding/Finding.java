package org.dosetrim.internal.finding;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.Table;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.checks.ConfoundingLeft;
import org.dosetrim.internal.checks.Review;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.report.StudyWords;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.sample.Flow;
import org.dosetrim.internal.text.Text;

/**
 * The answer in a few paragraphs: what changes, by how much, for whom, how surely, and what to
 * distrust. Every figure in it is in a table, with the same digits.
 */
public final class Finding {
  private final Results results;
  private final PreparedData data;
  private final List<Notice> checks;
  private final Study study;
  private final String noun;
  private final String subject;
  private final Headline headline;
  private final Comparisons comparisons;
  private final TrendText trend;

  public Finding(Results results, PreparedData data, List<Notice> checks) {
    this.results = results;
    this.data = data;
    this.checks = checks;
    study = results.study();
    noun = Flow.noun(data.layout);
    subject =
        study.followUp() != null
            ? study.theOutcome()
            : study.risk() ? "the risk of " + study.outcome() : "mean " + study.outcome();
    headline = new Headline(results, subject, noun);
    comparisons = new Comparisons(results);
    trend = new TrendText(results);
  }

  /** The bounds of the effect and of the trend are null where there are none. */
  public List<String> paragraphs(Table bounds, Table trendBounds) {
    Optional<String> compared =
        Optional.of(comparisons)
            .filter(any -> results.comparesAny())
            .map(own -> own.paragraph(subject, data));
    boolean answers = results.comparesAny() || results.hasTrustedTrend();
    String closing =
        Stream.of(
                StudyWords.fixedEffects(data),
                Text.when(
                    answers,
                    "All this assumes that %s.",
                    StudyWords.assumptions(data.layout, data.outcome())),
                robustness(bounds, trendBounds),
                Optional.of(distrust()))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" "));
    return Stream.of(
            Optional.of(headline.paragraph()),
            overlapIsPoor() ? ofTrend() : compared,
            overlapIsPoor() ? compared : ofTrend(),
            Optional.ofNullable(study.followUp()).map(FollowUpNotes::sentences),
            Optional.of(closing))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The comparisons then describe few subjects, and the trend goes before them. */
  private boolean overlapIsPoor() {
    return checks.stream().anyMatch(check -> check.warns() && check.code().equals("poor_overlap"));
  }

  /** It is empty where the headline has given the trend, or one slope would mislead. */
  private Optional<String> ofTrend() {
    if (!results.hasTrustedTrend()
        || headline.restsOnTrend()
        || !(headline.nearALine() || overlapIsPoor())) {
      return Optional.empty();
    }
    String caveat =
        headline.opposesTrend()
            ? " It points the other way than the comparisons, which count the "
                + noun
                + "s otherwise."
            : headline.shown() && !trend.shows()
                ? " Taken alone it shows no change, but it asks only for a steady one, and counts the "
                    + noun
                    + "s otherwise."
                : "";
    return Optional.of(
        trend.sentence(subject) + (overlapIsPoor() ? " " + TrendText.forWhom(noun) : "") + caveat);
  }

  /** Only what has been shown can be erased. */
  private Optional<String> robustness(Table bounds, Table trendBounds) {
    Optional<Integer> row =
        comparisons.clearest().filter(any -> headline.shown() && bounds != null);
    if (row.isPresent()) {
      return toErase(
          bounds,
          row.get(),
          "the effect at " + study.describe(results.effect().rows().get(row.get())));
    }
    boolean quoted = headline.restsOnTrend() || ofTrend().isPresent();
    return quoted && trend.shows() && trendBounds != null
        ? trend
            .clearest()
            .flatMap(
                place ->
                    toErase(trendBounds, place, study.describe(results.trend().rows().get(place))))
        : Optional.empty();
  }

  private static Optional<String> toErase(Table bounds, int row, String what) {
    double share = bounds.numbers("robustness_value")[row];
    return Text.when(
        share > 0,
        "A hidden confounder would have to explain %s of the remaining variation in both the outcome and the dose to erase %s, and %s for its interval to include no effect.",
        Text.percent(share),
        what,
        Text.percent(bounds.numbers("robustness_value_interval")[row]));
  }

  private String distrust() {
    List<String> failed = Review.failed(checks);
    if (checks.stream()
        .anyMatch(check -> check.warns() && check.topic().equals(ConfoundingLeft.TOPIC))) {
      return "The models did not remove all the confounding by the covariates, so every estimate may be biased. The checks warn about "
          + Text.and(failed)
          + ".";
    }
    return failed.isEmpty()
        ? "No check raised a warning."
        : "The checks warn about " + Text.and(failed) + ".";
  }
}
