package org.dosetrim.internal.checks;

import java.util.List;
import java.util.regex.Pattern;
import org.dosetrim.Measure;
import org.dosetrim.internal.crossfit.EventColumn;
import org.dosetrim.internal.notice.Notice;

/** How a column of events was read, where that may not be what was meant. */
@Code(name = "event_coding", topic = "the inputs")
record EventCoding(EventColumn events) implements CheckRule {
  private static final Pattern OF_CENSORING = Pattern.compile("(?i)\\W*(cens|cnsr|lost).*");
  private static final Pattern OF_NO_EVENT =
      Pattern.compile("(?i)0(\\.0)?|false|no|none|alive|living");
  private static final Pattern OF_EVENT = Pattern.compile("(?i)dead|death|died|deceased|event|yes");

  @Override
  public void check(Notices out) {
    String column = events.column.name();
    String censored = events.censoredLabel();
    List<String> kinds = events.eventLabels();
    boolean reversed =
        OF_EVENT.matcher(censored).matches()
            || (kinds.stream().anyMatch(OF_CENSORING.asMatchPredicate())
                && !OF_CENSORING.matcher(censored).matches());
    if (reversed
        || !OF_CENSORING.asMatchPredicate().or(OF_NO_EVENT.asMatchPredicate()).test(censored)) {
      out.add(
          reversed ? Notice.Level.WARNING : Notice.Level.NOTE,
          "In column {column:quoted}, {censored:quoted} counts as censored, and {events:quoted} as an event.%s",
          column,
          censored,
          kinds,
          reversed
              ? " If that is wrong, code the censored as 0, or put their label first in a factor or categorical column."
              : "");
    }
    out.warnIf(
        events.lacksZero(),
        "Column {column:quoted} has no 0, so nobody counts as censored, and each of {events} is a kind of event. If one of them means censored, recode it as 0.",
        column,
        kinds);
    out.warnIf(
        OF_CENSORING.matcher(column).matches() && kinds.equals(List.of("1")),
        "Column {column:quoted} is named for censoring, but its 1 counts as the event. If 1 means censored, give 1 less that column. Otherwise rename it.",
        column);
    out.noteIf(
        events.options.measure() == Measure.TIME
            && events.options.cause() != null
            && kinds.size() > 1,
        "The `measure` 'time' is the time free of any event, so `cause` plays no part.");
  }
}
