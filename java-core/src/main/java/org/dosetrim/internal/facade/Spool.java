package org.dosetrim.internal.facade;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dosetrim.internal.arrow.Column;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.data.Progress;
import org.dosetrim.internal.data.RowSource;

/**
 * Converts between Arrow files and R's own layout: a file of bare doubles, one column after
 * another. R then needs no Arrow library, and its matrices never pass through the Java heap whole.
 */
final class Spool {
  private static final int BATCH_NUMBERS = 1 << 19;
  private static final int TILE_ROWS = 32;

  /**
   * A column of the Arrow file, which takes {@code width} columns of the spool.
   *
   * @param type "numbers", "identifiers", "lists" or "struct"
   */
  private record Entry(String name, String type, int width, List<String> members) {
    static List<Entry> all(Arguments call) {
      return call.objects("columns").stream()
          .map(
              column ->
                  new Entry(
                      column.text("name"),
                      column.text("type"),
                      column.count("width"),
                      column.texts("members")))
          .toList();
    }

    ColumnSpec spec() {
      return switch (type) {
        case "identifiers" -> ColumnSpec.identifiers(name);
        case "lists" -> ColumnSpec.lists(name, width);
        case "struct" -> ColumnSpec.struct(name, members);
        default -> ColumnSpec.numbers(name);
      };
    }
  }

  private final FileChannel channel;
  private final long rows;
  private final int batchRows;
  private final ByteBuffer bytes;

  private Spool(FileChannel channel, long rows, List<Entry> entries) {
    this.channel = channel;
    this.rows = rows;
    // An odd count keeps the columns of a batch from competing for the same cache lines.
    batchRows =
        (int) Math.min(rows + 1, BATCH_NUMBERS / entries.stream().mapToInt(Entry::width).sum() | 1);
    bytes = ByteBuffer.allocateDirect(batchRows * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** From the spool to an Arrow file. */
  static JsonObject pack(Arguments call, Progress progress) {
    List<Entry> entries = Entry.all(call);
    Arguments keys = call.object("metadata");
    Map<String, String> metadata =
        keys.json().keySet().stream().collect(Collectors.toMap(key -> key, keys::text));
    try (FileChannel channel = FileChannel.open(call.path("spool"))) {
      Spool spool = new Spool(channel, call.whole("rows"), entries);
      Scratch.write(
          call.path("target"),
          entries.stream().map(Entry::spec).toList(),
          metadata,
          batches -> spool.pack(entries, batches, progress));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new JsonObject();
  }

  private void pack(List<Entry> entries, Scratch.Batches batches, Progress progress) {
    progress.begin("handing over the data", rows);
    double[][] columns = new double[entries.stream().mapToInt(Entry::width).sum()][batchRows];
    Map<Entry, double[]> byRow = new HashMap<>();
    for (long first = 0; first < rows; first += batchRows) {
      int count = (int) Math.min(batchRows, rows - first);
      progress.advance(count);
      for (int column = 0; column < columns.length; column++) {
        transfer(column, first, count, columns[column], false);
      }
      List<Object> arrays = new ArrayList<>();
      int next = 0;
      for (Entry entry : entries) {
        double[][] own = Arrays.copyOfRange(columns, next, next + entry.width());
        next += entry.width();
        switch (entry.type()) {
          case "identifiers" ->
              arrays.add(
                  Arrays.stream(own[0])
                      .mapToLong(id -> Double.isNaN(id) ? RowSource.NO_IDENTIFIER : (long) id)
                      .toArray());
          case "lists" ->
              arrays.add(
                  interleave(
                      own,
                      count,
                      byRow.computeIfAbsent(entry, absent -> new double[batchRows * own.length])));
          default -> arrays.addAll(List.of(own));
        }
      }
      batches.accept(count, arrays);
    }
  }

  private static double[] interleave(double[][] columns, int count, double[] byRow) {
    for (int start = 0; start < count; start += TILE_ROWS) {
      for (int column = 0; column < columns.length; column++) {
        for (int row = start; row < Math.min(count, start + TILE_ROWS); row++) {
          byRow[row * columns.length + column] = columns[column][row];
        }
      }
    }
    return byRow;
  }

  /** From an Arrow file to the spool. */
  static JsonObject unpack(Arguments call, Progress progress) {
    List<Entry> entries = Entry.all(call);
    try (TableReader table = TableReader.open(call.path("path"));
        FileChannel channel =
            FileChannel.open(
                call.path("spool"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      Spool spool = new Spool(channel, table.rows(), entries);
      progress.begin("handing over the data", table.rows() * entries.size());
      int next = 0;
      for (Entry entry : entries) {
        switch (entry.type()) {
          case "identifiers" -> spool.unpackIdentifiers(table.numbers(entry.name()), next);
          case "lists" ->
              spool.unpack(table.lists(entry.name(), entry.width()), entry.width(), next, progress);
          case "struct" -> {
            List<Column> members = table.members(entry.name());
            for (int member = 0; member < members.size(); member++) {
              spool.unpack(members.get(member), 1, next + member, progress);
            }
          }
          default -> spool.unpack(table.numbers(entry.name()), 1, next, progress);
        }
        next += entry.width();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new JsonObject();
  }

  private void unpack(Column source, int width, int firstColumn, Progress progress) {
    double[] byRow = new double[batchRows * width];
    double[] values = new double[batchRows];
    for (long first = 0; first < rows; first += batchRows) {
      int count = (int) Math.min(batchRows, rows - first);
      progress.advance(count);
      source.read(first, count, byRow, 0);
      for (int column = 0; column < width; column++) {
        for (int row = 0; row < count; row++) {
          values[row] = byRow[row * width + column];
        }
        transfer(firstColumn + column, first, count, values, true);
      }
    }
  }

  /** Identifiers too large for a double become their ranks, which keeps them distinct. */
  private void unpackIdentifiers(Column source, int column) {
    long[] ids = new long[Math.toIntExact(rows)];
    source.readIdentifiers(0, ids.length, ids, 0);
    long[] distinct =
        Arrays.stream(ids).anyMatch(id -> id > 1L << 53 || id < -(1L << 53))
            ? Arrays.stream(ids).sorted().distinct().toArray()
            : null;
    for (int first = 0; first < ids.length; first += batchRows) {
      double[] values =
          Arrays.stream(ids, first, Math.min(ids.length, first + batchRows))
              .mapToDouble(id -> distinct == null ? (double) id : Arrays.binarySearch(distinct, id))
              .toArray();
      transfer(column, first, values.length, values, true);
    }
  }

  private void transfer(int column, long firstRow, int count, double[] values, boolean writing) {
    long start = (column * rows + firstRow) * Double.BYTES;
    bytes.clear().limit(count * Double.BYTES);
    try {
      if (writing) {
        bytes.asDoubleBuffer().put(values, 0, count);
      }
      while (bytes.hasRemaining()) {
        if ((writing
                ? channel.write(bytes, start + bytes.position())
                : channel.read(bytes, start + bytes.position()))
            < 0) {
          throw new IOException("the file is incomplete");
        }
      }
      if (!writing) {
        bytes.flip().asDoubleBuffer().get(values, 0, count);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
