package org.dosetrim.internal.page;

import java.util.ArrayList;
import java.util.List;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.finding.Results;

/**
 * A picture that a report can show. R or Python draws it.
 *
 * @param result the result that draws it, which for several data sets may be the first one's
 */
public record Picture(String name, String result, String kind) {
  public static List<Picture> of(Digest digest, boolean hasCovariates) {
    String examined = digest.pooled() ? "first_effect" : "effect";
    Results results = digest.results();
    List<Picture> wanted =
        new ArrayList<>(
            List.of(
                new Picture("effect", "effect", "curve"),
                new Picture("curve", "curve", "curve"),
                new Picture("overlap", examined, "overlap")));
    if (new Tables(digest, true).trendLeads()) {
      wanted.add(new Picture("trend", "trend", "curve"));
    }
    if (results.slope() != null) {
      wanted.add(new Picture("slope", "slope", "curve"));
    }
    if (digest.shift() != null) {
      wanted.add(new Picture("profile", examined, "profile"));
    }
    if (digest.bounds() != null && results.comparesAny()) {
      wanted.add(new Picture("confounding", "effect", "confounding"));
    }
    if (hasCovariates) {
      wanted.add(new Picture("balance", examined, "balance"));
    }
    return wanted;
  }
}
