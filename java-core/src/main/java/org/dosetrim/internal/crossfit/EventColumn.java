package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.dosetrim.Measure;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** Reads the column that says how each subject's follow-up ended. */
public final class EventColumn {
  /** Names that say nothing of what the event is. */
  private static final Pattern NAMELESS =
      Pattern.compile("(?i)(fu)?stat(us)?|event|outcome|delta|yes|true|no|false|[\\d.]+");

  public final Variable column;
  public final FollowUpOptions options;

  /** The values, or the codes of the labels, that mean censored. */
  private final List<Double> censored;

  /** Those of the kinds of event. */
  private final double[] kinds;

  /** The one that is asked about, or NaN where any counts. */
  private final double cause;

  /** The rows outside a subset show how the column is coded, though they are not analysed. */
  EventColumn(Variable chosen, Variable whole, FollowUpOptions options) {
    this.options = options;
    // A factor keeps its first label even if nobody was censored.
    column =
        chosen.kind().isFactor()
            ? chosen
            : chosen.select(RowSets.all(chosen.values().length), false);
    column.refuse(
        value -> Math.abs(value % 1) > 0,
        "fraction",
        "`event` names the column in which 0 means censored, and `outcome` that of the times.");
    censored = new CensoredValues(column, options).find(whole);
    kinds = Arrays.stream(column.distinct()).filter(value -> !censored.contains(value)).toArray();
    Limits.check("event", kinds.length, Limits.EVENT_KINDS, "kinds of event");
    if (kinds.length == 0) {
      throw Text.error(
          "%s has no events, since %s means censored. There is nothing to estimate.",
          column.title(), shownAsCensored());
    }
    double asked = findCause();
    cause = options.measure() == Measure.TIME && kinds.length > 1 ? Double.NaN : asked;
  }

  private double findCause() {
    String asked = options.cause();
    if (asked == null && (kinds.length == 1 || options.measure() == Measure.TIME)) {
      return kinds[0];
    }
    return Arrays.stream(kinds)
        .filter(kind -> asked != null && column.isCalled(kind, asked))
        .findFirst()
        .orElseThrow(
            () ->
                Text.error(
                    "`cause` is %s, but must be one of the kinds of event in column '%s': %s. Any others then compete with it, and %s means censored. If that is wrong, give `censored`.",
                    asked == null ? "absent" : Text.quoted(asked),
                    column.name(),
                    column.describe(kinds),
                    shownAsCensored()));
  }

  private String shownAsCensored() {
    return censored.isEmpty()
        ? "none"
        : column.describe(censored.stream().mapToDouble(value -> value).toArray());
  }

  /** The first label of a factor, where it was taken for censored though it does not say so. */
  public List<String> censoredByOrder() {
    return censored.stream()
        .filter(value -> column.kind().isFactor() && options.censored().isEmpty())
        .map(column::label)
        .filter(CensoredValues.NO_EVENT.negate())
        .toList();
  }

  /** Whether a value means censored or is the cause, and so is no stray code. */
  public boolean isMeant(double value) {
    return censored.contains(value) || value == cause;
  }

  public List<String> eventLabels() {
    return Arrays.stream(kinds).mapToObj(column::label).toList();
  }

  /** Null where it is missing. */
  Ending ending(int row) {
    double value = column.values()[row];
    if (Double.isNaN(value)) {
      return null;
    }
    return censored.contains(value)
        ? Ending.CENSORED
        : value == cause || Double.isNaN(cause) ? Ending.EVENT : Ending.COMPETING;
  }

  /** Such as "death", "relapse", "event 2" or "any event". */
  String eventName() {
    if (Double.isNaN(cause)) {
      return "any event";
    }
    String label = column.label(cause);
    if (!NAMELESS.matcher(label).matches()) {
      return label;
    }
    boolean nameless =
        NAMELESS.matcher(column.name()).matches()
            || CensoredValues.speaksOfCensoring(column.name());
    if (kinds.length > 1 || (!nameless && CensoredValues.NO_EVENT.test(label))) {
      return (nameless ? "event " : column.name() + " = ") + label;
    }
    return nameless ? "the event" : column.name();
  }
}
