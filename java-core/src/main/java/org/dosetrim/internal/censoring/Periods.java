package org.dosetrim.internal.censoring;

import java.util.Arrays;
import java.util.List;

/**
 * The periods of one ending's hazard, which hold about equal numbers of that ending. A subject has
 * a hazard of their own in each. Within a period it is spread over time as everyone's is.
 */
public final class Periods {
  private static final int MOST = 6;
  private static final int FEWEST_ENDINGS = 40;

  final Timeline timeline;
  public final Ending ending;

  /** By stretch: its period, and its share of that period's hazard. */
  final int[] periodOf;

  final double[] shares;

  /** By stretch, the share of its period's hazard that comes before it. */
  private final double[] elapsed;

  private final int count;

  public Periods(Timeline timeline, Ending ending) {
    this.timeline = timeline;
    this.ending = ending;
    List<Timeline.Stretch> stretches = timeline.stretches;
    periodOf = divide(stretches, ending);
    count = periodOf[periodOf.length - 1] + 1;
    shares = new double[periodOf.length];
    elapsed = new double[periodOf.length];
    double[] totals = new double[count];
    for (int s = 0; s < shares.length; s++) {
      elapsed[s] = totals[periodOf[s]];
      shares[s] = stretches.get(s).hazards()[ending.place];
      totals[periodOf[s]] += shares[s];
    }
    for (int s = 0; s < shares.length; s++) {
      if (totals[periodOf[s]] > 0) {
        elapsed[s] /= totals[periodOf[s]];
        shares[s] /= totals[periodOf[s]];
      }
    }
  }

  /** An instant that could fill a period, such as a site's closing date, has causes of its own. */
  private static int[] divide(List<Timeline.Stretch> stretches, Ending ending) {
    int[] counts = stretches.stream().mapToInt(each -> each.counts()[ending.place]).toArray();
    int left = Arrays.stream(counts).sum();
    double size = (double) left / Math.max(1, Math.min(MOST, left / FEWEST_ENDINGS));
    int[] periods = new int[counts.length];
    int period = 0;
    int held = 0;
    boolean closed = false;
    for (int s = 0; s < counts.length; s++) {
      if (counts[s] > 0) {
        boolean apart = counts[s] >= size || stretches.get(s).end() == FollowUp.BEFORE_START;
        boolean full = held + counts[s] / 2.0 > size && left >= size / 2;
        if (held > 0 && (apart || closed || full)) {
          period++;
          held = 0;
        }
        held += counts[s];
        left -= counts[s];
        closed = apart;
      }
      periods[s] = period;
    }
    return periods;
  }

  public int count() {
    return count;
  }

  /** The period in which a subject leaves, or the one past the last. */
  int at(Timeline.Exit exit) {
    return exit.stretch() == periodOf.length ? count : periodOf[exit.stretch()];
  }

  /** The share of a period's hazard through which a subject was followed. */
  double observed(int period, Timeline.Exit exit) {
    if (period != at(exit)) {
      return period < at(exit) ? 1 : 0;
    }
    return elapsed[exit.stretch()] + exit.fraction() * shares[exit.stretch()];
  }
}
