package org.dosetrim.internal.handover;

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
import org.dosetrim.Progress;
import org.dosetrim.internal.arrow.Column;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.io.ColumnType;
import org.dosetrim.internal.passes.LocalRunner;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.text.Value;

/**
 * Converts between Arrow files and R's own layout: a file that holds each vector or matrix as
 * doubles, one column after another, from a byte that R names. R then needs no Arrow library, and
 * its matrices never pass through the Java heap whole.
 */
public final class Spool {
  private static final int BATCH_NUMBERS = 1 << 19;
  private static final ExecutorService READERS = LocalRunner.daemonPool("dosetrim-spool");

  private final FileChannel channel;
  private final long rows;

  /** The byte at which each column of the spool starts. */
  private final long[] columnStarts;

  private final int batchRows;
  private final ByteBuffer bytes;

  private Spool(FileChannel channel, long rows, List<ColumnType> entries, double[] entryStarts) {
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
        (int)
            Math.min(
                rows + 1, BATCH_NUMBERS / entries.stream().mapToInt(ColumnType::width).sum() | 1);
    bytes = ByteBuffer.allocateDirect(batchRows * Double.BYTES).order(ByteOrder.nativeOrder());
  }

  /** From the spool to an Arrow file. */
  public static Map<String, Object> pack(Value call, Progress progress) {
    call.withKeys("spool", "target", "rows", "columns", "starts", "metadata");
    List<ColumnType> entries =
        call.get("columns").items().stream().map(ColumnType::decode).toList();

    Map<String, String> metadata =
        call.get("metadata").members().stream().collect(Collectors.toMap(Value::name, Value::text));
    try (FileChannel channel = FileChannel.open(call.get("spool").path())) {
      Spool spool =
          new Spool(channel, call.get("rows").whole(), entries, call.get("starts").numbers());
      Scratch.write(
          call.get("target").path(),
          entries,
          metadata,
          batches -> spool.pack(entries, batches, progress));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Map.of();
  }

  /** Each batch is written while another thread prepares the next. */
  private void pack(List<ColumnType> entries, Scratch.Batches batches, Progress progress) {
    Meter meter = new Meter(progress, "handing over the data", rows);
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
      meter.advance(rowsFrom(first));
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
  public static Map<String, Object> unpack(Value call, Progress progress) {
    call.withKeys("spool", "path", "columns", "starts");
    List<ColumnType> entries =
        call.get("columns").items().stream().map(ColumnType::decode).toList();
    try (TableReader table = TableReader.open(call.get("path").path());
        FileChannel channel =
            FileChannel.open(
                call.get("spool").path(), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      Spool spool = new Spool(channel, table.rows(), entries, call.get("starts").numbers());
      Meter meter = new Meter(progress, "handing over the data", table.rows() * entries.size());
      int next = 0;
      for (ColumnType entry : entries) {
        switch (entry.type()) {
          case IDENTIFIERS -> spool.unpackIdentifiers(table.numbers(entry.name()), next);
          case LISTS ->
              spool.unpack(table.lists(entry.name(), entry.width()), entry.width(), next, meter);
          case STRUCT -> {
            List<Column> members = table.members(entry.name());
            for (int member = 0; member < members.size(); member++) {
              spool.unpack(members.get(member), 1, next + member, meter);
            }
          }
          case NUMBERS -> spool.unpack(table.numbers(entry.name()), 1, next, meter);
        }
        next += entry.width();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Map.of();
  }

  private void unpack(Column source, int width, int firstColumn, Meter meter) {
    double[] byRow = new double[batchRows * width];
    double[] values = new double[batchRows];
    for (long first = 0; first < rows; first += batchRows) {
      int count = rowsFrom(first);
      meter.advance(count);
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
