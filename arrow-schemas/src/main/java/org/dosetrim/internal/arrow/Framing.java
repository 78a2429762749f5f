package org.dosetrim.internal.arrow;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;

/** Finds the schema and the record batches of an Arrow IPC file or stream. */
record Framing(Schema schema, List<Batch> batches) {
  static final String MAGIC = "ARROW1";
  static final int CONTINUATION = -1;
  private static final int MAX_HEADER_BYTES = 64 << 20;

  /** One record batch: where its buffers lie, and the bytes that hold them. */
  record Batch(RecordBatch header, Region body) {}

  private record Envelope(Message message, Region body) {
    long end() {
      return body.start() + body.length();
    }

    Batch batch() {
      return new Batch((RecordBatch) message.header(new RecordBatch()), body);
    }
  }

  static Framing of(Region file) {
    if (file.length() < 8) {
      throw file.length() == 0 ? new FormatException("it is empty") : FormatException.cutShort();
    }
    String opening = text(file, 0, MAGIC.length());
    if (opening.equals(MAGIC)) {
      return ofFile(file);
    }
    if (file.copy(0, 4).getInt() == CONTINUATION) {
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
    List<Batch> batches = new ArrayList<>();
    long previousEnd = 0;
    for (int i = 0; i < footer.recordBatchesLength(); i++) {
      Block block = footer.recordBatches(i);
      Envelope envelope = envelopeAt(file, block.offset());
      if (block.offset() < previousEnd
          || envelope == null
          || envelope.message().headerType() != MessageHeader.RecordBatch) {
        throw FormatException.corrupt("its index does not match its batches");
      }
      batches.add(envelope.batch());
      previousEnd = envelope.end();
    }
    return new Framing(footer.schema(), batches);
  }

  /** The end marker is required: without it a stream cut between batches would lose rows. */
  private static Framing ofStream(Region file) {
    Envelope envelope = envelopeAt(file, 0);
    if (envelope == null || envelope.message().headerType() != MessageHeader.Schema) {
      throw FormatException.corrupt("it does not begin with a schema");
    }
    Schema schema = (Schema) envelope.message().header(new Schema());
    List<Batch> batches = new ArrayList<>();
    while ((envelope = envelopeAt(file, envelope.end())) != null) {
      if (envelope.message().headerType() == MessageHeader.RecordBatch) {
        batches.add(envelope.batch());
      } else if (envelope.message().headerType() != MessageHeader.DictionaryBatch) {
        throw FormatException.corrupt("it holds a message that is not a batch");
      }
    }
    return new Framing(schema, batches);
  }

  /** The message at a position, or null at the end marker. */
  private static Envelope envelopeAt(Region file, long position) {
    if (file.length() - position < 8) {
      throw FormatException.cutShort();
    }
    ByteBuffer prefix = file.copy(position, 8);
    if (prefix.getInt() != CONTINUATION) {
      throw FormatException.corrupt("a message does not begin where it should");
    }
    int size = prefix.getInt();
    if (size == 0) {
      return null;
    }
    long bodyStart = position + 8 + size;
    if (bodyStart > file.length()) {
      throw FormatException.cutShort();
    }
    Message message = Message.getRootAsMessage(header(file, position + 8, size));
    if (message.bodyLength() > file.length() - bodyStart) {
      throw FormatException.cutShort();
    }
    return new Envelope(message, file.slice(bodyStart, message.bodyLength()));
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
