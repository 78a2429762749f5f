package org.dosetrim.internal.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.checks.EventLabel;
import org.dosetrim.internal.crossfit.Covariates;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.TextTable;

/** The dose, the outcome and the covariates of all subjects, and of those in each band of doses. */
final class SampleTable {
  private static final int MAX_COVARIATES = 100;

  /** The places of the tallies. Those of the covariates follow. */
  private static final int DOSE = 0;

  private static final int OUTCOME = 1;
  private static final int UNSEEN = 2;
  private static final int FIRST_COVARIATE = 3;

  private final PreparedData data;
  private final Study study;

  /** By column, with all subjects first and then each band. */
  private final Tally[][] tallies;

  private final TextTable table;

  private SampleTable(PreparedData data) {
    this.data = data;
    study = Study.of(data);
    List<String> columns = covariates(data.layout);
    List<String> shown = columns.subList(0, Math.min(MAX_COVARIATES, columns.size()));
    tallies = data.runner.run(pass(data.layout, data.outcome().seen(), DoseBands.of(data), shown));
    List<String> header = new ArrayList<>(List.of(study.treatment(), "All"));
    Stream.of(tallies[DOSE]).skip(1).map(this::range).forEach(header::add);
    table = new TextTable(1, header, new ArrayList<>());
    add(
        Text.capitalised(Flow.noun(data.layout)) + "s",
        DOSE,
        tally -> Text.grouped(tally.values.count()));
    if (study.labels().levels() == null && !DoseBands.byLevel(data.layout.space())) {
      addNumbers(study.treatment(), DOSE);
    }
    addOutcome();
    for (int k = 0; k < shown.size(); k++) {
      addAny(named(shown.get(k)), FIRST_COVARIATE + k);
    }
    if (shown.size() < columns.size()) {
      add(Text.fill("and %s more", columns.size() - shown.size()), DOSE, tally -> "");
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

  private static Pass<Tally[][]> pass(
      Layout layout, Part seen, DoseBands bands, List<String> shown) {
    int[] columns = shown.stream().mapToInt(layout.covariates()::indexOf).toArray();
    // A number that was missing has been filled in, and must not count.
    int[] filled =
        shown.stream()
            .mapToInt(name -> layout.covariates().indexOf(name + Covariates.MISSING_SUFFIX))
            .toArray();
    DoseSpace space = layout.space();
    FollowUpNotes followUp = layout.notes().followUp();
    Pass.Summarise<Tally[][]> summarise =
        blocks -> {
          Tally[][] tallies = new Tally[FIRST_COVARIATE + columns.length][];
          Arrays.setAll(
              tallies,
              k -> Stream.generate(Tally::new).limit(1 + bands.count()).toArray(Tally[]::new));
          double[] values = new double[tallies.length];
          blocks.forEachRow(
              (block, row) -> {
                double dose = block.get(Part.TREATMENT)[row];
                double outcome = block.get(seen)[row];
                values[DOSE] = space.user(dose);
                values[OUTCOME] = followUp == null ? outcome : followUp.isEvent(outcome) ? 1 : 0;
                values[UNSEEN] = Double.isNaN(outcome) ? 1 : 0;
                for (int k = 0; k < columns.length; k++) {
                  boolean missing = filled[k] >= 0 && block.covariates[filled[k]][row] == 1;
                  values[FIRST_COVARIATE + k] =
                      missing ? Double.NaN : block.covariates[columns[k]][row];
                }
                int band = 1 + bands.of(dose);
                for (int k = 0; k < values.length; k++) {
                  tallies[k][0].add(values[k], block.weight(row));
                  tallies[k][band].add(values[k], block.weight(row));
                }
              });
          return tallies;
        };
    return new Pass<>(
        "describing the sample",
        Part.with(Part.DOSES, seen, Part.COVARIATES),
        summarise,
        Pass.each(Pass.each(Tally::merge)));
  }

  /** A category is "region: west", whether or not its column has a label. */
  private String named(String column) {
    List<String> own =
        Objects.requireNonNullElse(data.layout.notes().adjustedFor(), List.of(column));
    return own.stream()
        .filter(name -> !own.contains(column) && column.startsWith(name + "="))
        .findFirst()
        .map(name -> data.labels.of(name) + ": " + column.substring(name.length() + 1))
        .orElse(data.labels.of(column));
  }

  private String range(Tally doses) {
    if (doses.values.count() == 0) {
      return "(none)";
    }
    String least = study.labels().cell(doses.values.min());
    String greatest = study.labels().cell(doses.values.max());
    return least.equals(greatest) ? least : least + " to " + greatest;
  }

  private void addOutcome() {
    FollowUpNotes followUp = study.followUp();
    if (followUp != null) {
      addCounts(Text.fill("%s seen by %s", followUp.event(), followUp.horizonInWords()), OUTCOME);
      addCounts("Censored before then", UNSEEN);
      return;
    }
    addAny(
        study.outcome()
            + EventLabel.in(data.layout.notes().notices())
                .map(label -> " being " + label)
                .orElse(""),
        OUTCOME);
    if (tallies[UNSEEN][0].ones > 0) {
      addCounts(study.outcome() + ": (missing)", UNSEEN);
    }
  }

  private void addAny(String name, int column) {
    if (tallies[column][0].others == 0) {
      addCounts(name, column);
    } else {
      addNumbers(name, column);
    }
  }

  private void addCounts(String name, int column) {
    add(
        name,
        column,
        tally -> Text.fill("%s (%s)", Text.grouped(tally.ones), Text.percent(tally.values.mean())));
  }

  /** To two or three digits of the standard deviation. */
  private void addNumbers(String name, int column) {
    double precision = tallies[column][0].values.sd() / 5;
    add(
        name,
        column,
        tally ->
            Text.rounded(tally.values.mean(), precision)
                + (tally.values.count() > 1
                    ? " (" + Text.rounded(tally.values.sd(), precision) + ")"
                    : ""));
  }

  private void add(String name, int column, Function<Tally, String> cell) {
    Stream<String> cells =
        Stream.of(tallies[column]).map(tally -> tally.values.count() == 0 ? "" : cell.apply(tally));
    table.add(Stream.concat(Stream.of(name), cells).toArray(String[]::new));
  }
}
