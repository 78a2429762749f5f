package org.dosetrim.internal.sums;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.dosetrim.internal.model.Stratum;
import org.dosetrim.internal.passes.Pass;

/**
 * Sums over each stratum, in bounded memory. A summary's rows are sorted by stratum, so only its
 * first and its last can go on in another summary. Those are kept until all are merged, and the
 * others are finished at once.
 */
public final class StratumTotals implements Serializable {
  /** Takes the totals of a whole stratum. */
  public interface Finisher extends BiConsumer<Stratum, double[]> {}

  private final int length;
  private final Map<Stratum, double[]> open = new LinkedHashMap<>();
  private Stratum last;

  public StratumTotals(int length) {
    this.length = length;
  }

  /** The totals to add a unit's values to. */
  public double[] of(Stratum stratum, Finisher finisher) {
    if (open.size() > 1 && !stratum.equals(last)) {
      finisher.accept(last, open.remove(last));
    }
    last = stratum;
    return open.computeIfAbsent(stratum, key -> new double[length]);
  }

  public void merge(StratumTotals other) {
    other.open.forEach((stratum, totals) -> open.merge(stratum, totals, Pass::add));
  }

  /** For when every summary has been merged. A second call does nothing. */
  public void finish(Finisher finisher) {
    open.forEach(finisher);
    open.clear();
  }
}
