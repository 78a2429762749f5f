package org.dosetrim.internal.checks;

import org.dosetrim.Measure;
import org.dosetrim.internal.crossfit.EventColumn;

/** How a column of events was read, where that may not be what was meant. */
@Code(name = "event_coding", topic = "the inputs")
record EventCoding(EventColumn events) implements CheckRule {
  @Override
  public void check(Notices out) {
    out.noteIf(
        !events.censoredByOrder().isEmpty(),
        "In column {column:quoted}, the first label, {censored:quoted}, counts as censored, and {events:quoted} as an event. If that is wrong, give `censored`.",
        events.column.name(),
        events.censoredByOrder(),
        events.eventLabels());
    out.noteIf(
        events.options.measure() == Measure.TIME
            && events.options.cause() != null
            && events.eventLabels().size() > 1,
        "The `measure` 'time' is the time free of any event, so `cause` plays no part.");
  }
}
