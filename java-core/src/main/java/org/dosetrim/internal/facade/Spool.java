package org.dosetrim.internal.facade;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dosetrim.internal.arrow.Column;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.data.LocalRunner;
import org.dosetrim.internal.data.Progress;

/**
 * Converts between Arrow files and R's own layout: a file that holds each vector or matrix as
 * doubles, one column after another, from a byte that R names. R then needs no Arrow library, and
 * its matrices never pass through the Java heap whole.
 */
final class Spool {
  private static final int BATCH_NUMBERS = 1 << 19;
  private static final ExecutorService READERS = LocalRunner.daemonPool("dosetrim-spool");

  /**
   * A column of the Arrow file, which takes {@code width} columns of the spool.
   *
   * @param type "numbers", "identifiers", "lists" or "struct"
   */
  record Entry(String name, String type, int width, List<String> members) {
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

  /** The byte at which each column of the spool starts. */
  private final long[] columnStarts;

  private final int batchRows;
  private final ByteBuffer bytes;

  private Spool(FileChannel channel, long rows, List<Entry> entries, double[] entryStarts) {
    columnStarts =
        IntStream.range(0, entries.size())
            .boxed()
            .flatMapToLong(
                i ->
                    LongStream.range(0, entries.get(i).width())
                        .map(column -> (long) entryStarts[i] + column * rows * Double.BYTES))
            .toArray();
    this.channel = channel;
    this.rows = rows;
    // An odd count keeps the columns of a batch from competing for the same cache lines.
    batchRows =
        (int) Math.min(rows + 1, BATCH_NUMBERS / entries.stream().mapToInt(Entry::width).sum() | 1);
    bytes = ByteBuffer.allocateDirect(batchRows * Double.BYTES).order(ByteOrder.nativeOrder());
  }

  /** From the spool to an Arrow file. */
  static JsonObject pack(Arguments call, Progress progress) {
    List<Entry> entries = Entry.all(call);
    Arguments keys = call.object("metadata");
    Map<String, String> metadata =
        keys.json().keySet().stream().collect(Collectors.toMap(key -> key, keys::text));
    try (FileChannel channel = FileChannel.open(call.path("spool"))) {
      Spool spool = new Spool(channel, call.whole("rows"), entries, call.numbers("starts"));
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

  /** Each batch is written while another thread prepares the next. */
  private void pack(List<Entry> entries, Scratch.Batches batches, Progress progress) {
    progress.begin("handing over the data", rows);
    SpoolBatch[] pair = {new SpoolBatch(entries, batchRows), new SpoolBatch(entries, batchRows)};
    CompletableFuture<List<Object>> next = prepare(pair, 0);
    for (long first = 0; first < rows; first += batchRows) {
      List<Object> arrays;
      try {
        arrays = next.join();
      } catch (CompletionException e) {
        throw e.getCause() instanceof RuntimeException cause ? cause : e;
      }
      next = prepare(pair, first + batchRows);
      progress.advance(rowsFrom(first));
      batches.accept(rowsFrom(first), arrays);
    }
  }

  private CompletableFuture<List<Object>> prepare(SpoolBatch[] pair, long first) {
    SpoolBatch batch = pair[(int) (first / batchRows % 2)];
    return first < rows
        ? CompletableFuture.supplyAsync(() -> batch.fill(this, first, rowsFrom(first)), READERS)
        : null;
  }

  private int rowsFrom(long first) {
    return (int) Math.min(batchRows, rows - first);
  }

  /** From an Arrow file to the spool. */
  static JsonObject unpack(Arguments call, Progress progress) {
    List<Entry> entries = Entry.all(call);
    try (TableReader table = TableReader.open(call.path("path"));
        FileChannel channel =
            FileChannel.open(
                call.path("spool"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      Spool spool = new Spool(channel, table.rows(), entries, call.numbers("starts"));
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
      int count = rowsFrom(first);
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

  void transfer(int column, long firstRow, int count, double[] values, boolean writing) {
    long start = columnStarts[column] + firstRow * Double.BYTES;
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
