package org.dosetrim.internal.report;

import java.util.List;

/** What depends on the kind of quantity that a result holds. */
interface ResultWords {
  /** For an axis. */
  String label();

  /** A title, the settings, and what the intervals are for. */
  List<String> heading();

  /** Some sentences, of which the first goes on from a colon. */
  String whatWasEstimated();
}
