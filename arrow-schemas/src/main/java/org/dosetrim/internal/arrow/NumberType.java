package org.dosetrim.internal.arrow;

import java.nio.ByteBuffer;
import java.util.Set;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Type;

/** How the numbers of a column are stored, and how to widen them. */
record NumberType(int bits, boolean floating, boolean signed) {

  static NumberType of(FieldSlot slot, String column) {
    if (slot.type() == Type.Bool) {
      return new NumberType(1, false, false);
    }
    if (slot.type() == Type.Int) {
      Int type = (Int) slot.field().type(new Int());
      if (Set.of(8, 16, 32, 64).contains(type.bitWidth())) {
        return new NumberType(type.bitWidth(), false, type.isSigned());
      }
    }
    if (slot.type() == Type.FloatingPoint) {
      short precision = ((FloatingPoint) slot.field().type(new FloatingPoint())).precision();
      if (precision >= Precision.HALF && precision <= Precision.DOUBLE) {
        return new NumberType(16 << precision, true, true);
      }
    }
    throw slot.wrongType(column, "float64");
  }

  long bytes(long values) {
    return (values * bits + 7) / 8;
  }

  /** Reads values {@code first} to {@code first + count} of a buffer. */
  void read(Region data, long first, int count, double[] out, int offset) {
    int step = Region.SCRATCH_BYTES / Double.BYTES;
    for (int done = 0; done < count; done += step) {
      int size = Math.min(step, count - done);
      long firstBit = (first + done) * bits;
      int skipped = (int) (firstBit % 8);
      ByteBuffer source = data.peek(firstBit / 8, (int) bytes(skipped + (long) size));
      if (floating && bits == 64) {
        source.asDoubleBuffer().get(out, offset + done, size);
      } else {
        for (int i = 0; i < size; i++) {
          out[offset + done + i] =
              floating ? narrowFloat(source, i) : widen(integer(source, skipped + i));
        }
      }
    }
  }

  private double narrowFloat(ByteBuffer source, int index) {
    return bits == 32 ? source.getFloat(4 * index) : half(source.getShort(2 * index));
  }

  /** IEEE 754 binary16, which Java converts only from version 20. */
  private static double half(short code) {
    int exponent = (code >> 10) & 0x1f;
    int fraction = code & 0x3ff;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (0x400 + fraction), exponent - 25);
        };
    return code < 0 ? -size : size;
  }

  private double widen(long value) {
    return value < 0 && !signed ? value + 0x1p64 : (double) value;
  }

  long integer(ByteBuffer source, int index) {
    return switch (bits) {
      case 1 -> (source.get(index / 8) >> (index % 8)) & 1;
      case 8 -> signed ? source.get(index) : Byte.toUnsignedLong(source.get(index));
      case 16 ->
          signed ? source.getShort(2 * index) : Short.toUnsignedLong(source.getShort(2 * index));
      case 32 ->
          signed ? source.getInt(4 * index) : Integer.toUnsignedLong(source.getInt(4 * index));
      default -> source.getLong(8 * index);
    };
  }
}
