package org.dosetrim.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table whose figures have been written out for a reader.
 *
 * @param names how many of the first columns hold names, and so are aligned on the left
 */
public record TextTable(int names, List<String> header, List<List<String>> rows) {
  public static TextTable of(int names, String... header) {
    return new TextTable(names, List.of(header), new ArrayList<>());
  }

  public void add(String... cells) {
    rows.add(List.of(cells));
  }

  /** The same as several tables, each with the names and at most so many other columns. */
  public List<TextTable> split(int most) {
    int others = header.size() - names;
    int parts = (others + most - 1) / most;
    return IntStream.range(0, parts)
        .mapToObj(
            part -> {
              UnaryOperator<List<String>> cut =
                  row ->
                      Stream.concat(
                              row.subList(0, names).stream(),
                              row
                                  .subList(
                                      names + part * others / parts,
                                      names + (part + 1) * others / parts)
                                  .stream())
                          .toList();
              return new TextTable(names, cut.apply(header), rows.stream().map(cut).toList());
            })
        .toList();
  }

  public Map<String, Object> encode() {
    return Value.map("names", names, "header", header, "rows", rows);
  }

  public static TextTable decode(Value stored) {
    return new TextTable(
        stored.get("names").count(),
        stored.get("header").texts(),
        stored.get("rows").items().stream().map(Value::texts).toList());
  }

  /** For a terminal. */
  @Override
  public String toString() {
    List<List<String>> lines = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(
                column ->
                    lines.stream().mapToInt(line -> line.get(column).length()).max().orElseThrow())
            .toArray();
    return lines.stream().map(line -> padded(line, widths)).collect(Collectors.joining("\n"));
  }

  private String padded(List<String> line, int[] widths) {
    StringJoiner cells = new StringJoiner("  ");
    for (int column = 0; column < widths.length; column++) {
      String space = " ".repeat(widths[column] - line.get(column).length());
      cells.add(column < names ? line.get(column) + space : space + line.get(column));
    }
    return cells.toString().stripTrailing();
  }
}
