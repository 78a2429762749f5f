package org.dosetrim.internal.checks;

import org.dosetrim.internal.audit.DataSummary;

/** Subjects like some of these almost never have an outcome. */
@Code(name = "seldom_seen", topic = "missing outcomes")
record SeldomSeen(long floored) implements CheckRule {

  @Override
  public void check(Notices out) {
    out.warnIf(
        floored > 0,
        "The probability that the outcome is seen is raised to the floor of {floor} for {subjects:subject}. The estimates rest on the outcome's model for subjects like them.",
        DataSummary.MIN_SEEN,
        floored);
  }
}
