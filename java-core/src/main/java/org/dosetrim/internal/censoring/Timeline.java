package org.dosetrim.internal.censoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Follow-up cut into stretches, with everyone's hazard of each ending in each.
 *
 * <p>A time that many share is an instant, which has a stretch for each ending in turn. So ties,
 * whole months and times of zero need no approximation. Other times lie in spans of constant rates.
 */
public final class Timeline {
  /**
   * With no more different times, each is an instant. Otherwise one with this part of the endings
   * is.
   */
  private static final int INSTANTS = 200;

  private static final int SPANS = 40;

  /** Where all who remain end at once, the hazard would be infinite. */
  private static final double MOST_ENDING = 0.99;

  /**
   * A span, or one ending's turn at an instant.
   *
   * @param last the last ending that it holds at its end
   * @param counts how many subjects end in it, by ending
   * @param hazards everyone's cumulative hazard over it, by ending
   */
  record Stretch(double start, double end, Ending last, int[] counts, double[] hazards) {
    boolean isInstant() {
      return start == end;
    }
  }

  /** Where a subject leaves: after a fraction of a stretch, which may be the one past the last. */
  record Exit(int stretch, double fraction) {}

  final FollowUp followUp;
  final List<Stretch> stretches = new ArrayList<>();

  public Timeline(FollowUp followUp) {
    this.followUp = followUp;
    List<FollowUp.Tie> ties = followUp.ties().stream().filter(tie -> tie.ended() > 0).toList();
    double ended = ties.stream().mapToInt(FollowUp.Tie::ended).sum();
    List<FollowUp.Tie> span = new ArrayList<>();
    int inSpan = 0;
    for (FollowUp.Tie tie : ties) {
      boolean instant =
          ties.size() <= INSTANTS || tie.ended() >= ended / INSTANTS || tie.time() <= 0;
      if (instant || inSpan >= ended / SPANS) {
        addSpan(span);
        span.clear();
        inSpan = 0;
      }
      if (instant) {
        addInstant(tie);
      } else {
        span.add(tie);
        inSpan += tie.ended();
      }
    }
    addSpan(span);
  }

  private void addInstant(FollowUp.Tie tie) {
    for (Ending ending : List.of(Ending.EVENT, Ending.COMPETING, Ending.CENSORED)) {
      int own = ending.place;
      if (tie.counts()[own] > 0) {
        int[] counts = new int[tie.counts().length];
        double[] hazards = new double[counts.length];
        counts[own] = tie.counts()[own];
        hazards[own] = -Math.log1p(-Math.min(MOST_ENDING, tie.weight(ending) / tie.atRisk(ending)));
        stretches.add(new Stretch(tie.time(), tie.time(), ending, counts, hazards));
      }
    }
  }

  private void addSpan(List<FollowUp.Tie> ties) {
    if (ties.isEmpty()) {
      return;
    }
    double start = stretches.isEmpty() ? 0 : Math.max(0, stretches.get(stretches.size() - 1).end());
    FollowUp.Tie last = ties.get(ties.size() - 1);
    int[] counts = new int[last.counts().length];
    double[] weights = new double[counts.length];
    double exposure = last.later();
    for (FollowUp.Tie tie : ties) {
      Arrays.setAll(counts, ending -> counts[ending] + tie.counts()[ending]);
      Arrays.setAll(weights, ending -> weights[ending] + tie.weights()[ending]);
      exposure += Arrays.stream(tie.weights()).sum() * (tie.time() - start) / (last.time() - start);
    }
    double observed = exposure;
    double[] hazards = Arrays.stream(weights).map(weight -> weight / observed).toArray();
    stretches.add(new Stretch(start, last.time(), Ending.CENSORED, counts, hazards));
  }

  Exit exit(int subject) {
    double time = followUp.times()[subject];
    Ending ending = followUp.endings()[subject];
    int low = 0;
    for (int high = stretches.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      Stretch stretch = stretches.get(middle);
      if (stretch.end() < time || (stretch.end() == time && stretch.last().compareTo(ending) < 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    // Only a subject with no weight can leave between two stretches.
    if (low == stretches.size() || time < stretches.get(low).start()) {
      return new Exit(low, 0);
    }
    Stretch own = stretches.get(low);
    return new Exit(low, own.isInstant() ? 1 : (time - own.start()) / (own.end() - own.start()));
  }
}
