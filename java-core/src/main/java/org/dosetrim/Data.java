package org.dosetrim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.text.Text;

/**
 * A data frame, as named columns of equal length. It is immutable: each method returns more data.
 * Arrays of numbers are not copied, and must not change afterwards.
 *
 * <pre>{@code
 * Data data = Data.empty().numbers("y", y).numbers("a", a).labels("region", regions);
 * }</pre>
 */
public final class Data {
  private final List<Variable> columns;

  private Data(List<Variable> columns) {
    this.columns = columns;
  }

  /** With no columns yet. */
  public static Data empty() {
    return new Data(List.of());
  }

  /** Adds a column of numbers, with NaN where one is missing. */
  public Data numbers(String name, double[] values) {
    return with(name, Variable.Kind.NUMBER, List.of(), values);
  }

  /** Adds a column of text, with null where it is missing. */
  public Data labels(String name, List<String> values) {
    List<String> labels = values.stream().filter(Objects::nonNull).distinct().toList();
    return with(name, Variable.Kind.TEXT, labels, codes(name, values, labels));
  }

  /** Adds categories whose order is given, like R's factor or a categorical column of pandas. */
  public Data factor(String name, List<String> values, List<String> order) {
    List<String> labels = order.stream().distinct().toList();
    return with(name, Variable.Kind.FACTOR, labels, codes(name, values, labels));
  }

  /**
   * Adds categories from the least to the greatest. As a dose they have a trend, which counts 1 a
   * level.
   */
  public Data ordered(String name, List<String> values, List<String> order) {
    List<String> labels = order.stream().distinct().toList();
    return with(name, Variable.Kind.ORDERED, labels, codes(name, values, labels));
  }

  /** The names of the columns, in order. */
  public List<String> columns() {
    return columns.stream().map(Variable::name).toList();
  }

  /** The number of rows. */
  public int size() {
    return columns.isEmpty() ? 0 : columns.get(0).values().length;
  }

  private static double[] codes(String name, List<String> values, List<String> labels) {
    Map<String, Double> codes = new HashMap<>();
    labels.forEach(label -> codes.put(label, (double) codes.size()));
    codes.put(null, Double.NaN);
    for (String value : values) {
      if (!codes.containsKey(value)) {
        throw Text.error("Column '%s' holds '%s', which its order lacks.", name, value);
      }
    }
    return values.stream().mapToDouble(codes::get).toArray();
  }

  private Data with(String name, Variable.Kind kind, List<String> labels, double[] values) {
    if (columns().contains(Objects.requireNonNull(name))) {
      throw Text.error("`data` has a column '%s' already. Give this one another name.", name);
    }
    if (!columns.isEmpty() && values.length != size()) {
      throw Text.error(
          "Column '%s' has %s values, but the others have %s.", name, values.length, size());
    }
    Variable column = new Variable(name, kind, null, labels, Map.of(), values);
    return new Data(Stream.concat(columns.stream(), Stream.of(column)).toList());
  }

  /** Null for a name that is null. */
  Variable column(String name) {
    return name == null ? null : columns.get(columns().indexOf(name));
  }
}
