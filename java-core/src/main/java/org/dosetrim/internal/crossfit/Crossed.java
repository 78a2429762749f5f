package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Fixed effects such as state^year, which has a level for each pair that occurs. */
public final class Crossed {
  private Crossed() {}

  static List<String> parts(String name, List<String> columns) {
    return columns.contains(name)
        ? List.of(name)
        : Stream.of(name.split("\\^", -1)).map(String::strip).toList();
  }

  /** The fixed effects with some names, from the columns that they are made of. */
  public static List<Variable> of(List<String> names, List<Variable> columns) {
    List<String> known = columns.stream().map(Variable::name).toList();
    return names.stream()
        .map(
            name ->
                parts(name, known).stream()
                    .map(part -> columns.get(known.indexOf(part)))
                    .reduce((left, right) -> cross(name, left, right))
                    .orElseThrow())
        .toList();
  }

  private static Variable cross(String name, Variable left, Variable right) {
    List.of(left, right).forEach(ValueFault.INFINITE::check);
    Map<List<Double>, Integer> codes = new HashMap<>();
    List<String> labels = new ArrayList<>();
    double[] values = new double[left.values().length];
    for (int row = 0; row < values.length; row++) {
      List<Double> pair = List.of(left.values()[row] + 0.0, right.values()[row] + 0.0);
      if (!pair.contains(Double.NaN) && codes.putIfAbsent(pair, labels.size()) == null) {
        labels.add(left.label(pair.get(0)) + "^" + right.label(pair.get(1)));
      }
      values[row] = codes.containsKey(pair) ? codes.get(pair) : Double.NaN;
    }
    return new Variable(name, Variable.Kind.TEXT, null, labels, Map.of(), values);
  }
}
