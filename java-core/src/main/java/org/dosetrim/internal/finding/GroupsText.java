package org.dosetrim.internal.finding;

import java.util.Optional;
import org.dosetrim.internal.text.Text;

/** Whether the groups of an analysis differ, in a sentence. It is empty where there are none. */
record GroupsText(Results results) {
  /** The test of the trends is more sensitive to a steady difference, so it may add to this. */
  Optional<String> ofEffects(boolean anyShown) {
    double p = Results.betweenGroups(results.effect());
    if (Double.isNaN(p)) {
      return ofTrends();
    }
    if (p < results.alpha()) {
      return Optional.of(differ("effect", anyShown, p));
    }
    double ofTrends = Results.betweenGroups(results.trend());
    return Optional.of(
        ofTrends < results.alpha()
            ? Text.fill(
                "%s A test of their whole curves, which is less sensitive to that, does not confirm it (%s).",
                differ("trend", anyShown, ofTrends), Text.pValue(p))
            : agree("effect", p));
  }

  Optional<String> ofTrends() {
    double p = Results.betweenGroups(results.trend());
    return Double.isNaN(p)
        ? Optional.empty()
        : Optional.of(p < results.alpha() ? differ("trend", false, p) : agree("trend", p));
  }

  private String differ(String what, boolean anyShown, double p) {
    return Text.fill(
        anyShown || new TrendText(results).shows()
            ? "The %s differs between the groups (%s)."
            : "A test hints that the %s differs between the groups (%s).",
        what,
        Text.pValue(p));
  }

  private static String agree(String what, double p) {
    return Text.fill(
        "The data do not show that the %s differs between the groups (%s).", what, Text.pValue(p));
  }
}
