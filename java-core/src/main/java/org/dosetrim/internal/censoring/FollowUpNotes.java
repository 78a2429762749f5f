package org.dosetrim.internal.censoring;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dosetrim.InputException;
import org.dosetrim.Measure;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * What nuisances and results keep of a time to an event, and the words for it.
 *
 * @param event what the event is called, such as "death"
 * @param time the name of the column of times
 * @param counts how many subjects have each {@link Ending}
 * @param overall see {@link FollowUp#overall}
 */
public record FollowUpNotes(
    Measure measure, double horizon, String event, String time, List<Long> counts, double overall)
    implements Serializable {
  /** What the estimates need of the censoring, as a clause. */
  public static final String ASSUMPTION = "censoring depends only on the dose and the covariates";

  private static final Pattern UNIT =
      Pattern.compile("(?i)(?:.*[^a-z])?(year|month|week|day|hour)s[)\\]]?");

  public static FollowUpNotes of(FollowUp followUp, String event, String time) {
    List<Long> counts =
        Stream.of(Ending.values()).map(each -> (long) followUp.count(each)).toList();
    return new FollowUpNotes(
        followUp.measure(), followUp.horizon(), event, time, counts, followUp.overall());
  }

  /**
   * With labels for the time and the event. The column of the events may be null. Its label stands
   * only for an event that has no name of its own.
   */
  public FollowUpNotes labelled(ColumnLabels labels, String ofEvents) {
    String shown =
        event.equals("the event") && ofEvents != null
            ? labels.byColumn().getOrDefault(ofEvents, event)
            : ofEvents != null && event.startsWith(ofEvents + " = ")
                ? labels.of(ofEvents) + event.substring(ofEvents.length())
                : event.equals(ofEvents) ? labels.of(event) : event;
    return new FollowUpNotes(measure, horizon, shown, labels.of(time), counts, overall);
  }

  /** Whether a subject's known outcome shows the event. An event at the horizon costs no time. */
  public boolean isEvent(double known) {
    return measure == Measure.RISK ? known == 1 : known < horizon;
  }

  public long count(Ending ending) {
    return counts.get(ending.place);
  }

  public long subjects() {
    return counts.stream().mapToLong(count -> count).sum();
  }

  public String horizonInWords() {
    return inWords(horizon);
  }

  /**
   * Such as "10 years" where the column's name or label gives the unit, or else "futime = 3650".
   */
  public String inWords(double length) {
    String figure = Text.exact(new BigDecimal(length, new MathContext(6)).doubleValue());
    Matcher unit = UNIT.matcher(time);
    return unit.matches()
        ? figure + " " + unit.group(1).toLowerCase(Locale.ROOT) + (length == 1 ? "" : "s")
        : time + (time.equals("time") ? " " : " = ") + figure;
  }

  /** Such as "risk of death by 10 years". */
  public String name() {
    return Text.fill(
        measure == Measure.RISK ? "risk of %s by %s" : "mean time free of %s up to %s",
        event,
        horizonInWords());
  }

  /** Whether a report leaves out that count, which is small or would reveal a small one. */
  public boolean holdsBack(Ending ending) {
    return SmallCells.hidden(counts.stream().mapToLong(count -> count).toArray())[ending.place];
  }

  /** Such as "Of 900 subjects, by 5 years: 120 events, 300 censored and 480 still followed". */
  public String tally() {
    List<String> parts = new ArrayList<>();
    for (Ending ending : Ending.values()) {
      if (!holdsBack(ending) && (ending != Ending.COMPETING || count(ending) > 0)) {
        parts.add(
            Text.grouped(count(ending))
                + switch (ending) {
                  case EVENT -> " events";
                  case COMPETING -> " competing events";
                  case CENSORED -> " censored";
                  case FOLLOWED -> " still followed";
                });
      }
    }
    if (Stream.of(Ending.values()).anyMatch(this::holdsBack)) {
      parts.add("counts that are held back, since one is under " + SmallCells.FEWEST);
    }
    return Text.fill(
        "Of %s subjects, by %s: %s", Text.grouped(subjects()), horizonInWords(), Text.and(parts));
  }

  /** It is empty where nobody was censored. */
  public Optional<String> assumption() {
    return Text.when(count(Ending.CENSORED) > 0, ASSUMPTION);
  }

  public String estimator() {
    return count(Ending.COMPETING) > 0 ? "Aalen-Johansen" : "Kaplan-Meier";
  }

  public String overallInWords() {
    return measure == Measure.RISK
        ? Text.rounded(100 * overall, Math.min(0.5, 25 * overall)) + "%"
        : Text.number(overall);
  }

  /** The counts, and the figure for everyone. */
  public String sentences() {
    return Text.fill(
        "%s. The overall %s is %s (%s, unadjusted).",
        tally(),
        measure == Measure.RISK ? "risk" : "restricted mean",
        overallInWords(),
        estimator());
  }

  /** As facts of a file, with null for each where the notes are null. */
  public static Map<String, Object> encode(FollowUpNotes notes) {
    Map<String, Function<FollowUpNotes, Object>> facts = new LinkedHashMap<>();
    facts.put("measure", own -> Text.name(own.measure));
    facts.put("horizon", own -> new double[] {own.horizon});
    facts.put("event_name", FollowUpNotes::event);
    facts.put("time_name", FollowUpNotes::time);
    facts.put("ending_counts", own -> own.counts.stream().mapToDouble(count -> count).toArray());
    facts.put("overall", own -> new double[] {own.overall});
    Map<String, Object> encoded = new LinkedHashMap<>();
    facts.forEach((key, fact) -> encoded.put(key, notes == null ? null : fact.apply(notes)));
    return encoded;
  }

  /** Null for any other outcome. */
  public static FollowUpNotes decode(Value facts) {
    if (!facts.get("measure").given()) {
      return null;
    }
    List<Long> counts = facts.get("ending_counts").items().stream().map(Value::whole).toList();
    if (counts.size() != Ending.values().length) {
      throw new InputException(
          "`ending_counts` must count the events, the competing events, the censored and the rest.");
    }
    return new FollowUpNotes(
        facts.get("measure").constant(Measure.class),
        facts.get("horizon").number(),
        facts.get("event_name").text(),
        facts.get("time_name").text(),
        counts,
        facts.get("overall").number());
  }
}
