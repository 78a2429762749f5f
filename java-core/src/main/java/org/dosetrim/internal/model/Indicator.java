package org.dosetrim.internal.model;

import static org.dosetrim.internal.math.Backend.MATH;

import java.io.Serializable;
import java.util.Arrays;
import org.dosetrim.internal.math.Arithmetic;

/**
 * The smooth indicator S of a density above a threshold: {@code S = Phi(level(pi) - level(t))}.
 *
 * @param width the softness or epsilon
 */
public record Indicator(Form form, double width) implements Serializable {
  /** S is 1 everywhere. */
  public static final Indicator NONE = new Indicator(Form.NONE, 1);

  /** Below this a density counts as having underflowed to zero. */
  public static final double LEAST_DENSITY = 1e-300;

  /** The scale on which the density is compared with the threshold. */
  public enum Form {
    NONE,
    /** level(pi) = log(pi) / softness. */
    SOFTNESS,
    /** level(pi) = pi / epsilon. */
    EPSILON
  }

  /** The indicator at a list of densities. It belongs to one thread. */
  public static final class Values {
    /** level(pi) - level(t). */
    public final double[] z;

    public final double[] s;

    /** phi(z), which is also minus the derivative of S in level(t). */
    public final double[] pdf;

    /** The paper's S - S' pi. */
    public final double[] g;

    public Values(int capacity) {
      z = Arithmetic.array(capacity);
      s = Arithmetic.array(capacity);
      pdf = Arithmetic.array(capacity);
      g = Arithmetic.array(capacity);
    }

    /** These values if they have room for the count, or else larger ones. */
    public Values withRoomFor(int count) {
      return count + Arithmetic.LANES <= z.length ? this : new Values(2 * count);
    }
  }

  public double level(double density) {
    return (form == Form.SOFTNESS ? Math.log(density) : density) / width;
  }

  /** The inverse of {@link #level}. */
  public double density(double level) {
    return form == Form.SOFTNESS ? Math.exp(level * width) : level * width;
  }

  /** Puts level(pi) - level(t) for each density into {@code z}. */
  public void distances(double[] densities, int count, double threshold, double[] z) {
    if (form == Form.SOFTNESS) {
      MATH.scaledLog(densities, count, Math.log(threshold), 1 / width, z);
    } else {
      double scale = 1 / width;
      for (int i = 0; i < count; i++) {
        z[i] = (densities[i] - threshold) * scale;
      }
    }
  }

  public void evaluate(double[] densities, int count, double threshold, Values out) {
    if (form == Form.NONE) {
      Arrays.fill(out.s, 0, count, 1);
      Arrays.fill(out.g, 0, count, 1);
    } else {
      distances(densities, count, threshold, out.z);
      evaluateDistances(count, threshold, out);
    }
  }

  /** Fills in the rest of the values from their z. */
  public void evaluateDistances(int count, double threshold, Values out) {
    MATH.smoothStep(out.z, count, spikeBase(threshold), spikeSlope(), out.s, out.pdf, out.g);
  }

  /** S' pi is phi(z) times this, plus {@link #spikeSlope} times z. */
  private double spikeBase(double threshold) {
    return form == Form.SOFTNESS ? 1 / width : threshold / width;
  }

  private double spikeSlope() {
    return form == Form.SOFTNESS ? 0 : 1;
  }

  /** The derivative of g in level(t), for each of the values. */
  public void slopes(Values values, int count, double threshold, double[] out) {
    double base = spikeBase(threshold);
    double slope = spikeSlope();
    for (int i = 0; i < count; i++) {
      out[i] = -values.pdf[i] * (1 + values.z[i] * (base + slope * values.z[i]));
    }
  }

  /** The derivative of the level in the density, so that S' = phi(z) times this. */
  public double steepness(double density) {
    return (form == Form.SOFTNESS ? inverse(density) : 1) / width;
  }

  /** 1 / pi, or 0 where pi is zero, so that S / pi is 0 there. */
  public static double inverse(double density) {
    return density < LEAST_DENSITY ? 0 : 1 / density;
  }
}
