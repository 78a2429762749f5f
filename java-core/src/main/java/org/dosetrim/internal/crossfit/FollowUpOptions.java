package org.dosetrim.internal.crossfit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.InputException;
import org.dosetrim.Measure;
import org.dosetrim.internal.audit.FaultCount;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The arguments that go with `event`. Each is null unless it was given.
 *
 * @param cause a number is held as text
 * @param censored the same, and empty unless it was given
 * @param surv whether the status came in Surv(), which takes 1 and 2 for censored and not
 */
public record FollowUpOptions(
    Double horizon, String cause, Measure given, List<String> censored, boolean surv) {
  static FollowUpOptions decode(Value options) {
    return new FollowUpOptions(
        options.get("horizon").orElse(null, Value::number),
        options
            .get("cause")
            .orElse(null, cause -> cause.single("one kind of event").labels().get(0)),
        options.get("measure").orElse(null, measure -> measure.constant(Measure.class)),
        options.get("censored").orElse(List.of(), Value::labels),
        options.get("surv").flag());
  }

  public Measure measure() {
    return given == null ? Measure.RISK : given;
  }

  /** Refuses them without an event, and with one, columns that do not suit it. */
  void check(Frame frame, CrossFitOptions.Missing missing) {
    if (frame.event() == null) {
      if (horizon != null || cause != null || given != null || !censored.isEmpty()) {
        throw Text.error(
            "`%s` is for a time to an event, but `event` is absent. Name the column that says how each subject's follow-up ended.",
            horizon != null
                ? "horizon"
                : cause != null ? "cause" : given != null ? "measure" : "censored");
      }
      return;
    }
    if (!frame.fixedEffects().isEmpty()) {
      throw new InputException(
          "`fixed_effects` cannot be used with a time to an `event`. Name a few large units among the `covariates`, or give the units as `cluster`.");
    }
    frame.outcome().requireNumbers("With `event`, the `outcome` is the length of follow-up.");
    frame
        .outcome()
        .refuse(
            time -> time < 0,
            "negative time",
            "With `event`, the `outcome` is the length of follow-up, which is zero or more.");
    if (missing != CrossFitOptions.Missing.DROP && horizon != null) {
      refuseHalfKnown(frame.outcome(), frame.event());
    }
  }

  /**
   * A date is often unknown just for the dead, or a status blank just for the living. Past the
   * horizon the status does not matter.
   */
  private void refuseHalfKnown(Variable time, Variable event) {
    FaultCount faults = new FaultCount();
    IntStream.range(0, time.values().length)
        .filter(
            row ->
                Double.isNaN(event.values()[row])
                    ? time.values()[row] <= horizon
                    : Double.isNaN(time.values()[row]))
        .forEach(faults::record);
    faults.refuse(
        Text.fill("Follow-up in '%s' and '%s'", time.name(), event.name()),
        "missing value",
        "Those rows have a time with no status, or a status with no time, and that often depends on the event. Fill them in: the censored need their last time, and a status of 0. If it does not depend on the event, make both missing and set `missing` to 'keep', or set it to 'drop'.",
        row -> row);
  }

  /** Refuses a horizon that nobody reached. The times are those that are known and have weight. */
  double horizonFor(String column, double[] times) {
    double[] sorted = Arrays.stream(times).sorted().toArray();
    if (sorted.length == 0 || sorted[sorted.length - 1] == 0) {
      throw Text.error("Column '%s' has no time above 0, so nobody was followed.", column);
    }
    double last = sorted[sorted.length - 1];
    if (horizon != null && horizon > 0 && horizon <= last) {
      return horizon;
    }
    double usual = sorted[2 * sorted.length / 3];
    double round =
        new BigDecimal(usual > 0 ? usual : last, new MathContext(1, RoundingMode.FLOOR))
            .doubleValue();
    throw Text.error(
        "`horizon` is %s. Give the time by which events count, in the unit of '%s': say %s, to which %s of the %s subjects were followed.",
        horizon == null
            ? "absent"
            : Text.number(horizon)
                + (horizon > last
                    ? ", but the last follow-up is at " + Text.exact(last)
                    : ", but must be above 0"),
        column,
        round,
        Arrays.stream(sorted).filter(time -> time >= round).count(),
        sorted.length);
  }
}
