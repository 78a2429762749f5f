package org.dosetrim.internal.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.InputException;
import org.dosetrim.internal.text.Text;

/** The survival package's Surv(), read as a time and a status. */
record Surv(Expression time, Expression status) {
  private static final List<String> ARGUMENTS = Text.names("time time2 event type");

  static Surv of(Expression call) {
    Map<String, Expression> given = new HashMap<>();
    List<Expression> unnamed = new ArrayList<>();
    for (Expression argument : call.arguments()) {
      if (argument.mark().isEmpty()) {
        unnamed.add(argument);
      } else {
        given.put(argument.mark(), argument);
      }
    }
    ARGUMENTS.stream()
        .filter(name -> !given.containsKey(name) && !unnamed.isEmpty())
        .forEachOrdered(name -> given.put(name, unnamed.remove(0)));
    String type =
        given.getOrDefault("type", new Expression("right")).text().replaceAll("[\"']", "");
    if (!type.matches("right|mstate|counting")) {
      throw Text.error(
          "%s has %s censoring, but dosetrim takes only right censoring.", call.text(), type);
    }
    if (type.equals("counting") || (given.containsKey("time2") && given.containsKey("event"))) {
      throw new InputException(Text.DELAYED_ENTRY);
    }
    if (!unnamed.isEmpty()
        || !ARGUMENTS.containsAll(given.keySet())
        || !given.containsKey("time")) {
      throw Unsupported.refusal(call, "Write it as Surv(time, status).");
    }
    Expression time = given.get("time");
    // With no status, everyone had the event.
    Expression everyone = new Expression("(" + time.text() + ") >= 0");
    Expression status = given.getOrDefault("event", given.getOrDefault("time2", everyone));
    return new Surv(
        time, type.equals("mstate") ? new Expression("as.factor(" + status.text() + ")") : status);
  }
}
