package org.dosetrim.internal.sums;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.model.Stratum;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.score.Linearisation;
import org.dosetrim.internal.score.Means;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.vector.Arithmetic;

/**
 * The weighted sums of a score's moments, and the products that give their covariance.
 *
 * <p>Each unit of the sampling design has the vector (c1 at each dose, c2 at each dose, ..., w, 1),
 * where the c are its weighted sums of the covarying moments and w is its total weight. The last
 * element is the constant 1, so the last column of the product matrix holds the sums. With strata,
 * the other columns are scaled and centred as each {@link Stratum} says.
 */
public final class MomentSums implements Serializable {
  final int doses;
  final List<Moment> covarying;

  /** Where w stands in a unit's vector. */
  final int weightEntry;

  /** The length of a unit's vector, padded to whole vectors. */
  final int stride;

  /** The sum over units of their vectors' outer products. Only its upper triangle is filled. */
  final double[] products;

  final MomentValues sums;
  final MomentValues squares;

  /** For each weight, the squares of its sums within clusters. */
  final MomentValues clusterSquares;

  final double[] unitsRetained;

  /** Where NUM is the influence value: the sum over units of its fourth power. */
  final double[] fourthPowers;

  long units;
  long weightedUnits;

  private long weightedStrata;
  private final SamplingDesign design;
  private final StratumTotals strata;

  MomentSums(Set<Moment> moments, int doses, SamplingDesign design) {
    this.design = design;
    this.doses = doses;
    covarying = Moment.withRole(moments, Moment.Role.COVARYING);
    weightEntry = covarying.size() * doses;
    stride = stride(moments, doses);
    strata = new StratumTotals(weightEntry + 1);
    products = new double[stride * stride];
    unitsRetained = Arithmetic.array(doses);
    fourthPowers = new double[doses];
    sums = new MomentValues(unitsRetained.length);
    squares = new MomentValues(unitsRetained.length);
    clusterSquares = new MomentValues(unitsRetained.length);
  }

  static int stride(Set<Moment> moments, int doses) {
    return Arithmetic.padded(Moment.withRole(moments, Moment.Role.COVARYING).size() * doses + 2);
  }

  MomentSums merge(MomentSums other) {
    for (Moment moment : Moment.values()) {
      Pass.add(sums.of(moment), other.sums.of(moment));
      Pass.add(squares.of(moment), other.squares.of(moment));
      Pass.add(clusterSquares.of(moment), other.clusterSquares.of(moment));
    }
    Pass.add(products, other.products);
    Pass.add(unitsRetained, other.unitsRetained);
    Pass.add(fourthPowers, other.fourthPowers);
    units += other.units;
    weightedUnits += other.weightedUnits;
    weightedStrata += other.weightedStrata;
    strata.merge(other.strata);
    return this;
  }

  /**
   * Counts a unit's vector in its stratum, and scales it. The constant shrinks, so that sums stay.
   */
  void stratify(Stratum stratum, double[] vectors, int start) {
    double[] totals = strata.of(stratum, this::centre);
    double root = Math.sqrt(stratum.scale());
    for (int i = 0; i < totals.length; i++) {
      totals[i] += vectors[start + i];
      vectors[start + i] *= root;
    }
    vectors[start + weightEntry + 1] /= root;
  }

  private void centre(Stratum stratum, double[] totals) {
    weightedStrata += totals[weightEntry] > 0 ? 1 : 0;
    for (int i = 0; i < totals.length; i++) {
      double factor = stratum.centring() * totals[i];
      for (int j = i; j < totals.length; j++) {
        products[i * stride + j] -= factor * totals[j];
      }
    }
  }

  /** Must be called once every summary has been merged. */
  void finishStrata() {
    strata.finish(this::centre);
  }

  /**
   * The most degrees of freedom that a variance has: the units less the strata, of those with any
   * weight.
   */
  public long freedom() {
    return Math.max(1, weightedUnits - Math.max(1, weightedStrata));
  }

  /** The number of units whose weight is not zero. */
  public long weightedUnits() {
    return weightedUnits;
  }

  public Means at(int dose) {
    return new Means(dose, moment -> sum(moment, dose) / totalWeight(), units, unitsRetained[dose]);
  }

  private double sum(Moment moment, int dose) {
    int place = covarying.indexOf(moment);
    return place < 0 ? sums.of(moment)[dose] : product(entry(place, dose), weightEntry + 1);
  }

  /** Of a readout that gives influence values: their squares, summed over the units. */
  public double influenceSquares(int dose) {
    return product(dose, dose);
  }

  public double influenceFourthPowers(int dose) {
    return fourthPowers[dose];
  }

  public long units() {
    return units;
  }

  /** The sum of the subjects' sampling weights, whose mean over all groups is 1. */
  public double totalWeight() {
    return product(weightEntry, weightEntry + 1);
  }

  /** Kish's effective sample size for a weight r: sum(r)^2 / sum(r^2). */
  public double effectiveN(Moment weight, int dose) {
    return kish(sums.of(weight)[dose], squares.of(weight)[dose]);
  }

  /** The same with r summed within each cluster, where there are clusters. */
  public double effectiveClusters(Moment weight, int dose) {
    return kish(sums.of(weight)[dose], clusterSquares.of(weight)[dose]);
  }

  private static double kish(double sum, double square) {
    // A square overflows only where one weight dwarfs all others.
    return Double.isInfinite(square) ? 1 : square > 0 ? sum / square * sum : 0;
  }

  /** The influence value's coefficient on each covarying moment, and then its constant term. */
  public double[] coefficients(Linearisation linearisation, int dose) {
    double[] coefficients = new double[covarying.size() + 1];
    for (int k = 0; k < covarying.size(); k++) {
      coefficients[k] = linearisation.gradient().getOrDefault(covarying.get(k), 0.0);
      coefficients[covarying.size()] -= coefficients[k] * at(dose).of(covarying.get(k));
    }
    return coefficients;
  }

  /** The covariance of the estimates whose influence values have these {@link #coefficients}. */
  public double[][] covariance(double[][] coefficients) {
    double[][] covariance = new double[doses][doses];
    for (int d = 0; d < doses; d++) {
      for (int e = d; e < doses; e++) {
        double sum = 0;
        for (int i = 0; i < coefficients[d].length; i++) {
          double inner = 0;
          for (int j = 0; j < coefficients[e].length; j++) {
            inner += coefficients[e][j] * product(entry(i, d), entry(j, e));
          }
          sum += coefficients[d][i] * inner;
        }
        covariance[d][e] = design.covariance(d == e ? Math.max(0, sum) : sum, units, totalWeight());
        covariance[e][d] = covariance[d][e];
      }
    }
    return covariance;
  }

  /** The entry of a unit's vector that a coefficient multiplies. The constant term multiplies w. */
  private int entry(int coefficient, int dose) {
    return coefficient < covarying.size() ? coefficient * doses + dose : weightEntry;
  }

  private double product(int i, int j) {
    return products[Math.min(i, j) * stride + Math.max(i, j)];
  }
}
