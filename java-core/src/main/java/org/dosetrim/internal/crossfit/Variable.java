package org.dosetrim.internal.crossfit;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dosetrim.internal.audit.FaultCount;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.math.RowSets;
import org.dosetrim.internal.panel.Category;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/**
 * A column of the user's data frame. Text comes as codes into its labels, and what is missing as
 * NaN.
 *
 * @param type what the user's language calls a column of kind {@code OTHER}
 * @param valueLabels what Stata or SPSS calls some numbers, or some codes of text as given
 */
public record Variable(
    String name,
    Kind kind,
    String type,
    List<String> labels,
    Map<Double, String> valueLabels,
    double[] values) {
  public static final Pattern NUMERAL =
      Pattern.compile("[\\s$€£]*[-+]?[.,]?\\d[\\d.,' ]*([eE][-+]?\\d+)?[\\s%]*");

  private static final Pattern AFFIRMS = Pattern.compile("(?i)\\s*(yes|true)\\s*");

  /** A factor is text that the user has declared to be categories, in an order of their choice. */
  public enum Kind {
    NUMBER,
    TEXT,
    /** Text that was declared to be categories, but in no order of the user's. */
    UNORDERED,
    FACTOR,
    /** A factor whose order is that of size. */
    ORDERED,
    OTHER;

    boolean isFactor() {
      return this == FACTOR || this == ORDERED;
    }
  }

  static Variable ofNumbers(String name, double[] values) {
    return new Variable(name, Kind.NUMBER, null, List.of(), Map.of(), values);
  }

  /** The same with each number as a label. Two that share a value label stay apart. */
  Variable asCategory() {
    if (kind != Kind.NUMBER) {
      return this;
    }
    List<String> names = Arrays.stream(distinct()).mapToObj(this::label).toList();
    if (Set.copyOf(names).size() < names.size()) {
      names = Arrays.stream(distinct()).mapToObj(this::describe).toList();
    }
    return new Variable(name, Kind.FACTOR, null, names, Map.of(), asGroups().values);
  }

  /** Values that all have labels, as from Stata or SPSS, are only the names of categories. */
  Variable asCategoryIfLabelled() {
    boolean labelled =
        !valueLabels.isEmpty()
            && Arrays.stream(values)
                .allMatch(value -> Double.isNaN(value) || valueLabels.containsKey(value + 0.0));
    if (!labelled || kind == Kind.NUMBER) {
      return labelled ? asCategory() : this;
    }
    List<String> shown =
        IntStream.range(0, labels.size())
            .mapToObj(code -> valueLabels.getOrDefault((double) code, labels.get(code)))
            .toList();
    boolean distinct = Set.copyOf(shown).size() == shown.size();
    return distinct ? new Variable(name, Kind.UNORDERED, null, shown, Map.of(), values) : this;
  }

  String title() {
    return "Column " + Text.quoted(name);
  }

  /** What a value is called: its label, or else the number. */
  public String label(double value) {
    return kind == Kind.NUMBER
        ? valueLabels.getOrDefault(value, Text.exact(value))
        : labels.get((int) value);
  }

  /** Whether what the user typed is that value's label or number. */
  boolean isCalled(double value, String typed) {
    double number = kind == Kind.NUMBER ? value : Labels.numberIn(label(value));
    return label(value).equals(typed) || number == Labels.numberIn(typed);
  }

  /** For a message: labels in quotes, or numbers with any labels that they have. */
  public String describe(double... some) {
    DoubleFunction<String> one =
        value ->
            kind != Kind.NUMBER
                ? Text.quoted(label(value))
                : Text.number(value)
                    + (valueLabels.containsKey(value)
                        ? " (" + Text.quoted(label(value)) + ")"
                        : "");
    return Text.list(Arrays.stream(some).mapToObj(one).toList(), Limits.EVENT_KINDS);
  }

  /** Throws if any row meets the condition. */
  void refuse(DoublePredicate condition, String noun, String advice) {
    find(condition).refuse(title(), noun, advice, row -> row);
  }

  FaultCount find(DoublePredicate condition) {
    FaultCount faults = new FaultCount();
    IntStream.range(0, values.length)
        .filter(row -> condition.test(values[row]))
        .forEach(faults::record);
    return faults;
  }

  /** Refuses dates, lists and whatever else is neither number nor text. */
  void refuseOtherTypes() {
    if (kind == Kind.OTHER) {
      refuse(
          value -> true,
          type + " value",
          type.matches("(?i)timedelta.*|difftime|duration")
              ? "A duration needs its unit. For days, use column / pd.Timedelta(days=1) in pandas, column.dt.total_seconds() / 86400 in polars, or as.numeric(column, units = \"days\") in R."
              : type.matches("(?i)date.*|POSIX.*|IDate|period")
                  ? "Convert it to numbers, such as days since a fixed date, or leave it out."
                  : "Convert it to numbers or text, or leave it out.");
    }
  }

  void requireNumbers(String advice) {
    refuseOtherTypes();
    if (kind != Kind.NUMBER) {
      refuseNumerals("Convert it to numbers.");
      refuse(value -> !Double.isNaN(value), "text value", advice);
    }
  }

  /** Refuses text that is mostly numerals. Two labels mean the same as numbers or as categories. */
  void refuseNumerals(String advice) {
    Set<Integer> numerals =
        IntStream.range(0, labels.size())
            .filter(code -> NUMERAL.matcher(labels.get(code)).matches())
            .boxed()
            .collect(Collectors.toSet());
    if (labels.size() > 2 && numerals.size() > 0.75 * labels.size()) {
      String example = Text.quoted(labels.get(Collections.min(numerals)));
      List<String> words =
          labels.stream()
              .filter(label -> !NUMERAL.matcher(label).matches())
              .map(Text::quoted)
              .toList();
      String besides = words.isEmpty() ? "" : ", mixed with " + Text.list(words);
      refuse(
          value -> !Double.isNaN(value) && numerals.contains((int) value),
          "text value",
          Text.fill("They are numbers stored as text, such as %s%s. %s", example, besides, advice));
    }
  }

  /**
   * The given rows. Labels that no longer occur are dropped, and the rest are sorted unless a
   * factor's own order is to be kept: numerals by value, so "5" comes before "10", and then words.
   * Of two labels, yes or true comes last in any letter case.
   */
  Variable select(int[] rows, boolean keepFactorOrder) {
    // Large data have no room for a needless copy. Adding zero turns -0 into 0.
    boolean same =
        rows.length == values.length
            && Arrays.stream(values).noneMatch(value -> Double.compare(value, -0.0) == 0);
    double[] kept = same ? values : Matrices.vector(rows.length, i -> values[rows[i]] + 0.0);
    if (kind == Kind.NUMBER) {
      return withValues(kept);
    }
    Comparator<Integer> order =
        kind.isFactor() && keepFactorOrder
            ? Comparator.naturalOrder()
            : Comparator.<Integer>comparingDouble(code -> Labels.numberIn(labels.get(code)))
                .thenComparing(labels::get);
    List<Integer> sorted =
        Arrays.stream(kept)
            .filter(code -> !Double.isNaN(code))
            .mapToObj(code -> (int) code)
            .distinct()
            .sorted(order)
            .toList();
    boolean reversed =
        sorted.size() == 2
            && !(kind.isFactor() && keepFactorOrder)
            && AFFIRMS.matcher(labels.get(sorted.get(0))).matches();
    List<Integer> used = reversed ? List.of(sorted.get(1), sorted.get(0)) : sorted;
    int[] recoded = new int[labels.size()];
    IntStream.range(0, used.size()).forEach(code -> recoded[used.get(code)] = code);
    return new Variable(
        name,
        kind,
        type,
        used.stream().map(labels::get).toList(),
        valueLabels,
        Arrays.stream(kept).map(code -> Double.isNaN(code) ? code : recoded[(int) code]).toArray());
  }

  /** The given rows, with every label, since the first may mean something though no row has it. */
  Variable at(int[] rows) {
    return withValues(RowSets.pick(values, rows));
  }

  private Variable withValues(double[] others) {
    return new Variable(name, kind, type, labels, valueLabels, others);
  }

  /** The same rows, with all but some of them missing. */
  Variable only(int[] rows) {
    double[] kept = new double[values.length];
    Arrays.fill(kept, Double.NaN);
    Arrays.stream(rows).forEach(row -> kept[row] = values[row]);
    return withValues(kept);
  }

  public long missing() {
    return Arrays.stream(values).filter(Double::isNaN).count();
  }

  /** The distinct values that are not missing, in increasing order. */
  public double[] distinct() {
    double[] sorted =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToDouble(i -> sorted[i])
        .toArray();
  }

  /** For each row, the place of its value among the distinct ones. */
  static int[] ranks(double[] values) {
    return Category.of(values).codes();
  }

  /** Whole numbers in the order of the values or labels, as the wrappers send a cluster. */
  public Variable asGroups() {
    List<String> sorted = labels.stream().sorted().toList();
    double[] keys =
        Arrays.stream(values)
            .map(
                value ->
                    labels.isEmpty() || Double.isNaN(value)
                        ? value + 0.0
                        : Collections.binarySearch(sorted, labels.get((int) value)))
            .toArray();
    int[] ranks = ranks(keys);
    double[] codes =
        Matrices.vector(keys.length, row -> Double.isNaN(keys[row]) ? Double.NaN : ranks[row]);
    return ofNumbers(name, codes);
  }
}
