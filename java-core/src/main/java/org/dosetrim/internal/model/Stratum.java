package org.dosetrim.internal.model;

import java.io.Serializable;

/**
 * One stratum of a sample. With z the total in each of its units, it adds {@link #scale} sum(z^2) -
 * {@link #centring} sum(z)^2 to a variance.
 *
 * @param size how many units were drawn from it, with any that have no rows
 */
public record Stratum(long label, long size) implements Serializable {
  /** Stands for a sample without strata, whose sums it leaves as they are. */
  public static final Stratum NONE = new Stratum(0, 1);

  public double scale() {
    return size < 2 ? 1 : size / (size - 1.0);
  }

  /** A lone unit is centred on the grand mean, which for influence values is zero. */
  public double centring() {
    return size < 2 ? 0 : 1 / (size - 1.0);
  }
}
