package org.dosetrim.internal.arrow;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Type;

/** Reads a whole column of text, in any of Arrow's three layouts. */
final class TextColumn {
  private static final int VIEW_BYTES = 16;
  private static final int MAX_INLINE_BYTES = 12;

  private TextColumn() {}

  static List<String> read(FieldSlot slot, List<Batch> batches, Buffers buffers) {
    List<String> values = new ArrayList<>();
    for (Batch batch : batches) {
      int rows = Math.toIntExact(batch.header().length());
      if (buffers.validity(batch, slot) != null) {
        throw new FormatException("column '" + slot.name() + "' has missing values");
      }
      if (slot.type() == Type.Utf8View) {
        Region views = buffers.get(batch, slot, 1, (long) VIEW_BYTES * rows);
        for (long row = 0; row < rows; row++) {
          values.add(viewed(views.slice(VIEW_BYTES * row, VIEW_BYTES), slot, batch, buffers));
        }
      } else {
        NumberType offsetType = new NumberType(slot.type() == Type.Utf8 ? 32 : 64, false, true);
        Region region = buffers.get(batch, slot, 1, offsetType.bytes(rows + 1L));
        ByteBuffer offsets = region.copy(0, Math.toIntExact(region.length()));
        Region characters = buffers.get(batch, slot, 2, offsetType.integer(offsets, rows));
        for (int row = 0; row < rows; row++) {
          long start = offsetType.integer(offsets, row);
          values.add(decode(characters, start, offsetType.integer(offsets, row + 1) - start));
        }
      }
    }
    return values;
  }

  /** A view holds a length, and then the text itself or else a prefix, a buffer and an offset. */
  private static String viewed(Region view, FieldSlot slot, Batch batch, Buffers buffers) {
    ByteBuffer fields = view.copy(0, VIEW_BYTES);
    int size = fields.getInt(0);
    if (size <= MAX_INLINE_BYTES) {
      return decode(view, 4, size);
    }
    long start = fields.getInt(12);
    return decode(buffers.get(batch, slot, 2 + fields.getInt(8), start + size), start, size);
  }

  private static String decode(Region characters, long start, long size) {
    return StandardCharsets.UTF_8.decode(characters.peek(start, Math.toIntExact(size))).toString();
  }
}
