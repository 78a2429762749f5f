package org.dosetrim.internal.arrow;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/**
 * Resolves the buffers of a batch. Compressed ones are unpacked into a private temporary file, so
 * that memory does not grow with the data and no header sizes an allocation.
 */
final class Buffers implements Closeable {
  private static final long STORED_PLAIN = -1;
  private static final long MAX_VALUES = 1L << 56;
  private FileChannel spill;

  /** How many values a field has in a batch. */
  static long length(Batch batch, FieldSlot slot) {
    long length = node(batch, slot).length();
    if (length < 0 || length > MAX_VALUES) {
      throw FormatException.corrupt("column '" + slot.name() + "' has an impossible length");
    }
    return length;
  }

  private static FieldNode node(Batch batch, FieldSlot slot) {
    if (slot.node() >= batch.header().nodesLength()) {
      throw FormatException.corrupt("a batch lacks column '" + slot.name() + "'");
    }
    return batch.header().nodes(slot.node());
  }

  /** The bitmap of present values, or null when none is missing. */
  Region validity(Batch batch, FieldSlot slot) {
    return node(batch, slot).nullCount() == 0
        ? null
        : get(batch, slot, 0, (length(batch, slot) + 7) / 8);
  }

  /** The first {@code bytes} bytes of a field's buffer. */
  Region get(Batch batch, FieldSlot slot, int which, long bytes) {
    long index = batch.firstBuffer(slot) + which;
    if (index < 0 || index >= batch.header().buffersLength()) {
      throw FormatException.corrupt("a batch lacks the data of column '" + slot.name() + "'");
    }
    Buffer buffer = batch.header().buffers((int) index);
    Region stored = batch.body().slice(buffer.offset(), buffer.length());
    if (batch.codec() == Batch.Codec.NONE || bytes == 0) {
      return stored.slice(0, bytes);
    }
    long declared = stored.copy(0, 8).getLong();
    Region packed = stored.slice(8, stored.length() - 8);
    if (declared == STORED_PLAIN) {
      return packed.slice(0, bytes);
    }
    if (declared < bytes || bytes < 0) {
      throw FormatException.corrupt("column '" + slot.name() + "' is shorter than its batch");
    }
    return unpack(packed, batch.codec(), bytes);
  }

  private Region unpack(Region packed, Batch.Codec codec, long bytes) {
    try (InputStream plain = decoder(codec, packed.stream())) {
      long start = spill().position();
      byte[] piece = new byte[(int) Math.min(bytes, Region.SCRATCH_BYTES)];
      for (long left = bytes; left > 0; ) {
        int size = plain.readNBytes(piece, 0, (int) Math.min(left, piece.length));
        if (size == 0) {
          throw FormatException.corrupt("compressed data end early");
        }
        for (ByteBuffer rest = ByteBuffer.wrap(piece, 0, size); rest.hasRemaining(); ) {
          spill.write(rest);
        }
        left -= size;
      }
      return new Region(spill, null, start, bytes);
    } catch (IOException e) {
      throw new FormatException("it cannot be decompressed (" + e.getMessage() + ")", e);
    } catch (ExceptionInInitializerError | NoClassDefFoundError e) {
      throw new FormatException(
          "it is compressed with Zstandard, which this Java may not unpack; write it again with"
              + " LZ4, or start Java with --sun-misc-unsafe-memory-access=allow",
          e);
    }
  }

  private static InputStream decoder(Batch.Codec codec, InputStream packed) throws IOException {
    return codec == Batch.Codec.LZ4
        ? new FramedLZ4CompressorInputStream(packed, true)
        : new ZstdInputStream(packed);
  }

  private FileChannel spill() throws IOException {
    if (spill == null) {
      spill =
          FileChannel.open(
              Files.createTempFile("dosetrim-", ".unpacked"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return spill;
  }

  @Override
  public void close() throws IOException {
    if (spill != null) {
      spill.close();
    }
  }
}
