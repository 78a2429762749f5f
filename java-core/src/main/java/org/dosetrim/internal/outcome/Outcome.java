package org.dosetrim.internal.outcome;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.Function;
import org.dosetrim.Contrast;
import org.dosetrim.internal.audit.DataSummary;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;

/** What the outcome is, and how much of it was seen. Nothing else judges that from the values. */
public interface Outcome extends Serializable {
  /** What its mean is. */
  enum Kind {
    NUMBER,
    RISK,
    TIME
  }

  /** The checks that an outcome can call for. */
  interface Checks {
    void missing(long missing, long subjects);

    void seldomSeen(long subjects);

    void censored(FollowUpNotes followUp);
  }

  /** That of some nuisances. */
  static Outcome of(Layout layout, DataSummary summary) {
    if (layout.notes().followUp() != null) {
      return new CensoredOutcome(layout.notes().followUp());
    }
    CompleteOutcome seen = CompleteOutcome.of(summary);
    return layout.has(Part.MISSING_PROBABILITY) ? MissingOutcome.of(seen, summary) : seen;
  }

  Kind kind();

  /** The least value that it takes. */
  double least();

  /** The greatest. */
  double greatest();

  /** The bound of a risk or a time. */
  double ceiling();

  /** For a risk or a time: how many subjects had the event, or if they are fewer, did not. */
  long events();

  /** For a risk or a time: how far a typical event moves a subject's outcome. */
  default double sizeOfEvent() {
    return 1;
  }

  /** The risk that has as many events as one of its means. */
  default double asRisk(double mean) {
    return mean;
  }

  /** Whether it has bounds, and events to count. */
  default boolean bounded() {
    return kind() != Kind.NUMBER;
  }

  default double censoredShare() {
    return 0;
  }

  /** The part that holds the outcomes as they were seen, with NaN for the others. */
  default Part seen() {
    return Part.OUTCOME;
  }

  /** How many subjects a row's outcome stands for, which is 0 if it was not seen. */
  default double seenWeight(Block block, int row) {
    return 1;
  }

  /** What multiplies a row's Y - mu in an estimate. */
  default double residualFactor(Block block, int row) {
    return 1;
  }

  /** What its mean is called after "the", given its own name. */
  default String mean(String name) {
    return "mean " + name;
  }

  /** What an estimate assumes of the outcomes that were not seen, as a clause for the finding. */
  default Optional<String> assumption() {
    return Optional.empty();
  }

  /** How those were dealt with, for a paper. The function numbers a reference. */
  default Optional<String> method(Function<String, Integer> cite) {
    return Optional.empty();
  }

  /** How to see more of the outcomes, as the start of a choice. It may be empty. */
  default String seeMoreOr() {
    return "";
  }

  default void check(Checks checks) {}

  /** Refuses a ratio that it cannot have. */
  default void checkContrast(Contrast contrast) {
    boolean negative = contrast != Contrast.DIFFERENCE && least() < 0;
    boolean noOdds = greatest() > 1 || kind() == Kind.TIME;
    if (negative || (contrast == Contrast.ODDS_RATIO && noOdds)) {
      throw Text.error(
          "`contrast` is '%s', which needs an outcome %s, but it %s from %s to %s. Use 'difference'.",
          Text.name(contrast),
          contrast == Contrast.RATIO ? "that is never negative" : "from 0 to 1",
          kind() == Kind.TIME ? "is a time" : "runs",
          least(),
          greatest());
    }
  }
}
