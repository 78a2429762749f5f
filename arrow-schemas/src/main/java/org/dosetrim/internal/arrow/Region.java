package org.dosetrim.internal.arrow;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/**
 * A checked stretch of an open file.
 *
 * @param mapping the whole file in memory, or null where its bytes are read by position
 */
record Region(FileChannel channel, Mapping mapping, long start, long length) {
  static final int SCRATCH_BYTES = 1 << 17;
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(
          () -> ByteBuffer.allocateDirect(SCRATCH_BYTES).order(ByteOrder.LITTLE_ENDIAN));

  Region slice(long offset, long size) {
    if (offset < 0 || size < 0 || offset > length || size > length - offset) {
      throw FormatException.corrupt("it points past the end of its data");
    }
    return new Region(channel, mapping, start + offset, size);
  }

  /** The bytes in a new buffer, whose size is checked against the file first. */
  ByteBuffer copy(long offset, int size) {
    Region part = slice(offset, size);
    return part.fill(ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN));
  }

  /** Up to {@link #SCRATCH_BYTES} bytes, valid until this thread's next call. */
  ByteBuffer peek(long offset, int size) {
    Region part = slice(offset, size);
    return mapping == null
        ? part.fill(SCRATCH.get().clear().limit(size))
        : mapping.view(part.start, size);
  }

  private ByteBuffer fill(ByteBuffer target) {
    try {
      while (target.hasRemaining()) {
        if (channel.read(target, start + target.position()) < 0) {
          throw FormatException.cutShort();
        }
      }
    } catch (IOException e) {
      throw new FormatException("reading it failed (" + e.getMessage() + ")", e);
    }
    return target.flip();
  }

  InputStream stream() {
    return new BufferedInputStream(
        new InputStream() {
          private long position;

          @Override
          public int read() {
            return position == length ? -1 : peek(position++, 1).get() & 0xff;
          }

          @Override
          public int read(byte[] target, int offset, int wanted) {
            if (position == length) {
              return -1;
            }
            int size = (int) Math.min(Math.min(wanted, SCRATCH_BYTES), length - position);
            peek(position, size).get(target, offset, size);
            position += size;
            return size;
          }
        });
  }
}
