package org.dosetrim.internal.model;

import static org.dosetrim.internal.math.Backend.MATH;

import java.io.Serializable;
import org.dosetrim.internal.math.Normal;

/**
 * The smooth indicator of a density above a threshold, {@code S = Phi(level(pi) - level(t))}, as
 * the paper writes it. The hot loop reads these functions from a {@link StepTable}.
 *
 * @param width the softness or epsilon
 */
public record Indicator(Form form, double width) implements Serializable {
  /** S is 1 everywhere. */
  public static final Indicator NONE = new Indicator(Form.NONE, 1);

  /** Below this a density counts as having underflowed to zero. */
  public static final double LEAST_DENSITY = 1e-300;

  /** Past this many levels from the threshold the indicator is flat to the last digit. */
  public static final double FLAT = 8.6;

  /** The scale on which the density is compared with the threshold. */
  public enum Form {
    NONE,
    /** level(pi) = log(pi) / softness. */
    SOFTNESS,
    /** level(pi) = pi / epsilon. */
    EPSILON
  }

  public double level(double density) {
    return (form == Form.SOFTNESS ? Math.log(density) : density) / width;
  }

  /** The inverse of {@link #level}. */
  public double density(double level) {
    return form == Form.SOFTNESS ? Math.exp(level * width) : level * width;
  }

  /** The distance z = level(pi) - level(t). */
  public double distance(double density, double threshold) {
    return level(compare(density, threshold));
  }

  /** The ratio or the difference, whose {@link #level} is the distance. */
  public double compare(double density, double threshold) {
    return switch (form) {
      case NONE -> Double.POSITIVE_INFINITY;
      case SOFTNESS -> density / threshold;
      case EPSILON -> density - threshold;
    };
  }

  /** Replaces each value by its {@link #level}. */
  public void toLevels(double[] values, int count) {
    if (form == Form.SOFTNESS) {
      MATH.log(values, count, values);
    }
    MATH.scale(values, count, 1 / width, values);
  }

  /** The derivative of the level in the density, so that S' = phi(z) times this. */
  public double steepness(double density) {
    return (form == Form.SOFTNESS ? inverse(density) : 1) / width;
  }

  /** The density times its {@link #steepness}, at a distance z from the threshold. */
  public double spike(double z, double threshold) {
    return form == Form.SOFTNESS ? 1 / width : threshold / width + z;
  }

  /** The paper's S - S' pi. */
  public double g(double z, double threshold) {
    return Normal.cdf(z) - Normal.pdf(z) * spike(z, threshold);
  }

  /** The derivative of {@link #g} in level(t), at a fixed density. */
  public double slopeOfG(double z, double threshold) {
    return -Normal.pdf(z) * (1 + z * spike(z, threshold));
  }

  /** 1 / pi, or 0 where pi is zero, so that S / pi is 0 there. */
  public static double inverse(double density) {
    return density < LEAST_DENSITY ? 0 : 1 / density;
  }
}
