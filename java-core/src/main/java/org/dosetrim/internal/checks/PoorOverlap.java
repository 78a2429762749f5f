package org.dosetrim.internal.checks;

import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.text.Text;

/** How many subjects the effects describe. */
@Code(name = "poor_overlap", topic = "overlap")
public record PoorOverlap(StoredResult effect, boolean hasTrend) implements CheckRule {
  public static final double FEW = 0.25;
  private static final double MOST = 0.8;

  @Override
  public void check(Notices out) {
    double[] shares =
        effect.rows().stream()
            .mapToDouble(row -> Math.min(1, Math.max(0, row.retained())))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    // Where a share is impossible, ExcessRetained speaks, and overlap cannot be judged.
    if (shares.length == 0
        || effect.rows().stream().anyMatch(row -> row.retained() > ExcessRetained.MOST)) {
      return;
    }
    double most = shares[shares.length - 1];
    boolean poor = shares[shares.length / 2] < FEW;
    boolean alike = Text.percent(shares[0]).equals(Text.percent(most));
    String words =
        (alike ? "{least:percent}" : "From {least:percent} to {most:percent}")
            + " of the subjects could plausibly have received both a dose and the reference. Each effect describes only them.";
    if (poor) {
      out.warn(
          words
              + " Compare doses that are closer together"
              + (hasTrend ? ", or use the trend, which needs no overlap." : "."),
          shares[0],
          most);
    } else {
      out.add(shares[0] < MOST ? Notice.Level.NOTE : Notice.Level.OK, words, shares[0], most);
    }
  }
}
