package org.dosetrim.internal.finding;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/** The first paragraph of a finding: what the tests show, and why any of them seem to disagree. */
final class Headline {
  private final Results results;
  private final StoredResult effect;
  private final Study study;
  private final TrendText trend;
  private final String subject;
  private final String noun;
  private final double overall;
  private final double nonlinear;
  private final boolean grouped;

  /** Null for groups, and for doses that have no order or no dose between two others. */
  private final Shape shape;

  /**
   * Reads the tests.
   *
   * @param subject such as "mean weight" or "the risk of death"
   * @param noun for one row of the data
   */
  Headline(Results results, String subject, String noun) {
    this.results = results;
    this.subject = subject;
    this.noun = noun;
    effect = results.effect();
    study = results.study();
    trend = new TrendText(results);
    overall = results.overall();
    nonlinear = effect.about().tests().nonlinearPValue();
    grouped = effect.doses() < effect.table().size();
    shape = grouped || results.trend() == null || twoLevels() ? null : new Shape(results);
  }

  private boolean twoLevels() {
    return study.labels().grid() != null && study.labels().grid().length == 2;
  }

  /** Whether the overall test shows an effect, in comparisons that can be trusted. */
  boolean shown() {
    return results.comparesAny() && overall < results.alpha();
  }

  /** Whether the finding rests on the trend, which these sentences then give. */
  boolean restsOnTrend() {
    return results.comparesAny() ? !shown() && trend.shows() : results.hasTrustedTrend();
  }

  /** Whether one slope sums the effect up. For two levels it would only repeat the comparison. */
  boolean nearALine() {
    return !(nonlinear < results.alpha())
        && !twoLevels()
        && !(shown() && shape != null && shape.turns());
  }

  /** Whether the trend clearly points the other way than the comparisons do. */
  boolean opposesTrend() {
    return shown() && shape != null && shape.direction() * trend.direction() < 0;
  }

  String paragraph() {
    List<Optional<String>> sentences =
        !results.comparesAny()
            ? withNoComparison()
            : List.of(
                Optional.of(
                    Double.isNaN(overall) ? untested() : shown() ? ofEffect() : ofNoEffect()),
                reach(),
                new GroupsText(results).ofEffects(shown()));
    return sentences.stream().flatMap(Optional::stream).collect(Collectors.joining(" "));
  }

  private String untested() {
    return "These settings give no test, and so cannot show " + anEffect() + ".";
  }

  private String anEffect() {
    return Text.fill(
        "an effect of %s on %s%s", study.treatment(), subject, grouped ? " in any group" : "");
  }

  private String ofEffect() {
    String answer =
        Optional.ofNullable(shape)
            .flatMap(Shape::inWords)
            .map(words -> Text.capitalised(subject) + " " + words)
            .orElse(
                Text.fill(
                    "The data show an effect of %s on %s%s",
                    study.treatment(), subject, grouped ? " in at least one group" : ""));
    String line =
        Double.isNaN(nonlinear)
            ? ""
            : Text.fill(
                nonlinear < results.alpha()
                    ? " The effect is not %s (nonlinear %s)."
                    : " The effect is consistent with %s (nonlinear %s).",
                study.straightLine(),
                Text.pValue(nonlinear));
    boolean anyClear = effect.rows().stream().anyMatch(results::clear);
    return Text.fill(
        "%s (%s %s).%s%s",
        answer,
        results.overallName(),
        Text.pValue(overall),
        anyClear
            ? ""
            : " That evidence comes from all the doses together: no one comparison with the reference that can be trusted is clear by itself.",
        line);
  }

  private String ofNoEffect() {
    String tests =
        results.overallName()
            + " "
            + Text.pValue(overall)
            + (Double.isNaN(nonlinear) ? "" : ", nonlinear " + Text.pValue(nonlinear));
    if (trend.shows()) {
      return Text.fill(
          "%s %s does not confirm that (%s).%s",
          ofTrend(),
          twoLevels()
              ? "The comparison below, which weights the " + noun + "s otherwise,"
              : "The overall test, which allows a curve of any shape and so is less sensitive to a steady change,",
          tests,
          againstTrend());
    }
    if (slopeShows()) {
      return Text.fill(
          "The slope, which compares nearby doses, shows an effect of %s on %s (%s). The comparisons with the reference, which ask more of the overlap, do not confirm that (%s).",
          study.treatment(), subject, Text.pValue(results.slope().about().globalPValue()), tests);
    }
    Optional<String> hint =
        clearest(effect.rows().stream())
            .map(row -> results.figures(effect).none() + ", such as that at " + study.describe(row))
            .or(() -> trend.clearest().map(row -> "0, such as that of a trend"));
    String why =
        hint.isPresent()
            ? Text.fill(
                " Some intervals leave out %s. But each speaks for itself alone, and the %s test allows for having looked at them all. Take them as a hint.",
                hint.get(), results.overallName())
            : nonlinear < results.alpha() ? " The nonlinear test alone hints at a bend." : "";
    return Text.fill(
        "The data do not show %s (%s).%s Effects within the intervals remain possible.",
        anEffect(), tests, why);
  }

  private Optional<DoseEstimate> clearest(Stream<DoseEstimate> rows) {
    return rows.filter(results::clear).min(Comparator.comparingDouble(DoseEstimate::pValue));
  }

  /** A sentence after a space, or nothing where no comparison clearly goes the other way. */
  private String againstTrend() {
    double reference = Setting.REFERENCE.in(effect.settings());
    double none = Double.parseDouble(results.figures(effect).none());
    return clearest(
            effect.rows().stream()
                .filter(
                    row ->
                        (row.dose() - reference) * (row.estimate() - none) * trend.direction() < 0))
        .map(
            row ->
                Text.fill(
                    " One or more comparisons point the other way, most clearly that at %s. Their intervals do not allow for having looked at them all, so take that as a hint.",
                    study.describe(row)))
        .orElse("");
  }

  /** Under the spline a slope has the effect's own test, so only a kernel's can add to it. */
  private boolean slopeShows() {
    StoredResult slope = results.slope();
    return slope != null
        && slope.about().globalPValue() < results.alpha()
        && slope.rows().stream().anyMatch(results::clear);
  }

  private String ofTrend() {
    String direction =
        twoLevels() || trend.direction() == 0
            ? "changes with"
            : trend.direction() > 0 ? "rises with increasing" : "falls with increasing";
    String answer =
        trend.shows()
            ? Text.fill(
                "On average, %s %s %s%s.",
                subject, direction, study.treatment(), grouped ? " in at least one group" : "")
            : Text.fill(
                "The data do not show a trend with %s%s.",
                study.treatment(),
                grouped
                    ? " in any group (" + Text.pValue(results.trend().about().globalPValue()) + ")"
                    : "");
    boolean hints = !trend.shows() && trend.clearest().isPresent();
    return answer
        + " "
        + trend.sentence(subject)
        + (hints
            ? " An interval that leaves out 0 speaks for one group alone, and the test allows for having looked at them all. Take it as a hint."
            : "")
        + (trend.shows() ? "" : " A trend within the interval remains possible.");
  }

  private List<Optional<String>> withNoComparison() {
    List<DoseEstimate> compared = results.compared();
    String statuses =
        compared.isEmpty()
            ? ""
            : compared.stream()
                .map(row -> Text.name(row.status()))
                .distinct()
                .collect(Collectors.joining(", ", " (status ", ")"));
    String none =
        compared.isEmpty()
            ? "no dose but the reference was asked for"
            : "no comparison with the reference can be trusted" + statuses;
    if (results.hasTrustedTrend()) {
      return List.of(
          Optional.of(ofTrend()),
          Optional.of(TrendText.forWhom(noun)),
          Optional.of("Dose by dose, these data cannot say more: " + none + "."),
          new GroupsText(results).ofTrends());
    }
    Optional<String> nearby = slopeNearby();
    boolean adjusted = compared.stream().noneMatch(row -> row.status() == Status.UNADJUSTED);
    return List.of(
        Optional.of(
            Text.fill(
                "These data cannot say how %s responds to %s%s: %s.",
                subject,
                study.treatment(),
                nearby.isPresent() ? " between distant doses" : "",
                none)),
        nearby,
        Text.when(
            adjusted && effect.about().tests().coverAllDoses(),
            overall < results.alpha()
                ? "All the doses together do show some effect (overall %s)."
                : "Nor do all the doses together show an effect (overall %s).",
            Text.pValue(overall)));
  }

  /** A slope needs no overlap with the reference. That which describes the most is given. */
  private Optional<String> slopeNearby() {
    return Stream.ofNullable(results.slope())
        .flatMap(slope -> slope.rows().stream())
        .filter(row -> row.status() == Status.OK)
        .max(Comparator.comparingDouble(DoseEstimate::retained))
        .map(
            row -> {
              Figures figures = results.figures(results.slope());
              return Text.fill(
                  "Near %s, the slope for one more unit is %s%s (%s %s), among the %s who could plausibly have received that dose.",
                  study.describe(row),
                  figures.of(row.estimate()),
                  figures.unit(),
                  figures.interval(),
                  figures.range(row.confLow(), row.confHigh()),
                  Figures.retained(row));
            });
  }

  /** Which doses the comparisons reach, and the test, where that is not all of them. */
  private Optional<String> reach() {
    List<DoseEstimate> compared = results.compared();
    double[] trusted =
        compared.stream()
            .filter(results::trusted)
            .mapToDouble(DoseEstimate::dose)
            .sorted()
            .toArray();
    long tested = compared.stream().filter(row -> Estimates.isTested(row.status())).count();
    double last = trusted[trusted.length - 1];
    String where =
        results.trend() == null
            ? ""
            : trusted[0] == last
                ? ", at " + study.labels().describe(last)
                : Text.fill(
                    ", between %s and %s",
                    study.labels().describe(trusted[0]), study.labels().describe(last));
    return Text.when(
        trusted.length < compared.size(),
        "Of the %s comparisons with the reference, %s can be trusted%s.%s",
        compared.size(),
        trusted.length,
        where,
        effect.about().tests().coverAllDoses() || Double.isNaN(overall) || tested == compared.size()
            ? ""
            : " The "
                + results.overallName()
                + " test covers only "
                + (tested == trusted.length || !Double.isNaN(results.joint())
                    ? "those."
                    : "those, and any that misfit."));
  }
}
