package org.dosetrim.internal.crossfit;

import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.panel.Projection;

/**
 * What fixed effects take off a step's target before it is learnt.
 *
 * @param balanced null, or the levels within which the residuals are to sum to zero
 * @param showsDoses whether the learner gets what the doses of a row's unit say
 */
public record Offset(double[] values, Projection balanced, boolean showsDoses) {
  /** Puts it back on predictions of what was left. */
  public double[] restored(double[] left, double[] predictions) {
    double[] missed =
        balanced == null
            ? new double[left.length]
            : balanced.explained(Matrices.vector(left.length, row -> left[row] - predictions[row]));
    return Matrices.vector(left.length, row -> values[row] + predictions[row] + missed[row]);
  }
}
