package org.dosetrim.internal.finding;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.math.Normal;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/**
 * The rises and falls of an effect that has no groups, among the rows that are ok. A move counts
 * only where the two rows at its ends differ by more than chance, and a turn only where the
 * nonlinear test allows one.
 */
final class Shape {
  /** The largest of many differences is held to a level that is this many times as strict. */
  private static final double STRICTER = 5;

  /** A move lies "mostly" where this share of it is made, in at most that share of its doses. */
  private static final double MOST = 0.75;

  private static final double NARROW = 0.5;

  /** The reference stands among the rows, and has no error. */
  private static final int REFERENCE = -1;

  private final Results results;
  private final Estimates estimates;
  private final Study study;

  /** Rows in order of their doses. A move is between two places in this list. */
  private final List<Integer> path;

  private final double[] doses;
  private final boolean straight;

  private record Move(int from, int to) {}

  Shape(Results results) {
    this.results = results;
    StoredResult effect = results.effect();
    estimates = effect.estimates().symmetric();
    study = results.study();
    List<DoseEstimate> rows = effect.rows();
    TreeMap<Double, Integer> byDose =
        new TreeMap<>(Map.of(Setting.REFERENCE.in(effect.settings()), REFERENCE));
    IntStream.range(0, rows.size())
        .filter(row -> results.trusted(rows.get(row)) && rows.get(row).stdError() > 0)
        .forEach(row -> byDose.put(rows.get(row).dose(), row));
    path = List.copyOf(byDose.values());
    doses = byDose.keySet().stream().mapToDouble(dose -> dose).toArray();
    straight = effect.about().tests().nonlinearPValue() >= results.alpha();
  }

  /** Such as "falls with increasing age between 20 and 35, and then rises up to 60". */
  Optional<String> inWords() {
    List<Move> moves = moves();
    if (moves.isEmpty()) {
      return Optional.empty();
    }
    Move first = moves.get(0);
    StringBuilder words =
        new StringBuilder(
            Text.fill(
                "%s with increasing %s between %s and %s",
                verb(first), study.treatment(), dose(first.from), dose(first.to)));
    for (int k = 1; k < moves.size(); k++) {
      words.append(
          Text.fill(
              ", %sthen %s up to %s",
              k == moves.size() - 1 ? "and " : "", verb(moves.get(k)), dose(moves.get(k).to)));
    }
    if (moves.size() == 1) {
      words.append(
          largest(first.from, first.to, -Math.signum(change(first))).isPresent() && !straight
              ? ", though not steadily"
              : mostly(first)
                  .map(part -> Text.fill(", mostly from %s to %s", dose(part.from), dose(part.to)))
                  .orElse(""));
    }
    return Optional.of(words.toString());
  }

  /** It is 1 or -1 where there is one move, and otherwise 0. */
  double direction() {
    List<Move> moves = moves();
    return moves.size() == 1 ? Math.signum(change(moves.get(0))) : 0;
  }

  boolean turns() {
    return moves().size() > 1;
  }

  private List<Move> moves() {
    int last = path.size() - 1;
    Move whole = new Move(0, last);
    List<Move> ends = differs(whole, results.alpha()) ? List.of(whole) : List.of();
    if (straight) {
      // The test of a line leaves out a dose of zero, so a turn there is still possible.
      List<Move> apart = List.of(new Move(0, 1), new Move(1, last));
      boolean turns =
          zeroApart()
              && last > 1
              && apart.stream().allMatch(move -> differs(move, results.alpha()))
              && change(apart.get(0)) * change(apart.get(1)) < 0;
      return turns ? apart : ends;
    }
    return largest(0, last, 0).map(this::withArms).orElse(ends);
  }

  /** A move, with any that lead to it and from it in the other direction. */
  private List<Move> withArms(Move main) {
    double back = -Math.signum(change(main));
    return Stream.of(
            largest(0, main.from, back).map(arm -> new Move(arm.from, main.from)),
            Optional.of(main),
            largest(main.to, path.size() - 1, back).map(arm -> new Move(main.to, arm.to)))
        .flatMap(Optional::stream)
        .filter(
            move ->
                move.equals(main)
                    || (change(move) * back > 0 && differs(move, results.alpha() / STRICTER)))
        .toList();
  }

  /** The largest sure move within some places, in a direction of 1 or -1, or for 0 in either. */
  private Optional<Move> largest(int first, int last, double direction) {
    return movesWithin(first, last)
        .filter(move -> change(move) * direction >= 0)
        .sorted(Comparator.comparingDouble(move -> -Math.abs(change(move))))
        .filter(move -> differs(move, results.alpha() / STRICTER))
        .findFirst();
  }

  /** The narrowest part of a move that makes most of it, unless a line would do. */
  private Optional<Move> mostly(Move whole) {
    return movesWithin(whole.from, whole.to)
        .filter(part -> !straight || (zeroApart() && part.equals(new Move(0, 1))))
        .filter(
            part -> change(part) / change(whole) >= MOST && width(part) <= NARROW * width(whole))
        .filter(part -> differs(part, results.alpha()))
        .min(Comparator.comparingDouble(this::width));
  }

  private static Stream<Move> movesWithin(int first, int last) {
    return IntStream.range(first, last)
        .boxed()
        .flatMap(from -> IntStream.rangeClosed(from + 1, last).mapToObj(to -> new Move(from, to)));
  }

  private boolean zeroApart() {
    return study.treatmentType() == DoseSpace.Type.SEMICONTINUOUS && doses[0] == 0;
  }

  /** On the dose's own scale, where the step from a zero that is apart has no width. */
  private double width(Move move) {
    IntToDoubleFunction place =
        at -> {
          double dose = doses[zeroApart() ? Math.max(1, at) : at];
          return study.doseScale() == DoseScale.LOG ? Math.log(dose) : dose;
        };
    return place.applyAsDouble(move.to) - place.applyAsDouble(move.from);
  }

  private double change(Move move) {
    return value(move.to) - value(move.from);
  }

  private double value(int place) {
    return path.get(place) == REFERENCE ? 0 : estimates.values()[path.get(place)];
  }

  private double covariance(int one, int other) {
    return path.get(one) == REFERENCE || path.get(other) == REFERENCE
        ? 0
        : estimates.covariance()[path.get(one)][path.get(other)];
  }

  private boolean differs(Move move, double alpha) {
    double variance =
        covariance(move.from, move.from)
            + covariance(move.to, move.to)
            - 2 * covariance(move.from, move.to);
    double normal = Normal.critical(alpha);
    // A t limit is never nearer than the normal one, and takes far longer to find.
    return variance > 0
        && Math.abs(change(move)) > normal * Math.sqrt(variance)
        && IntStream.of(path.get(move.from), path.get(move.to))
            .filter(row -> row != REFERENCE)
            .allMatch(
                row ->
                    Math.abs(change(move)) > estimates.critical(row, normal) * Math.sqrt(variance));
  }

  private String verb(Move move) {
    return change(move) > 0 ? "rises" : "falls";
  }

  private String dose(int place) {
    return study.labels().describe(doses[place]);
  }
}
