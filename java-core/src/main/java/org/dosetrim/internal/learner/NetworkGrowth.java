package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dosetrim.internal.math.Matrices;

/** Adds units and inputs to a structure's network for as long as they pay for their parameters. */
final class NetworkGrowth {
  /** Those of the optimiser, for each size. */
  static final int STEPS = 15;

  private static final int MAX_COLUMNS = 24;
  private static final int MAX_SQUARES = 3;
  private static final int MAX_PARAMETERS = 300;

  /** Where nothing else points to a surface, the best random unit must reach this chi-square. */
  private static final double FIRST_SIGN = 7;

  /** The evidence that the first units need. Later ones need only Akaike's rule. */
  private static final double ENTRY = 4;

  /** Growth ends at a gain under this many negligible chi-squares. */
  private static final double WORTH_MORE = 1.5;

  private final SearchRows rows;
  private final SplitMix64 random;

  NetworkGrowth(SearchRows rows, long seed) {
    this.rows = rows;
    random = new SplitMix64(seed);
  }

  /** It has no units yet. Its inputs are the numbers that matter so far. */
  Network emptyNetwork(JointFit fit) {
    Structure structure = fit.structure();
    double perNoise = fit.residuals().weight() / fit.residuals().noise();
    double[] chiSquares = new double[rows.sample.width()];
    boolean[] inProduct = new boolean[chiSquares.length];
    boolean[] bends = new boolean[chiSquares.length];
    for (int k = 0; k < structure.lines().size(); k++) {
      Input line = structure.lines().get(k);
      double half = perNoise * Math.pow(structure.coefficients()[1 + k], 2) / 2;
      chiSquares[line.column()] += half;
      chiSquares[line.isLine() ? line.column() : line.second()] += half;
    }
    for (Term term : structure.terms()) {
      double[] values = rows.values(term);
      for (int axis : term.axes()) {
        int column = rows.axes.get(axis).column();
        chiSquares[column] += perNoise * Matrices.dot(values, values) / rows.count;
        inProduct[column] |= term.shapes().size() > 1;
        bends[column] |= term.cost() > 1;
      }
    }
    structure.network().inputs().forEach(input -> chiSquares[input.column()] += FIRST_SIGN);
    // With no term to say which columns bend, even faint lines are worth a try.
    double least = structure.terms().isEmpty() ? 1 : 6;
    List<Integer> columns =
        rows.axes.stream()
            .filter(axis -> axis.axis().ordered() && (!axis.ofDose() || inProduct[axis.column()]))
            .map(BinnedAxis::column)
            .filter(column -> chiSquares[column] > least)
            .sorted(Comparator.comparingDouble(column -> -(float) chiSquares[column]))
            .limit(MAX_COLUMNS)
            .toList();
    List<Input> squares =
        Stream.of(bends, inProduct)
            .map(marked -> squaresOf(columns, marked))
            .filter(each -> each.size() <= MAX_SQUARES)
            .findFirst()
            .orElse(List.of());
    return new Network(
        Stream.concat(columns.stream().map(Input::line), squares.stream()).toList(),
        new double[0][]);
  }

  private List<Input> squaresOf(List<Integer> columns, boolean[] marked) {
    return columns.stream()
        .filter(column -> marked[column] && rows.sample.scale(column).manyValued())
        .map(Input::square)
        .toList();
  }

  /**
   * It is null where no more units help.
   *
   * @param expected whether something already points to a surface
   * @param hopeless whether to give up at a fit
   */
  JointFit grow(Structure start, boolean expected, Predicate<JointFit> hopeless) {
    if (start.network().inputs().size() < 2) {
      return null;
    }
    double room = Math.min(MAX_PARAMETERS, Math.min(5 * Math.sqrt(rows.count), rows.count / 4.0));
    JointFit first = JointFit.of(rows, start, 2);
    JointFit kept = first;
    JointFit last = first;
    while (!hopeless.test(last)) {
      boolean entered = !kept.structure().network().isEmpty();
      Network network = last.structure().network();
      network = entered ? withMoreInputs(network, last.residuals()) : network;
      int units = network.units().length;
      int most = (int) room / (Network.WEIGHTS + network.inputs().size());
      int more = Math.min(most - units, Math.max(2, units / 2 + 1));
      NewUnits starts = new NewUnits(rows, network, last.residuals(), random);
      if (more < 1 || (starts.add() < FIRST_SIGN && !expected && !entered)) {
        break;
      }
      IntStream.range(1, more).forEach(unit -> starts.add());
      boolean failedBefore = last != kept;
      last = JointFit.of(rows, last.structure().with(starts.network()), STEPS);
      double chiSquare = (1 - rows.spent(start)) * last.residuals().chiSquareOver(kept.residuals());
      double added = Math.max(2, last.freedom() - kept.freedom());
      kept =
          (entered ? chiSquare > 2 * added : Candidate.evidence(chiSquare, added) > ENTRY)
              ? last
              : kept;
      boolean secondChance = !failedBefore && (entered || expected);
      if (chiSquare < WORTH_MORE * rows.negligible() || (last != kept && !secondChance)) {
        break;
      }
    }
    return kept == first ? null : JointFit.of(rows, kept.structure(), STEPS);
  }

  /** With any other column that the units clearly lack, by a score test of its weights in them. */
  private Network withMoreInputs(Network network, Residuals residuals) {
    double[][] inputs = network.inputs(rows::column);
    List<double[]> pulls = new ArrayList<>();
    for (double[] unit : network.units()) {
      double[] sigmoid = Network.sigmoid(Network.combined(unit, inputs, rows.count), 0);
      pulls.add(Network.derivative(sigmoid, unit[0], residuals.slopes));
    }
    List<Input> all = new ArrayList<>(network.inputs());
    for (int axis = 0; axis < rows.axes.size() && all.size() < MAX_COLUMNS; axis++) {
      Input line = Input.line(rows.axes.get(axis).column());
      if (rows.isNumber(axis) && !all.contains(line)) {
        double scores =
            pulls.stream()
                .mapToDouble(pull -> Residuals.scoreTest(pull, line.of(rows::column)))
                .sum();
        if (Candidate.evidence(scores, pulls.size()) > Math.log(rows.axes.size())) {
          all.add(line);
        }
      }
    }
    return new Network(
        all,
        Arrays.stream(network.units())
            .map(unit -> Arrays.copyOf(unit, Network.WEIGHTS + all.size()))
            .toArray(double[][]::new));
  }
}
