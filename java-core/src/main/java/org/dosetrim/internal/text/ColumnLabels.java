package org.dosetrim.internal.text;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dosetrim.InputException;

/** The text that is shown in place of some columns' names. It changes no number. */
public record ColumnLabels(Map<String, String> byColumn) implements Serializable {
  public static final ColumnLabels NONE = new ColumnLabels(Map.of());

  /** A term of a formula, such as log(wage). */
  private static final Pattern CALL = Pattern.compile("(\\w+)\\((.+)\\)");

  private static final Pattern QUOTED = Pattern.compile("'([^']+)'");

  /** A label that is null is left out. */
  public static ColumnLabels decode(Value given) {
    if (!(given.raw() instanceof Map) && !given.items().isEmpty()) {
      throw new InputException(
          "`labels` must give a text for each of some columns by name: c(bmi = \"BMI\") in R, or {\"bmi\": \"BMI\"} in Python.");
    }
    Map<String, String> labels = new TreeMap<>();
    for (Value label : given.members().stream().filter(Value::given).toList()) {
      if (!(label.raw() instanceof String text) || text.isBlank()) {
        throw Text.error(
            "The label of '%s' in `labels` must be one text that is not blank.", label.name());
      }
      labels.put(label.name(), text.strip().replaceAll("\\s+", " "));
    }
    return new ColumnLabels(labels);
  }

  /** A misspelt column would otherwise go unlabelled in silence. */
  public ColumnLabels requireAmong(List<String> columns) {
    for (String column : byColumn.keySet()) {
      if (!columns.contains(column)) {
        throw Text.error(
            "`labels` names '%s', but `data` has no such column. %s",
            column, Text.suggestion(column, columns));
      }
    }
    return this;
  }

  /** These, with some others in place of any that they share. */
  public ColumnLabels with(ColumnLabels others) {
    Map<String, String> both = new TreeMap<>(byColumn);
    both.putAll(others.byColumn);
    return new ColumnLabels(both);
  }

  /** What to show for a column, for a function of one, or for a category's "column=label". */
  public String of(String column) {
    if (byColumn.containsKey(column)) {
      return byColumn.get(column);
    }
    for (int at = column.indexOf('='); at > 0; at = column.indexOf('=', at + 1)) {
      if (byColumn.containsKey(column.substring(0, at)) && !column.startsWith("==", at)) {
        return byColumn.get(column.substring(0, at)) + ": " + column.substring(at + 1);
      }
    }
    Matcher call = CALL.matcher(column);
    return call.matches() ? call.group(1) + "(" + of(call.group(2)) + ")" : column;
  }

  public List<String> of(List<String> columns) {
    return columns.stream().map(this::of).toList();
  }

  /** For a text of ours that quotes nothing but columns. */
  public String inQuotes(String text) {
    return QUOTED
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(Text.quoted(of(found.group(1)))));
  }
}
