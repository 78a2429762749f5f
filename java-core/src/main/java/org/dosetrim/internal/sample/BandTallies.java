package org.dosetrim.internal.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.crossfit.Covariates;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.text.SmallCells;

/** The sample's columns, tallied in each band of doses that a report may show. */
final class BandTallies {
  /** The places of the tallies. Those of the covariates follow. */
  static final int DOSE = 0;

  static final int OUTCOME = 1;
  static final int UNSEEN = 2;
  static final int FIRST_COVARIATE = 3;

  /** By column, with all those shown first and then each band. */
  final Tally[][] tallies;

  /** What each of those is called. */
  final List<String> headings = new ArrayList<>();

  private final DoseSpace space;

  BandTallies(PreparedData data, List<String> shown) {
    space = data.layout.space();
    Tally[][] found =
        data.runner.run(pass(data.layout, data.outcome().seen(), DoseBands.of(data), shown));
    int[] common = bandsWhere(found, subjects -> subjects >= SmallCells.FEWEST);
    int[] rare = bandsWhere(found, SmallCells::isSmall);
    boolean pooled = joined(found[DOSE], rare).values.count() >= SmallCells.FEWEST;
    tallies =
        Stream.of(found)
            .map(row -> shownBands(row, common, pooled ? rare : new int[0]))
            .toArray(Tally[][]::new);
    boolean all = rare.length == 0 || pooled;
    headings.add(all ? "All" : "All but rare doses");
    IntStream.rangeClosed(1, common.length)
        .mapToObj(band -> range(band, common.length))
        .forEach(headings::add);
    if (pooled) {
      headings.add("other doses");
    }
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
              tallies, k -> Stream.generate(Tally::new).limit(bands.count()).toArray(Tally[]::new));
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
                int band = bands.of(dose);
                for (int k = 0; k < values.length; k++) {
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

  private static int[] bandsWhere(Tally[][] found, LongPredicate ofSubjects) {
    return RowSets.where(
        found[DOSE].length, band -> ofSubjects.test(found[DOSE][band].values.count()));
  }

  /** The total comes first. It lacks any band that is left out, which it would otherwise reveal. */
  private static Tally[] shownBands(Tally[] bands, int[] common, int[] pooled) {
    List<Tally> shown =
        new ArrayList<>(Arrays.stream(common).mapToObj(band -> bands[band]).toList());
    if (pooled.length > 0) {
      shown.add(joined(bands, pooled));
    }
    shown.add(0, shown.stream().reduce(new Tally(), Tally::merge));
    return shown.toArray(Tally[]::new);
  }

  private static Tally joined(Tally[] bands, int[] some) {
    return Arrays.stream(some).mapToObj(band -> bands[band]).reduce(new Tally(), Tally::merge);
  }

  /** An end that only a few subjects have stays open, unless it is just where a third is cut. */
  private String range(int band, int bands) {
    Tally doses = tallies[DOSE][band];
    boolean discrete = space instanceof DiscreteDoses;
    boolean afterZero = band == 2 && tallies[DOSE][1].values.max() == 0;
    boolean hasLeast = doses.leastIsCommon() || (!discrete && band > 1 && !afterZero);
    boolean hasGreatest = doses.greatestIsCommon() || (!discrete && band < bands);
    String least = space.labels().cell(doses.values.min());
    String greatest = space.labels().cell(doses.values.max());
    if (hasLeast && hasGreatest) {
      return least.equals(greatest) ? least : least + " to " + greatest;
    }
    if (!hasLeast && !hasGreatest) {
      return "rarer doses";
    }
    return hasLeast ? least + " or more" : "up to " + greatest;
  }
}
