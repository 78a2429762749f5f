package org.dosetrim.internal.doses;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * What users call the doses.
 *
 * @param grid the levels of a discrete treatment, or null for a continuous one
 * @param levels the label of each, or null where doses are numbers
 */
public record Labels(double[] grid, List<String> levels) implements Serializable {
  public static final Labels NONE = new Labels(null, null);

  private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?");

  /** From the keys "grid" and "levels" of a result's description. */
  public static Labels decode(Value about) {
    return new Labels(
        about.get("grid").orElse(null, Value::numbers),
        about.get("levels").orElse(null, Value::texts));
  }

  /** The number that a label such as "10" stands for, or NaN for a word. */
  public static double numberIn(String label) {
    return DECIMAL.matcher(label).matches() ? Double.parseDouble(label) : Double.NaN;
  }

  /** The dose's label if it has one, and otherwise the number. */
  public Object encode(double dose) {
    return levels == null ? (Object) dose : levels.get(Arrays.binarySearch(grid, dose + 0.0));
  }

  /** A dose for a table. */
  public String cell(double dose) {
    return encode(dose) instanceof String label ? label : Text.number(dose);
  }

  /** A dose for a message. */
  public String describe(double dose) {
    return encode(dose) instanceof String label ? Text.quoted(label) : Text.number(dose);
  }

  /** The grid value of a dose as the user gave it: a label, a number or a flag. */
  public double dose(Value given) {
    Value dose = given.single("one dose");
    if (levels == null) {
      return dose.raw() instanceof Boolean flag
          ? (flag ? 1 : 0)
          : asPrinted(dose.numbers()[0], grid);
    }
    String label =
        levels.stream()
            .filter(each -> dose.raw() instanceof Number n && numberIn(each) == n.doubleValue())
            .findFirst()
            .orElseGet(dose::text);
    return grid[levels.indexOf(Text.choice(dose.name(), label, levels))];
  }

  public double[] doses(Value given) {
    return given.items().stream()
        .mapToDouble(item -> item.orElse(Double.NaN, this::dose))
        .toArray();
  }

  /**
   * The one dose that rounds to what was typed, at four significant digits or as many as were
   * typed. Failing that it is what was typed. The doses may be null.
   */
  public static double asPrinted(double typed, double[] doses) {
    if (doses == null || typed == 0 || !Double.isFinite(typed)) {
      return typed;
    }
    BigDecimal digits = BigDecimal.valueOf(typed).stripTrailingZeros();
    double halfUnit =
        0.500001 * digits.ulp().doubleValue() / Math.pow(10, Math.max(0, 4 - digits.precision()));
    double[] near =
        Arrays.stream(doses)
            .filter(dose -> Math.abs(dose - typed) <= halfUnit)
            .distinct()
            .toArray();
    return near.length == 1 ? near[0] : typed;
  }

  /** Those that are blank, or that differ from another only by case or spaces. */
  public static List<String> alike(List<String> labels) {
    return labels.stream()
        .collect(Collectors.groupingBy(Text::bare, TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .filter(same -> same.getKey().isEmpty() || same.getValue().size() > 1)
        .flatMap(same -> same.getValue().stream())
        .toList();
  }
}
