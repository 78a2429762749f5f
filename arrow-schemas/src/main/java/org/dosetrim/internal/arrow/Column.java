package org.dosetrim.internal.arrow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.Type;

/**
 * A numeric column with a fixed count of numbers in each row, readable at any row from any thread.
 * Missing numbers read as NaN.
 */
public final class Column {
  /** What {@link #readIdentifiers} gives for a missing or fractional value. */
  public static final long NO_IDENTIFIER = Long.MIN_VALUE;

  /** The column's buffers in one batch. Absent ones are null. */
  private record Piece(Region rowValidity, Region offsets, Region validity, Region values) {}

  private final String name;
  private final int width;
  private final NumberType type;
  private final NumberType offsetType;
  private final long[] batchStarts;
  private final List<Piece> pieces = new ArrayList<>();

  /**
   * Checks every batch against the column's shape.
   *
   * @param outer the list or struct that holds the numbers, or null for a plain column
   */
  Column(
      String name,
      FieldSlot outer,
      FieldSlot leaf,
      int width,
      List<Batch> batches,
      long[] batchStarts,
      Buffers buffers) {
    this.name = name;
    this.width = width;
    this.batchStarts = batchStarts;
    type = NumberType.of(leaf, name);
    byte nesting = outer == null ? Type.NONE : outer.type();
    offsetType =
        nesting == Type.List || nesting == Type.LargeList
            ? new NumberType(nesting == Type.List ? 32 : 64, false, true)
            : null;
    if (nesting == Type.FixedSizeList) {
      checkWidth(((FixedSizeList) outer.field().type(new FixedSizeList())).listSize());
    }
    for (Batch batch : batches) {
      long rows = batch.header().length();
      long values = Buffers.length(batch, leaf);
      if (Buffers.length(batch, outer == null ? leaf : outer) != rows
          || (offsetType == null && values / width < rows)) {
        throw FormatException.corrupt("column '" + name + "' is not as long as its batch");
      }
      pieces.add(
          new Piece(
              outer == null ? null : buffers.validity(batch, outer),
              offsetType == null ? null : buffers.get(batch, outer, 1, offsetType.bytes(rows + 1)),
              buffers.validity(batch, leaf),
              buffers.get(batch, leaf, 1, type.bytes(values))));
    }
  }

  public String name() {
    return name;
  }

  /** Reads rows into {@code out}, one after another from {@code offset}. */
  public void read(long firstRow, int rows, double[] out, int offset) {
    for (int done = 0; done < rows; ) {
      int batch = batchOf(firstRow + done);
      Piece piece = pieces.get(batch);
      long row = firstRow + done - batchStarts[batch];
      int count = (int) Math.min(rows - done, batchStarts[batch + 1] - firstRow - done);
      int target = offset + done * width;
      if (piece.offsets() != null && piece.rowValidity() != null) {
        readListsWithGaps(piece, row, count, out, target);
      } else {
        readValues(piece, row, count, out, target);
        blank(piece.rowValidity(), row, count, width, out, target);
      }
      done += count;
    }
  }

  private void readValues(Piece piece, long row, int count, double[] out, int offset) {
    long first = piece.offsets() == null ? row * width : firstOfLists(piece, row, count);
    type.read(piece.values(), first, count * width, out, offset);
    blank(piece.validity(), first, count * width, 1, out, offset);
  }

  /** A missing list of variable size may span any number of values, and usually spans none. */
  private void readListsWithGaps(Piece piece, long row, int count, double[] out, int offset) {
    Arrays.fill(out, offset, offset + count * width, 0);
    blank(piece.rowValidity(), row, count, width, out, offset);
    for (int i = 0; i < count; i++) {
      if (!Double.isNaN(out[offset + i * width])) {
        readValues(piece, row + i, 1, out, offset + i * width);
      }
    }
  }

  /** Reads whole numbers, keeping all 64 bits. */
  public void readIdentifiers(long firstRow, int rows, long[] out, int offset) {
    double[] rounded = new double[rows];
    read(firstRow, rows, rounded, 0);
    for (int i = 0; i < rows; i++) {
      boolean exact = Math.abs(rounded[i]) < 0x1p53;
      if (rounded[i] != Math.rint(rounded[i]) || (!exact && type.floating())) {
        out[offset + i] = NO_IDENTIFIER;
      } else if (exact) {
        out[offset + i] = (long) rounded[i];
      } else {
        int batch = batchOf(firstRow + i);
        out[offset + i] =
            pieces.get(batch).values().peek(8 * (firstRow + i - batchStarts[batch]), 8).getLong();
      }
    }
  }

  private int batchOf(long row) {
    int found = Arrays.binarySearch(batchStarts, row);
    return found >= 0 ? found : -found - 2;
  }

  /** Where variable-size lists begin, once each is known to have the right size. */
  private long firstOfLists(Piece piece, long row, int count) {
    double[] offsets = new double[count + 1];
    offsetType.read(piece.offsets(), row, count + 1, offsets, 0);
    for (int i = 0; i < count; i++) {
      checkWidth((long) (offsets[i + 1] - offsets[i]));
    }
    if (offsets[0] < 0 || type.bytes(1) * offsets[0] > 8.0 * piece.values().length()) {
      throw FormatException.corrupt("column '" + name + "' points past its data");
    }
    return (long) offsets[0];
  }

  private void checkWidth(long found) {
    if (found != width) {
      throw new FormatException(
          "column '" + name + "' has a row of " + found + " values where " + width + " are needed");
    }
  }

  private static void blank(
      Region validity, long first, int count, int span, double[] out, int offset) {
    if (validity != null) {
      double[] present = new double[count];
      new NumberType(1, false, false).read(validity, first, count, present, 0);
      for (int i = 0; i < count; i++) {
        if (present[i] == 0) {
          Arrays.fill(out, offset + i * span, offset + (i + 1) * span, Double.NaN);
        }
      }
    }
  }
}
