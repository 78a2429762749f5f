package org.dosetrim.internal.passes;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * The fixed effects of a cross-fit.
 *
 * @param withinShare the share of the dose's variance that they leave
 * @param singletons the places, among the complete rows, of those that were dropped for being alone
 *     in a level
 */
public record PanelNotes(List<String> columns, double withinShare, int[] singletons)
    implements Serializable {
  public static final PanelNotes NONE = new PanelNotes(List.of(), 1, new int[0]);

  public boolean any() {
    return !columns.isEmpty();
  }

  /** Such as "'state' and 'year'". */
  public String names(ColumnLabels labels) {
    return Text.and(labels.of(columns).stream().map(Text::quoted).toList());
  }

  /** That share as a percentage, which is never shown as none. */
  public String share() {
    return withinShare < 0.001
        ? Text.rounded(100 * withinShare, 50 * withinShare) + "%"
        : Text.percent(withinShare);
  }

  /** Labels for so many rows, from any that were given for the singletons too. */
  public List<String> withoutSingletons(List<String> labels, long rows) {
    return labels.size() != rows + singletons.length
        ? labels
        : IntStream.range(0, labels.size())
            .filter(row -> Arrays.binarySearch(singletons, row) < 0)
            .mapToObj(labels::get)
            .toList();
  }

  /** As facts of a nuisance file, with null for those that it lacks. */
  public Map<String, Object> encode() {
    return Value.map(
        "fixed_effects", any() ? columns : null,
        "within_share", any() ? new double[] {withinShare} : null,
        "singleton_rows",
            singletons.length > 0 ? Arrays.stream(singletons).asDoubleStream().toArray() : null);
  }

  public static PanelNotes decode(Value facts) {
    return new PanelNotes(
        facts.get("fixed_effects").texts(),
        facts.get("within_share").orElse(Double.NaN, Value::number),
        Arrays.stream(facts.get("singleton_rows").numbers()).mapToInt(row -> (int) row).toArray());
  }
}
