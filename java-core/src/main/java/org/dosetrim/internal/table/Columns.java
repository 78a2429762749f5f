package org.dosetrim.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Table;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** A table that is filled in while it is made, and does not change once it is handed out. */
public final class Columns implements Table {
  /** The columns whose values are doses, which the wrappers show by their labels. */
  private static final Set<String> DOSES = Set.of("dose", "reference");

  /** Every column that a result can have, in order. New ones go at the end. */
  private static final List<String> OF_RESULTS =
      Text.names(
          "dose estimate std_error conf_low conf_high band_low band_high threshold retained effective_n status reference p_value mean_at_dose mean_at_reference df fmi group");

  private final Labels labels;
  private final Map<String, List<Object>> columns = new LinkedHashMap<>();
  private final List<Notice> notices = new ArrayList<>();

  public Columns(Labels labels) {
    this.labels = labels;
  }

  /** Adds a value to each column, from alternating names and values: doubles, strings or flags. */
  public Columns append(Object... namesAndValues) {
    Value.map(namesAndValues)
        .forEach(
            (name, value) -> columns.computeIfAbsent(name, key -> new ArrayList<>()).add(value));
    return this;
  }

  /** Adds a row's group, where there are groups. */
  public Columns appendGroup(List<String> groups, int group) {
    return groups.isEmpty() ? this : append("group", groups.get(group));
  }

  /** The same columns in the order of a result. */
  public Columns asResult() {
    Columns ordered = new Columns(labels);
    OF_RESULTS.stream()
        .filter(columns::containsKey)
        .forEach(name -> ordered.columns.put(name, columns.get(name)));
    return ordered;
  }

  /** A copy without some columns. */
  public Columns without(String... names) {
    Columns rest = new Columns(labels).warn(notices);
    rest.columns.putAll(columns);
    Stream.of(names).forEach(rest.columns::remove);
    return rest;
  }

  /** A copy with the rows at some places. */
  public Columns select(IntPredicate kept) {
    Columns some = new Columns(labels);
    columns.forEach(
        (name, values) ->
            some.columns.put(
                name, IntStream.range(0, size()).filter(kept).mapToObj(values::get).toList()));
    return some;
  }

  public boolean has(String column) {
    return columns.containsKey(column);
  }

  public Columns put(String name, double[] values) {
    columns.put(name, new ArrayList<>(Arrays.stream(values).boxed().toList()));
    return this;
  }

  public Columns warn(List<Notice> more) {
    notices.addAll(more);
    return this;
  }

  public List<Notice> notices() {
    return List.copyOf(notices);
  }

  public Map<String, Object> row(int index) {
    Map<String, Object> row = new LinkedHashMap<>();
    columns.forEach((name, values) -> row.put(name, values.get(index)));
    return row;
  }

  public List<DoseEstimate> doseEstimates() {
    return IntStream.range(0, size()).<DoseEstimate>mapToObj(i -> DoseRow.of(row(i))).toList();
  }

  @Override
  public List<String> columns() {
    return List.copyOf(columns.keySet());
  }

  @Override
  public int size() {
    return columns.values().iterator().next().size();
  }

  @Override
  public double[] numbers(String column) {
    return new Value(column, values(column)).numbers();
  }

  @Override
  public List<String> text(String column) {
    return values(column).stream()
        .map(value -> DOSES.contains(column) ? labels.encode((Double) value) : value)
        .map(
            value ->
                value instanceof Double x && Double.isFinite(x) ? Text.number(x) : value.toString())
        .toList();
  }

  private List<Object> values(String column) {
    return columns.get(Text.choice("column", column, columns()));
  }

  @Override
  public List<String> warnings() {
    return Notice.texts(notices);
  }

  public Labels labels() {
    return labels;
  }

  /** For each column "text", "flag", "dose" or "number", so that no wrapper need know its name. */
  public Map<String, String> types() {
    Map<String, String> types = new LinkedHashMap<>();
    columns.forEach(
        (name, values) -> {
          Object first = values.isEmpty() ? null : values.get(0);
          String numeric = DOSES.contains(name) ? "dose" : "number";
          types.put(
              name, first instanceof String ? "text" : first instanceof Boolean ? "flag" : numeric);
        });
    return types;
  }

  public Map<String, List<Object>> encode() {
    return Collections.unmodifiableMap(columns);
  }

  public static Columns decode(Value stored, Labels labels) {
    Columns table = new Columns(labels);
    for (Value column : stored.members()) {
      for (Value cell : column.items()) {
        boolean numeric = !cell.given() || cell.raw() instanceof Number;
        table.append(column.name(), numeric ? cell.orElse(Double.NaN, Value::number) : cell.raw());
      }
    }
    return table;
  }

  /** Those of the wanted columns that it has, aligned on the right. */
  public String print(List<String> wanted) {
    List<StringJoiner> lines =
        Stream.generate(() -> new StringJoiner(" ")).limit(size() + 1).toList();
    for (String name : wanted.stream().filter(columns::containsKey).toList()) {
      List<String> cells = Stream.concat(Stream.of(name), text(name).stream()).toList();
      int width = cells.stream().mapToInt(String::length).max().orElseThrow();
      for (int i = 0; i < cells.size(); i++) {
        lines.get(i).add(" ".repeat(width - cells.get(i).length()) + cells.get(i));
      }
    }
    return lines.stream().map(StringJoiner::toString).collect(Collectors.joining("\n"));
  }

  @Override
  public String toString() {
    return print(columns());
  }
}
