package org.dosetrim.internal.facade;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.arrow.TableWriter;

/** The private Arrow files that carry whole columns to and from the wrappers. */
final class Scratch {
  /** Takes one batch of a table. */
  interface Batches {
    void accept(int rows, List<?> arrays);
  }

  private Scratch() {}

  static double[] read(TableReader table, String name, int width) {
    int rows = Math.toIntExact(table.rows());
    double[] values = new double[Math.multiplyExact(rows, width)];
    (width == 1 ? table.numbers(name) : table.lists(name, width)).read(0, rows, values, 0);
    return values;
  }

  static void write(Path path, Map<String, double[]> columns) {
    List<double[]> arrays = List.copyOf(columns.values());
    write(
        path,
        columns.keySet().stream().map(ColumnSpec::numbers).toList(),
        Map.of(),
        batches -> batches.accept(arrays.get(0).length, arrays));
  }

  static void write(
      Path path,
      List<ColumnSpec> columns,
      Map<String, String> metadata,
      Consumer<Batches> producer) {
    try (TableWriter writer = new TableWriter(path, columns, metadata)) {
      producer.accept(
          (rows, arrays) -> {
            try {
              writer.writeBatch(rows, arrays);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
      writer.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
