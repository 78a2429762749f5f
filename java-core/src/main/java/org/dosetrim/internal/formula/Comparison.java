package org.dosetrim.internal.formula;

import java.util.List;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * Checks a comparison in a subset or a term, which would otherwise fail in every row in silence.
 */
public final class Comparison {
  private Comparison() {}

  /**
   * Refuses constants that the column cannot hold.
   *
   * @param labels the column's, or null where it holds numbers
   * @param byOrder whether the comparison asks for more or less, and not for the same
   */
  public static void check(
      String column, List<String> labels, List<Value> constants, boolean byOrder) {
    for (Value constant : constants.stream().filter(Value::given).toList()) {
      boolean text = constant.raw() instanceof String;
      if (text == (labels == null)) {
        throw Text.error(
            "Column '%s' holds %s, but is compared with the %s.",
            column,
            text ? "numbers" : "text",
            text
                ? "text " + Text.quoted(constant.text()) + ". Give a number, without quotes"
                : "number "
                    + constant.labels().get(0)
                    + ". Give a label in quotes, or convert the column to numbers");
      }
      if (text && !byOrder && !labels.contains(constant.text())) {
        throw Text.error(
            "Column '%s' is compared with '%s', but has no such label. %s",
            column, constant.text(), Text.suggestion(constant.text(), labels));
      }
    }
  }
}
