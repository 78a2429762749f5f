package org.dosetrim.internal.censoring;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.Measure;

/**
 * Each subject's follow-up, cut off at the horizon.
 *
 * @param weights a subject with none has no say in any count or estimate
 */
public record FollowUp(
    Measure measure, double horizon, double[] times, Ending[] endings, double[] weights) {
  /** The time of a subject of whom nothing is known. They are censored before any event. */
  public static final double BEFORE_START = -1;

  /**
   * Everyone whose follow-up ends at one time.
   *
   * @param counts by ending, as are the weights
   * @param later the weight of those who are followed for longer
   */
  record Tie(double time, int[] counts, double[] weights, double later) {
    /** How many end before the horizon, or by an event at it. */
    int ended() {
      return Arrays.stream(counts, 0, Ending.FOLLOWED.place).sum();
    }

    double weight(Ending ending) {
      return weights[ending.place];
    }

    /** The weight of those who could still end in that way. */
    double atRisk(Ending ending) {
      return later + Arrays.stream(weights, ending.place, weights.length).sum();
    }
  }

  /** An event at the horizon itself counts, and censoring there hides nothing. */
  public static FollowUp upTo(
      Measure measure, double horizon, double[] times, Ending[] endings, double[] weights) {
    Ending[] cut = new Ending[times.length];
    Arrays.setAll(
        cut,
        i ->
            times[i] > horizon || (times[i] == horizon && endings[i] == Ending.CENSORED)
                ? Ending.FOLLOWED
                : endings[i]);
    double[] cutTimes = Arrays.stream(times).map(time -> Math.min(time, horizon)).toArray();
    return new FollowUp(measure, horizon, cutTimes, cut, weights);
  }

  public int subjects() {
    return times.length;
  }

  /** Z, or NaN for a subject who was censored. */
  public double outcome(int subject) {
    return endings[subject].outcome(measure, times[subject]);
  }

  public int count(Ending ending) {
    return (int)
        IntStream.range(0, subjects()).filter(i -> weights[i] > 0 && endings[i] == ending).count();
  }

  /** In order of time. */
  List<Tie> ties() {
    int[] counted = IntStream.range(0, subjects()).filter(i -> weights[i] > 0).toArray();
    double[] distinct =
        Arrays.stream(counted).mapToDouble(i -> times[i]).sorted().distinct().toArray();
    int[][] counts = new int[distinct.length][Ending.values().length];
    double[][] totals = new double[distinct.length][Ending.values().length];
    for (int i : counted) {
      int place = Arrays.binarySearch(distinct, times[i]);
      counts[place][endings[i].place]++;
      totals[place][endings[i].place] += weights[i];
    }
    Tie[] ties = new Tie[distinct.length];
    for (int place = ties.length - 1; place >= 0; place--) {
      double later = place == ties.length - 1 ? 0 : ties[place + 1].atRisk(Ending.EVENT);
      ties[place] = new Tie(distinct[place], counts[place], totals[place], later);
    }
    return List.of(ties);
  }

  /**
   * The mean of Z with no adjustment: Aalen and Johansen's, or with one event Kaplan and Meier's.
   */
  public double overall() {
    double free = 1;
    double mean = 0;
    for (Tie tie : ties()) {
      double perWeight = free / tie.atRisk(Ending.EVENT);
      for (Ending ending : List.of(Ending.EVENT, Ending.COMPETING)) {
        mean += perWeight * tie.weight(ending) * ending.outcome(measure, tie.time());
        free -= perWeight * tie.weight(ending);
      }
    }
    return mean + free * Ending.FOLLOWED.outcome(measure, horizon);
  }
}
