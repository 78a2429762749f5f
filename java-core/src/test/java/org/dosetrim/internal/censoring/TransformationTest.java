package org.dosetrim.internal.censoring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.Measure;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.MeanVariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every way that follow-up can end is listed with its probability, so that a mean is exact. */
class TransformationTest {
  private static final double HORIZON = 4;
  private static final List<Ending> EARLY =
      List.of(Ending.EVENT, Ending.COMPETING, Ending.CENSORED);

  /** By ending, and then at the times 0 to 4. */
  private static final double[][] TRUE = {
    {0.02, 0.1, 0.05, 0.2, 0.15}, {0.01, 0.05, 0.1, 0.02, 0.3}, {0.05, 0.2, 0.1, 0.4, 0}
  };

  private static final double[][] WRONG = {
    {0.3, 0.01, 0.4, 0.02, 0.5}, {0.2, 0.3, 0.01, 0.2, 0.01}, {0.3, 0.01, 0.4, 0.02, 0}
  };

  /** The endings with their probabilities, and the hazards that give those. */
  private static final class World {
    private final List<double[]> rows = new ArrayList<>();
    private FollowUp followUp;
    private final Periods[] periods = new Periods[3];
    private final double[][] hazards = new double[3][];

    /** There are enough copies of each for several periods. */
    static World inWholeYears(Measure measure, double[][] chances) {
      World world = new World();
      double free = 1;
      for (int time = 0; time <= HORIZON; time++) {
        for (Ending ending : EARLY) {
          double ends = free * chances[ending.place][time];
          for (int copy = 0; copy < 25 && ends > 0; copy++) {
            world.rows.add(new double[] {time, ending.place, ends / 25});
          }
          free -= ends;
        }
      }
      return world.settle(
          measure, free, (ending, stretch) -> -Math.log1p(-chances[ending][(int) stretch.end()]));
    }

    /** By the midpoint rule. */
    static World atConstantRates(Measure measure, double... rates) {
      World world = new World();
      double total = Arrays.stream(rates).sum();
      double step = HORIZON / 8000;
      for (int i = 0; i < 8000; i++) {
        for (int ending = 0; ending < rates.length; ending++) {
          double ends = Math.exp(-total * i * step) * -Math.expm1(-total * step);
          world.rows.add(new double[] {(i + 0.5) * step, ending, ends * rates[ending] / total});
        }
      }
      return world.settle(
          measure,
          Math.exp(-total * HORIZON),
          (ending, stretch) -> rates[ending] * (stretch.end() - stretch.start()));
    }

    private World settle(
        Measure measure, double free, ToDoubleBiFunction<Integer, Timeline.Stretch> hazardOver) {
      rows.add(new double[] {HORIZON + 1, Ending.CENSORED.place, free});
      followUp =
          FollowUp.upTo(
              measure,
              HORIZON,
              rows.stream().mapToDouble(row -> row[0]).toArray(),
              rows.stream().map(row -> EARLY.get((int) row[1])).toArray(Ending[]::new),
              rows.stream().mapToDouble(row -> row[2]).toArray());
      Timeline timeline = new Timeline(followUp);
      for (int ending = 0; ending < 3; ending++) {
        periods[ending] = new Periods(timeline, EARLY.get(ending));
        hazards[ending] = new double[periods[ending].count()];
        for (int s = 0; s < timeline.stretches.size(); s++) {
          Timeline.Stretch stretch = timeline.stretches.get(s);
          if (stretch.counts()[ending] > 0) {
            hazards[ending][periods[ending].periodOf[s]] +=
                hazardOver.applyAsDouble(ending, stretch);
          }
        }
      }
      return this;
    }

    Prognosis prognosis() {
      return new Prognosis(periods[0], periods[1]);
    }

    /** That of Y*, where the models are those of other worlds. */
    double mean(World ofEvents, World ofCensoring) {
      Transformation transformation =
          new Transformation(ofEvents.prognosis(), ofCensoring.periods[2]);
      return IntStream.range(0, rows.size())
          .mapToDouble(
              i ->
                  followUp.weights()[i]
                      * transformation
                          .of(i, ofEvents.hazards[0], ofEvents.hazards[1], ofCensoring.hazards[2])
                          .outcome())
          .sum();
    }
  }

  /** With no censoring, straight from the definition. */
  private static double inWholeYears(Measure measure) {
    double free = 1;
    double risk = 0;
    double time = 0;
    for (int year = 0; year <= HORIZON; year++) {
      risk += free * TRUE[0][year];
      free *= (1 - TRUE[0][year]) * (1 - TRUE[1][year]);
      time += year < HORIZON ? free : 0;
    }
    return measure == Measure.RISK ? risk : time;
  }

  private static double atConstantRates(Measure measure, double event, double competing) {
    double time = -Math.expm1(-(event + competing) * HORIZON) / (event + competing);
    return measure == Measure.RISK ? event * time : time;
  }

  @ParameterizedTest
  @EnumSource
  void withTiesItIsUnbiasedIfEitherModelIsRight(Measure measure) {
    World right = World.inWholeYears(measure, TRUE);
    World wrong = World.inWholeYears(measure, WRONG);
    double truth = inWholeYears(measure);
    assertTrue(right.periods[0].count() > 1 && right.periods[2].count() > 1);
    assertEquals(truth, right.mean(right, right), 1e-12);
    assertEquals(truth, right.mean(wrong, right), 1e-12);
    assertEquals(truth, right.mean(right, wrong), 1e-12);
    assertTrue(Math.abs(truth - right.mean(wrong, wrong)) > 0.01);
    assertEquals(truth, right.followUp.overall(), 1e-12);
    assertEquals(truth, right.prognosis().mean(right.hazards[0], right.hazards[1]), 1e-12);
  }

  /** The error that is allowed is that of the midpoint rule's last half step. */
  @ParameterizedTest
  @EnumSource
  void inContinuousTimeItIsUnbiasedIfEitherModelIsRight(Measure measure) {
    World right = World.atConstantRates(measure, 0.2, 0.1, 0.4);
    World wrong = World.atConstantRates(measure, 0.03, 0.6, 0.05);
    double truth = atConstantRates(measure, 0.2, 0.1);
    assertEquals(truth, right.mean(wrong, right), 1e-4);
    assertEquals(truth, right.mean(right, wrong), 1e-4);
    assertTrue(Math.abs(truth - right.mean(wrong, wrong)) > 0.01);
  }

  @ParameterizedTest
  @EnumSource
  void pastTheFloorOnlyTheEventsModelServes(Measure measure) {
    World right = World.atConstantRates(measure, 0.2, 0.1, 2);
    World wrong = World.atConstantRates(measure, 0.03, 0.6, 2);
    double truth = atConstantRates(measure, 0.2, 0.1);
    assertEquals(truth, right.mean(right, right), 1e-4);
    assertTrue(Math.abs(truth - right.mean(wrong, right)) > 0.01);
    Transformation.Transformed last =
        new Transformation(right.prognosis(), right.periods[2])
            .of(right.rows.size() - 1, right.hazards[0], right.hazards[1], right.hazards[2]);
    assertEquals(1 / Transformation.LEAST_FOLLOWED, last.weight(), 1e-9);
  }

  @Test
  void aFewPiecesGiveNearlyTheSameMean() {
    Random random = new Random(1);
    double[] months =
        Matrices.vector(3000, i -> Math.ceil(60 * Math.sqrt(-Math.log(random.nextDouble()))));
    Ending[] endings = new Ending[months.length];
    Arrays.setAll(endings, i -> EARLY.get(i % 3));
    for (Measure measure : Measure.values()) {
      Timeline timeline =
          new Timeline(FollowUp.upTo(measure, 72, months, endings, Matrices.vector(3000, i -> 1)));
      Periods event = new Periods(timeline, Ending.EVENT);
      Periods competing = new Periods(timeline, Ending.COMPETING);
      double[] ofEvent = Matrices.vector(event.count(), k -> 0.1 + 0.05 * k);
      double[] ofCompeting = Matrices.vector(competing.count(), k -> 0.1);
      Prognosis exact = new Prognosis(event, competing);
      double mean = exact.mean(ofEvent, ofCompeting);
      assertEquals(mean, exact.coarse().mean(ofEvent, ofCompeting), 0.002 * mean);
    }
  }

  @Test
  void thinnedRowsGiveBackTheHazard() {
    Random random = new Random(2);
    int subjects = 200_000;
    double[] times = Matrices.vector(subjects, i -> -Math.log(random.nextDouble()) / 0.31);
    Ending[] endings = new Ending[subjects];
    Arrays.setAll(endings, i -> random.nextDouble() < 1 / 31.0 ? Ending.EVENT : Ending.CENSORED);
    FollowUp followUp =
        FollowUp.upTo(Measure.RISK, HORIZON, times, endings, Matrices.vector(subjects, i -> 1));
    HazardRows rows = new HazardRows(new Periods(new Timeline(followUp), Ending.EVENT), 0);
    MeanVariance[] byPeriod = new MeanVariance[rows.periods.count()];
    Arrays.setAll(byPeriod, period -> new MeanVariance());
    for (int row = 0; row < rows.target.length; row++) {
      byPeriod[row % byPeriod.length].add(rows.target[row], rows.weights[row]);
    }
    double total =
        Stream.of(byPeriod)
            .mapToDouble(each -> HazardRows.cumulative(rows.probability(each.mean())))
            .sum();
    // There are about 4,600 events, so this is three standard errors.
    assertEquals(0.01 * HORIZON, total, 0.047 * 0.01 * HORIZON);
    assertTrue(Stream.of(byPeriod).mapToLong(MeanVariance::count).sum() < subjects / 4);
  }
}
