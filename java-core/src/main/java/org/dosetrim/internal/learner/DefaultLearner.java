package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dosetrim.Learner;
import org.dosetrim.internal.math.MeanVariance;
import org.dosetrim.internal.math.RowSets;

/** A search for clear structure, and a blend of ridge regressions for the rest. */
public final class DefaultLearner implements Learner {
  private static final int MAX_HELD_ROWS = 100_000;
  private static final int MAX_SELECTED = 30;

  /** Rows to fit, and rows to try the fit on. */
  private record Division(Sample kept, int[] held) {}

  /** The inputs must have been {@linkplain Inputs#prepare prepared}. */
  @Override
  public GridModel fit(Training given) {
    TrainingRows training = (TrainingRows) given;
    Loss loss = Loss.valueOf(training.family().name());
    MeanVariance target = MeanVariance.of(training.target());
    double centre = loss == Loss.GAUSSIAN ? target.mean() : 0;
    double spread = loss == Loss.GAUSSIAN ? target.sd() : loss == Loss.VARIANCE ? target.mean() : 1;
    Sample plain = standardised(training, loss, centre, spread);
    long seed = new SplitMix64(training.seed()).nextLong();

    int[] few = few(plain);
    int[] lines =
        IntStream.concat(Arrays.stream(few), Arrays.stream(plain.doseColumns())).toArray();
    boolean dosed = plain.axes().stream().anyMatch(BinnedAxis::ofDose);
    Search.Found search =
        Search.find(plain, lines, dosed ? ofDose(plain, few, seed) : List.of(), seed);
    Structure found = search.structure();
    if (plain.width() == plain.covariates() && loss != Loss.VARIANCE) {
      plain.inputs().ofDose.computeIfAbsent(seed, any -> new ArrayList<>()).add(found);
    }
    int[] covariates = selected(plain, few, found);
    // Lines alone are left to the blend, which can shrink them.
    boolean straight =
        found.network().isEmpty()
            && found.lines().size() == lines.length
            && found.terms().stream().allMatch(term -> term.cost() == 1);
    Structure structure = straight ? Structure.constant(0) : found;
    Sample sample = straight ? plain : plain.after(structure);

    List<Prior> priors = Prior.members(sample.wide());
    List<Division> divisions = divide(sample, seed);
    List<Trial> trials =
        training
            .inputs()
            .workers
            .map(
                divisions.size(),
                k ->
                    Trial.run(
                        divisions.get(k).kept(), divisions.get(k).held(), covariates, priors));
    double[] shares = Shares.of(trials.stream().reduce(Trial::plus).orElseThrow().meanProducts());
    int[] used = RowSets.where(priors.size(), member -> shares[member] > 0);
    SmoothMembers smooth =
        SmoothMembers.fit(sample, covariates, Arrays.stream(used).mapToObj(priors::get).toList());
    return new Blend(
        sample.axesOf(structure),
        structure,
        search.patches(),
        smooth,
        RowSets.pick(shares, used),
        centre,
        spread);
  }

  /**
   * What predicts the dose must be in the outcome's model too, where the dose itself would hide it
   * from the search. Earlier steps have usually found it.
   */
  private static List<Structure> ofDose(Sample sample, int[] few, long seed) {
    List<Structure> known = sample.inputs().ofDose.get(seed);
    return known != null
        ? known
        : List.of(Search.find(sample.ofDose(), few, List.of(), seed).structure());
  }

  /** The covariates that need not be selected: all of a few columns, or else a few numbers. */
  private static int[] few(Sample sample) {
    int[] numbers =
        sample.axes().stream()
            .filter(axis -> !axis.ofDose() && axis.axis().ordered())
            .mapToInt(axis -> axis.axis().columns()[0])
            .toArray();
    return !sample.wide()
        ? RowSets.where(sample.covariates(), column -> !sample.inputs().unsearched.get(column))
        : numbers.length <= Basis.MAX_PAIRED ? numbers : new int[0];
  }

  /**
   * Those, any that the search did not see, and the other numbers that it used, in the order that
   * it took them.
   */
  private static int[] selected(Sample sample, int[] few, Structure found) {
    List<BinnedAxis> axes = sample.axes();
    IntStream used =
        found.terms().stream()
            .flatMapToInt(term -> Arrays.stream(term.axes()))
            .mapToObj(axes::get)
            .filter(axis -> !axis.ofDose() && axis.axis().ordered())
            .mapToInt(axis -> axis.axis().columns()[0]);
    IntStream first = IntStream.concat(sample.inputs().unsearched.stream(), Arrays.stream(few));
    return IntStream.concat(first, used).distinct().limit(MAX_SELECTED).toArray();
  }

  private static Sample standardised(
      TrainingRows training, Loss loss, double centre, double spread) {
    float[] y = new float[training.whole().length];
    for (int row : training.rows()) {
      y[row] = Scale.rounded((training.whole()[row] - centre) / spread);
      y[row] = loss == Loss.VARIANCE && y[row] < Loss.MIN_VARIANCE ? Loss.MIN_VARIANCE : y[row];
    }
    Cells cells = training.cells();
    boolean[] chosen = TrainingRows.outside(cells, training.fold());
    return new Sample(
        training.inputs(), training.width(), loss, y, null, cells, chosen, training.rows());
  }

  /** Each inner fold is held out in turn. Large data hold out only the one nearest a third. */
  private static List<Division> divide(Sample sample, long seed) {
    int[] rows = sample.rows();
    boolean large = rows.length > Sample.MAX_SMALL_ROWS;
    List<Division> divisions = new ArrayList<>();
    for (int inner : RowSets.all(Cells.INNER)) {
      int[] held = sample.within(cell -> cell % Cells.INNER == inner).rows();
      if (held.length == rows.length) {
        // A lone cluster has to be split.
        return IntStream.range(0, large ? 1 : Cells.INNER)
            .mapToObj(
                third ->
                    new Division(sample.only(third(rows, third, false)), third(rows, third, true)))
            .toList();
      }
      if (held.length > 0) {
        divisions.add(new Division(sample.within(cell -> cell % Cells.INNER != inner), held));
      }
    }
    if (!large) {
      return divisions;
    }
    Division nearest =
        Collections.min(
            divisions,
            Comparator.comparingInt(each -> Math.abs(3 * each.held().length - rows.length)));
    return List.of(
        new Division(nearest.kept(), RowSets.atMost(nearest.held(), MAX_HELD_ROWS, seed)));
  }

  private static int[] third(int[] rows, int third, boolean inside) {
    return Arrays.stream(RowSets.where(rows.length, i -> (i % Cells.INNER == third) == inside))
        .map(i -> rows[i])
        .toArray();
  }
}
