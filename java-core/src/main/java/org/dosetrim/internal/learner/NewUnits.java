package org.dosetrim.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;

/** Starting values for more units of a network: the random ones that the residuals follow best. */
final class NewUnits {
  private static final int CANDIDATES = 24;
  private static final int ROWS = 4000;

  private final Network network;
  private final SplitMix64 random;
  private final int count;
  private final double[][] inputs;
  private final double[] slopes;
  private final double[] bends;
  private final double noise;
  private final List<double[]> units;

  /** Those of the present units, and that in which the whole fit rises. */
  private final List<double[]> directions;

  NewUnits(SearchRows rows, Network network, Residuals residuals, SplitMix64 random) {
    this.network = network;
    this.random = random;
    int[] drawn = RowSets.atMost(RowSets.all(rows.count), ROWS, random.nextLong());
    count = drawn.length;
    inputs = network.inputs(column -> RowSets.pick(rows.column(column), drawn));
    slopes = RowSets.pick(residuals.slopes, drawn);
    bends = RowSets.pick(residuals.bends, drawn);
    noise = residuals.noise();
    units = new ArrayList<>(List.of(network.units()));
    directions = new ArrayList<>(units);
    directions.add(rising(RowSets.pick(residuals.eta, drawn)));
  }

  /** Adds one, and gives the chi-square of its score test. */
  double add() {
    double[] best = null;
    double[] bestBend = null;
    double most = -1;
    for (int place = 0; place < CANDIDATES; place++) {
      double[] unit = candidate(place % 3);
      double[] combined = Network.combined(unit, inputs, count);
      double[] bend = beyondLine(Network.sigmoid(combined, 0), unit[0] > 0 ? null : combined);
      double sum = Matrices.dot(slopes, bend);
      double square = Matrices.dot(Matrices.product(bends, bend), bend) + 1;
      if (sum * sum / square > most) {
        most = sum * sum / square;
        unit[0] = -sum / square;
        best = unit;
        bestBend = bend;
      }
    }
    TermBlock.addScaled(slopes, best[0], Matrices.product(bends, bestBend));
    units.add(best);
    return most / noise;
  }

  Network network() {
    return new Network(network.inputs(), units.toArray(double[][]::new));
  }

  private double[] rising(double[] eta) {
    double[][] centred = Arrays.stream(inputs).map(NewUnits::centred).toArray(double[][]::new);
    double[][] gram =
        Matrices.matrix(
            inputs.length,
            inputs.length,
            (i, j) -> Matrices.dot(centred[i], centred[j]) + (i == j ? 1 : 0));
    double[] unit = new double[Network.WEIGHTS + inputs.length];
    System.arraycopy(
        Matrices.solve(gram, Matrices.times(centred, eta)),
        0,
        unit,
        Network.WEIGHTS,
        inputs.length);
    return unit;
  }

  /** An edge through a random row: along a known direction, a random one, or around another row. */
  private double[] candidate(int kind) {
    double[] unit = directions.get(random.nextInt(directions.size())).clone();
    boolean round = kind == 2 && network.inputs().stream().anyMatch(input -> !input.isLine());
    int middle = random.nextInt(count);
    for (int k = 0; kind > 0 && k < inputs.length; k++) {
      Input input = network.inputs().get(k);
      double spiky = 2 * random.nextDouble() - 1;
      boolean hasSquare = network.inputs().contains(Input.square(input.column()));
      unit[Network.WEIGHTS + k] =
          !input.isLine()
              ? (round ? 1 : 0)
              : !round ? spiky * spiky * spiky : hasSquare ? -inputs[k][middle] : 0;
    }
    double[] combined = Network.combined(unit, inputs, count);
    double[] centred = centred(combined);
    double steepness =
        (1 + 3 * random.nextDouble()) / Math.sqrt(Matrices.dot(centred, centred) / count + 1e-6);
    double edge = combined[random.nextInt(count)];
    if (round) {
      edge = Math.min(edge, combined[random.nextInt(count)]);
      steepness = 2 / (edge - combined[middle] + 0.1);
    }
    unit[1] -= edge;
    for (int k = 1; k < unit.length; k++) {
      unit[k] *= steepness;
    }
    unit[0] = round ? 1 : 0;
    return unit;
  }

  private static double[] centred(double[] values) {
    double mean = Matrices.sum(values) / values.length;
    double[] centred = new double[values.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = values[i] - mean;
    }
    return centred;
  }

  private static double[] beyondLine(double[] values, double[] line) {
    double[] left = centred(values);
    if (line != null) {
      double[] x = centred(line);
      TermBlock.addScaled(left, -Matrices.dot(left, x) / (Matrices.dot(x, x) + 1e-12), x);
    }
    return left;
  }
}
