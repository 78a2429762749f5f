package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dosetrim.Measure;
import org.dosetrim.internal.censoring.Ending;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** Reads the column that says how each subject's follow-up ended. */
public final class EventColumn {
  /** What means censored wherever it stands among the labels. */
  private static final Predicate<String> CENSORED =
      Pattern.compile("(?i)0(\\.0)?|false|none|no[ _]event|cens.*").asMatchPredicate();

  /**
   * The same for one of two labels. Among more, "not cancer" or "alive" may be a competing event.
   */
  public static final Predicate<String> NO_EVENT =
      CENSORED.or(Pattern.compile("(?i)not?([ _].*)?|alive|living").asMatchPredicate());

  /** What cannot mean censored, even as the first label. */
  private static final Pattern AN_EVENT =
      Pattern.compile(
          "(?i)dead|death|died|deceased|event|yes|true|fail(ed|ure)?|relapsed?|recurr(ed|ence)|progress(ed|ion)");

  /** Names that say nothing of what the event is. */
  private static final Pattern NAMELESS =
      Pattern.compile("(?i)(fu)?stat(us)?|event|outcome|delta|cens\\w*|yes|true|[\\d.]+");

  public final Variable column;
  public final FollowUpOptions options;

  /** The value, or the code of the label, that means censored. */
  private final double censored;

  /** Those of the kinds of event. */
  private final double[] kinds;

  /** The one that is asked about, or NaN where any counts. */
  private final double cause;

  EventColumn(Variable given, FollowUpOptions options) {
    this.options = options;
    // A factor keeps its first label even if nobody was censored.
    column =
        given.kind() == Variable.Kind.TEXT
            ? given.select(RowSets.all(given.values().length), false)
            : given;
    column.refuse(
        value -> Math.abs(value % 1) > 0,
        "fraction",
        "`event` names the column in which 0 means censored, and `outcome` that of the times.");
    List<String> labels = column.labels();
    Predicate<String> means = labels.size() > 2 ? CENSORED : NO_EVENT;
    censored =
        IntStream.range(0, labels.size())
            .filter(code -> means.test(labels.get(code).strip()))
            .findFirst()
            .orElse(0);
    if (!labels.isEmpty() && AN_EVENT.matcher(label(censored).strip()).matches()) {
      throw Text.error(
          "%s has %s for its first label, which would mean censored. Code the censored as 0, or put their label first in a factor or categorical column.",
          column.title(), shown(censored));
    }
    kinds = Arrays.stream(column.distinct()).filter(value -> value != censored).toArray();
    Limits.check("event", kinds.length, Limits.EVENT_KINDS, "kinds of event");
    if (kinds.length == 0) {
      throw Text.error(
          "%s has no events, since %s means censored. There is nothing to estimate.",
          column.title(), shown(censored));
    }
    double asked = findCause();
    cause = options.measure() == Measure.TIME && kinds.length > 1 ? Double.NaN : asked;
  }

  private double findCause() {
    String asked = options.cause();
    if (asked == null && (kinds.length == 1 || options.measure() == Measure.TIME)) {
      return kinds[0];
    }
    for (int k = 0; asked != null && k < kinds.length; k++) {
      String label = label(kinds[k]);
      if (label.equals(asked) || Labels.numberIn(label) == Labels.numberIn(asked)) {
        return kinds[k];
      }
    }
    throw Text.error(
        "`cause` is %s, but must be one of the kinds of event in column '%s': %s. Any others then compete with it, and %s means censored.%s",
        asked == null ? "absent" : Text.quoted(asked),
        column.name(),
        Text.list(Arrays.stream(kinds).mapToObj(this::shown).toList(), Limits.EVENT_KINDS),
        shown(censored),
        lacksZero() ? " If " + shown(kinds[0]) + " means censored, recode it as 0." : "");
  }

  private String label(double value) {
    return column.labels().isEmpty() ? Text.exact(value) : column.labels().get((int) value);
  }

  private String shown(double value) {
    return column.labels().isEmpty() ? column.describe(value) : Text.quoted(label(value));
  }

  public String censoredLabel() {
    return label(censored);
  }

  public List<String> eventLabels() {
    return Arrays.stream(kinds).mapToObj(this::label).toList();
  }

  /** Whether it holds several numbers and no 0, as where 1 means alive and 2 dead. */
  public boolean lacksZero() {
    return column.labels().isEmpty()
        && kinds.length > 1
        && column.distinct().length == kinds.length;
  }

  /** Null where it is missing. */
  Ending ending(int row) {
    double value = column.values()[row];
    if (Double.isNaN(value)) {
      return null;
    }
    return value == censored
        ? Ending.CENSORED
        : value == cause || Double.isNaN(cause) ? Ending.EVENT : Ending.COMPETING;
  }

  /** Such as "death", "relapse", "event 2" or "any event". */
  String eventName() {
    if (Double.isNaN(cause)) {
      return "any event";
    }
    String label = column.valueLabels().getOrDefault(cause, label(cause));
    if (!NAMELESS.matcher(label).matches()) {
      return label;
    }
    boolean nameless = NAMELESS.matcher(column.name()).matches();
    if (kinds.length > 1) {
      return (nameless ? "event " : column.name() + " = ") + label;
    }
    return nameless ? "the event" : column.name();
  }
}
