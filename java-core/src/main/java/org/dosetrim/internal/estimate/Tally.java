package org.dosetrim.internal.estimate;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.math.Arithmetic;

/**
 * Weighted sums of the subjects' {@link Scores}, and the cross-products that give variances.
 *
 * <p>A unit is a cluster, or a subject where there are none. Its vector is its weighted sum of num
 * at each dose, then of den at each dose, then of 1. It ends in a plain 1, whose products are the
 * sums.
 */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  final int doses;
  final int stride;
  final double[] num;
  final double[] den;
  final double[] pluginNum;
  final double[] pluginDen;

  /** A pass sums the own doses' slopes, and {@link Thresholds} then adds the integrals'. */
  final double[] numSlope;

  final double[] denSlope;
  final double[] weight;
  final double[] squaredWeight;
  final double[] referenceWeight;
  final double[] squaredReferenceWeight;

  /** How many units have a den that is not zero. */
  final double[] members;

  /** The sum over units of their vectors' outer products; the upper triangle holds it. */
  final double[] products;

  long units;

  /** The units whose weight is not zero. */
  long weightedUnits;

  Tally(int doses) {
    this.doses = doses;
    stride = stride(doses);
    num = Arithmetic.array(doses);
    den = num.clone();
    pluginNum = num.clone();
    pluginDen = num.clone();
    numSlope = num.clone();
    denSlope = num.clone();
    weight = num.clone();
    squaredWeight = num.clone();
    referenceWeight = num.clone();
    squaredReferenceWeight = num.clone();
    members = num.clone();
    products = new double[stride * stride];
  }

  static int stride(int doses) {
    return Arithmetic.padded(2 * doses + 2);
  }

  private List<double[]> arrays() {
    return List.of(
        num,
        den,
        pluginNum,
        pluginDen,
        numSlope,
        denSlope,
        weight,
        squaredWeight,
        referenceWeight,
        squaredReferenceWeight,
        members,
        products);
  }

  Tally merge(Tally other) {
    Iterator<double[]> more = other.arrays().iterator();
    arrays().forEach(sums -> Pass.add(sums, more.next()));
    units += other.units;
    weightedUnits += other.weightedUnits;
    return this;
  }

  double product(int i, int j) {
    return products[Math.min(i, j) * stride + Math.max(i, j)];
  }
}
