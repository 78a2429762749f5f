package org.dosetrim.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.DensityShape;
import org.dosetrim.internal.arrow.AtomicFile;
import org.dosetrim.internal.arrow.Column;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.arrow.NuisanceFile;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.arrow.TableWriter;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Grid;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Progress;
import org.dosetrim.internal.data.RowSource;
import org.dosetrim.internal.text.Text;

/** The rows of an open nuisance file. */
public final class ArrowRows implements RowSource {
  private static final int BATCH_NUMBERS = 1 << 19;

  private final Layout layout;
  private final long rows;
  private final Map<Part, Column> columns = new EnumMap<>(Part.class);
  private final List<Column> covariates;

  private ArrowRows(TableReader table) {
    NuisanceFile.Header header = NuisanceFile.header(table);
    Set<Part> parts =
        Stream.of(Part.values())
            .filter(part -> table.has(part.label()))
            .collect(Collectors.toSet());
    covariates =
        parts.contains(Part.COVARIATES) ? table.members(Part.COVARIATES.label()) : List.of();
    layout = layout(header, parts, covariates.stream().map(Column::name).toList());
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

  /** Opens a file for the length of some work. */
  public static <T> T reading(Path file, Function<RowSource, T> work) {
    return reading(file, false, work);
  }

  /** The same, and quicker for a file that is sure not to change meanwhile. */
  public static <T> T reading(Path file, boolean unchanging, Function<RowSource, T> work) {
    return FileErrors.reading(
        file,
        () -> {
          try (TableReader table = TableReader.open(file, unchanging)) {
            return work.apply(new ArrowRows(table));
          }
        });
  }

  public static Layout layout(
      NuisanceFile.Header header, Set<Part> parts, List<String> covariates) {
    boolean discrete = Layout.isDiscrete(header.treatmentType());
    return new Layout(
        new Grid(header.grid(), discrete),
        discrete,
        header.densityShape() == null
            ? null
            : Text.constant(DensityShape.class, "density_shape", header.densityShape()),
        parts,
        covariates,
        header.levels(),
        header.treatmentName(),
        header.outcomeName());
  }

  /** The schema metadata of a file with this layout. */
  public static Map<String, String> metadata(Layout layout) {
    return new NuisanceFile.Header(
            layout.grid().nodes(),
            layout.treatmentType(),
            layout.shape() == null ? null : Text.name(layout.shape()),
            layout.levels(),
            layout.treatmentName(),
            layout.outcomeName())
        .toMetadata();
  }

  /** The columns of a file with this layout, in the order of {@link Part}. */
  public static List<ColumnSpec> columns(Layout layout) {
    return layout.parts().stream()
        .sorted()
        .map(
            part ->
                switch (part) {
                  case MU, DENSITY -> ColumnSpec.lists(part.label(), layout.width(part));
                  case CLUSTER, FOLD -> ColumnSpec.identifiers(part.label());
                  case COVARIATES -> ColumnSpec.struct(part.label(), layout.covariates());
                  default -> ColumnSpec.numbers(part.label());
                })
        .toList();
  }

  /** Writes the rows to a user's file, atomically. */
  public static void save(RowSource source, Path file, Progress progress) {
    FileErrors.writing(
        file, () -> AtomicFile.replace(file, draft -> write(source, draft, progress)));
  }

  /** Writes the rows as float64 and int64, uncompressed. */
  public static void write(RowSource source, Path file, Progress progress) throws IOException {
    Layout layout = source.layout();
    progress.begin("writing the nuisances", source.rows());
    Block block =
        new Block(
            layout,
            layout.parts(),
            BATCH_NUMBERS / (layout.grid().size() + layout.covariates().size()) + 1);
    List<Object> arrays = new ArrayList<>(block.numbers.values());
    arrays.addAll(block.identifiers.values());
    arrays.addAll(List.of(block.covariates));
    try (TableWriter writer = new TableWriter(file, columns(layout), metadata(layout))) {
      for (long first = 0; first < source.rows(); first += block.capacity) {
        int count = (int) Math.min(block.capacity, source.rows() - first);
        progress.advance(count);
        source.read(first, count, block, 0);
        writer.writeBatch(count, arrays);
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
