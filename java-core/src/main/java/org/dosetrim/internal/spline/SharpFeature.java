package org.dosetrim.internal.spline;

import org.dosetrim.internal.spline.SmoothingSpline.Point;

/** A shape of size 1 on the axis that is too sharp for any spline to follow. */
sealed interface SharpFeature {
  /** Places on the axis that are closer than this are one. */
  double ROUNDING = 1e-9;

  /** What it adds to the curve's value or derivative. */
  double at(Point point);

  /**
   * The curve is higher from one place to another: past a step, or at one heap alone.
   *
   * @param dose the working dose by which to name it
   */
  record Jump(double from, double to, double dose) implements SharpFeature {
    @Override
    public double at(Point point) {
      boolean within = point.x() >= from - ROUNDING && point.x() <= to + ROUNDING;
      return within && !point.derivative() ? 1 : 0;
    }
  }

  /** The slope changes at once. */
  record Kink(double x) implements SharpFeature {
    @Override
    public double at(Point point) {
      double past = Math.abs(point.x() - x) > ROUNDING ? point.x() - x : 0;
      return (point.derivative() ? Math.signum(past) : Math.abs(past)) / 2;
    }
  }
}
