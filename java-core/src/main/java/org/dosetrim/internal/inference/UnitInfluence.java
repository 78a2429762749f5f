package org.dosetrim.internal.inference;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.model.Stratum;
import org.dosetrim.internal.model.UnitCursor;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.sums.Scorer;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.sums.StratumTotals;

/**
 * Sums over units of powers and products of f, the weighted influence value summed within a unit.
 * With strata, f is centred and scaled as each {@link Stratum} says.
 */
final class UnitInfluence implements Serializable {
  /** A stratum's totals are those of f, f^2, f^3 and f^4 for each row in turn. */
  private static final int POWERS = 4;

  private final StratumTotals strata;
  private final int doses;
  private final double[] squares;
  private final double[] fourthPowers;

  /** Between each row and those of earlier groups. It is empty where groups share no unit. */
  private final double[][] products;

  private UnitInfluence(int rows, int doses, boolean sharedUnits) {
    this.doses = doses;
    strata = new StratumTotals(POWERS * rows);
    squares = new double[rows];
    fourthPowers = new double[rows];
    products =
        IntStream.range(0, sharedUnits ? rows : 0).mapToObj(double[]::new).toArray(double[][]::new);
  }

  static UnitInfluence of(
      Runner runner,
      Scoring scoring,
      Groups groups,
      InfluenceFunction function,
      boolean sharedUnits) {
    UnitInfluence sums = runner.run(pass(scoring, groups, function, sharedUnits));
    sums.strata.finish(sums::centre);
    return sums;
  }

  private static Pass<UnitInfluence> pass(
      Scoring scoring, Groups groups, InfluenceFunction function, boolean sharedUnits) {
    SamplingDesign design = scoring.model().design();
    int doses = scoring.width();
    int rows = groups.count() * doses;
    Pass.Summarise<UnitInfluence> summarise =
        blocks -> {
          UnitInfluence sums = new UnitInfluence(rows, doses, sharedUnits);
          Scorer scorer = scoring.scorer();
          InfluenceFunction.Evaluator evaluator = function.evaluator(scoring.readout(0), doses);
          double[] totals = new double[rows];
          BitSet present = new BitSet();
          UnitCursor cursor = new UnitCursor(design);
          scorer.scoreEach(
              blocks,
              (block, row, moments) -> {
                Stratum before = cursor.stratum();
                if (cursor.enters(block, row)) {
                  sums.endUnit(before, totals, present);
                }
                int group = groups.of(block, row);
                present.set(group);
                double[] values = evaluator.values(group, moments);
                for (int d = 0; scorer.samplingWeight() > 0 && d < doses; d++) {
                  totals[group * doses + d] += scorer.samplingWeight() * values[d];
                }
              });
          sums.endUnit(cursor.stratum(), totals, present);
          return sums;
        };
    return scoring.byUnit(
        "measuring the variance",
        groups.with(Part.BOTH_MODELS),
        summarise,
        UnitInfluence::merge,
        sharedUnits ? (long) rows * rows : 0);
  }

  private void endUnit(Stratum stratum, double[] totals, BitSet present) {
    double[] powers = stratum.centring() > 0 ? strata.of(stratum, this::centre) : null;
    for (int group = present.length() - 1; group >= 0; group = present.previousSetBit(group - 1)) {
      int first = group * doses;
      for (int row = first; row < first + doses; row++) {
        double f = totals[row];
        if (powers == null) {
          squares[row] += f * f;
          fourthPowers[row] += (f * f) * (f * f);
        } else {
          double power = 1;
          for (int k = 0; k < POWERS; k++) {
            power *= f;
            powers[POWERS * row + k] += power;
          }
        }
        double scaled = stratum.scale() * f;
        for (int other = present.nextSetBit(0) * doses; other < first; other++) {
          products[row][other] += scaled * totals[other];
        }
        totals[row] = 0;
      }
    }
    present.clear();
  }

  private void centre(Stratum stratum, double[] powers) {
    for (int row = 0; row < squares.length; row++) {
      int at = POWERS * row;
      double sum = powers[at];
      double mean = sum / stratum.size();
      double fourth =
          powers[at + 3]
              - mean * (4 * powers[at + 2] - mean * (6 * powers[at + 1] - 3 * mean * sum));
      squares[row] += stratum.scale() * (powers[at + 1] - mean * sum);
      fourthPowers[row] += stratum.scale() * stratum.scale() * fourth;
      for (int other = 0; sum != 0 && other < row - row % doses; other++) {
        products[row][other] -= stratum.centring() * sum * powers[POWERS * other];
      }
    }
  }

  private UnitInfluence merge(UnitInfluence other) {
    strata.merge(other.strata);
    Pass.add(squares, other.squares);
    Pass.add(fourthPowers, other.fourthPowers);
    Pass.addRows(products, other.products);
    return this;
  }

  /** sum(f1 f2), for a row and one of an earlier group. */
  double product(int row, int other) {
    return products.length == 0 ? 0 : products[row][other];
  }

  /** Satterthwaite's degrees of freedom. */
  double df(int row, long units) {
    return df(squares[row], fourthPowers[row], units);
  }

  /** min(U - 1, 2 (sum f^2)^2 / (sum f^4 - (sum f^2)^2 / U)). */
  static double df(double squares, double fourthPowers, long units) {
    if (Double.isNaN(squares) || units < 2) {
      return Double.NaN;
    }
    double excess = fourthPowers / squares / squares - 1.0 / units;
    return excess > 0 ? Math.min(units - 1.0, 2 / excess) : units - 1.0;
  }
}
