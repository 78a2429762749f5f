package org.dosetrim.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.dosetrim.Progress;
import org.dosetrim.internal.arrow.AtomicFile;
import org.dosetrim.internal.arrow.Column;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.arrow.TableWriter;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.RowSource;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.passes.Store;

/** The rows of an open nuisance file. */
public final class ArrowRows implements RowSource {
  private static final int BATCH_NUMBERS = 1 << 19;

  private final Layout layout;
  private final long rows;
  private final Map<Part, Column> columns = new EnumMap<>(Part.class);
  private final List<Column> covariates;

  private ArrowRows(TableReader table) {
    layout = Layouts.read(table);
    Set<Part> parts = layout.parts();
    covariates = layout.has(Part.COVARIATES) ? table.members(Part.COVARIATES.label()) : List.of();
    rows = table.rows();
    for (Part part : Part.values()) {
      if (parts.contains(part) && part != Part.COVARIATES) {
        columns.put(
            part,
            part.onGrid()
                ? table.lists(part.label(), layout.width(part))
                : table.numbers(part.label()));
      }
    }
  }

  /**
   * Opens a file for the length of some work.
   *
   * @param unchanging whether the file is sure not to change meanwhile, which makes it quicker
   */
  public static <T> T reading(Path file, boolean unchanging, Function<RowSource, T> work) {
    return withTable(file, unchanging, table -> work.apply(new ArrowRows(table)));
  }

  /** A file that is opened anew for each piece of work. */
  public static Store store(Path file, boolean unchanging) {
    return new Store() {
      @Override
      public Layout layout() {
        return withTable(file, false, Layouts::read);
      }

      @Override
      public <T> T open(Integer threads, Progress progress, Function<Runner, T> work) {
        return reading(file, unchanging, rows -> rows.open(threads, progress, work));
      }
    };
  }

  private static <T> T withTable(Path file, boolean unchanging, Function<TableReader, T> work) {
    return FileErrors.reading(
        file,
        () -> {
          try (TableReader table = TableReader.open(file, unchanging)) {
            return work.apply(table);
          }
        });
  }

  /** Writes the rows to a user's file, atomically, and gives its path. */
  public static Path save(Runner runner, Path file) {
    FileErrors.writing(file, () -> AtomicFile.replace(file, draft -> write(runner, draft)));
    return file;
  }

  /** Writes the rows as float64 and int64, uncompressed. */
  public static void write(Runner runner, Path file) throws IOException {
    Layout layout = runner.layout();
    Block block =
        new Block(
            layout,
            layout.parts(),
            BATCH_NUMBERS / (layout.grid().size() + layout.covariates().size()) + 1);
    List<Object> arrays = new ArrayList<>();
    for (Part part : new TreeSet<>(layout.parts())) {
      if (part == Part.COVARIATES) {
        arrays.addAll(List.of(block.covariates));
      } else {
        arrays.add(part.identifies() ? block.identifiers.get(part) : block.get(part));
      }
    }
    List<ColumnSpec> columns = ColumnType.of(layout).stream().map(ColumnType::spec).toList();
    try (TableWriter writer = new TableWriter(file, columns, Layouts.metadata(layout))) {
      for (Blocks blocks = runner.inOrder("writing the nuisances", block);
          blocks.next() != null; ) {
        writer.writeBatch(block.rows, arrays);
      }
      writer.finish();
    }
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public void read(long firstRow, int count, Block block, int offset) {
    block.numbers.forEach(
        (part, target) ->
            columns.get(part).read(firstRow, count, target, offset * layout.width(part)));
    block.identifiers.forEach(
        (part, target) -> columns.get(part).readIdentifiers(firstRow, count, target, offset));
    for (int column = 0; column < block.covariates.length; column++) {
      covariates.get(column).read(firstRow, count, block.covariates[column], offset);
    }
  }
}
