package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A finding, read as text, against the tables and the tests of many simulated analyses. */
class FindingTest {
  private static final String NUMBER = "-?\\d+(?:,\\d{3})*(?:\\.\\d+)?(?:e-?\\d+)?";
  private static final String CAPTURED = "(" + NUMBER + ")";
  private static final String P_VALUE = "\\(?p ([=<>]) " + CAPTURED;
  private static final String LIMITS = "\\(\\d+% interval " + CAPTURED + " to " + CAPTURED;

  @TempDir Path folder;

  /** The kinds of sentence that were met, since a check on one that never occurs cannot fail. */
  private final Set<String> met = new TreeSet<>();

  private Analysis analysis;
  private String finding;
  private double alpha;

  @Test
  void aFewFindingsAreTrueToTheirTables() {
    examine(0, 20);
    assertMet("comparison", "trend", "effect", "no effect", "one move", "robustness");
  }

  @Test
  @Tag("slow")
  void manyFindingsAreTrueToTheirTables() {
    examine(20, 320);
    assertMet(
        "turn",
        "bend",
        "line",
        "hint",
        "trend alone",
        "no comparison",
        "together",
        "groups differ",
        "groups agree");
  }

  private void assertMet(String... kinds) {
    assertTrue(met.containsAll(List.of(kinds)), met::toString);
  }

  private void examine(int from, int to) {
    assertAll(IntStream.range(from, to).mapToObj(seed -> () -> examine(seed)));
  }

  private void examine(int seed) throws IOException {
    analysis = new Simulated(seed).analyse();
    finding = String.join(" ", analysis.finding());
    alpha = 1 - (double) analysis.effect().settings().get("level");
    assertAll(
        "Seed " + seed + ": " + finding,
        () ->
            assertFalse(says("NaN|Infinity|null|  |\\.\\.| \\."), "a figure or a word is missing"),
        this::everyNumberIsInATable,
        this::comparisonsAreRows,
        this::trendsAreRows,
        this::theHeadlineFollowsTheTests,
        this::theShapeFollowsTheEstimates,
        this::theOtherTestsAreReadRightly);
  }

  private void everyNumberIsInATable() throws IOException {
    Path file = folder.resolve("report.html");
    Dosetrim.writeReport(analysis, file);
    String tables =
        matches("(?s)<figure.*?</figure>", Files.readString(file))
            .map(table -> table.group().replaceAll("Table \\d+\\.|<[^>]*>", " "))
            .map(StringEscapeUtils::unescapeHtml4)
            .collect(Collectors.joining(" "));
    Set<String> shown = matches(NUMBER, tables).map(MatchResult::group).collect(Collectors.toSet());
    // These two name no figure: the value of no effect, and a count of groups.
    matches(NUMBER, finding.replaceAll("leaves? out [01]|In 1 other group", ""))
        .forEach(
            number ->
                assertTrue(shown.contains(number.group()), number.group() + " is in no table"));
  }

  private void comparisonsAreRows() {
    List<MatchResult> quoted =
        matches(
                "(?:In group '(\\w+)', s|S)etting a to "
                    + CAPTURED
                    + " rather than "
                    + CAPTURED
                    + " takes .*? from "
                    + CAPTURED
                    + "(%?) to "
                    + CAPTURED
                    + "%?: an? [a-z ]+ of "
                    + CAPTURED
                    + "( percentage points)? "
                    + LIMITS,
                finding)
            .toList();
    assertEquals(matches("etting a to", finding).count(), quoted.size());
    assertEquals(trusted().isEmpty(), quoted.isEmpty());
    for (MatchResult match : quoted) {
      met.add("comparison");
      DoseEstimate row = row(trusted(), match.group(1), match.group(2));
      assertRounds(analysis.effect().reference(), match.group(3));
      double ofMeans = match.group(5).isEmpty() ? 1 : 100;
      assertRounds(ofMeans * row.meanAtReference(), match.group(4));
      assertRounds(ofMeans * row.meanAtDose(), match.group(6));
      assertEstimate(row, match.group(7), match.group(8), match.group(9), match.group(10));
    }
    if (overall() < alpha && anyClear(trusted())) {
      assertTrue(
          quoted.stream()
              .anyMatch(match -> row(trusted(), match.group(1), match.group(2)).pValue() < alpha),
          "the clear comparisons were passed over");
    }
  }

  private void trendsAreRows() {
    matches(CAPTURED + "( percentage points)?(?: in '(\\w+)')? " + LIMITS + ", p ", finding)
        .forEach(
            match -> {
              met.add("trend");
              DoseEstimate row = row(okRows(analysis.trend()), match.group(3), null);
              assertEstimate(row, match.group(1), match.group(2), match.group(4), match.group(5));
            });
  }

  private void theHeadlineFollowsTheTests() {
    String headline = analysis.finding().get(0);
    boolean byTrend =
        anyClear(okRows(analysis.trend())) && analysis.trend().orElseThrow().globalPValue() < alpha;
    boolean claims =
        !headline.matches("(The data do not show|These data cannot say|These settings).*");
    matches("overall " + P_VALUE, finding).forEach(match -> assertPValue(overall(), match));
    if (trusted().isEmpty()) {
      met.add("no comparison");
      assertEquals(byTrend, claims);
      assertTrue(says("no comparison with the reference can be trusted"));
    } else if (overall() < alpha) {
      met.add("effect");
      assertTrue(claims);
      assertEquals(!anyClear(trusted()), note("together", says("all the doses together")));
    } else if (claims) {
      assertTrue(note("trend alone", byTrend) || anyClear(okRows(analysis.slope())));
      assertTrue(says("not confirm that"));
      assertTrue(!anyAgainstTheTrend() || says("point the other way"));
    } else {
      met.add("no effect");
      assertFalse(byTrend);
      assertEquals(
          anyClear(trusted()) || anyClear(okRows(analysis.trend())),
          note("hint", says("Take them as a hint")));
    }
    if (note("robustness", says("A hidden confounder would"))) {
      assertTrue(claims, "nothing was shown, so nothing can be erased");
    }
    matches("On average, .*? (rises|falls) with increasing", finding)
        .forEach(
            match ->
                okRows(analysis.trend()).stream()
                    .filter(row -> row.pValue() < alpha)
                    .forEach(
                        row -> assertEquals(match.group(1).equals("rises"), row.estimate() > 0)));
  }

  private boolean anyAgainstTheTrend() {
    double direction = says("On average, .*? rises") ? 1 : says("On average, .*? falls") ? -1 : 0;
    double reference = analysis.effect().reference();
    return anyClear(
        trusted().stream()
            .filter(row -> direction * (row.dose() - reference) * (row.estimate() - noEffect()) < 0)
            .toList());
  }

  private double noEffect() {
    return analysis.effect().settings().get("contrast") instanceof Contrast contrast
            && contrast != Contrast.DIFFERENCE
        ? 1
        : 0;
  }

  private void theShapeFollowsTheEstimates() {
    String doses = " between " + CAPTURED + " and " + CAPTURED;
    for (MatchResult first : matches("(rises|falls) with increasing a" + doses, finding).toList()) {
      met.add("one move");
      assertTrue(overall() < alpha);
      assertMoves(first.group(1), first.group(2), first.group(3));
      String last = first.group(3);
      for (MatchResult next : matches("then (rises|falls) up to " + CAPTURED, finding).toList()) {
        met.add("turn");
        assertMoves(next.group(1), last, next.group(2));
        boolean afterZero = last.equals(first.group(3)) && first.group(2).equals("0");
        assertFalse(analysis.effect().nonlinearPValue() >= alpha && !afterZero, "a turn in a line");
        last = next.group(2);
      }
    }
  }

  private void theOtherTestsAreReadRightly() {
    double nonlinear = analysis.effect().nonlinearPValue();
    matches("nonlinear " + P_VALUE, finding).forEach(match -> assertPValue(nonlinear, match));
    assertTrue(!note("bend", says("The effect is not ")) || nonlinear < alpha);
    assertTrue(!note("line", says("is consistent with")) || nonlinear >= alpha);
    matches("(not show that )?[Tt]he (effect|trend) differs between the groups " + P_VALUE, finding)
        .forEach(
            match -> {
              Result part =
                  match.group(2).equals("effect")
                      ? analysis.effect()
                      : analysis.trend().orElseThrow();
              double p = Dosetrim.compareGroups(part).globalPValue();
              met.add(p < alpha ? "groups differ" : "groups agree");
              assertEquals(p < alpha, match.group(1) == null);
              assertPValue(p, match);
            });
    assertEquals(analysis.warnings().isEmpty(), says("No check raised a warning"));
  }

  private void assertMoves(String verb, String from, String to) {
    assertTrue(parse(from) < parse(to));
    assertEquals(verb.equals("rises"), effectAt(to) > effectAt(from));
  }

  private double effectAt(String dose) {
    return parse(dose) == analysis.effect().reference()
        ? noEffect()
        : row(trusted(), null, dose).estimate();
  }

  private static void assertEstimate(
      DoseEstimate row, String estimate, String points, String low, String high) {
    double unit = points == null ? 1 : 100;
    assertRounds(unit * row.estimate(), estimate);
    assertRounds(unit * row.confLow(), low);
    assertRounds(unit * row.confHigh(), high);
  }

  private static void assertPValue(double exact, MatchResult written) {
    String figure = written.group(written.groupCount());
    switch (written.group(written.groupCount() - 1)) {
      case "<" -> assertTrue(exact < parse(figure));
      case ">" -> assertTrue(exact > parse(figure));
      default -> assertRounds(exact, figure);
    }
  }

  private static void assertRounds(double exact, String written) {
    double lastPlace = new BigDecimal(written.replace(",", "")).ulp().doubleValue();
    assertEquals(exact, parse(written), lastPlace * 0.5001, written);
  }

  /** The dose is null for a trend. */
  private static DoseEstimate row(List<DoseEstimate> rows, String group, String dose) {
    return rows.stream()
        .filter(row -> row.group().equals(Optional.ofNullable(group)))
        .filter(
            row ->
                dose == null || Math.abs(row.dose() - parse(dose)) <= 1e-3 * Math.abs(row.dose()))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No row that is ok is at " + dose));
  }

  private List<DoseEstimate> trusted() {
    return okRows(Optional.of(analysis.effect())).stream()
        .filter(row -> row.dose() != analysis.effect().reference())
        .toList();
  }

  private static List<DoseEstimate> okRows(Optional<Result> result) {
    return result.stream()
        .flatMap(part -> part.table().stream())
        .filter(row -> row.status() == Status.OK)
        .toList();
  }

  private boolean anyClear(List<DoseEstimate> rows) {
    return rows.stream().anyMatch(row -> row.pValue() < alpha);
  }

  private double overall() {
    return analysis.effect().globalPValue();
  }

  private boolean says(String pattern) {
    return matches(pattern, finding).findAny().isPresent();
  }

  private boolean note(String kind, boolean found) {
    if (found) {
      met.add(kind);
    }
    return found;
  }

  private static Stream<MatchResult> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results();
  }

  private static double parse(String number) {
    return Double.parseDouble(number.replace(",", ""));
  }
}
