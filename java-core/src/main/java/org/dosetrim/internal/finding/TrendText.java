package org.dosetrim.internal.finding;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.text.Text;

/** The trend in a few sentences, of its rows that are ok. */
record TrendText(Results results) {
  private static final int MAX_QUOTED = 4;

  private List<DoseEstimate> trusted() {
    return results.trend() == null
        ? List.of()
        : results.trend().rows().stream().filter(row -> row.status() == Status.OK).toList();
  }

  /** Whether it shows a change, in any group. */
  boolean shows() {
    return trusted().stream().anyMatch(results::clear)
        && results.trend().about().globalPValue() < results.alpha();
  }

  /** It is 1 or -1 where every row that is clear agrees, and otherwise 0. */
  double direction() {
    List<Double> signs =
        trusted().stream()
            .filter(results::clear)
            .map(row -> Math.signum(row.estimate()))
            .distinct()
            .toList();
    return signs.size() == 1 ? signs.get(0) : 0;
  }

  /** The place of the row with the least p-value, if it is clear. */
  Optional<Integer> clearest() {
    List<DoseEstimate> rows = results.trend() == null ? List.of() : results.trend().rows();
    return IntStream.range(0, rows.size())
        .boxed()
        .filter(row -> results.clear(rows.get(row)))
        .min(Comparator.comparingDouble(row -> rows.get(row).pValue()));
  }

  /** The subject is such as "mean weight" or "the risk of death". */
  String sentence(String subject) {
    List<String> sizes =
        trusted().stream()
            .sorted(
                Comparator.comparing(row -> trusted().size() > MAX_QUOTED && !results.clear(row)))
            .limit(MAX_QUOTED)
            .map(this::size)
            .toList();
    return Text.fill(
        "The trend in %s, for %s, is %s.%s",
        subject,
        results.study().step(),
        Text.and(sizes),
        sizes.size() < results.trend().table().size() ? " Its table has the other groups." : "");
  }

  static String forWhom(String noun) {
    return Text.fill(
        "The trend trims none of the %ss, and counts them by how much their doses could vary.",
        noun);
  }

  private String size(DoseEstimate row) {
    Figures figures = results.figures(results.trend());
    return Text.fill(
        "%s%s%s (%s %s%s)",
        figures.of(row.estimate()),
        figures.unit(),
        row.group().map(group -> " in " + Text.quoted(group)).orElse(""),
        figures.interval(),
        figures.range(row.confLow(), row.confHigh()),
        Double.isNaN(row.pValue()) ? "" : ", " + Text.pValue(row.pValue()));
  }
}
