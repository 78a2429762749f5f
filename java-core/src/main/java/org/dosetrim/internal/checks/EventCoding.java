package org.dosetrim.internal.checks;

import java.util.List;
import java.util.regex.Pattern;
import org.dosetrim.Measure;
import org.dosetrim.internal.crossfit.EventColumn;
import org.dosetrim.internal.notice.Notice;

/** How a column of events was read, where that may not be what was meant. */
@Code(name = "event_coding", topic = "the inputs")
record EventCoding(EventColumn events) implements CheckRule {
  private static final Pattern OF_CENSORING = Pattern.compile("(?i)(is[._ ]?)?(cens|cnsr|lost).*");
  private static final Pattern OF_SURVIVAL =
      Pattern.compile("(?i)(is[._ ]?)?(alive|living|survived)");
  private static final Pattern AFFIRMS = Pattern.compile("(?i)1(\\.0)?|yes|true");

  @Override
  public void check(Notices out) {
    String column = events.column.name();
    String censored = events.censoredLabel();
    List<String> kinds = events.eventLabels();
    boolean doubtful = kinds.stream().anyMatch(OF_CENSORING.asMatchPredicate());
    boolean plain =
        EventColumn.NO_EVENT.test(censored)
            && kinds.stream().noneMatch(OF_SURVIVAL.asMatchPredicate());
    if (doubtful || !plain) {
      out.add(
          doubtful ? Notice.Level.WARNING : Notice.Level.NOTE,
          "In column {column:quoted}, {censored:quoted} counts as censored, and {events:quoted} as an event.%s",
          column,
          censored,
          kinds,
          doubtful ? " If that is wrong, code all the censored as 0." : "");
    }
    out.warnIf(
        events.lacksZero(),
        "Column {column:quoted} has no 0, so nobody counts as censored, and each of {events} is a kind of event. If one of them means censored, recode it as 0.",
        column,
        kinds);
    out.warnIf(
        (OF_CENSORING.matcher(column).matches() || OF_SURVIVAL.matcher(column).matches())
            && kinds.stream().allMatch(AFFIRMS.asMatchPredicate()),
        "Column {column:quoted} is named for having no event, but its {events} counts as the event. If that means censored, reverse the column. Otherwise rename it.",
        column,
        kinds);
    out.noteIf(
        events.options.measure() == Measure.TIME
            && events.options.cause() != null
            && kinds.size() > 1,
        "The `measure` 'time' is the time free of any event, so `cause` plays no part.");
  }
}
