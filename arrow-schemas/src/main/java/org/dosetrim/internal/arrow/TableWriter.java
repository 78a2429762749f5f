package org.dosetrim.internal.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/** Writes an uncompressed Arrow IPC file, batch by batch. It is whole after {@link #finish}. */
public final class TableWriter implements Closeable {
  private record Placement(long offset, int headerBytes, long bodyBytes) {}

  /** One buffer of a batch: an array of doubles, longs or bytes. */
  private record Payload(Object values, long bytes) {}

  private static final Payload NO_NULLS = new Payload(new byte[0], 0);
  private static final int PIECE_BYTES = 1 << 18;

  private final FileChannel channel;
  private final List<ColumnSpec> columns;
  private final Map<String, String> metadata;
  private final List<Placement> placements = new ArrayList<>();
  private final ByteBuffer piece =
      ByteBuffer.allocateDirect(PIECE_BYTES).order(ByteOrder.LITTLE_ENDIAN);

  public TableWriter(Path path, List<ColumnSpec> columns, Map<String, String> metadata)
      throws IOException {
    this.columns = columns;
    this.metadata = new TreeMap<>(metadata);
    channel =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.WRITE);
    try {
      write(ByteBuffer.wrap((Framing.MAGIC + "\0\0").getBytes(StandardCharsets.US_ASCII)));
      FlatBufferBuilder builder = new FlatBufferBuilder();
      writeMessage(builder, MessageHeader.Schema, schema(builder), 0);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /**
   * Appends a batch.
   *
   * @param arrays the values of each column in order, as {@link ColumnSpec} describes them; an
   *     array may be longer than the batch
   */
  public void writeBatch(int rows, List<?> arrays) throws IOException {
    List<Long> nodes = new ArrayList<>();
    List<Payload> payloads = new ArrayList<>();
    Iterator<?> remaining = arrays.iterator();
    columns.forEach(column -> flatten(column, rows, remaining, nodes, payloads));
    long bodyBytes = payloads.stream().mapToLong(payload -> padded(payload.bytes())).sum();

    // FlatBuffers vectors are built from their end.
    FlatBufferBuilder builder = new FlatBufferBuilder();
    RecordBatch.startNodesVector(builder, nodes.size());
    for (int i = nodes.size() - 1; i >= 0; i--) {
      FieldNode.createFieldNode(builder, nodes.get(i), 0);
    }
    int nodeVector = builder.endVector();
    RecordBatch.startBuffersVector(builder, payloads.size());
    long offset = bodyBytes;
    for (int i = payloads.size() - 1; i >= 0; i--) {
      offset -= padded(payloads.get(i).bytes());
      Buffer.createBuffer(builder, offset, payloads.get(i).bytes());
    }
    int batch = RecordBatch.createRecordBatch(builder, rows, nodeVector, builder.endVector(), 0, 0);

    long start = channel.position();
    writeMessage(builder, MessageHeader.RecordBatch, batch, bodyBytes);
    placements.add(new Placement(start, (int) (channel.position() - start), bodyBytes));
    for (Payload payload : payloads) {
      writePayload(payload);
    }
  }

  /** Writes the footer. */
  public void finish() throws IOException {
    write(piece.clear().putInt(Framing.CONTINUATION).putInt(0).flip());
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = schema(builder);
    Footer.startRecordBatchesVector(builder, placements.size());
    for (int i = placements.size() - 1; i >= 0; i--) {
      Placement placement = placements.get(i);
      Block.createBlock(
          builder, placement.offset(), placement.headerBytes(), placement.bodyBytes());
    }
    builder.finish(
        Footer.createFooter(builder, MetadataVersion.V5, schema, 0, builder.endVector(), 0));
    byte[] footer = builder.sizedByteArray();
    write(ByteBuffer.wrap(footer));
    write(
        piece
            .clear()
            .putInt(footer.length)
            .put(Framing.MAGIC.getBytes(StandardCharsets.US_ASCII))
            .flip());
  }

  private static void flatten(
      ColumnSpec column,
      long length,
      Iterator<?> arrays,
      List<Long> nodes,
      List<Payload> payloads) {
    nodes.add(length);
    payloads.add(NO_NULLS);
    if (column.type() == Type.Utf8) {
      String[] text = (String[]) arrays.next();
      ByteBuffer offsets =
          ByteBuffer.allocate(4 * ((int) length + 1)).order(ByteOrder.LITTLE_ENDIAN).putInt(0);
      ByteArrayOutputStream characters = new ByteArrayOutputStream();
      for (int row = 0; row < length; row++) {
        characters.writeBytes(text[row].getBytes(StandardCharsets.UTF_8));
        offsets.putInt(characters.size());
      }
      payloads.add(new Payload(offsets.array(), offsets.capacity()));
      payloads.add(new Payload(characters.toByteArray(), characters.size()));
    } else if (column.type() == Type.FloatingPoint || column.type() == Type.Int) {
      payloads.add(new Payload(arrays.next(), 8 * length));
    }
    column
        .children()
        .forEach(child -> flatten(child, length * column.width(), arrays, nodes, payloads));
  }

  private int schema(FlatBufferBuilder builder) {
    int[] fields = columns.stream().mapToInt(column -> column.encode(builder)).toArray();
    int[] entries =
        metadata.entrySet().stream()
            .mapToInt(
                entry ->
                    KeyValue.createKeyValue(
                        builder,
                        builder.createString(entry.getKey()),
                        builder.createString(entry.getValue())))
            .toArray();
    return Schema.createSchema(
        builder,
        Endianness.Little,
        Schema.createFieldsVector(builder, fields),
        Schema.createCustomMetadataVector(builder, entries),
        0);
  }

  private void writeMessage(FlatBufferBuilder builder, byte kind, int header, long bodyBytes)
      throws IOException {
    builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, bodyBytes, 0));
    byte[] message = builder.sizedByteArray();
    write(piece.clear().putInt(Framing.CONTINUATION).putInt((int) padded(message.length)).flip());
    writePayload(new Payload(message, message.length));
  }

  private void writePayload(Payload payload) throws IOException {
    if (payload.values() instanceof byte[] bytes) {
      write(ByteBuffer.wrap(Arrays.copyOf(bytes, (int) padded(bytes.length))));
      return;
    }
    for (long done = 0; done < payload.bytes(); done += PIECE_BYTES) {
      int size = (int) Math.min(PIECE_BYTES, payload.bytes() - done);
      piece.clear().limit(size);
      if (payload.values() instanceof double[] numbers) {
        piece.asDoubleBuffer().put(numbers, (int) (done / 8), size / 8);
      } else {
        piece.asLongBuffer().put((long[]) payload.values(), (int) (done / 8), size / 8);
      }
      write(piece);
    }
  }

  private void write(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  private static long padded(long bytes) {
    return (bytes + 7) & ~7L;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
