package org.dosetrim.internal.arrow;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;

/** Finds the schema and the record batches of an Arrow IPC file or stream. */
record Framing(Schema schema, List<FieldSlot> slots, List<Batch> batches) {
  static final String MAGIC = "ARROW1";

  /** What precedes a message's length. Arrow before 0.15 wrote the length alone. */
  static final int CONTINUATION = -1;

  private static final int MAX_HEADER_BYTES = 64 << 20;

  private record Envelope(long start, Message message, Region body) {
    long end() {
      return body.start() + body.length();
    }
  }

  private static Framing of(Schema schema, List<Envelope> envelopes) {
    FieldSlot.Layout layout = FieldSlot.of(schema);
    return new Framing(
        schema,
        layout.slots(),
        envelopes.stream().map(each -> Batch.of(each.message(), each.body(), layout)).toList());
  }

  static Framing of(Region file) {
    if (file.length() < 8) {
      throw file.length() == 0 ? new FormatException("it is empty") : FormatException.cutShort();
    }
    String opening = text(file, 0, MAGIC.length());
    if (opening.equals(MAGIC)) {
      return ofFile(file);
    }
    if (isMarked(file, 0) || isUnmarkedStream(file)) {
      return ofStream(file);
    }
    String kind =
        opening.startsWith("PAR1")
            ? "a Parquet file, not"
            : opening.startsWith("FEA1") ? "a version 1 Feather file, not" : "not";
    throw new FormatException("it is " + kind + " an Arrow IPC (Feather version 2) file");
  }

  private static Framing ofFile(Region file) {
    long tail = file.length() - MAGIC.length();
    if (tail < 12 || !text(file, tail, MAGIC.length()).equals(MAGIC)) {
      throw FormatException.cutShort();
    }
    int size = file.copy(tail - 4, 4).getInt();
    Footer footer = Footer.getRootAsFooter(header(file, tail - 4 - size, size));
    List<Envelope> batches = new ArrayList<>();
    long claimed = 0;
    for (int i = 0; i < footer.recordBatchesLength(); i++) {
      long start = footer.recordBatches(i).offset();
      Envelope envelope = envelopeAt(file, start, isMarked(file, start));
      if (envelope == null || envelope.message().headerType() != MessageHeader.RecordBatch) {
        throw wrongIndex();
      }
      // An index that repeats one large header must not fill the memory.
      claimed += envelope.end() - start;
      if (claimed > file.length()) {
        throw wrongIndex();
      }
      batches.add(envelope);
    }
    refuseOverlap(batches);
    return of(footer.schema(), batches);
  }

  /** The index may list the batches in any order, but none twice. */
  private static void refuseOverlap(List<Envelope> batches) {
    long previousEnd = 0;
    for (Envelope batch :
        batches.stream().sorted(Comparator.comparingLong(Envelope::start)).toList()) {
      if (batch.start() < previousEnd) {
        throw wrongIndex();
      }
      previousEnd = batch.end();
    }
  }

  private static FormatException wrongIndex() {
    return FormatException.corrupt("its index does not match its batches");
  }

  /** The end marker is required: without it a stream cut between batches would lose rows. */
  private static Framing ofStream(Region file) {
    // The first message decides for all, or zeroed bytes would pass for the old end marker.
    boolean marked = isMarked(file, 0);
    Envelope envelope = envelopeAt(file, 0, marked);
    if (envelope == null || envelope.message().headerType() != MessageHeader.Schema) {
      throw FormatException.corrupt("it does not begin with a schema");
    }
    Schema schema = (Schema) envelope.message().header(new Schema());
    List<Envelope> batches = new ArrayList<>();
    while ((envelope = envelopeAt(file, envelope.end(), marked)) != null) {
      if (envelope.message().headerType() == MessageHeader.RecordBatch) {
        batches.add(envelope);
      } else if (envelope.message().headerType() != MessageHeader.DictionaryBatch) {
        throw FormatException.corrupt("it holds a message that is not a batch");
      }
    }
    return of(schema, batches);
  }

  private static boolean isMarked(Region file, long position) {
    return file.copy(position, 4).getInt() == CONTINUATION;
  }

  /** An old stream has no signature, so it is known by the schema that it begins with. */
  private static boolean isUnmarkedStream(Region file) {
    try {
      ByteBuffer first = header(file, 4, file.copy(0, 4).getInt());
      return Message.getRootAsMessage(first).headerType() == MessageHeader.Schema;
    } catch (FormatException | IndexOutOfBoundsException e) {
      return false;
    }
  }

  /** The message at a position, or null at the end marker. */
  private static Envelope envelopeAt(Region file, long position, boolean marked) {
    if (position == file.length()) {
      throw new FormatException(
          "it has no end marker, so it may be cut short; write it again, and close the writer");
    }
    long headerStart = position + (marked ? 8 : 4);
    if (headerStart > file.length()) {
      throw FormatException.cutShort();
    }
    if (marked && !isMarked(file, position)) {
      throw FormatException.corrupt("a message does not begin where it should");
    }
    int size = file.copy(headerStart - 4, 4).getInt();
    if (size == 0) {
      return null;
    }
    long bodyStart = headerStart + size;
    if (bodyStart > file.length()) {
      throw FormatException.cutShort();
    }
    Message message = Message.getRootAsMessage(header(file, headerStart, size));
    if (message.version() != MetadataVersion.V4 && message.version() != MetadataVersion.V5) {
      throw new FormatException(
          "it has Arrow's metadata version V"
              + (message.version() + 1)
              + "; write it again as V4 or V5");
    }
    if (message.bodyLength() > file.length() - bodyStart) {
      throw FormatException.cutShort();
    }
    return new Envelope(position, message, file.slice(bodyStart, message.bodyLength()));
  }

  private static ByteBuffer header(Region file, long position, int size) {
    if (size > MAX_HEADER_BYTES) {
      throw FormatException.corrupt("a header claims " + size + " bytes");
    }
    return file.copy(position, size);
  }

  private static String text(Region file, long position, int size) {
    return StandardCharsets.ISO_8859_1.decode(file.copy(position, size)).toString();
  }
}
