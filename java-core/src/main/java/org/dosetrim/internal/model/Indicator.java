package org.dosetrim.internal.model;

import static org.dosetrim.internal.vector.Backend.MATH;

import java.io.Serializable;
import org.dosetrim.Settings;
import org.dosetrim.internal.settings.Setting;

/**
 * The smooth indicator of a density pi above a threshold t: {@code S = Phi(z)}, where {@code z =
 * scaled(pi) - scaled(t)}. The hot loop reads functions of it from a {@link StepTable}.
 *
 * @param width the softness or epsilon
 */
public record Indicator(Form form, double width) implements Serializable {
  /** S is 1 everywhere. */
  public static final Indicator NONE = new Indicator(Form.NONE, 1);

  /** Below this a density counts as having underflowed to zero. */
  public static final double MIN_DENSITY = 1e-300;

  /** Where |z| passes this, S is 0 or 1 to the last digit. */
  public static final double SATURATION_Z = 8.6;

  /** The scale on which the density is compared with the threshold. */
  public enum Form {
    NONE,
    /** scaled(pi) = log(pi) / softness. */
    SOFTNESS,
    /** scaled(pi) = pi / epsilon, as in the paper. */
    EPSILON
  }

  /** The indicator that resolved settings name. */
  public static Indicator of(Settings settings) {
    if (Setting.EPSILON.givenIn(settings)) {
      return new Indicator(Form.EPSILON, Setting.EPSILON.in(settings)[0]);
    }
    return Setting.SOFTNESS.givenIn(settings)
        ? new Indicator(Form.SOFTNESS, Setting.SOFTNESS.in(settings)[0])
        : NONE;
  }

  /** A density, measured in widths of the indicator. */
  public double scaled(double density) {
    return (form == Form.SOFTNESS ? Math.log(density) : density) / width;
  }

  /** The inverse of {@link #scaled}. */
  public double density(double scaled) {
    return form == Form.SOFTNESS ? Math.exp(scaled * width) : scaled * width;
  }

  public double z(double density, double threshold) {
    return scaled(ratioOrDifference(density, threshold));
  }

  /** What {@link #scaled} turns into z. It keeps more digits than scaling both would. */
  public double ratioOrDifference(double density, double threshold) {
    return switch (form) {
      case NONE -> Double.POSITIVE_INFINITY;
      case SOFTNESS -> density / threshold;
      case EPSILON -> density - threshold;
    };
  }

  /** Applies {@link #scaled} to each value, in place. */
  public void scaleAll(double[] values, int count) {
    if (form == Form.SOFTNESS) {
      MATH.log(values, count, values);
    }
    MATH.scale(values, count, 1 / width, values);
  }

  /** dz / dpi, so that S' = phi(z) times this. */
  public double dzDpi(double density) {
    return (form == Form.SOFTNESS ? inverse(density) : 1) / width;
  }

  /** pi dz / dpi as a function of z, so that S' pi = phi(z) times this. */
  public double piTimesDzDpi(double z, double threshold) {
    return form == Form.SOFTNESS ? 1 / width : threshold / width + z;
  }

  /** 1 / pi, or 0 where pi is zero, so that S / pi is 0 there. */
  public static double inverse(double density) {
    return density < MIN_DENSITY ? 0 : 1 / density;
  }
}
