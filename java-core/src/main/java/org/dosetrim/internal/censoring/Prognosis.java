package org.dosetrim.internal.censoring;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Q(t) = E[Z | free of any event at t], by recursion back from the horizon. A subject's hazards of
 * the event and of any competing one are each given by period, as cumulative hazards.
 */
public final class Prognosis {
  /** Past this many, {@link #coarse} joins those of a period. */
  private static final int FEW_PIECES = 12;

  /** A stretch, with its share of one period of each hazard. */
  private record Piece(
      double start,
      double end,
      int eventPeriod,
      double eventShare,
      int competingPeriod,
      double competingShare) {
    double share() {
      return eventShare + competingShare;
    }
  }

  private final FollowUp followUp;
  private final Piece[] pieces;

  public Prognosis(Periods event, Periods competing) {
    followUp = event.timeline.followUp;
    List<Timeline.Stretch> stretches = event.timeline.stretches;
    pieces = new Piece[stretches.size()];
    Arrays.setAll(
        pieces,
        s ->
            new Piece(
                stretches.get(s).start(),
                stretches.get(s).end(),
                event.periodOf[s],
                event.shares[s],
                competing.periodOf[s],
                competing.shares[s]));
  }

  private Prognosis(FollowUp followUp, List<Piece> pieces) {
    this.followUp = followUp;
    this.pieces = pieces.toArray(Piece[]::new);
  }

  /** Nearly the same Q(0) from a few pieces, which is quick enough to find at every dose. */
  public Prognosis coarse() {
    List<Piece> active = Stream.of(pieces).filter(piece -> piece.share() > 0).toList();
    if (active.size() <= FEW_PIECES) {
      return new Prognosis(followUp, active);
    }
    // Neither period ever falls, so their sum tells the pairs apart and puts them in order.
    Map<Integer, List<Piece>> runs =
        active.stream()
            .collect(
                Collectors.groupingBy(
                    piece -> piece.eventPeriod + piece.competingPeriod,
                    TreeMap::new,
                    Collectors.toList()));
    return new Prognosis(followUp, runs.values().stream().map(Prognosis::joined).toList());
  }

  /** Its times lie on the least-squares line of time on the share of the hazard that has passed. */
  private static Piece joined(List<Piece> run) {
    double total = run.stream().mapToDouble(Piece::share).sum();
    double passed = 0;
    double mean = 0;
    double slope = 0;
    for (Piece piece : run) {
      double share = piece.share() / total;
      double middle = (piece.start + piece.end) / 2;
      mean += share * middle;
      slope +=
          share * (12 * middle * (passed + share / 2 - 0.5) + share * (piece.end - piece.start));
      passed += share;
    }
    return new Piece(
        mean - slope / 2,
        mean + slope / 2,
        run.get(0).eventPeriod,
        run.stream().mapToDouble(Piece::eventShare).sum(),
        run.get(0).competingPeriod,
        run.stream().mapToDouble(Piece::competingShare).sum());
  }

  /** Q(0), the mean of Z. */
  public double mean(double[] event, double[] competing) {
    return of(event, competing).at(0, 0);
  }

  Course of(double[] event, double[] competing) {
    return new Course(event, competing);
  }

  /** (1 - exp(-x)) / x: the mean survival over a stretch whose cumulative hazard is x. */
  static double meanSurvival(double x) {
    return x < 1e-5 ? 1 - x / 2 + x * x / 6 : (1 - Math.exp(-x)) / x;
  }

  /** One subject's Q. Within a stretch, time is the fraction u of it that has passed. */
  final class Course {
    private final double[] event;
    private final double[] competing;
    private final double[] atStarts = new double[pieces.length + 1];

    private Course(double[] event, double[] competing) {
      this.event = event;
      this.competing = competing;
      atStarts[pieces.length] = Ending.FOLLOWED.outcome(followUp.measure(), followUp.horizon());
      for (int s = pieces.length - 1; s >= 0; s--) {
        atStarts[s] = fromEnd(s, 0);
      }
    }

    double at(int stretch, double u) {
      return u == 0 ? atStarts[stretch] : fromEnd(stretch, u);
    }

    private double fromEnd(int stretch, double u) {
      double left = hazard(stretch) * (1 - u);
      if (left == 0) {
        return atStarts[stretch + 1];
      }
      double mean = meanSurvival(left);
      double survival = 1 - left * mean;
      return ifEnding(stretch, u) * (1 - mean)
          + ifEnding(stretch, 1) * (mean - survival)
          + atStarts[stretch + 1] * survival;
    }

    /** The cumulative hazard of any event over a stretch. */
    private double hazard(int stretch) {
      Piece piece = pieces[stretch];
      return ofEvent(piece) + competing[piece.competingPeriod] * piece.competingShare;
    }

    private double ofEvent(Piece piece) {
      return event[piece.eventPeriod] * piece.eventShare;
    }

    /** The mean of Z for those who have any event just then. The stretch must have a hazard. */
    private double ifEnding(int stretch, double u) {
      Piece piece = pieces[stretch];
      double time = piece.start + u * (piece.end - piece.start);
      double share = ofEvent(piece) / hazard(stretch);
      return share * Ending.EVENT.outcome(followUp.measure(), time)
          + (1 - share) * Ending.COMPETING.outcome(followUp.measure(), time);
    }

    /**
     * INT Q'(v) exp(-rate (u - v)) dv, from 0 to u. With H the hazard and z the line that {@link
     * #ifEnding} follows, Q' = H (Q - z). So Q' less the slope of z grows as exp(H v).
     */
    double discountedChange(int stretch, double u, double rate) {
      double hazard = hazard(stretch);
      if (hazard == 0) {
        return 0;
      }
      double slope = ifEnding(stretch, 1) - ifEnding(stretch, 0);
      double excess = hazard * (at(stretch, u) - ifEnding(stretch, u)) - slope;
      return u * (slope * meanSurvival(rate * u) + excess * meanSurvival((hazard + rate) * u));
    }
  }
}
