package org.dosetrim.internal.quadrature;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dosetrim.internal.doses.DoseSpace;

/**
 * Consecutive doses that share a threshold, so that the indicator is evaluated once for them all.
 */
public record DoseGroup(int first, double[] doses, double threshold) implements Serializable {
  /** This bounds the size of a kernel table. */
  private static final int MAX_DOSES = 64;

  /** {@link DoseSpace#ZERO} needs no integral, and is in no group. */
  public static List<DoseGroup> of(double[] doses, double[] thresholds) {
    List<DoseGroup> groups = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= doses.length; next++) {
      if (next == doses.length
          || next - first == MAX_DOSES
          || doses[next] == DoseSpace.ZERO
          || doses[first] == DoseSpace.ZERO
          || Double.compare(thresholds[next], thresholds[first]) != 0) {
        groups.add(new DoseGroup(first, Arrays.copyOfRange(doses, first, next), thresholds[first]));
        first = next;
      }
    }
    groups.removeIf(group -> group.doses[0] == DoseSpace.ZERO);
    return groups;
  }
}
