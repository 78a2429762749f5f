package org.dosetrim.internal.checks;

import java.util.List;
import java.util.regex.Pattern;
import org.dosetrim.internal.crossfit.Variable;

/** An outcome that is named like a length of follow-up, beside a column named like its status. */
@Code(name = "follow_up_time", topic = "the inputs")
record FollowUpTime(Variable outcome, List<String> columns) implements CheckRule {
  private static final Pattern OF_TIME =
      Pattern.compile(
          "(?i).*(time|surv|follow|duration|tenure).*|(.*[._ ])?(days?|weeks?|months?|years?|yrs|tte|fu|os|pfs|dfs)([._ ].*)?");
  private static final Pattern OF_STATUS =
      Pattern.compile(
          "(?i)((os|pfs|dfs|vital|surv|survival|event|fu|is)[._ ]?)?(stat|status|event|death|dead|died|delta|cens|censor|censored|churn|churned)");

  @Override
  public void check(Notices out) {
    List<String> statuses =
        columns.stream().filter(name -> OF_STATUS.matcher(name).matches()).toList();
    out.noteIf(
        !statuses.isEmpty()
            && OF_TIME.matcher(outcome.name()).matches()
            && outcome.distinct().length > 2
            && outcome.distinct()[0] >= 0,
        "Column {column:quoted} looks like a length of follow-up, beside {status:quoted}. It is averaged as if nobody were censored. If some were, give `event` and a `horizon`.",
        outcome.name(),
        statuses);
  }
}
