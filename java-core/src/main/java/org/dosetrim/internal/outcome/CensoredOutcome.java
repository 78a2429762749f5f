package org.dosetrim.internal.outcome;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.dosetrim.Measure;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.censoring.Transformation;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/**
 * A time to an event, as its risk by a horizon or its restricted mean. The nuisances' outcome is
 * the {@link Transformation}'s, which needs no weight. But only the subjects whose own outcome is
 * known inform an estimate, so those are what its effective size counts.
 */
public record CensoredOutcome(FollowUpNotes followUp) implements Outcome {
  private static final String RUBIN =
      "Rubin D, van der Laan MJ. A doubly robust censoring unbiased transformation. The International Journal of Biostatistics 2007; 3(1).";

  /** Where fewer are censored, an earlier horizon would show little more. */
  private static final double MANY_CENSORED = 0.2;

  @Override
  public Kind kind() {
    return followUp.measure() == Measure.RISK ? Kind.RISK : Kind.TIME;
  }

  @Override
  public double least() {
    return 0;
  }

  @Override
  public double greatest() {
    return ceiling();
  }

  @Override
  public double ceiling() {
    return Ending.EVENT.outcome(followUp.measure(), followUp.horizon());
  }

  @Override
  public long events() {
    long events = followUp.count(Ending.EVENT);
    long without = followUp.count(Ending.COMPETING) + followUp.count(Ending.FOLLOWED);
    return kind() == Kind.RISK ? Math.min(events, without) : events;
  }

  /** For a time, the time that is lost for each event that was seen. */
  @Override
  public double sizeOfEvent() {
    return kind() == Kind.RISK
        ? 1
        : (ceiling() - followUp.overall()) * followUp.subjects() / followUp.count(Ending.EVENT);
  }

  /** A time still varies where everyone has the event. */
  @Override
  public double asRisk(double mean) {
    return kind() == Kind.RISK ? mean : Math.min(0.5, (ceiling() - mean) / sizeOfEvent());
  }

  @Override
  public double censoredShare() {
    return (double) followUp.count(Ending.CENSORED) / followUp.subjects();
  }

  @Override
  public Part seen() {
    return Part.KNOWN_OUTCOME;
  }

  @Override
  public double seenWeight(Block block, int row) {
    double[] weights = block.get(Part.CENSORING_WEIGHT);
    return weights == null ? 1 : weights[row];
  }

  @Override
  public String mean(String name) {
    return name;
  }

  @Override
  public Optional<String> assumption() {
    return followUp.assumption();
  }

  @Override
  public Optional<String> method(Function<String, Integer> cite) {
    List<String> sentences = new ArrayList<>();
    if (followUp.count(Ending.COMPETING) > 0) {
      sentences.add("The risk is the cumulative incidence, with competing events left to occur.");
    }
    if (assumption().isPresent()) {
      sentences.add(
          Text.fill(
              "Censoring was handled by a doubly robust transformation of the outcome [%s], from discrete-time models of each hazard, with the probability of remaining uncensored kept above %s. This assumes that %s.",
              cite.apply(RUBIN), Transformation.LEAST_FOLLOWED, FollowUpNotes.ASSUMPTION));
    }
    return Text.when(!sentences.isEmpty(), "%s", String.join(" ", sentences));
  }

  @Override
  public String seeMoreOr() {
    return censoredShare() > MANY_CENSORED ? "choose an earlier `horizon`, or " : "";
  }

  @Override
  public void check(Checks checks) {
    checks.censored(followUp);
  }
}
