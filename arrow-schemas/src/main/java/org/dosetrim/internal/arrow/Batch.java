package org.dosetrim.internal.arrow;

import java.util.Locale;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.BodyCompressionMethod;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;

/**
 * One record batch: where its buffers lie, and the bytes that hold them.
 *
 * @param oldBitmaps whether unions and run-end encoded fields have a validity buffer, as in V4
 */
record Batch(RecordBatch header, Region body, Codec codec, boolean oldBitmaps) {
  /** Where V4 names its compression. V5 has a field for it. */
  private static final String OLD_CODEC_KEY = "ARROW:experimental_compression";

  /** How the buffers are compressed. */
  enum Codec {
    NONE,
    LZ4,
    ZSTD
  }

  /**
   * Writers of V4 differ about the old bitmaps, so the number of buffers decides. Any other number
   * would shift the later columns unnoticed.
   */
  static Batch of(Message message, Region body, FieldSlot.Layout layout) {
    RecordBatch header = (RecordBatch) message.header(new RecordBatch());
    long surplus = 0;
    if (message.version() == MetadataVersion.V4 && header.length() != 0) {
      surplus = header.buffersLength() - layout.buffers() - viewBuffers(header, layout.views());
      if (surplus != 0 && surplus != layout.oldBitmaps()) {
        throw new FormatException(
            "its batches do not have the buffers that its schema calls for; write it again with"
                + " a current Arrow library, or without the columns that dosetrim does not use");
      }
    }
    return new Batch(header, body, codec(message, header), surplus != 0);
  }

  /** The place of a field's first buffer among those of the batch. */
  long firstBuffer(FieldSlot slot) {
    return slot.buffer()
        + viewBuffers(header, slot.viewsBefore())
        + (oldBitmaps ? slot.oldBitmapsBefore() : 0);
  }

  /** How many data buffers the first {@code views} view fields have. */
  private static long viewBuffers(RecordBatch header, int views) {
    if (views > header.variadicBufferCountsLength()) {
      throw FormatException.corrupt("a batch does not count the buffers of its view columns");
    }
    long count = 0;
    for (int view = 0; view < views; view++) {
      count += header.variadicBufferCounts(view);
    }
    return count;
  }

  private static Codec codec(Message message, RecordBatch header) {
    BodyCompression compression = header.compression();
    if (compression == null) {
      return message.version() == MetadataVersion.V4 ? oldCodec(message) : Codec.NONE;
    }
    if (compression.method() != BodyCompressionMethod.BUFFER) {
      throw unknownCodec();
    }
    return switch (compression.codec()) {
      case CompressionType.LZ4_FRAME -> Codec.LZ4;
      case CompressionType.ZSTD -> Codec.ZSTD;
      default -> throw unknownCodec();
    };
  }

  private static Codec oldCodec(Message message) {
    for (int i = 0; i < message.customMetadataLength(); i++) {
      KeyValue entry = message.customMetadata(i);
      if (OLD_CODEC_KEY.equals(entry.key())) {
        return switch (entry.value().toLowerCase(Locale.ROOT)) {
          case "uncompressed" -> Codec.NONE;
          case "lz4", "lz4_frame" -> Codec.LZ4;
          case "zstd" -> Codec.ZSTD;
          default -> throw unknownCodec();
        };
      }
    }
    return Codec.NONE;
  }

  private static FormatException unknownCodec() {
    return new FormatException(
        "its compression is neither LZ4 nor Zstandard; write it again with one of those, or none");
  }
}
