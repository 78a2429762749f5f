package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.Measure;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUp;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.censoring.HazardRows;
import org.dosetrim.internal.censoring.Periods;
import org.dosetrim.internal.censoring.Prognosis;
import org.dosetrim.internal.censoring.Timeline;
import org.dosetrim.internal.censoring.Transformation;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.learner.Workers;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.outcome.CensoredOutcome;
import org.dosetrim.internal.outcome.Outcome;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/** A model of each ending's hazard, which together give mu and the {@link Transformation}. */
final class CensoredRecipe implements OutcomeRecipe {
  /** How many subjects a thread finishes at a time. */
  private static final int CHUNK = 128;

  private final Frame frame;
  private final EventColumn events;
  private final FollowUp followUp;
  private final FollowUpNotes notes;
  private final Hazard event;
  private final Hazard competing;
  private final Hazard censoring;
  private final Prognosis atNodes;
  private final Transformation transformation;
  private final DoseSpace space;

  /** The grid's, and any for a dose of zero. */
  private final int nodes;

  /** The frame holds the rows that are used. Those have their places among the events. */
  CensoredRecipe(
      Frame frame, DoseSpace space, EventColumn events, int[] used, CrossFitOptions options) {
    this.frame = frame;
    this.space = space;
    nodes = space.grid().size() + Recipe.of(space.type()).extraNodes().size();
    this.events = events;
    followUp = followUp(used, options.followUp());
    notes = FollowUpNotes.of(followUp, events.eventName(), frame.outcome().name());
    checkEvents();
    Timeline timeline = new Timeline(followUp);
    Function<Ending, Hazard> hazard =
        ending -> new Hazard(new HazardRows(new Periods(timeline, ending), options.seed()));
    event = hazard.apply(Ending.EVENT);
    competing = hazard.apply(Ending.COMPETING);
    censoring = hazard.apply(Ending.CENSORED);
    Prognosis prognosis = new Prognosis(event.periods(), competing.periods());
    atNodes = prognosis.coarse();
    transformation = new Transformation(prognosis, censoring.periods());
  }

  private FollowUp followUp(int[] used, FollowUpOptions options) {
    double[] times = frame.outcome().values().clone();
    Ending[] endings = Arrays.stream(used).mapToObj(events::ending).toArray(Ending[]::new);
    for (int row = 0; row < times.length; row++) {
      if (endings[row] == null) {
        // Any time that such a row has is past the horizon.
        times[row] = Double.isNaN(times[row]) ? FollowUp.BEFORE_START : times[row];
        endings[row] = Ending.CENSORED;
      }
    }
    int[] counted = RowSets.where(times.length, row -> frame.weight(row) > 0 && times[row] >= 0);
    double horizon = options.horizonFor(frame.outcome().name(), RowSets.pick(times, counted));
    return FollowUp.upTo(options.measure(), horizon, times, endings, frame.learnerWeights());
  }

  private void checkEvents() {
    boolean anyCounts =
        IntStream.range(0, frame.rows())
            .filter(row -> frame.weight(row) > 0 && kind(row) == 1)
            .anyMatch(
                row -> notes.measure() == Measure.RISK || followUp.times()[row] < notes.horizon());
    if (!anyCounts) {
      throw Text.error(
          "There are no events of that kind by the `horizon`, so the %s cannot be compared between doses. Choose a later one.",
          notes.name());
    }
    if (outcome().events() == 0) {
      throw Text.error(
          "Everyone who was not censored had the event by the `horizon`, so the %s is 1 at every dose. Choose an earlier one.",
          notes.name());
    }
  }

  @Override
  public Outcome outcome() {
    return new CensoredOutcome(notes);
  }

  @Override
  public String name() {
    return notes.name();
  }

  @Override
  public FollowUpNotes followUp() {
    return notes;
  }

  @Override
  public int kind(int row) {
    Ending ending = followUp.endings()[row];
    return ending == Ending.CENSORED ? 2 : ending == Ending.EVENT ? 1 : 0;
  }

  @Override
  public Set<Part> parts() {
    return Part.OF_FOLLOW_UP;
  }

  @Override
  public List<Step> steps(double[] withDensity) {
    return Stream.of(censoring, event, competing).flatMap(each -> each.step().stream()).toList();
  }

  @Override
  public Map<Part, double[]> finish(
      int first, int count, Function<String, double[]> predictions, Workers workers) {
    Hazard.Fitted ofEvent = event.fitted(predictions, nodes);
    Hazard.Fitted ofCompeting = competing.fitted(predictions, nodes);
    Hazard.Fitted ofCensoring = censoring.fitted(predictions, 1);
    double[] mu = new double[count * nodes];
    double[] outcomes = new double[count];
    double[] weights = new double[count];
    IntFunction<Void> chunk =
        place -> {
          for (int i = place * CHUNK; i < Math.min(count, (place + 1) * CHUNK); i++) {
            for (int node = 0; node < nodes; node++) {
              mu[i * nodes + node] = atNodes.mean(ofEvent.at(i, node), ofCompeting.at(i, node));
            }
            double node = nodeOf(first + i);
            Transformation.Transformed own =
                transformation.of(
                    first + i, ofEvent.at(i, node), ofCompeting.at(i, node), ofCensoring.at(i, 0));
            outcomes[i] = own.outcome();
            weights[i] = own.weight();
          }
          return null;
        };
    workers.map((count + CHUNK - 1) / CHUNK, chunk);
    return Map.of(
        Part.MU, mu,
        Part.OUTCOME, outcomes,
        Part.CENSORING_WEIGHT, weights,
        Part.KNOWN_OUTCOME, Matrices.vector(count, i -> followUp.outcome(first + i)));
  }

  /** Where a subject's own dose lies among the nodes, which may be between two. */
  private double nodeOf(int subject) {
    double dose = space.working(frame.treatment().values()[subject]);
    int cell = space.grid().cell(dose);
    return dose == DoseSpace.ZERO ? nodes - 1 : cell + space.grid().fraction(cell, dose);
  }

  @Override
  public Optional<String> remark() {
    long unknown = Arrays.stream(followUp.times()).filter(time -> time < 0).count();
    return Text.when(
        unknown > 0,
        "Missing follow-up: %s with no time and no status, taken as censored at the start.",
        Text.count(unknown, "subject"));
  }

  /** The date of entry may well determine the times of the censored, so those are left out. */
  @Override
  public void checkData(Checks checks) {
    checks.followUp(events, notes);
    double[] times = followUp.times();
    IntPredicate hadEvent = row -> kind(row) == 1;
    checks.unpredictable(
        Variable.ofNumbers(
            frame.outcome().name(),
            Matrices.vector(times.length, row -> hadEvent.test(row) ? times[row] : Double.NaN)));
    checks.unpredictable(frame.event());
  }

  @Override
  public void checkPredictions(Function<String, double[]> predictions, Checks checks) {
    Hazard.Fitted fitted = censoring.fitted(predictions, 1);
    checks.chances(
        IntStream.range(0, frame.rows())
            .filter(row -> frame.weight(row) > 0)
            .mapToDouble(row -> Math.exp(-Arrays.stream(fitted.at(row, 0)).sum()))
            .toArray());
  }
}
