package org.dosetrim.internal.model;

import java.io.Serializable;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.RowSource;

/**
 * Follows the units of a sampling design through the rows of a pass {@linkplain Pass#overUnits over
 * units}.
 */
public final class UnitCursor implements Serializable {
  private final SamplingDesign design;
  private long unit = RowSource.NO_IDENTIFIER;
  private Stratum stratum = Stratum.NONE;

  public UnitCursor(SamplingDesign design) {
    this.design = design;
  }

  /** Moves to a row, and says whether it begins a unit. */
  public boolean enters(Block block, int row) {
    long lastUnit = unit;
    long lastStratum = stratum.label();
    unit = design.clustered() ? SamplingDesign.unit(block, row) : block.origin[row];
    stratum = design.strata().of(block, row);
    return unit != lastUnit || stratum.label() != lastStratum;
  }

  /** That of the last row. */
  public Stratum stratum() {
    return stratum;
  }
}
