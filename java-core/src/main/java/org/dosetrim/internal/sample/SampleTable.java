package org.dosetrim.internal.sample;

import static org.dosetrim.internal.sample.BandTallies.DOSE;
import static org.dosetrim.internal.sample.BandTallies.FIRST_COVARIATE;
import static org.dosetrim.internal.sample.BandTallies.OUTCOME;
import static org.dosetrim.internal.sample.BandTallies.UNSEEN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.TextTable;

/** The dose, the outcome and the covariates of all subjects, and of those in each band of doses. */
final class SampleTable {
  private static final int MAX_COVARIATES = 100;

  private final PreparedData data;
  private final Study study;

  private final Tally[][] tallies;
  private final TextTable table;

  private SampleTable(PreparedData data) {
    this.data = data;
    study = Study.of(data);
    List<String> columns = covariates(data.layout);
    List<String> shown = columns.subList(0, Math.min(MAX_COVARIATES, columns.size()));
    BandTallies bands = new BandTallies(data, shown);
    tallies = bands.tallies;
    List<String> header = new ArrayList<>(List.of(study.treatment()));
    header.addAll(bands.headings);
    table = new TextTable(1, header, new ArrayList<>());
    add(
        Text.capitalised(Flow.noun(data.layout)) + "s",
        DOSE,
        new boolean[tallies[DOSE].length],
        tally -> Text.grouped(tally.values.count()));
    if (study.labels().levels() == null && !DoseBands.byLevel(data.layout.space())) {
      addNumbers(study.treatment(), DOSE);
    }
    addOutcome();
    addCovariates(shown);
    if (shown.size() < columns.size()) {
      add(
          Text.fill("and %s more", columns.size() - shown.size()),
          DOSE,
          new boolean[tallies[DOSE].length],
          tally -> "");
    }
  }

  static TextTable of(PreparedData data) {
    return new SampleTable(data).table;
  }

  /** The user's own columns, with each factor's categories in its order. */
  private static List<String> covariates(Layout layout) {
    List<String> named = layout.notes().adjustedFor();
    if (named == null) {
      return layout.covariates();
    }
    List<String> order = layout.notes().categoryOrder();
    return named.stream()
        .flatMap(
            name ->
                layout.covariates().stream()
                    .filter(
                        column ->
                            column.equals(name)
                                || (column.startsWith(name + "=") && !named.contains(column)))
                    .sorted(
                        Comparator.comparingInt(
                            column ->
                                order.contains(column) ? order.indexOf(column) : order.size())))
        .distinct()
        .toList();
  }

  /** The covariate of which a column is a category, or else the column itself. */
  private String covariateOf(String column) {
    List<String> own =
        Objects.requireNonNullElse(data.layout.notes().adjustedFor(), List.of(column));
    return own.stream()
        .filter(name -> !own.contains(column) && column.startsWith(name + "="))
        .findFirst()
        .orElse(column);
  }

  /** A category is "region: west", whether or not its column has a label. */
  private void addCovariates(List<String> shown) {
    Map<String, Map<String, Integer>> categories = new LinkedHashMap<>();
    for (int k = 0; k < shown.size(); k++) {
      String name = covariateOf(shown.get(k));
      String label =
          data.labels.of(name) + shown.get(k).substring(name.length()).replaceFirst("=", ": ");
      // A number has a category only for its missing values, which stands by itself.
      String key = shown.contains(name) ? shown.get(k) : name;
      categories.computeIfAbsent(key, any -> new LinkedHashMap<>()).put(label, FIRST_COVARIATE + k);
    }
    categories.forEach(
        (name, columns) -> {
          if (shown.contains(name)) {
            columns.forEach(this::addAny);
          } else {
            addCounts(columns, true);
          }
        });
  }

  private void addOutcome() {
    FollowUpNotes followUp = study.followUp();
    if (followUp != null) {
      String horizon = followUp.horizonInWords();
      if (!followUp.holdsBack(Ending.EVENT)) {
        addAny(Text.fill("%s seen by %s", followUp.event(), horizon), OUTCOME);
      }
      if (!followUp.holdsBack(Ending.CENSORED)) {
        addAny("Censored before " + (followUp.holdsBack(Ending.EVENT) ? horizon : "then"), UNSEEN);
      }
      return;
    }
    addAny(study.outcome(), OUTCOME);
    if (tallies[UNSEEN][0].ones > 0) {
      addAny(study.outcome() + ": (missing)", UNSEEN);
    }
  }

  private void addAny(String name, int column) {
    if (tallies[column][0].others == 0) {
      addCounts(Map.of(name, column), false);
    } else {
      addNumbers(name, column);
    }
  }

  /**
   * Rows that no subject shares. Those who are in none count as one more row, which is not shown.
   */
  private void addCounts(Map<String, Integer> columns, boolean categories) {
    List<String> names = List.copyOf(columns.keySet());
    long[][] counts = new long[names.size() + 1][];
    long[] rest =
        Stream.of(tallies[columns.get(names.get(0))])
            .mapToLong(tally -> tally.values.count())
            .toArray();
    for (int k = 0; k < names.size(); k++) {
      long[] ones =
          Stream.of(tallies[columns.get(names.get(k))]).mapToLong(tally -> tally.ones).toArray();
      Arrays.setAll(rest, band -> rest[band] - ones[band]);
      counts[k] = ones;
    }
    counts[names.size()] = rest;
    boolean[][] hidden = SmallCells.hidden(counts);
    for (int k = 0; k < names.size(); k++) {
      if (!categories || counts[k][0] >= SmallCells.FEWEST) {
        add(
            names.get(k),
            columns.get(names.get(k)),
            hidden[k],
            tally ->
                Text.fill("%s (%s)", Text.grouped(tally.ones), Text.percent(tally.values.mean())));
      }
    }
  }

  /** To two or three digits of the standard deviation. */
  private void addNumbers(String name, int column) {
    double precision = tallies[column][0].values.sd() / 5;
    long[] described =
        Stream.of(tallies[column])
            .mapToLong(tally -> tally.describesFew() ? 1 : tally.values.count())
            .toArray();
    add(
        name,
        column,
        SmallCells.hidden(described),
        tally ->
            Text.fill(
                "%s (%s)",
                Text.rounded(tally.values.mean(), precision),
                Text.rounded(tally.values.sd(), precision)));
  }

  private void add(String name, int column, boolean[] hidden, Function<Tally, String> cell) {
    List<String> cells = new ArrayList<>(List.of(name));
    for (int band = 0; band < hidden.length; band++) {
      Tally tally = tallies[column][band];
      cells.add(
          hidden[band] ? SmallCells.MARK : tally.values.count() == 0 ? "" : cell.apply(tally));
    }
    table.add(cells.toArray(String[]::new));
  }
}
