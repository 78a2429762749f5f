package org.dosetrim.internal.analysis;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.text.Text;

/**
 * The trend in a few sentences, of the rows that are ok.
 *
 * @param trend null where there is none
 * @param subject such as "mean weight" or "the risk of death"
 */
record TrendText(StoredResult trend, String subject, boolean binary) {
  private static final int MAX_QUOTED = 4;

  private List<DoseEstimate> trusted() {
    return trend == null
        ? List.of()
        : trend.rows().stream().filter(row -> row.status() == Status.OK).toList();
  }

  /** It is NaN where no row is ok. */
  double pValue() {
    return trend == null ? Double.NaN : trend.about().globalPValue();
  }

  Optional<String> sentences() {
    List<DoseEstimate> rows = trusted();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    List<String> sizes = rows.stream().limit(MAX_QUOTED).map(this::size).toList();
    return Optional.of(
        Text.fill(
            "The trend: on average, %s changes %s %s.%s",
            trend.about().study().step(),
            subject,
            Text.and(sizes),
            sizes.size() < trend.table().size() ? " Its table has the other groups." : ""));
  }

  private String size(DoseEstimate row) {
    double unit = binary ? 100 : 1;
    DoubleFunction<String> figure = value -> Text.rounded(unit * value, unit * row.stdError());
    return Text.fill(
        "by %s%s%s (%s%% interval %s to %s%s)",
        figure.apply(row.estimate()),
        binary ? " percentage points" : "",
        row.group().map(group -> " in " + Text.quoted(group)).orElse(""),
        100 * Setting.LEVEL.in(trend.settings()),
        figure.apply(row.confLow()),
        figure.apply(row.confHigh()),
        Double.isNaN(row.pValue()) ? "" : ", " + Text.pValue(row.pValue()));
  }
}
